"""A search beside that on the other basis. The two can differ threefold, and each is called safe by somebody."""

from collections.abc import Sequence
from dataclasses import replace

from designer.core.errors import DesignerError
from designer.core.wording import named
from designer.reliability.analysis import analyse
from designer.reliability.variables import Evidence
from designer.search.code_target import with_code_target
from designer.search.judges import CodeJudge
from designer.search.optimiser import OtherBasis, SearchResult, find_best
from pile_models.messages import text

_ROUGH = 2500  # evaluations for each check of the code's pile: its index is quoted to one decimal


def with_other_basis(
    result: SearchResult, calibrations: Sequence[Evidence], site: str | None, seed: int
) -> SearchResult:
    basis = "code" if result.basis == "reliability" else "reliability"
    try:
        project, objective = with_code_target(result.space.project, seed), result.space.objective
        load_tests = [calibration for calibration in calibrations if calibration.sites]
        tests = calibrations if basis == "reliability" else load_tests, site
        other = find_best(project, *tests, basis=basis, objective=objective, seed=seed)
        by_code, reliable = (other.design, result.design) if basis == "code" else (result.design, other.design)
        found = OtherBasis(
            basis=basis,
            best=other.best,
            reliable_pile=CodeJudge(load_tests, site).assess(reliable) if reliable else None,
        )
        if by_code:
            by_code = replace(by_code, project=project, tests=None)
            found = replace(found, code_pile=analyse(by_code, calibrations, site, samples=_ROUGH, seed=seed))
    except DesignerError as error:
        found = OtherBasis(basis=basis, best=None, problem=str(error))
    warnings = result.warnings
    if basis == "code" and (judged := found.reliable_pile) and not judged.passed:
        failing = text(
            "This pile meets the reliability targets, but fails the code's {check} check ({use:.2f}).",
            check=named(judged.governing),
            use=judged.checks[judged.governing].utilisation,
        )
        warnings = (failing, *warnings)
    return replace(result, other_basis=found, warnings=warnings)
