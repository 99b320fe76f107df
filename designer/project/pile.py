"""The `[pile]` table."""

import math
from typing import Annotated, Any

from pydantic import Field

from designer.project.catalogues import CatalogueEntry
from designer.project.fields import Block, Length, Moment, one_of, within
from designer.project.member import Member, Size
from pile_models.axial.pile import Helix, is_thread
from pile_models.sections.section import SOLID, Section

Embedment = Annotated[Length, within(0.05, 200, "m")]


class HelixPlate(Block):
    diameter: Size
    above_tip: Annotated[Length, within(0, 50, "m")] = 0.0


class Pile(Member):
    width: Size | None = None
    """The side of a square footing."""
    blade: Size | None = None
    """Diameter of a screw's blade."""
    thread_length: Annotated[Length, within(0.01, 200, "m")] | None = None
    """How far up from the tip a ground screw is threaded; left out: all of its embedment."""
    helices: Annotated[tuple[HelixPlate, ...], Field(min_length=1, max_length=12)] | None = None
    """The plates of a helical pile, in place of `blade`."""
    embedment: Embedment | None = None
    moment_capacity: Annotated[Moment, within(0, 1e8, "kNm", above=True)] | None = None
    """Of a concrete pile, from your own design of its section: allowable, or design value, as the code's loads are."""
    head: Annotated[str, one_of(("free", "fixed"))] = "free"
    spacing: Annotated[Length, within(0.05, 1000, "m")] | None = None
    """Centre to centre, where piles stand close together."""
    rows: Annotated[int, Field(ge=1, le=1000)] = 3
    """Of those piles, along the load; 1 for piles side by side."""
    installation: Annotated[str, one_of(("driven", "screwed", "bored", "cast-in-place"))] | None = None
    tip: Annotated[str, one_of(("open", "closed"))] | None = None

    def _check_own_keys(self) -> None:
        if self.section == "screw" and (self.blade is None) == (self.helices is None):
            raise ValueError("a screw needs the diameter of its blade, or else its helices")
        if self.section != "screw" and (self.helices or self.thread_length):
            raise ValueError('helices and thread_length belong to section = "screw"')
        if self.helices and len({helix.above_tip for helix in self.helices}) < len(self.helices):
            raise ValueError("two helices are at one level; give each its own above_tip")

    def _size(self, key: str) -> Any:
        return max(helix.diameter for helix in self.helices) if key == "blade" and self.helices else getattr(self, key)

    def helices_of(self, section: Section) -> tuple[Helix, ...]:
        """Lowest first. A blade that is only a thread is none."""
        if self.helices:
            plates = (Helix(plate.diameter, plate.above_tip) for plate in self.helices)
            return tuple(sorted(plates, key=lambda helix: helix.above_tip))
        blade = section.shaft_perimeter / math.pi
        return (Helix(blade),) if section.shape == "screw" and not is_thread(section.diameter, blade) else ()

    def make_section(self, entry: CatalogueEntry) -> Section:
        section = super().make_section(entry)
        if any(helix.diameter <= section.diameter for helix in self.helices or ()):
            raise ValueError("a helix must be wider than its shaft")
        return section

    def installation_of(self, section: Section) -> str:
        return self.installation or (
            "screwed" if section.shape == "screw" else "driven" if self.is_steel(section) else "cast-in-place"
        )

    def tip_area(self, section: Section) -> float:
        """An open tip bears on its steel alone: no soil plug is counted on."""
        closed = self.tip == "closed" or section.shape in SOLID or (self.tip is None and section.shape == "screw")
        return section.gross_area if closed else section.material_area
