"""The length of pile that a project's gravel piles save."""

from dataclasses import replace

from designer.assembly.design import Design
from designer.checks.code_check import CheckResult
from designer.core.errors import InputError
from designer.project.project import Project
from designer.search.embedment import EmbedmentSearch
from designer.search.judges import CodeJudge
from designer.search.space import search_space


def _shortest(project: Project, design: Design) -> float | None:
    try:
        space = search_space(project)
    except InputError:
        # A fault in [search] is for `optimise` to report; the pile itself can still be checked.
        return None
    option = replace(space.options[0], section=design.section)
    index = EmbedmentSearch(space, CodeJudge()).run(option, 0, len(space.lengths)).shortest
    return None if index is None else space.lengths[index]


def with_saving(result: CheckResult) -> CheckResult:
    """The check, with the shortest embedment that passes with the gravel piles and without them."""
    if result.improvement is None:
        return result
    design = result.design
    improvement = replace(
        result.improvement,
        shortest=_shortest(design.project, design),
        shortest_untreated=_shortest(design.project.changed({"improvement": None}), design),
    )
    return replace(result, improvement=improvement)
