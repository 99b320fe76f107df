"""A project's `[backfill]` as the mechanics see it, and what its reader must be told."""

from collections.abc import Iterator, Mapping

from designer.project.backfill import BackfillTable, Loosened
from pile_models.arrays import Samples
from pile_models.backfill.geometry import Hole
from pile_models.backfill.material import backfill_soil
from pile_models.backfill.resistance import PUBLISHED_TIP_LOSS, Backfill, Ring, advised_depth, tip_exposure, tip_footing
from pile_models.ground.strata import SAME_DEPTH
from pile_models.messages import text
from pile_models.sections.section import Section


def realise_backfill(table: BackfillTable, factors: Mapping[str, Samples]) -> Backfill:
    """The means times alpha or, where "backfill" is sampled, times its drawn factor: never both."""
    drawn, g0 = factors.get("backfill"), None
    if table.density and table.vs:
        design = backfill_soil(table.qu.design, table.density.design, table.vs.design)
        g0 = design.g0 if drawn is None else backfill_soil(table.qu.mean, table.density.mean, table.vs.mean).g0 * drawn
    ring = table.loosened
    return Backfill(
        holes=tuple(
            Hole(diameter=hole.diameter, depth=hole.depth, offset=hole.offset, direction=hole.direction or 0.0)
            for hole in table.holes
        ),
        qu=table.qu.design if drawn is None else table.qu.mean * drawn,
        g0=g0,
        ring=Ring(width=ring.width, shaft=ring.shaft, modulus=ring.modulus) if ring and ring.width else Ring(),
        tip_loss=table.tip_loss * factors.get("backfill_tip", 1.0),
    )


def backfill_assumptions(table: BackfillTable | None) -> Iterator[str]:
    if table is None:
        return
    yield text("Backfill holds qu / 2 (Hirose and Suzuki), but no more than the ground round the hole: an assumption.")
    if table.loosened is None:
        yield text(
            "backfill.loosened is not given, so the ground round the holes is taken as intact. At one site, removing a "
            "pile cost the next up to 44% of its shaft friction."
        )
    elif table.loosened.width and table.loosened.model_fields_set != set(Loosened.model_fields):
        yield text(
            "The loosened ring is {width:g} m wide and keeps {shaft:g} of the friction and {modulus:g} of the modulus. "
            "Its defaults are the worst values from one site (Hirose and Suzuki).",
            **table.loosened.model_dump(),
        )


def backfill_warnings(table: BackfillTable | None, section: Section, *, bent: bool) -> Iterator[str]:
    if table is None:
        return
    if bent:
        yield text(
            "The lateral checks take the ground as intact: backfill and loosening act on the axial resistance only. "
            "Where they are weaker than the layers, check the horizontal load again with the layers weakened."
        )
    if section.shape in ("h", "channel"):
        yield text("The shares in backfill are those of a round pile as wide as this section is deep.")
    for name, values in (("qu", table.qu), ("density", table.density), ("vs", table.vs)):
        if values and not values.design:
            yield text(
                "backfill.{name} has a CV of {cv:g}, so alpha is not positive and its design value is zero.",
                name=name,
                cv=values.cv,
            )


def tip_assumptions(table: BackfillTable, depth: float, diameter: float) -> Iterator[str]:
    if table.tip_loss == PUBLISHED_TIP_LOSS and tip_exposure(realise_backfill(table, {}).holes, depth, diameter):
        yield text(
            "The tip loses 20% times the share of its perimeter in backfill. That is one study's result (finite "
            "elements for one pile, by Hirose and Suzuki); that it fades linearly over 1 D is an assumption."
        )


def tip_warnings(table: BackfillTable, depth: float, diameter: float) -> Iterator[str]:
    backfill = realise_backfill(table, {})
    advised = advised_depth(backfill, diameter)
    if advised is not None and depth < advised - SAME_DEPTH:
        yield text(
            "The tip, at {depth:g} m, is not 1 m and 1 D below the backfill. Guidance asks for {advised:g} m, or "
            "else a detailed study. A hole only a little deeper than stated can cost the tip most of its resistance.",
            depth=depth,
            advised=advised,
        )
    filled, loosened = tip_footing(backfill, depth, diameter)
    if filled or loosened:
        yield text(
            "The tip stands {filled:.0%} on backfill and {loosened:.0%} on loosened ground, which the paper does not "
            "cover. Backfill is assumed to bear as a clay, and loosened ground to lose as much as its friction does.",
            filled=filled,
            loosened=loosened,
        )
