"""A search beside that on the other basis. The two can differ threefold, and each is called safe by somebody."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from designer.assembly.design import Design
from designer.checks.code_check import CheckResult
from designer.checks.registry import active_checks
from designer.core.errors import DesignerError
from designer.core.wording import named
from designer.reliability.analysis import LimitReliability, analyse
from designer.reliability.form import first_order_index
from designer.reliability.random_pile import RandomPile
from designer.reliability.variables import Evidence
from designer.search.code_target import with_code_target
from designer.search.judges import CodeJudge, ReliabilityJudge
from designer.search.optimiser import OtherBasis, SearchResult, find_best
from designer.search.screen import Screen
from pile_models.messages import text

_ROUGH = 2500  # evaluations for a check of the code's pile: its index is quoted to one decimal
_MAY_BE_WEAKEST = 0.25  # above the lowest index by FORM


def _weakest(design: Design, judge: ReliabilityJudge) -> tuple[str, LimitReliability]:
    checks, variables = active_checks(design), judge.variables(design)
    by_form = {}
    for limit in [limit for limit in checks if not limit.service] or checks:
        points = [*Screen(judge.seed).design_points(RandomPile(design, variables, [limit]), 3.0)]
        by_form[limit.name] = first_order_index(points), all(point.trusted for point in points)
    lowest = min(index for index, _ in by_form.values())
    only = [name for name, (index, sure) in by_form.items() if index <= lowest + _MAY_BE_WEAKEST or not sure]
    found = analyse(design, judge.calibrations, judge.site, samples=_ROUGH, seed=judge.seed, only=only)
    return min(found.limit_states.items(), key=lambda pair: pair[1].beta)


def _by_code(design: Design | None, judge: ReliabilityJudge) -> CheckResult | None:
    return CodeJudge([item for item in judge.calibrations if item.sites], judge.site).assess(design) if design else None


def _other_basis(result: SearchResult, judge: ReliabilityJudge) -> OtherBasis:
    basis = "code" if result.basis == "reliability" else "reliability"
    try:
        project, objective = with_code_target(result.space.project, judge.seed), result.space.objective
        calibrations = [item for item in judge.calibrations if item.sites or basis == "reliability"]
        other = find_best(project, calibrations, judge.site, basis=basis, objective=objective, seed=judge.seed)
        by_code, reliable = (other.design, result.design) if basis == "code" else (result.design, other.design)
        return OtherBasis(
            basis=basis,
            best=other.best,
            reliable_pile=_by_code(reliable, judge),
            code_pile_index=_weakest(replace(by_code, project=project, tests=None), judge) if by_code else None,
        )
    except DesignerError as error:
        return OtherBasis(basis=basis, best=None, problem=str(error))


def with_other_basis(
    result: SearchResult, calibrations: Sequence[Evidence], site: str | None, seed: int
) -> SearchResult:
    judge, warnings = ReliabilityJudge(calibrations, site, seed), result.warnings
    with suppress(DesignerError):  # the other basis then says why
        if result.basis == "reliability" and (judged := _by_code(result.design, judge)) and not judged.passed:
            failing = text(
                "This pile meets the reliability targets, but fails the code's {check} check ({use:.2f}).",
                check=named(judged.governing),
                use=judged.checks[judged.governing].utilisation,
            )
            warnings = (failing, *warnings)
    return replace(result, search_other_basis=partial(_other_basis, result, judge), warnings=warnings)
