"""Keys that a project gives and that nothing reads. Whoever wrote one expects it to matter."""

from collections.abc import Iterator, Sequence

from designer.assembly.design import Design
from designer.checks.limit_state import LimitState
from designer.core.wording import joined
from designer.project.project import Project
from designer.project.structure import Sign, Solar
from pile_models.messages import text
from pile_models.sections.section import SOLID
from pile_models.springs import LAWS
from pile_models.springs.family import SpringFamily


def _is_given(project: Project, key: str) -> bool:
    """With a value other than its default, which would have no effect anywhere."""
    table, name = key.split(".")
    block = getattr(project, table)
    fields = type(block).model_fields if block else {}
    return name in fields and getattr(block, name) != fields[name].default


def _reasons(design: Design, checks: set[str]) -> Iterator[tuple[str, object, str]]:
    """Keys, whether they have no effect here, and why."""
    project, section, structure = design.project, design.section, design.project.structure
    laws = {project.method.lateral, *(layer.springs for layer in project.ground.layers)}
    unchecked = text("no check that reads it is made")
    yield "checks.top_deflection", "top_deflection" not in checks, unchecked
    yield "checks.ground_deflection", "ground_deflection" not in checks, unchecked
    yield "checks.settlement", "settlement" not in checks, unchecked
    yield "checks.overturning_factor", not checks & {"overturning", "inclined_pull"}, unchecked
    yield "method.curves", "table" not in laws, text('no layer has the "table" springs')
    yield "method.reference_deflection", "aij-linear" not in laws, text('no layer has the "aij-linear" springs')
    yield "pile.axis", section.shape not in ("h", "channel"), text("the section is the same about every axis")
    yield (
        "pile.corrosion pile.durability pile.strength pile.steel",
        not design.of_steel,
        text("the pile is of concrete"),
    )
    yield "pile.moment_capacity", "concrete" not in checks, unchecked
    yield "method.overturning", "overturning" not in checks, unchecked
    untwisting = text("the section cannot buckle laterally")
    yield "pile.unbraced_length", not section.twists_sideways, untwisting
    yield "post.unbraced_length", not design.upright.section.twists_sideways, untwisting
    yield "pile.tip", section.shape in SOLID and project.pile.tip == "open", text("a solid pile has no open tip")
    threadless = design.axial_pile.helices or design.axial_method.name == "helical"
    yield "pile.thread_length", threadless, text("the blade bears as a plate")
    yield "pile.rows", project.pile.spacing is None, text("pile.spacing is not given")
    yield "ground.water_unit_weight", project.ground.water is None, text("ground.water is not given")
    as_designed = project.ground.water_when_tested == project.ground.water
    yield "ground.tested_water", as_designed, text("it is not below ground.water")
    at_edge = isinstance(structure, Solar) and structure.position == "edge"
    yield "structure.centre_factor", at_edge, text("the array is at the edge")
    given = not isinstance(structure, Sign | Solar)
    yield (
        "wind.roughness wind.exposure wind.terrain wind.speed_up wind.height_factor wind.gust_factor",
        given,
        text("the loads are given"),
    )


def _unread_properties(design: Design) -> Iterator[str]:
    """Of layers: the strength of the other kind of soil, and what only another method takes."""
    project = design.project
    for number, layer in enumerate(project.ground.layers if project.ground.file is None else (), start=1):
        law = LAWS[layer.springs or project.method.lateral]
        read = {*law.strength_needs(layer.soil), *law.stiffness_needs(layer.soil)}  # type: ignore[arg-type]
        read |= {"su", "qu"} if read & {"su", "qu", "eps50"} or layer.soil in ("clay", "rock") else {"phi"}
        read |= {"phi"} if "k" in read else set()
        read |= {"phi", "su", "qu"} if layer.model or isinstance(project.origin.curves, SpringFamily) else set()
        read |= {"skin_friction", "end_bearing"} if project.method.axial == "given" else set()
        read |= {"lateral_bearing"} if project.method.overturning.startswith("ibc") else set()
        for name in ("lateral_bearing", "phi", "su", "qu", "k", "eps50", "rqd", "skin_friction", "end_bearing"):
            if getattr(layer, name) is not None and name not in read:
                yield f"ground.layers[{number}].{name}"


def unused_keys(design: Design, checks: Sequence[LimitState]) -> list[str]:
    warnings: list[str] = [
        text("{key} has no effect: {reason}.", key=key, reason=reason)
        for keys, unused, reason in _reasons(design, {limit.name for limit in checks})
        for key in keys.split()
        if unused and _is_given(design.project, key)
    ]
    if unread := list(_unread_properties(design)):
        warnings.append(text("The chosen methods do not read {keys}.", keys=joined(unread[:8])))
    return warnings
