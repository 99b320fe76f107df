"""Shaft and tip resistance of a new pile among backfilled holes (after Hirose and Suzuki). Units: kN, m, kPa."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.axial import AxialMethod, AxialPile
from pile_models.axial.blow_count import TIP_IN_CLAY
from pile_models.backfill.geometry import Hole, area_share, perimeter_share
from pile_models.backfill.material import shaft_limit
from pile_models.ground.strata import SAME_DEPTH, Stratum, clip_strata

# One study's finite elements, for backfill that encloses the pile and ends level with its tip.
PUBLISHED_TIP_LOSS = 0.2


@dataclass(frozen=True, kw_only=True)
class Ring:
    """Ground loosened round each hole, down to its bottom, and the shares of friction and modulus that it keeps."""

    width: float = 0.0
    shaft: float = 1.0
    modulus: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Backfill:
    holes: tuple[Hole, ...]
    qu: Samples
    g0: Samples | None = None  # only settlement needs it
    ring: Ring = Ring()
    tip_loss: Samples = PUBLISHED_TIP_LOSS

    def passing(self, depth: float) -> list[Hole]:
        """The holes that go on below a depth."""
        return [hole for hole in self.holes if hole.depth > depth + SAME_DEPTH]


@dataclass(frozen=True, kw_only=True)
class Contact:
    """A share of the perimeter along a stratum, against one kind of ground."""

    method: AxialMethod
    pile: AxialPile
    stratum: Stratum
    perimeter: float
    kind: Literal["intact", "loosened", "backfill"] = "intact"
    share: float = 1.0
    limit: Samples = np.inf  # on the method's friction, before `factor`
    factor: float = 1.0

    @property
    def friction(self) -> Array:
        """Mean ultimate friction, in kPa."""
        return self.factor * self.method.mean_friction(self.pile, self.stratum, self.limit)

    @cached_property
    def resistance(self) -> Array:
        """In kN."""
        return self.perimeter * self.share * self.stratum.thickness * self.friction

    def friction_at(self, depths: Array) -> Array:
        """With shape (samples or 1, depths)."""
        unlimited = self.method.friction(self.pile, self.stratum, depths)
        return self.factor * np.minimum(unlimited, np.reshape(self.limit, (-1, 1)))


def contacts(
    method: AxialMethod, pile: AxialPile, strata: Sequence[Stratum], backfill: Backfill | None
) -> list[Contact]:
    """What the shaft touches on its way through `strata`.

    Backfill holds qu / 2, but never more than the ground round the hole, on which the plug of backfill could slide.
    """
    intact = [
        Contact(method=method, pile=pile, stratum=stratum, perimeter=stretch.perimeter)
        for stretch in method.stretches(pile)
        for stratum in clip_strata(strata, stretch.top, stretch.bottom)
    ]
    if backfill is None:
        return intact
    kept = backfill.ring.shaft
    limit = shaft_limit(backfill.qu) / kept
    found = []
    for top, bottom in pairwise([0.0, *sorted({hole.depth for hole in backfill.holes}), np.inf]):
        holes = backfill.passing(top)
        filled = float(perimeter_share(pile.tip_diameter, holes))
        disturbed = float(perimeter_share(pile.tip_diameter, holes, backfill.ring.width))
        for whole, stratum in ((each, part) for each in intact for part in clip_strata([each.stratum], top, bottom)):
            found += [
                replace(whole, stratum=stratum, share=1 - disturbed),
                replace(whole, stratum=stratum, kind="loosened", share=disturbed - filled, factor=kept),
                replace(whole, stratum=stratum, kind="backfill", share=filled, limit=limit, factor=kept),
            ]
    return [part for part in found if part.share > 1e-12]


def contact_resistance(touching: Sequence[Contact]) -> Array:
    """Ultimate resistance of the shaft, in kN."""
    return sum((part.resistance for part in touching), np.zeros(1))


def tip_exposure(holes: Sequence[Hole], depth: float, diameter: float) -> float:
    """The share of the published loss that a tip suffers: the share of its perimeter in backfill.

    A hole counts in full where it reaches the tip and not at all where it ends a diameter above. The straight line
    between the two is an assumption.
    """
    deepest_first = sorted(holes, key=lambda hole: -hole.depth)
    nearness = [min(max(1 - (depth - hole.depth) / diameter, 0.0), 1.0) for hole in deepest_first]
    return sum(
        (near - next_near) * float(perimeter_share(diameter, deepest_first[: index + 1]))
        for index, (near, next_near) in enumerate(pairwise([*nearness, 0.0]))
        if near > next_near
    )


def tip_footing(backfill: Backfill, depth: float, diameter: float) -> tuple[float, float]:
    """The shares of the tip's area that stand on backfill and on loosened ground."""
    holes = backfill.passing(depth)
    filled = area_share(diameter, holes)
    return filled, area_share(diameter, holes, backfill.ring.width) - filled


def tip_pressure_near_backfill(intact: Array, backfill: Backfill, depth: float, diameter: float) -> Array:
    """Ultimate pressure under a tip that would bear `intact` without the holes.

    The paper has no case of a tip above the bottom of a hole. The part standing on backfill is taken to bear as on
    clay, and the part on loosened ground to lose as much as the shaft does there.
    """
    filled, loosened = tip_footing(backfill, depth, diameter)
    ground = intact * np.maximum(1 - backfill.tip_loss * tip_exposure(backfill.holes, depth, diameter), 0)
    on_backfill = np.minimum(TIP_IN_CLAY * backfill.qu / 2, ground * backfill.ring.shaft)
    return ground * (1 - filled - loosened * (1 - backfill.ring.shaft)) + filled * on_backfill


def near_a_foot(backfill: Backfill, depth: float, diameter: float) -> bool:
    """Whether a tip is within 1 m or one diameter of the bottom of a hole that it meets, above or below."""
    return any(abs(depth - hole.depth) < max(1.0, diameter) - SAME_DEPTH for hole in holes_met(backfill, diameter))


def holes_met(backfill: Backfill, diameter: float) -> list[Hole]:
    reach = diameter / 2 + backfill.ring.width + SAME_DEPTH
    return [hole for hole in backfill.holes if hole.offset <= hole.diameter / 2 + reach]


def advised_depth(backfill: Backfill, diameter: float) -> float | None:
    """The least tip depth that is 1 m and one diameter below every hole that the pile, or its loosened ring, meets."""
    met = [hole.depth for hole in holes_met(backfill, diameter)]
    return max(met) + max(1.0, diameter) if met else None
