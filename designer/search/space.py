"""The sections and embedments that a search chooses from."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from pathlib import Path

from designer.assembly.design import Design
from designer.core.errors import InputError
from designer.loads.upright import Upright
from designer.project.catalogues import CatalogueEntry, load_catalogue
from designer.project.member import Member
from designer.project.project import Project
from designer.project.search import Range, Sections, listed
from pile_models.ground.strata import SAME_DEPTH
from pile_models.messages import text
from pile_models.sections.section import Section
from pile_models.springs.family import SpringFamily

MOST_SECTIONS = 50_000
OBJECTIVES = ("length", "mass", "cost")


@dataclass(frozen=True, kw_only=True)
class Option:
    """A section to try."""

    section: Section
    price: float | None = None  # per metre
    confirmed: bool = True
    post: Section | None = None  # where the search sizes that too

    @property
    def name(self) -> str:
        return f"{self.section.name} + {self.post.name}" if self.post else self.section.name


@dataclass(frozen=True, kw_only=True)
class Space:
    project: Project
    options: tuple[Option, ...]  # lightest or cheapest first, each with a name of its own
    lengths: tuple[float, ...]  # rising
    objective: str
    warnings: tuple[str, ...] = ()

    @cached_property
    def _designs(self) -> dict[tuple[str, int], Design]:
        """Each keeps what has been worked out for it."""
        return {}

    @cached_property
    def _latest(self) -> dict[str, Design]:
        return {}

    def design(self, option: Option, index: int) -> Design:
        if (key := (option.name, index)) not in self._designs:
            like = self._latest.get(option.name) or Design(self.project, option.section, 0.0, option.post)
            self._designs[key] = self._latest[option.name] = like.at_depth(self.lengths[index])
        return self._designs[key]

    @cached_property
    def _first(self) -> Design:
        return self.design(self.options[0], 0)

    @cached_property
    def above_ground(self) -> float:
        return self._first.length - self._first.embedment

    def rate(self, option: Option) -> float:
        """Mass, or cost where that is the objective, for each metre."""
        return option.price or 0.0 if self.objective == "cost" else option.section.mass_per_metre

    def besides(self, option: Option) -> float:
        """The same, for a post of its own. It has no price."""
        post = self.project.post
        if post is None or self.objective == "cost":
            return 0.0
        return (
            Upright(option.post or self._first.upright.section, post.top_diameter).mass_per_metre * self._first.height
        )

    def amount(self, option: Option, index: int) -> float:
        return self.rate(option) * (self.lengths[index] + self.above_ground) + self.besides(option)


def search_space(project: Project, objective: str | None = None) -> Space:
    objective = objective or project.search.objective
    if objective not in OBJECTIVES:
        raise InputError(f'--objective: "{objective}" is not one of {", ".join(OBJECTIVES)}')
    options, warnings = _options(project, project.pile, project.search, "search")
    if isinstance(family := project.origin.curves, SpringFamily):
        # They are not scaled, so they would give a narrower pile the resistance of a wider one.
        wide = [option for option in options if option.section.width > 0.99 * family.diameters[0]]
        if not wide:
            raise project.error(
                "search", f"has no section as wide as the {family.diameters[0] * 1e3:g} mm of the 3D curves"
            )
        if len(wide) < len(options):
            warnings += (
                text("Sections narrower than the pile of the 3D curves are left out; see `continuum --family`."),
            )
        options = wide
    if project.post and (sizes := project.search.post):
        posts, more = _options(project, project.post, sizes, "search.post")
        if len(options) * len(posts) > MOST_SECTIONS:
            raise project.error("search", f"has more than the limit of {MOST_SECTIONS:,} sections; take larger steps")
        options = [
            replace(option, post=post.section, confirmed=option.confirmed and post.confirmed)
            for option, post in product(options, posts)
        ]
        warnings += more
    if objective == "cost" and any(option.price is None for option in options):
        raise project.error("search.objective", "cost needs search.catalogue to be a table of your own with prices")
    lengths, length_warnings = _lengths(project)
    space = Space(
        project=project, options=(), lengths=lengths, objective=objective, warnings=warnings + length_warnings
    )
    return replace(
        space,
        options=tuple(
            sorted(
                options,
                key=lambda option: (space.rate(option), option.post.mass_per_metre if option.post else 0, option.name),
            )
        ),
    )


def _lengths(project: Project) -> tuple[tuple[float, ...], tuple[str, ...]]:
    ground, given, warnings = project.ground, project.search.embedment, []
    if given is None:
        low, step = (0.6096, 0.1524) if project.units == "us" else (0.5, 0.05 if ground.depth < 15 else 0.1)
        given = Range.model_construct(min=low, max=max(min(ground.depth, 200), low), step=step)
        warnings.append(
            text(
                "search.embedment is not given: {low:g} m to {depth:g} m is tried, in steps of {step:g} m.",
                low=low,
                depth=given.max,
                step=step,
            )
        )
    wanted = listed(given)
    lengths = tuple(length for length in wanted if ground.scour + 1e-3 <= length <= ground.depth + SAME_DEPTH)
    if not lengths:
        raise project.error(
            "search.embedment",
            f"has no length within the layers, which end at {ground.depth:g} m; describe the ground below that",
        )
    if lengths[-1] < wanted[-1]:
        warnings.append(text("The layers end at {depth:g} m, so no longer pile is tried.", depth=ground.depth))
    return lengths, tuple(warnings)


def _allows(choices: tuple[float, ...] | Range | None, size: float | None) -> bool:
    if choices is None or size is None:
        return True
    if isinstance(choices, Range):
        return choices.min - 1e-9 <= size <= choices.max + 1e-9
    return any(math.isclose(size, choice, abs_tol=1e-6) for choice in choices)


def section_entries(project: Project, pile: Member, search: Sections, table: str) -> list[CatalogueEntry]:
    own = "pile" if pile is project.pile else "post"
    if own == "post" and search.catalogue and Path(search.catalogue).suffix:
        raise project.error("search.post.catalogue", "must be a built-in one, such as jis-g3444, us-pipe or en-10219")
    if search.catalogue is not None:
        try:
            return list(load_catalogue(search.catalogue, project.origin.folder))
        except InputError as error:
            raise project.error(f"{table}.catalogue", str(error)) from None
    varied = {
        key: listed(choices) for key in ("diameter", "thickness") if (choices := getattr(search, key)) is not None
    }
    if pile.section == "square" and "diameter" in varied:
        varied["width"] = varied.pop("diameter")
    if unused := [key for key in varied if key not in pile.size_keys]:
        raise project.error(
            f"{table}.{unused[0]}", f"is not a size of this {own}; search a catalogue, or change [{own}]"
        )
    if missing := [key for key in pile.missing_sizes() if key not in varied]:
        raise project.error(
            f"{own}.{missing[0]}", f"is missing; give it there, or in [{table}], or name a {table}.catalogue"
        )
    if math.prod(map(len, varied.values())) > MOST_SECTIONS:
        raise project.error(table, f"has more than the limit of {MOST_SECTIONS:,} sections; take larger steps")
    return [pile.entry(**dict(zip(varied, sizes, strict=True))) for sizes in product(*varied.values())]


def _options(project: Project, member: Member, search: Sections, table: str) -> tuple[list[Option], tuple[str, ...]]:
    options, impossible, entries = [], [], section_entries(project, member, search, table)
    for entry in entries:
        try:
            section = member.make_section(entry)
        except ValueError as error:
            impossible.append(str(error))
            continue
        if _allows(search.diameter, section.diameter) and _allows(search.thickness, section.thickness):
            options.append(Option(section=section, price=entry.price_per_metre, confirmed=entry.confirmed))
    if not options:
        raise project.error(table, f"has no possible section: {impossible[0] if impossible else 'none fits its sizes'}")
    if max(Counter(option.name for option in options).values()) > 1:
        raise project.error(table, "has sizes too close together to tell apart; take larger steps")
    warning = text(
        "{count} sections cannot exist with this wall, corrosion or blade, and are left out.", count=len(impossible)
    )
    return options, (*entries[0].warnings, *[warning] * bool(impossible))
