"""The winner of a search on interpolated springs must pass again on the springs of its own 3D run, or grow."""

from bisect import bisect_right
from dataclasses import replace

from designer.assembly.design import Design
from designer.continuum.analysis import Analysis, ContinuumResult, Progress, run_all
from designer.continuum.loading import choose_push
from designer.continuum.model import PileModel
from designer.continuum.soils import settings_of
from designer.search.embedment import is_ruled_out
from designer.search.front import Candidate
from designer.search.optimiser import SearchResult
from pile_models.continuum.push import Goal
from pile_models.messages import text
from pile_models.springs.family import SpringFamily

MOST_RUNS = 4
_GROWTH = 0.02  # of the embedment after the first failure; it doubles after each


def _own_run(design: Design, family: SpringFamily, progress: Progress | None) -> ContinuumResult:
    """Pushed as far as the family's piles were."""
    model = PileModel(design, choose_push(design, "lateral"), settings_of(design.project).mesh)
    made = family.made_for(design.section.width, design.embedment - design.project.ground.scour)
    goal = Goal("ground_movement", made.deflection * design.section.width / made.diameter)
    return next(run_all([Analysis.of(model, [goal], None, springs=True)], progress))


def confirm_in_continuum(search: SearchResult, family: SpringFamily, progress: Progress | None) -> SearchResult:
    """The search with its best pile confirmed, lengthened until it is, or withdrawn."""
    first, space = search.best, search.space
    if first is None or not choose_push(first.design, "lateral").given:
        return search
    index, limited_by = first.index, first.limited_by
    of_search = [warning for warning in search.warnings if warning not in search.assessment.warnings]
    for attempt in range(MOST_RUNS):
        run = _own_run(space.design(first.option, index), family, progress)
        assert run.springs is not None
        assessment = search.judge.assess(run.model.design.with_curves(run.springs.family))
        wanted = space.lengths[index] * (1 + _GROWTH * 2**attempt)
        ahead = range(max(index + 1, bisect_right(space.lengths, wanted) - 1), len(space.lengths))
        longer = next((each for each in ahead if not is_ruled_out(space.design(first.option, each))), None)
        if assessment.passed or longer is None:
            break
        index, limited_by = longer, assessment.governing

    design = assessment.design
    warnings = [*assessment.warnings, *of_search, *run.warnings]
    misled = design.embedment != first.design.embedment or not assessment.passed
    if misled:
        warnings.append(
            text(
                "On interpolated springs {embedment:g} m was enough, but not on the springs of its own 3D run. A "
                "family of runs over a narrower search may find a better pile.",
                embedment=first.design.embedment,
            )
        )
    best: Candidate | None = None
    if assessment.passed:
        amount = space.amount(first.option, index)
        best = replace(first, design=design, index=index, amount=amount, limited_by=limited_by)
    # Interpolation that flattered the winner has likely flattered its rivals too.
    front = [best] if misled else [best if pile is first else pile for pile in search.pareto]
    return replace(
        search,
        best=best,
        assessment=assessment,
        pareto=tuple(pile for pile in front if pile and best),
        continuum={"runs": attempt + 1, "difference": run.difference},
        warnings=tuple(dict.fromkeys(warnings)),
    )
