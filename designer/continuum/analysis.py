"""One pile in 3D: its answer from two meshes, and what must be said about it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from designer.checks.notes import Notes
from designer.continuum.loading import MOST_MOVEMENT
from designer.continuum.model import PileModel
from designer.continuum.readings import Readings, load_difference, movement_difference, with_units
from designer.continuum.springs import Springs, derive_springs, on_level_ground
from designer.core.results import Result
from pile_models.continuum.push import Goal
from pile_models.continuum.response import Profile
from pile_models.messages import text

Progress = Callable[[int, int], None]
_LARGE_DIFFERENCE = 0.1
_TICKS = 1000
PROFILE_UNITS = {
    "depth": ("m", 1.0),
    "deflection": ("mm", 1e3),
    "rotation": ("mrad", 1e3),
    "moment": ("kNm", 1.0),
    "shear": ("kN", 1.0),
    "reaction": ("kN_per_m", 1.0),
    "settlement": ("mm", 1e3),
    "axial_force": ("kN", 1.0),
}


@dataclass(frozen=True, kw_only=True)
class ContinuumResult(Result):
    """How the pile moves in the model, with no safety factor. It is no check: `check` and `reliability` judge a pile.

    `at_load` and `final` are in kN, m and radians, by the names in `readings.UNITS`, and come from the finer mesh.
    """

    finer: Readings
    coarser: Readings
    gave_way: bool  # the pile moved as far as the model can go before it carried the project's load
    springs: Springs | None
    notes: Notes

    @property
    def model(self) -> PileModel:
        return self.finer.model

    @property
    def at_load(self) -> dict[str, float] | None:
        return self.finer.at_load

    @property
    def final(self) -> dict[str, float]:
        return self.finer.final

    @property
    def passed(self) -> bool | None:
        return False if self.gave_way else None

    @property
    def difference(self) -> float:
        """Between the meshes: the larger of that in the load at the end and that in the movement under the load."""
        return _difference(self.coarser, self.finer)

    @property
    def profile(self) -> Profile:
        """Under the project's load if that was reached, and otherwise at the end."""
        response = self.finer.response
        return self.finer.profile(response.at_load if self.at_load and response.at_load else response.steps[-1])

    def profile_columns(self) -> dict[str, Any]:
        profile, names = self.profile, list(PROFILE_UNITS)
        shown = names[:6] if self.model.push.kind == "lateral" else [names[0], *names[6:]]
        return {f"{name}_{PROFILE_UNITS[name][0]}": getattr(profile, name) * PROFILE_UNITS[name][1] for name in shown}

    def rows(self) -> list[dict[str, Any]]:
        known = [key for key, value in with_units(self.final).items() if value is not None]
        return [{key: row[key] for key in known} for row in map(with_units, self.finer.curve)]

    def contents(self) -> dict[str, Any]:
        def of_mesh(readings: Readings) -> dict[str, Any]:
            layout = readings.response.layout
            return {"unknowns": layout.count, "bricks": len(layout.mesh.bricks)}

        def answers(readings: Readings) -> dict[str, Any]:
            return {"at_load": with_units(readings.at_load), "final": with_units(readings.final)}

        push, notes = self.model.push, self.notes.contents()
        return {
            "load": push.kind,
            "case": push.case.name if push.given else None,
            "carries_load": True if self.at_load else self.passed,
            "design": self.model.design.contents(),
            **answers(self.finer),
            "curve": [with_units(figures) for figures in self.finer.curve],
            "profile": self.profile_columns(),
            "mesh": {
                "name": self.model.mesh,
                **of_mesh(self.finer),
                "difference": self.difference,
                "load_difference": load_difference(self.coarser, self.finer),
                "movement_difference": movement_difference(self.coarser, self.finer),
                "coarser": of_mesh(self.coarser) | answers(self.coarser),
            },
            "springs": self.springs and self.springs.contents(),
            "derived": notes["derived"],
            "assumptions": notes["assumptions"],
        }


def _difference(coarser: Readings, finer: Readings) -> float:
    return max(abs(load_difference(coarser, finer)), abs(movement_difference(coarser, finer) or 0.0))


@dataclass(frozen=True, eq=False)
class Analysis:
    """What is to be solved. Making one raises whatever is wrong with the inputs, the memory limit included."""

    models: tuple[PileModel, ...]  # the project's own and, for the springs of a slope, the same on level ground
    goals: Sequence[Goal]
    most: Goal | None
    springs: bool
    work: float

    @classmethod
    def of(cls, model: PileModel, goals: Sequence[Goal], most: Goal | None, *, springs: bool) -> "Analysis":
        models = tuple(dict.fromkeys([model, on_level_ground(model) if springs else model]))
        return cls(models, goals, most, springs, sum(each.work for each in models))

    def run(self, advance: Callable[[float], None]) -> ContinuumResult:
        solved = [
            [Readings(model, response) for response in model.solve(self.goals, self.most, advance)]
            for model in self.models
        ]
        model, (coarser, finer) = self.models[0], solved[0]
        springs = derive_springs(solved[-1][1], finer) if self.springs else None
        design = model.design
        too_far = finer.reach > MOST_MOVEMENT * design.section.width * (1 - 1e-6)
        gave_way = model.push.given and finer.at_load is None and too_far
        warnings = [*design.project.origin.warnings, *design.loading.warnings, *model.warnings()]
        warnings += [*_warnings(coarser, finer, gave_way), *(springs.warnings() if springs else ())]
        derived = tuple(item for layer in model.ground.layers for item in layer.derived())
        assumptions = tuple(dict.fromkeys(model.assumptions()))
        return ContinuumResult(
            finer=finer,
            coarser=coarser,
            gave_way=gave_way,
            springs=springs,
            notes=Notes(derived=derived, assumptions=assumptions, warnings=(), switched_off=()),
            warnings=tuple(dict.fromkeys(warnings)),
        )


def run_all(analyses: Sequence[Analysis], progress: Progress | None) -> Iterator[ContinuumResult]:
    total, done = sum(analysis.work for analysis in analyses), 0.0

    def advance(work: float) -> None:
        nonlocal done
        done += work
        if progress:
            progress(min(round(_TICKS * done / total), _TICKS), _TICKS)

    advance(0.0)
    return (analysis.run(advance) for analysis in analyses)


def mesh_warnings(difference: float) -> Iterator[str]:
    if difference > _LARGE_DIFFERENCE:
        yield text(
            "The two meshes differ by {share:.0%}. Coarse meshes are too stiff and too strong, so even the finer may "
            "be well on the unsafe side.",
            share=difference,
        )


def _warnings(coarser: Readings, finer: Readings, gave_way: bool) -> Iterator[str]:
    design = finer.model.design
    yield from mesh_warnings(_difference(coarser, finer))
    if finer.model.push.given and finer.at_load is None and not gave_way:
        yield text("The push ended before the project's load, so nothing is known of the pile under it.")
    if finer.reach > MOST_MOVEMENT * design.section.width * (1 + 1e-6):
        yield text("The pile moved more than 0.5 D at the ground. The model keeps its first shape, so that is nominal.")
    if design.of_steel and (held := _last_elastic(finer)) is not None:
        yield text(
            "The steel yields in the step after {load}. The model keeps it elastic, so it overstates the load from "
            "there on.",
            load=finer.model.push.in_words(held),
        )


def _last_elastic(readings: Readings) -> float | None:
    """The multiple of the loads at the step before the steel yields, if it does."""
    design, section = readings.model.design, readings.model.design.section
    for before, step in pairwise(readings.response.steps):
        profile = readings.profile(step)
        # A post of its own is not the pile's steel.
        of_pile = profile.depth >= (0.0 if design.project.post else -np.inf)
        stresses = np.abs(profile.moment) / section.section_modulus + np.abs(profile.axial_force) / section.area
        if stresses[of_pile].max() > design.project.pile.strength_of(section):
            return before.factor
    return None
