"""The pile's own weight, which holds it down and presses on the ground."""

from designer.assembly.design import Design
from designer.assembly.resistance import AxialResistance
from designer.assembly.state import State
from designer.checks.from_tests import tested_share
from pile_models.ground.correlations import GRAVITY


def counted_weight(state: State) -> float:
    """The pile's own, against uplift. It is in what tests measure, so it shares their bad news."""
    weight = AxialResistance.of(state.realisation, "uplift_model").weight
    return weight * state.case.helping_factor * (min(tested_share(state.design, "uplift"), 1) if state.allowable else 1)


def is_footing(design: Design) -> bool:
    project = design.project
    return not design.of_steel and bool(
        project.post or design.section.shape == "square" or project.code.name != "japan"
    )


def added_weight(design: Design) -> float:
    """What a footing weighs beyond the soil that it replaces. Buoyancy is the same for both."""
    if not is_footing(design):
        return 0.0
    ground, section, soil, top = design.project.ground, design.section, 0.0, design.project.ground.scour
    for layer in ground.layers:
        bottom = max(min(layer.bottom, design.embedment), top)
        soil, top = soil + layer.unit_weight * (bottom - top), bottom
    return max(section.mass_per_metre * GRAVITY / 1e3 * design.embedment - soil * section.gross_area, 0.0)
