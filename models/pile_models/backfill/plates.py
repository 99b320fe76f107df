"""Helices in and under backfilled holes. The paper has none, so all of this is an assumption."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pile_models.arrays import Array
from pile_models.axial.helical import Helical, plates_of
from pile_models.axial.pile import AxialPile
from pile_models.backfill.geometry import area_share
from pile_models.backfill.resistance import Backfill, holes_met
from pile_models.ground.strata import Stratum, clip_strata


def plates_near_backfill(
    method: Helical, pile: AxialPile, strata: Sequence[Stratum], intact: Array, backfill: Backfill
) -> Array:
    """Their pressure, where it would be `intact` without the holes.

    The share of their area under a hole bears as under a layer of clay, as deep as the deepest hole that they meet.
    """
    if not (holes := holes_met(backfill, pile.tip_diameter)):
        return intact
    foot, su, top = max(hole.depth for hole in holes), backfill.qu / 2, plates_of(pile).helices[-1]
    filling = [
        part
        if part.ignored
        else replace(part, soil="clay", properties={"stress": part.properties["stress"], "su": (su, su)}, trace=None)
        for part in clip_strata(strata, 0.0, foot)
    ]
    in_backfill = method.tip_pressure(pile, (*filling, *clip_strata(strata, foot, np.inf)))
    filled = area_share(pile.tip_diameter, holes)
    disturbed = area_share(pile.tip_diameter, holes, backfill.ring.width)
    loosened = intact * (backfill.ring.shaft if pile.depth_of(top) - top.diameter < foot else 1.0)
    return (1 - disturbed) * intact + (disturbed - filled) * loosened + filled * np.minimum(in_backfill, loosened)
