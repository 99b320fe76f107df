"""The sections and embedments that a search chooses from."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from designer.assembly.design import Design
from designer.core.errors import InputError
from designer.project.catalogues import CatalogueEntry, load_catalogue
from designer.project.project import Project
from designer.project.search import Range, listed
from pile_models.ground.strata import SAME_DEPTH
from pile_models.messages import text
from pile_models.sections.section import Section

MOST_SECTIONS = 50_000
OBJECTIVES = ("length", "mass", "cost")


@dataclass(frozen=True, kw_only=True)
class Option:
    """A section to try."""

    section: Section
    price: float | None = None  # per metre
    confirmed: bool = True

    @property
    def name(self) -> str:
        return self.section.name


@dataclass(frozen=True, kw_only=True)
class Space:
    project: Project
    options: tuple[Option, ...]  # lightest or cheapest first, each with a name of its own
    lengths: tuple[float, ...]  # rising
    objective: str
    warnings: tuple[str, ...] = ()

    def design(self, option: Option, index: int) -> Design:
        return Design(self.project, option.section, self.lengths[index])

    @cached_property
    def above_ground(self) -> float:
        design = self.design(self.options[0], 0)
        return design.length - design.embedment

    def rate(self, option: Option) -> float:
        """Mass, or cost where that is the objective, for each metre."""
        return option.price or 0.0 if self.objective == "cost" else option.section.mass_per_metre


def search_space(project: Project, objective: str | None = None) -> Space:
    objective = objective or project.search.objective
    if objective not in OBJECTIVES:
        raise InputError(f'--objective: "{objective}" is not one of {", ".join(OBJECTIVES)}')
    options, warnings = _options(project)
    if objective == "cost" and any(option.price is None for option in options):
        raise project.error("search.objective", "cost needs search.catalogue to be a table of your own with prices")
    lengths, length_warnings = _lengths(project)
    space = Space(
        project=project, options=(), lengths=lengths, objective=objective, warnings=warnings + length_warnings
    )
    return replace(space, options=tuple(sorted(options, key=lambda option: (space.rate(option), option.name))))


def _lengths(project: Project) -> tuple[tuple[float, ...], tuple[str, ...]]:
    ground, given, warnings = project.ground, project.search.embedment, []
    if given is None:
        given = Range.model_construct(
            min=0.5, max=max(min(ground.depth, 200), 0.5), step=0.05 if ground.depth < 15 else 0.1
        )
        warnings.append(
            text(
                "search.embedment is not given: 0.5 m to {depth:g} m is tried, in steps of {step:g} m.",
                depth=given.max,
                step=given.step,
            )
        )
    wanted = listed(given)
    lengths = tuple(length for length in wanted if ground.scour + 1e-3 <= length <= ground.depth + SAME_DEPTH)
    if not lengths:
        raise project.error("search.embedment", f"has no length within the layers, which end at {ground.depth:g} m")
    if lengths[-1] < wanted[-1]:
        warnings.append(text("The layers end at {depth:g} m, so no longer pile is tried.", depth=ground.depth))
    return lengths, tuple(warnings)


def _allows(choices: tuple[float, ...] | Range | None, size: float | None) -> bool:
    if choices is None or size is None:
        return True
    if isinstance(choices, Range):
        return choices.min - 1e-9 <= size <= choices.max + 1e-9
    return any(math.isclose(size, choice, abs_tol=1e-6) for choice in choices)


def _entries(project: Project) -> list[CatalogueEntry]:
    pile, search = project.pile, project.search
    if search.catalogue is not None:
        try:
            return list(load_catalogue(search.catalogue, project.origin.folder))
        except InputError as error:
            raise project.error("search.catalogue", str(error)) from None
    varied = {
        key: listed(choices) for key in ("diameter", "thickness") if (choices := getattr(search, key)) is not None
    }
    if unused := [key for key in varied if key not in pile.size_keys]:
        raise project.error(f"search.{unused[0]}", "is not a size of this pile; search a catalogue, or change [pile]")
    if missing := [key for key in pile.missing_sizes() if key not in varied]:
        raise project.error(
            f"pile.{missing[0]}", "is missing; give it there, or in [search], or name a search.catalogue"
        )
    if math.prod(map(len, varied.values())) > MOST_SECTIONS:
        raise project.error("search", f"has more than the limit of {MOST_SECTIONS:,} sections; take larger steps")
    return [pile.entry(**dict(zip(varied, sizes, strict=True))) for sizes in product(*varied.values())]


def _options(project: Project) -> tuple[list[Option], tuple[str, ...]]:
    search, options, impossible, entries = project.search, [], [], _entries(project)
    for entry in entries:
        try:
            section = project.pile.make_section(entry)
        except ValueError as error:
            impossible.append(str(error))
            continue
        if _allows(search.diameter, section.diameter) and _allows(search.thickness, section.thickness):
            options.append(Option(section=section, price=entry.price_per_metre, confirmed=entry.confirmed))
    if not options:
        raise project.error(
            "search", f"has no possible section: {impossible[0] if impossible else 'none fits its sizes'}"
        )
    if max(Counter(option.name for option in options).values()) > 1:
        raise project.error("search", "has sizes too close together to tell apart; take larger steps")
    warning = text(
        "{count} sections cannot exist with this wall, corrosion or blade, and are left out.", count=len(impossible)
    )
    return options, (*entries[0].warnings, *[warning] * bool(impossible))
