"""The least installation torque at which a screw pile may be accepted."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from designer.assembly.design import Design
from designer.assembly.prediction import Geometry, axial_prediction, tested_design
from designer.calibration.design_factors import DesignFactors
from designer.calibration.saved import Calibration
from designer.project.project import Project
from designer.reliability.quantities import BY_TORQUE
from pile_models.axial.torque import TESTED_SHAFTS, torque_factor
from pile_models.messages import text


@dataclass(frozen=True, kw_only=True)
class Acceptance:
    """A pile that took this torque, as a mean over its last three blade diameters, meets the target index."""

    mode: str
    site: str | None  # None: an untested one
    shaft: float  # the diameter that it holds for
    load_per_torque: float  # the nominal load that each kNm allows, in kN
    least_torque: float | None  # for the project's loads

    def contents(self) -> dict[str, Any]:
        return {
            "mode": self.mode,
            "site": self.site,
            "shaft_diameter_mm": self.shaft * 1e3,
            "load_kN_per_kNm": self.load_per_torque,
            "least_torque_kNm": self.least_torque,
        }


def _beyond_torque(project: Project, mode: str) -> bool:
    """Drag and heave are loads of their own, and the share of a pile that scour takes depends on its length."""
    ground = project.ground
    unknown_loss = (ground.scour or ground.ignore_top) and project.pile.embedment is None
    return bool(unknown_loss or (ground.settling if mode == "compression" else ground.frost))


def _needed(project: Project, mode: str, factor: float) -> float | None:
    """The predicted resistance that the project's loads need. Dead weight that helps is not scaled with the rest."""
    sign, loading = (
        -1 if mode == "uplift" else 1,
        Design.with_sizes(project, 1.0).loading,
    )
    needs = [
        sum(
            load / factor if (load := sign * action.axial) > 0 else load
            for action in case.actions
            if action.axial * sign > 0 or action.factors == ("dead",)
        )
        for case in loading.cases
    ]
    if max(needs) <= 0 or _beyond_torque(project, mode):
        return None
    return max(needs) / _share_left(project, mode)


def _share_left(project: Project, mode: str) -> float:
    """Of the resistance as the pile was installed, what the design counts on after slope, scour and topsoil."""
    design = Design.with_sizes(project, project.pile.embedment or project.ground.depth)
    left = design.slope_factors["friction"]
    if project.pile.embedment and design.undiminished.has(design.undiminished.needs_for_shaft()):
        as_installed = axial_prediction(tested_design(project, Geometry()), mode)
        left = min(left, axial_prediction(design, mode) / as_installed)
    return max(left, 1e-6)


def acceptances(
    calibration: Calibration, design: Mapping[str, Mapping[str | None, DesignFactors]], project: Project | None
) -> Iterator[Acceptance]:
    """For the project's shaft or, with none, the widest tested, which needs the most torque."""
    whole = project is not None and not project.pile.missing_sizes()
    for quantity in (quantity for quantity in BY_TORQUE if quantity in design):
        shaft = max(test.diameter or 0.0 for test in calibration.tests_behind(quantity))
        if project and whole:
            shaft = project.pile.make_section(project.pile.entry()).diameter
        for site, factors in design[quantity].items():
            needed = _needed(project, BY_TORQUE[quantity], factors.resistance_factor) if project and whole else None
            yield Acceptance(
                mode=BY_TORQUE[quantity],
                site=site,
                shaft=shaft,
                load_per_torque=factors.resistance_factor * torque_factor(shaft),
                least_torque=needed and needed / torque_factor(shaft),
            )


def torque_warnings(found: tuple[Acceptance, ...], project: Project | None) -> Iterator[str]:
    if project and any(_beyond_torque(project, item.mode) for item in found):
        yield text(
            "No least torque is given against frost or downdrag, nor for scour or ignored topsoil without an embedment."
        )
    if found:
        yield text(
            "A least torque holds for piles like those tested, that advance a pitch with each turn. Torque from a "
            "stone or from spinning on hard ground proves nothing, and neither does it show that a pile is deep "
            "enough."
        )
    if any(not TESTED_SHAFTS[0] <= item.shaft <= TESTED_SHAFTS[1] for item in found):
        yield text("The torque factor was fitted to shafts of 50 to 250 mm.")
