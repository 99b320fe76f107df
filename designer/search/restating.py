"""A pile of a search, as the keys that put it in `[pile]` and `[post]`."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import product

from designer.assembly.design import Design
from designer.core.errors import InputError
from designer.core.us_units import UNITS
from designer.project.catalogues import SIZES, CatalogueEntry
from designer.project.member import Member
from designer.project.search import Sections
from designer.search.space import Option, Space, section_entries
from pile_models.sections.section import Section

Changes = dict[str, str | None]  # as `Project.changed` takes them
_SIZE_KEYS = sorted({key for keys in SIZES.values() for key in keys} - {"blade"})


def _written(metres: float, unit: str, units: str) -> str:
    """In m or mm; or in their US fellows, where it is a round number of those."""
    value = metres * (1e3 if unit == "mm" else 1)
    name, size = UNITS[unit]
    if units == "us" and abs(value / size - round(value / size, 4)) < 1e-8:
        return f"{round(value / size, 4):.10g} {name}"
    return f"{value:.10g} {unit}"


class Restater:
    def __init__(self, space: Space) -> None:
        self.space, self.project = space, space.project

    def _entries(self, member: Member, search: Sections) -> dict[str, CatalogueEntry]:
        found = {}
        for entry in section_entries(self.project, member, search, "search"):
            with suppress(ValueError):  # such a section was left out of the search
                found[member.make_section(entry).name] = entry
        return found

    @cached_property
    def _piles(self) -> dict[str, CatalogueEntry]:
        return self._entries(self.project.pile, self.project.search)

    @cached_property
    def _posts(self) -> dict[str, CatalogueEntry]:
        post, search = self.project.post, self.project.search.post
        return self._entries(post, search) if post and search else {}

    def _spellings(self, table: str, entry: CatalogueEntry) -> Iterator[Changes]:
        """By its sizes, and by its name."""
        member, written = getattr(self.project, table), self.project.origin.written.get(table, {})
        sizes = dict(zip(SIZES[entry.shape], entry.sizes, strict=True))
        if getattr(member, "helices", None) or sizes.get("blade") == getattr(member, "blade", None):
            sizes.pop("blade", None)
        spelt: Changes = {key: _written(size, "mm", self.project.units) for key, size in sizes.items()}
        if entry.shape != member.section and (member.section, entry.shape) != ("screw", "tube"):
            spelt["section"] = entry.shape
        # Every key that any pile sets is given, so that one pile can follow another.
        cleared = {**dict.fromkeys(("size", *_SIZE_KEYS)), "section": written.get("section")}
        spellings: list[Changes] = [spelt, {"size": entry.name}] if entry.name else [spelt]
        for keys in reversed(spellings) if member.size else spellings:
            yield {f"{table}.{key}": value for key, value in (cleared | keys).items()}

    def embedment(self, index: int) -> Changes:
        return {"pile.embedment": _written(self.space.lengths[index], "m", self.project.units)}

    def section(self, option: Option) -> Changes | None:
        """None where no keys give exactly this section. Each spelling is proved by building the pile from it."""
        piles = self._spellings("pile", self._piles[option.section.name])
        posts = self._spellings("post", self._posts[option.post.name]) if option.post else [{}]
        wanted, renamed = (option.section, option.post), None
        for pile, post in product(piles, posts):
            with suppress(InputError):
                design = Design.of(self.project.changed(pile | post | self.embedment(0)))
                built = (design.section, design.upright.section if option.post else None)
                if built == wanted:
                    return pile | post
                if renamed is None and list(map(_unnamed, built)) == list(map(_unnamed, wanted)):
                    renamed = pile | post
        return renamed


def _unnamed(section: Section | None) -> Section | None:
    return section and replace(section, name="")
