"""Which of the project's loads the 3D model takes, and how far it pushes."""

import math
from dataclasses import dataclass

from designer.assembly.derived_curves import lateral_loads, overturning_moment
from designer.assembly.design import Design
from designer.checks.lateral_summary import FAILURE_MOVEMENT
from designer.core.errors import InputError
from designer.core.units import Dimension, Quantity, parse_quantity, positive
from designer.core.wording import figure, spelling_hint
from designer.loads.cases import LoadCase
from pile_models.continuum.push import AT_LOAD, Goal

LOADS = ("lateral", "axial", "uplift")
# A pile that has moved this many diameters at the ground has failed, and small strains no longer describe its soil.
MOST_MOVEMENT = 0.5
_BEYOND_LOAD = 1.05  # so that the project's load is not at the very end of the curves


@dataclass(frozen=True, kw_only=True)
class Push:
    """The loads at the head, which grow in proportion. They push down any slope."""

    kind: str
    case: LoadCase
    horizontal: float = 0.0
    moment: float = 0.0
    compression: float = 0.0
    given: bool = True  # False where the project has no such load, and 1 kN only sets the direction

    @property
    def force(self) -> float:
        return abs(self.horizontal or self.compression)

    def in_words(self, factor: float) -> str:
        """A multiple of the loads: the force, or the moment where there is none."""
        return figure(factor * self.force, "kN") if self.force else figure(factor * self.moment, "kNm")


def axial_load(case: LoadCase) -> float:
    return sum(action.axial for action in case.actions)


def choose_push(design: Design, load: str | None) -> Push:
    """The largest load of its kind. "axial" is compression, unless there is only uplift."""
    if load is not None and load not in LOADS:
        raise InputError(f'--load: "{load}" is not known; {spelling_hint(load, LOADS)}')
    cases = design.loading.cases
    bent = max(cases, key=lambda case: abs(overturning_moment(design, case)))
    pressed, lifted = max(cases, key=axial_load), min(cases, key=axial_load)
    has_axial = any(map(axial_load, cases))
    if load == "lateral" or (load is None and (any(lateral_loads(bent)) or not has_axial)):
        sign, (horizontal, moment) = math.copysign(1, overturning_moment(design, bent)), lateral_loads(bent)
        if not (horizontal or moment):
            return Push(kind="lateral", case=bent, horizontal=1.0, given=False)
        return Push(kind="lateral", case=bent, horizontal=sign * horizontal, moment=sign * moment)
    lifts = load == "uplift" or (has_axial and axial_load(pressed) <= 0)
    case, sign = (lifted, -1.0) if lifts else (pressed, 1.0)
    given = sign * axial_load(case) > 0
    return Push(
        kind="uplift" if lifts else "axial", case=case, compression=axial_load(case) if given else sign, given=given
    )


def goal_of(design: Design, push: Push, to: Quantity) -> Goal:
    try:
        angle = parse_quantity(to, Dimension.ANGLE)
    except ValueError:
        movement = positive(to, Dimension.LENGTH, "to")
        if not 1e-7 <= movement <= (push.case.height * (push.kind == "lateral") + design.embedment) / 2:
            raise InputError(f"--to: {movement:g} m is out of all proportion to the pile; is the unit right?") from None
        return Goal("head_movement", movement)
    if push.kind != "lateral" or design.fixed_head:
        raise InputError('--to: this head does not turn; give a movement, such as "25 mm"')
    if not 1e-6 <= angle <= 30:
        raise InputError("--to: an angle must be more than zero, and at most 30 degrees")
    return Goal("head_rotation", math.radians(angle))


def goals_of(design: Design, push: Push, to: Quantity | None, for_curves: bool) -> tuple[list[Goal], Goal | None]:
    """What has to be reached, and where to give up."""
    if to is not None:
        return [goal_of(design, push, to)], None
    width = design.section.width
    most = Goal("ground_movement", MOST_MOVEMENT * width)
    if for_curves:
        return [
            Goal("ground_movement", FAILURE_MOVEMENT * width),
            *[Goal("factor", _BEYOND_LOAD, exact=False)] * push.given,
        ], most
    if not push.given:
        raise design.project.error("loads", f'has no {push.kind} load to push up to; give one, or --to "25 mm"')
    return [AT_LOAD], most
