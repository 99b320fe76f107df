"""Whether curves that a 3D model gave are being used for the pile and the load that they were made for."""

import hashlib
import json
import math
from collections.abc import Iterator

from designer.assembly.design import Design
from designer.loads.cases import LoadCase
from designer.project.project import Project
from pile_models.messages import text
from pile_models.springs.family import MadeFor, SpringFamily

_SAME_SIZE, _SAME_HEIGHT, _SAME_RIGIDITY = 0.01, 0.05, 2.0
_TURNS_AT = 0.7  # of the embedment: about where a short pile turns
_SAME_SLOPE = 0.1  # degrees
_USUAL_END = 0.105  # diameters at the ground: a push ends at 0.1, unless it is asked to go on
_MINOR_CASE = 0.5  # of the overturning moment of the worst


def lateral_loads(case: LoadCase) -> tuple[float, float]:
    return sum(action.horizontal for action in case.actions), sum(action.moment for action in case.actions)


def overturning_moment(design: Design, case: LoadCase) -> float:
    horizontal, moment = lateral_loads(case)
    return moment + horizontal * (case.height + _TURNS_AT * design.embedment)


def line_of_load(design: Design, case: LoadCase) -> float:
    """The height, above the surface left after scour, at which the force alone would do the same."""
    horizontal, moment = lateral_loads(case)
    return design.project.ground.scour + case.height + moment / horizontal if horizontal else math.inf


def ground_mark(project: Project) -> str:
    """It changes with anything in the ground that a 3D model reads, but for the slope, which design applies itself."""
    layers = [
        layer.model_dump(exclude_defaults=True, exclude={"name", "springs", "n_cov"}) for layer in project.ground.layers
    ]
    ground = project.ground.model_dump(exclude_defaults=True, include={"water", "ignore_top", "scour", "nkt"})
    others = project.model_dump(exclude_defaults=True, include={"backfill", "improvement"})
    others |= project.continuum.model_dump(exclude_defaults=True, include={"interface"}) if project.continuum else {}
    # The letter keeps a spreadsheet from reading it as a number.
    return "g" + hashlib.sha256(json.dumps([layers, ground, others], sort_keys=True).encode()).hexdigest()[:7]


def curves_hold_holes(project: Project) -> bool:
    """Whether every layer's springs come from a 3D model of this very ground, old holes included."""
    family, laws = project.origin.curves, {layer.springs or project.method.lateral for layer in project.ground.layers}
    return (
        isinstance(family, SpringFamily)
        and laws == {"table"}
        and next(iter(family.members)).ground == ground_mark(project)
    )


def require_strength(design: Design, check: str) -> None:
    """Curves of soil that cannot fail end where the push happened to stop, and that is no resistance."""
    family = design.project.origin.curves
    if not isinstance(family, SpringFamily) or not any(part.springs == "table" for part in design.shaft_strata):
        return
    if not family.made_for(design.section.width, design.embedment - design.project.ground.scour).failure:
        raise design.project.error(
            "method.curves",
            "come from elastic soil, or Hardin-Drnevich soil with a given reference_strain, so they hold no strength "
            f'for the {check} check; run `continuum` with model = "mohr-coulomb" or "hs-small"',
        )


def _overstated(made: MadeFor, slope: float) -> Iterator[str]:
    if not made.failure:
        yield text("The 3D curves ignore the soil's strength. They hold for small loads, and give no ultimate load.")
    if not made.gap:
        yield text("The 3D curves were made with no gap behind the pile. Where one can open, they are far too strong.")
    if made.deflection > _USUAL_END * made.diameter:
        yield text(
            "The 3D curves count on resistance that takes a ground deflection of {share:.2g} D, not the usual 0.1 D.",
            share=made.deflection / made.diameter,
        )
    if slope > made.slope + _SAME_SLOPE:
        yield text("The 3D curves were made for a gentler slope, and may be too strong. Run `continuum` for this one.")


def derived_curve_warnings(design: Design) -> Iterator[str]:
    family, width = design.project.origin.curves, design.section.width
    moments = [abs(overturning_moment(design, case)) for case in design.loading.cases]
    if not isinstance(family, SpringFamily) or not max(moments):
        return
    embedment = design.embedment - design.project.ground.scour
    made = family.made_for(width, embedment)
    if max(abs(width / made.diameter - 1), abs(embedment / made.embedment - 1)) > _SAME_SIZE:
        yield text(
            "The 3D curves were made for another pile: {made_width:g} mm wide and {made_embedment:.3g} m in the "
            "ground, not {width:g} mm and {embedment:.3g} m. They are not scaled to this one; run `continuum` for it.",
            made_width=round(made.diameter * 1e3, 1),
            made_embedment=made.embedment,
            width=round(width * 1e3, 1),
            embedment=embedment,
        )
    elif not 1 / _SAME_RIGIDITY < design.rigidity / made.rigidity < _SAME_RIGIDITY:
        yield text(
            "The 3D curves were made for another pile: this one is {ratio:.2g} times as stiff in bending.",
            ratio=design.rigidity / made.rigidity,
        )
    if len(family.weights(width, embedment)) > 1:
        yield text("The 3D curves are interpolated between other piles. Confirm this one with `continuum`.")
    for case, moment in zip(design.loading.cases, moments, strict=True):
        height = line_of_load(design, case)
        same = math.isclose(height, made.height, rel_tol=_SAME_HEIGHT, abs_tol=_SAME_HEIGHT * width)
        if moment >= _MINOR_CASE * max(moments) and not same:
            yield text(
                "The 3D curves were made for another load height: {made:.3g} m, not {height:.3g} m. Run `continuum` "
                "for this one.",
                made=made.height,
                height=height,
            )
    if made.ground and made.ground != ground_mark(design.project):
        yield text("The 3D curves were made for other ground, and do not follow the layers. Run `continuum` for these.")
    yield from _overstated(made, design.project.ground.slope)
    if design.fixed_head != made.fixed_head:
        yield text("The 3D curves were made for another restraint of the head. Run `continuum` for this one.")
    if design.project.method.cyclic:
        yield text("The 3D curves are for one push: they hold no loss under cyclic load.")
