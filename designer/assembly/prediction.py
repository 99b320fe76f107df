"""What the project's own mechanics predict for a load test on level ground."""

from dataclasses import dataclass, replace
from typing import cast

from designer.assembly.design import Design
from designer.assembly.resistance import AxialResistance
from designer.assembly.state import Realisation
from designer.project.catalogues import SIZES
from designer.project.project import Project
from pile_models.arrays import Samples, one
from pile_models.problem import LateralPile
from pile_models.sections.section import Shape
from pile_models.springs import LAWS


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """Of a test pile, in m. What is None is as in the project."""

    diameter: float | None = None
    thickness: float | None = None
    embedment: float | None = None
    blade: float | None = None
    shape: str | None = None
    size: str | None = None  # of a catalogue
    installation: str | None = None
    borehole: str | None = None


def tested_design(project: Project, geometry: Geometry) -> Design:
    """The project's pile as it is tested: new, pushed once, on level ground that has not been lost or loosened."""
    changes: dict[str, object] = {f"ground.{key}": None for key in _LATER_OR_ON_SLOPES}
    changes |= {"pile.corrosion": None, "pile.head": None, "pile.spacing": None, "backfill": None}
    changes |= {"pile.durability": None, "post": None, "search": None, "method.cyclic": None}
    if (water := project.ground.water_when_tested) != project.ground.water:
        changes["ground.water"] = f"{water!r} m"
    changes |= _other_section(project, geometry)
    lengths = {key: getattr(geometry, key) for key in ("diameter", "thickness", "embedment", "blade")}
    changes |= {
        f"pile.{key}": f"{value!r} m"
        for key, value in lengths.items()
        if value and not (geometry.size and key in SIZES["tube"])
    }
    if changes.get("pile.section", project.pile.section) == "square" and geometry.diameter:
        changes["pile.width"] = changes.pop("pile.diameter")
    if geometry.installation:
        changes["pile.installation"] = geometry.installation
    if geometry.borehole:
        changes["ground.borehole"] = geometry.borehole
    return Design.of(project.changed(changes))


def _other_section(project: Project, geometry: Geometry) -> dict[str, object]:
    """The changes that clear away what belongs to the project's section and not to the test's."""
    pile = project.pile
    shape = "screw" if geometry.blade else geometry.shape
    changes: dict[str, object] = {"pile.helices": None} if geometry.blade else {}
    if geometry.size or (pile.size and geometry.diameter):
        changes |= {f"pile.{key}": None for key in SIZES[pile.section] if key != "blade"} | {"pile.size": geometry.size}
    if shape and shape != (pile.entry().shape if pile.size else pile.section):
        foreign = {*SIZES[pile.section], "installation", "tip", "thread_length", "helices"} - {
            *SIZES[cast(Shape, shape)]
        }
        changes |= {f"pile.{key}": None for key in foreign} | {"pile.section": shape, "pile.size": geometry.size}
    return changes


_LATER_OR_ON_SLOPES = (
    "slope",
    "slope_stiffness",
    "slope_pressure",
    "slope_friction",
    "ignore_top",
    "scour",
    "settling",
    "frost",
)


def axial_prediction(design: Design, mode: str) -> float:
    """The ultimate load (kN) in "uplift" or "compression"."""
    resistance = AxialResistance(Realisation(design), f"{mode}_model")
    design.require(design.needs_for_shaft(), f"the prediction of {mode}")
    if mode == "uplift":
        return one(resistance.ultimate) + resistance.weight
    design.require(design.needs_for_tip(), "the prediction of compression")
    return one(resistance.ultimate)


def tested_pile(design: Design, height: float, *, stiffness: Samples = 1.0, strength: Samples = 1.0) -> LateralPile:
    """The lateral model, loaded `height` above the ground, with factors on spring stiffness and ultimate pressure."""
    design.require(design.needs_to_deflect(), "the prediction of a lateral test")
    pile = Realisation(design).pile_in(design.strata, stiffness=stiffness, strength=strength)
    return replace(pile, height=height, top=None)


def design_methods(project: Project) -> dict[str, str]:
    """The name of the method behind each mode of test. A calibration holds only for the method that it was made for."""
    laws = {layer.springs or project.method.lateral for layer in project.ground.layers}
    # The linear laws share the AIJ ultimate pressure.
    pressures = {"aij" if LAWS[law].linear else law for law in laws}
    return {
        "uplift": project.method.axial,
        "compression": project.method.axial,
        "lateral": "+".join(sorted(laws)),
        "overturning": "+".join(sorted(pressures)),
    }
