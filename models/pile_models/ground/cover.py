"""Clay under a far softer clay. The formulas for lateral pressure count depth as if all above were the same soil."""

from collections.abc import Sequence
from dataclasses import replace

from pile_models.arrays import one
from pile_models.ground.strata import Stratum

CONFINING = 0.25  # an assumption: cover with this share of a clay's strength counts in full, and weaker in proportion
_STEADY = 30.0  # kPa/m, an assumption: a faster rise in su is a change of soil


def _is_clay(stratum: Stratum) -> bool:
    return stratum.cohesive and "su" in stratum.properties


def _leads_to(clay: Stratum, su: float) -> bool:
    upper, lower = map(one, clay.properties["su"])
    return abs(lower - su) <= 1e-6 * su and lower - upper <= _STEADY * clay.thickness


def under_cover(stratum: Stratum, above: Sequence[Stratum]) -> Stratum:
    """A nominal stratum with its `soft_cover`. Sand always counts in full, and so does clay that firms up steadily."""
    if not (above and _is_clay(stratum)):
        return stratum
    su, last = one(stratum.properties["su"][0]), above[-1]
    if _is_clay(last) and _leads_to(last, su):
        return replace(stratum, soft_cover=last.soft_cover) if last.soft_cover else stratum
    enough = CONFINING * su
    lost = sum(part.thickness * (1 - one(part.mean("su", enough)) / enough) for part in above if su and _is_clay(part))
    return replace(stratum, soft_cover=lost) if lost > 1e-6 else stratum
