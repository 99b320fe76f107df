"""The springs that a 3D solution gives a design.

They are those of level ground, because design applies the published slope factors to any springs. Where the 3D model
loses more on the slope than those factors take, the springs are lowered by the difference.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from designer.assembly.derived_curves import ground_mark, line_of_load
from designer.assembly.state import Realisation, State
from designer.continuum.model import PileModel
from designer.continuum.readings import Readings
from designer.core.errors import ComputationError
from pile_models.continuum.curves import DerivedCurves, derive_curves, load_shares, on_table
from pile_models.messages import text
from pile_models.problem import LateralPile
from pile_models.springs.family import MadeFor, SpringFamily
from pile_models.springs.table import SpringTable

MOST_MISS = 0.05
_SLOPE_KEYS = {"slope": 0.0, "slope_stiffness": None, "slope_pressure": None, "slope_friction": None}


@dataclass(frozen=True, kw_only=True)
class Springs:
    made_for: MadeFor
    table: SpringTable
    curves: DerivedCurves  # before any lowering
    kept_on_slope: float | None = None  # the share of its level load that the 3D model carries at the end
    lowering: float = 1.0

    @property
    def family(self) -> SpringFamily:
        return SpringFamily({self.made_for: self.table})

    def contents(self) -> dict[str, float | None]:
        return {
            "beam_miss": self.curves.miss,
            "unscaled_miss": self.curves.unscaled_miss,
            "scaling": self.curves.scaling,
            "bending": self.curves.bending,
            "end_deflection_mm": self.made_for.deflection * 1e3,
            "kept_on_slope": self.kept_on_slope,
            "lowering": self.lowering,
        }

    def warnings(self) -> Iterator[str]:
        if not abs(self.curves.miss) <= MOST_MISS:
            yield text(
                "The beam on the derived curves misses the 3D deflection by more than 5% ({miss:+.0%}).",
                miss=self.curves.miss,
            )
        if self.lowering < 0.995:
            yield text(
                "The 3D model loses more on this slope than the design's factors take, so the curves are lowered to "
                "{share:.0%} of those of level ground.",
                share=self.lowering,
            )


def on_level_ground(model: PileModel) -> PileModel:
    project = model.design.project
    if not project.ground.slope:
        return model
    level = project.model_copy(update={"ground": project.ground.model_copy(update=_SLOPE_KEYS)})
    return replace(model, design=replace(model.design, project=level))


def _beam(model: PileModel) -> LateralPile:
    """With the slope's factors alone. Design applies any other to the curves, so they must not make up for it."""
    beam, factors = State(Realisation(model.design), model.push.case).pile, model.design.slope_factors
    on_slope = partial(replace, stiffness=factors["stiffness"], strength=factors["pressure"])
    return replace(beam, strata=tuple(on_slope(part) if part.strength else part for part in beam.strata))


def derive_springs(level: Readings, actual: Readings) -> Springs:
    """From the same push in level ground and in the project's own, which may be one solution."""
    design, push = level.model.design, level.model.push
    try:
        curves = derive_curves(level.response, _beam(level.model))
    except ValueError as error:
        raise ComputationError(f"{design.project.origin.name}: the 3D model gave no usable springs: {error}") from None
    made_for = MadeFor(
        diameter=design.section.width,
        embedment=round(design.embedment - design.project.ground.scour, 9),
        height=line_of_load(design, push.case) if push.given else _beam(level.model).height,
        rigidity=design.rigidity,
        deflection=level.reach,
        fixed_head=design.fixed_head,
        ground=ground_mark(design.project),
        slope=actual.model.design.project.ground.slope,
        gap=level.model.pile.gap,
        failure=level.model.ground.fails,
    )
    springs, table = Springs(made_for=made_for, table=curves.table, curves=curves), curves.table
    if actual is level:
        return springs
    lowering = float(np.nanmin(load_shares(actual.response, on_table(_beam(actual.model), table)), initial=1.0))
    movement = min(level.final["head_movement"], actual.final["head_movement"])
    return replace(
        springs,
        table=replace(table, reaction=lowering * np.asarray(table.reaction)),
        kept_on_slope=actual.factor_at(movement) / level.factor_at(movement),
        lowering=lowering,
    )
