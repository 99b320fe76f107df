"""What a project's backfilled holes do to its pile."""

from dataclasses import dataclass
from typing import Any

from designer.assembly.resistance import AxialResistance
from designer.core.amounts import PRESSURE, line, plain
from designer.core.workings import Step
from pile_models.arrays import one
from pile_models.backfill.geometry import perimeter_share
from pile_models.backfill.resistance import Backfill, advised_depth, tip_exposure, tip_footing
from pile_models.messages import text

_SOURCE = text("Hirose and Suzuki")


@dataclass(frozen=True, kw_only=True)
class Stretch:
    """A length of shaft, and the shares of its perimeter in backfill and in loosened ground."""

    top: float
    bottom: float
    backfill: float
    loosened: float


@dataclass(frozen=True, kw_only=True)
class BackfillSummary:
    design_strength: float
    stretches: tuple[Stretch, ...]
    tip_loss: float | None  # as a share of the tip resistance in intact ground
    advised_depth: float | None

    def contents(self) -> dict[str, Any]:
        return {
            "design_qu_kPa": self.design_strength,
            "shaft": [
                {"top_m": part.top, "bottom_m": part.bottom}
                | {"backfill_share": part.backfill, "loosened_share": part.loosened}
                for part in self.stretches
            ],
            "tip_loss": self.tip_loss,
            "advised_embedment_m": self.advised_depth,
        }


def summarise_backfill(resistance: AxialResistance, backfill: Backfill) -> BackfillSummary:
    design, stretches, top = resistance.realisation.design, [], 0.0
    for bottom in sorted({min(hole.depth, design.embedment) for hole in backfill.holes}):
        filled, disturbed = (
            float(perimeter_share(design.tip_diameter, backfill.passing(top), widened))
            for widened in (0.0, backfill.ring.width)
        )
        stretches.append(Stretch(top=top, bottom=bottom, backfill=filled, loosened=disturbed - filled))
        top = bottom
    intact = one(resistance.intact_tip_pressure) if design.has(design.needs_for_tip()) else 0.0
    return BackfillSummary(
        design_strength=one(backfill.qu),
        stretches=tuple(stretches),
        tip_loss=1 - one(resistance.tip_pressure) / intact if intact else None,
        advised_depth=advised_depth(backfill, design.tip_diameter),
    )


def strength_steps(resistance: AxialResistance) -> list[Step]:
    table = resistance.realisation.design.project.backfill
    if table is None:
        return []
    qu = table.qu
    strengths = map(PRESSURE, (qu.mean, qu.design, qu.design / 2))
    numbers = line("(1 - 1.3 x {}) x {} = {}; f = {}", plain(qu.cv), *strengths)
    formula = text("qu = (1 - 1.3 CV) x mean; f = qu / 2, on the share of the perimeter in backfill")
    return [Step(label=text("Strength of the backfill"), formula=formula, numbers=numbers, source=_SOURCE)]


def tip_steps(resistance: AxialResistance) -> list[Step]:
    design, backfill = resistance.realisation.design, resistance.backfill
    if backfill is None:
        return []
    exposure = tip_exposure(backfill.holes, design.embedment, design.tip_diameter)
    filled, loosened = tip_footing(backfill, design.embedment, design.tip_diameter)
    formula = text("qp = qp of intact ground x (1 - loss x share of the perimeter in backfill)")
    intact = one(resistance.intact_tip_pressure)
    ground = intact * (1 - one(backfill.tip_loss) * exposure)
    numbers = line(
        "{} x (1 - {} x {}) = {}", PRESSURE(intact), plain(backfill.tip_loss), plain(exposure), PRESSURE(ground)
    )
    source = text("One study's result: finite elements by Hirose and Suzuki")
    steps = [Step(label=text("Tip near backfill"), formula=formula, numbers=numbers, source=source)]
    if filled or loosened:
        kept, qu = backfill.ring.shaft, one(backfill.qu)
        on_ground = line("{} x ({} + {} x {})", PRESSURE(ground), *map(plain, (1 - filled - loosened, loosened, kept)))
        on_fill = line("{} x min(3 x {}, {})", plain(filled), PRESSURE(qu), PRESSURE(ground * kept))
        steps.append(
            Step(
                label=text("Tip above the bottom of a hole"),
                formula=text("By area: intact ground, loosened ground, and backfill bearing 3 qu"),
                numbers=line("{} + {} = {}", on_ground, on_fill, PRESSURE(resistance.tip_pressure)),
                source=text("Assumption"),
            )
        )
    return steps
