"""Every limit state, and which of them a design is checked against. A new one is one file and one line here."""

from typing import cast

from designer.assembly.derived_curves import require_strength
from designer.assembly.design import Design
from designer.checks.axial import Compression, InclinedPull, Twisting, Uplift
from designer.checks.buckling import Buckling
from designer.checks.concrete import Concrete
from designer.checks.deflection import GroundDeflection, TopDeflection
from designer.checks.downdrag import Downdrag
from designer.checks.frost import Frost
from designer.checks.limit_state import LimitState
from designer.checks.overturning import Overturning
from designer.checks.settlement import Settlement
from designer.checks.steel import SteelStress
from designer.codes import code_cases
from designer.core.wording import spelling_hint
from designer.loads.cases import LoadCase
from pile_models.sections.section import OPEN

LIMIT_STATES: dict[str, LimitState] = {
    limit.name: limit
    for limit in (
        Overturning(),
        GroundDeflection(),
        TopDeflection(),
        SteelStress(),
        Buckling(),
        Concrete(),
        Uplift(),
        Compression(),
        Downdrag(),
        Frost(),
        Settlement(),
        Twisting(),
        InclinedPull(),
    )
}


def cases_of(limit: LimitState, design: Design, *, sampled_only: bool = False) -> list[LoadCase]:
    """Of the service loads."""
    cases = [case for case in design.loading.cases if limit.applies(design, case)]
    return ([case for case in cases if case.sampled] or cases) if sampled_only else cases


def code_cases_of(limit: LimitState, design: Design) -> list[LoadCase]:
    return [case for case in code_cases(design, limit.purpose_in(design)) if limit.applies(design, case)]


def _refuse_strong_axis(design: Design) -> None:
    """The mechanics are in one plane, so a resultant may stand for its components only about the weak axis."""
    post = design.upright.section if design.project.post else None
    for table, section in (("pile", design.section), ("post", post)):
        if section and section.shape in OPEN and not section.weak_axis:
            raise design.project.error(
                f"{table}.axis",
                f"the load table bends {section.name} about both axes, so its strong axis alone cannot pass it. Set "
                'axis = "weak" to check every resultant about the weak axis; or, if no case has both components, '
                "check the cases of each direction from a table of their own, with their axis",
            )


def active_checks(design: Design) -> tuple[LimitState, ...]:
    """The checks to make. Raises InputError if there are none, or if one lacks an input."""
    if active_checks not in design.memo:
        design.memo[active_checks] = _chosen(design)
    return cast(tuple[LimitState, ...], design.memo[active_checks])


def _chosen(design: Design) -> tuple[LimitState, ...]:
    project, only = design.project, design.project.checks.only
    for name in only or ():
        if name not in LIMIT_STATES:
            raise project.error("checks.only", f'"{name}" is not a check; {spelling_hint(name, LIMIT_STATES)}')
    active = tuple(
        limit
        for limit in LIMIT_STATES.values()
        if (limit.by_default(design) if only is None else limit.name in only) and cases_of(limit, design)
    )
    if not active and only:
        raise project.error("checks.only", "none of these checks applies to the loads given")
    if not active:
        raise project.error("loads", "there is nothing to check; give [loads] or a [structure]")
    if design.loading.biaxial:
        _refuse_strong_axis(design)
    for limit in active:
        design.require(limit.needs(design), f"the {limit.name} check")
        if "overturning" in limit.tested_by:
            require_strength(design, limit.name)
    return active


def switched_off(design: Design) -> tuple[str, ...]:
    """The checks that the loads call for and that are not made."""
    active = active_checks(design)
    return tuple(name for name, limit in LIMIT_STATES.items() if limit not in active and cases_of(limit, design))
