"""The length over which a pile buckles, above the ground or in very soft ground. Units: kN, m, kPa."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from pile_models.arrays import one
from pile_models.ground.strata import Stratum, clip_strata

# All assumptions. Firm ground holds a pile this many widths inside it.
FIXITY_IN_WIDTHS = 5.0
# Lasting springs per metre of pile, and the strengths from which ground counts as firm.
_PER_SU, _PER_BLOW = 50.0, 700.0
_FIRM_SU, _FIRM_N = 25.0, 4.0
_SLICES = 16


class Column(NamedTuple):
    length: float  # effective
    soft: bool  # very soft ground decides it


def _support(stratum: Stratum) -> float:
    """The spring modulus; infinite in firm ground, and where nothing says that it is soft."""
    for name, firm, rate in (("su", _FIRM_SU, _PER_SU),) * stratum.cohesive + (("n", _FIRM_N, _PER_BLOW),):
        if name in stratum.properties:
            value = one(stratum.mean(name))
            return rate * value if value < firm else math.inf
    return math.inf


def _slices(stratum: Stratum) -> Sequence[Stratum]:
    """A mean would hide the soft end of a stratum whose strength grows."""
    name, firm = ("su", _FIRM_SU) if stratum.cohesive and "su" in stratum.properties else ("n", _FIRM_N)
    low, high = sorted(map(one, stratum.properties.get(name, (firm, firm))))
    if low == high or low >= firm:
        return (stratum,)
    edges = np.linspace(stratum.top, stratum.bottom, _SLICES + 1).tolist()
    return [part for ends in pairwise(edges) for part in clip_strata([stratum], *ends)]


def weakest_column(
    strata: Sequence[Stratum], exposed: float, width: float, rigidity: float, *, fixed_head: bool
) -> Column:
    """The longest effective length, for a pile that stands `exposed` above these strata.

    Each run of soft strata buckles either with no support at all or as a beam on its mean springs, whichever takes more
    load: 2 sqrt(k EI) between firm ends, and half of that under a head that sways.
    """
    sway, held = 1 if fixed_head else 2, FIXITY_IN_WIDTHS * width
    columns = [Column(sway * (exposed + held), soft=False)]
    supports = [(_support(part), part) for stratum in strata for part in _slices(stratum)]
    for softest in {support for support, _ in supports} - {math.inf}:
        for inside, pairs in groupby(supports, key=lambda pair: pair[0] <= softest):
            if not inside:
                continue
            run = list(pairs)
            thickness = sum(stratum.thickness for _, stratum in run)
            modulus = sum(support * stratum.thickness for support, stratum in run) / thickness
            wave = math.pi * (rigidity / modulus) ** 0.25 if modulus else math.inf
            # Firm ground thinner than its own grip does not hold what lies under it.
            if (cover := run[0][1].top - strata[0].top) < held:
                columns.append(Column(sway * (exposed + min(cover + thickness + held, wave / 2)), soft=True))
            columns.append(Column(min(thickness + held, wave / math.sqrt(2)), soft=True))
    return max(columns)
