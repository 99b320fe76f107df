"""The least installation torque at which a screw pile may be accepted."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from designer.assembly.design import Design
from designer.calibration.design_factors import DesignFactors
from designer.calibration.saved import Calibration
from designer.project.project import Project
from designer.reliability.quantities import BY_TORQUE, default_slope_factor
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
    return max(needs) / default_slope_factor(mode, project.ground.slope) if max(needs) > 0 else None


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


def torque_warnings(found: tuple[Acceptance, ...]) -> Iterator[str]:
    if found:
        yield text(
            "A least torque holds for piles like those tested, that advance a pitch with each turn. Torque from a "
            "stone or from spinning on hard ground proves nothing, and neither does it show that a pile is deep "
            "enough."
        )
    if any(not TESTED_SHAFTS[0] <= item.shaft <= TESTED_SHAFTS[1] for item in found):
        yield text("The torque factor was fitted to shafts of 50 to 250 mm.")
