"""A few 3D runs that span the piles of a search, so that it can interpolate their springs."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from designer.assembly.design import Design
from designer.checks.lateral_summary import FAILURE_MOVEMENT
from designer.checks.notes import Notes
from designer.continuum.analysis import Analysis, Progress, mesh_warnings, run_all
from designer.continuum.ground import ContinuumGround
from designer.continuum.loading import choose_push, goal_of
from designer.continuum.model import PileModel
from designer.continuum.springs import Springs
from designer.core.results import Result
from designer.core.units import Quantity
from designer.project.project import Project
from designer.search.space import Option, Space, search_space
from pile_models.continuum.push import Goal
from pile_models.messages import text
from pile_models.springs.family import SpringFamily

MOST_RUNS = 20
_WIDEST_STEP = 2.0  # the ratio of neighbouring diameters, and of neighbouring embedments
_SHARP = 1.4  # a change of ground: twice the stiffness and twice the strength, say


@dataclass(frozen=True, kw_only=True)
class Run:
    design: Design
    load: float  # at the end
    difference: float  # between its two meshes
    springs: Springs


@dataclass(frozen=True, kw_only=True)
class FamilyResult(Result):
    """The runs behind a family of springs. A pile between them is only interpolated: confirm it before building it."""

    runs: tuple[Run, ...]
    mesh: str
    notes: Notes

    @property
    def family(self) -> SpringFamily:
        return SpringFamily({run.springs.made_for: run.springs.table for run in self.runs})

    def rows(self) -> list[dict[str, Any]]:
        return [
            run.design.contents() | {"load_kN": run.load, "difference": run.difference} | run.springs.contents()
            for run in self.runs
        ]

    def contents(self) -> dict[str, Any]:
        notes, mesh = self.notes.contents(), {"name": self.mesh, "difference": max(run.difference for run in self.runs)}
        return {"runs": self.rows(), "mesh": mesh, "derived": notes["derived"], "assumptions": notes["assumptions"]}


def _spanning(sizes: list[float], origin: float = 0.0) -> list[float]:
    """The first and last of rising sizes, and those between that come nearest to even ratios."""
    steps = math.ceil(math.log((sizes[-1] - origin) / (sizes[0] - origin), _WIDEST_STEP) - 1e-9)
    wanted = origin + np.geomspace(sizes[0] - origin, sizes[-1] - origin, steps + 1)
    return sorted({min(sizes, key=lambda size: abs(size - target)) for target in wanted})


def _lengths(space: Space) -> list[float]:
    """With one just above each sharp change of ground: mixing across that would lend a pile the deeper layer."""
    lengths = list(space.lengths)
    ground = ContinuumGround(space.design(space.options[-1], len(lengths) - 1), axial=False)
    sharp = [depth + ground.surface for depth, size in ground.changes.items() if size > _SHARP]
    above = [
        lengths[bisect_left(lengths, depth - 1e-6) - 1] for depth in sharp if lengths[0] + 1e-6 < depth < lengths[-1]
    ]
    ends = sorted({lengths[0], *above, lengths[-1]})
    parts = ([length for length in lengths if low <= length <= high] for low, high in pairwise(ends))
    return sorted({*ends, *(length for part in parts for length in _spanning(part, space.project.ground.scour))})


def _options(space: Space) -> list[Option]:
    """Of each width, the section of middling stiffness."""
    options = sorted(space.options, key=lambda option: option.section.inertia)
    widths = _spanning(sorted({option.section.width for option in options}))
    alike = ([option for option in options if option.section.width == width] for width in widths)
    return [some[(len(some) - 1) // 2] for some in alike]


def run_family(project: Project, mesh: str, to: Quantity | None, progress: Progress | None) -> FamilyResult:
    space = search_space(project)
    options, lengths = _options(space), _lengths(space)
    if len(options) * len(lengths) > MOST_RUNS:
        raise project.error(
            "search",
            f"spans {len(options)} diameters and {len(lengths)} embedments, more than the limit of {MOST_RUNS} 3D "
            "runs; narrow it to the piles that `optimise` finds likely on ordinary springs",
        )
    analyses = []
    for design in (space.design(option, space.lengths.index(length)) for option in options for length in lengths):
        push = choose_push(design, "lateral")
        usual = Goal("ground_movement", FAILURE_MOVEMENT * design.section.width)
        goal = usual if to is None else goal_of(design, push, to)
        analyses.append(Analysis.of(PileModel(design, push, mesh), [goal], None, springs=True))

    runs, warnings, assumptions = [], [*space.warnings], list[str]()
    for result in run_all(analyses, progress):
        assert result.springs is not None
        design = result.model.design
        runs.append(Run(design=design, load=result.final["load"], difference=result.difference, springs=result.springs))
        # What a run says of its own load concerns a pile that nobody has chosen.
        warnings += [*project.origin.warnings, *result.model.warnings()]
        warnings += [
            text(
                "{section} at {embedment:g} m: {warning}",
                section=design.section.name,
                embedment=design.embedment,
                warning=warning,
            )
            for warning in result.springs.warnings()
        ]
        assumptions += result.notes.assumptions
    warnings += mesh_warnings(max(run.difference for run in runs))
    return FamilyResult(
        runs=tuple(runs),
        mesh=mesh,
        notes=Notes(
            derived=result.notes.derived, assumptions=tuple(dict.fromkeys(assumptions)), warnings=(), switched_off=()
        ),
        warnings=tuple(dict.fromkeys(warnings)),
    )
