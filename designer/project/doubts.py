"""What a project file allows, but is more often a slip or a hazard than not."""

from designer.project.ground import Ground
from designer.project.structure import Solar, Structure
from designer.tables.ground.soil_names import classify
from pile_models.messages import text


def doubts_about(ground: Ground, structure: Structure | None) -> tuple[str, ...]:
    doubts = []
    for number, layer in enumerate(ground.layers, start=1):
        counted = layer.bottom > max(ground.ignore_top, ground.scour)
        # An investigation file brings its own warnings.
        if counted and layer.name and ground.file is None and classify(layer.name).caution:
            doubts.append(
                text(
                    'Layer {number}, "{name}", is fill or organic soil, and is counted on like natural ground.',
                    number=number,
                    name=layer.name,
                )
            )
        if layer.soil == "clay" and layer.su and max(layer.su) > 1000:
            doubts.append(
                text(
                    "Layer {number} is clay with su = {su:g} kPa, as strong as rock; is the unit right?",
                    number=number,
                    su=max(layer.su),
                )
            )
    if isinstance(structure, Solar) and ground.slope and structure.tilt_to_ground is None:
        doubts.append(
            text("On a slope the wind depends on the angle between array and ground: give structure.tilt_to_ground.")
        )
    return tuple(doubts)
