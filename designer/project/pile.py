"""The `[pile]` table."""

import math
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from designer.project.catalogues import SIZES, CatalogueEntry, find_section
from designer.project.fields import Block, Length, Pressure, one_of, within
from pile_models.axial.pile import Helix, is_thread
from pile_models.sections.section import Section, Shape
from pile_models.sections.shapes import bar
from pile_models.sections.steel import GRADES, STEEL_MODULUS

CONCRETE_MODULUS, _STIFFEST_CONCRETE = 25e6, 100e6

Size = Annotated[Length, within(0.01, 15, "m")]
Wall = Annotated[Length, within(0.0005, 0.3, "m")]
Embedment = Annotated[Length, within(0.05, 200, "m")]


class HelixPlate(Block):
    diameter: Size
    above_tip: Annotated[Length, within(0, 50, "m")] = 0.0


class Pile(Block):
    section: Annotated[Shape, one_of(SIZES)] = "tube"
    size: str | None = None
    """A catalogue name, such as "W6x9" or "114.3x4.5", in place of the sizes."""
    diameter: Size | None = None
    """Outer diameter of a tube, a screw's shaft or a solid pile."""
    thickness: Wall | None = None
    blade: Size | None = None
    """Diameter of a screw's blade."""
    thread_length: Annotated[Length, within(0.01, 200, "m")] | None = None
    """How far up from the tip a ground screw is threaded; left out: all of its embedment."""
    helices: Annotated[tuple[HelixPlate, ...], Field(min_length=1, max_length=12)] | None = None
    """The plates of a helical pile, in place of `blade`."""
    depth: Size | None = None
    """Of an H or a channel."""
    flange_width: Size | None = None
    web: Wall | None = None
    flange: Wall | None = None
    lip: Annotated[Length, within(0, 1, "m")] | None = None
    axis: Annotated[str, one_of(("strong", "weak"))] = "strong"
    """The axis about which the horizontal load bends an H or a channel."""
    embedment: Embedment | None = None
    steel: Annotated[str, one_of(GRADES)] = "STK400"
    strength: Annotated[Pressure, within(100e3, 1500e3, "kPa")] | None = None
    """The design strength F, in place of the grade's."""
    modulus: Annotated[Pressure, within(1e6, 400e6, "kPa")] | None = None
    corrosion: Annotated[Length, within(0, 0.02, "m")] = 0.0
    """Lost from the outer face of a tube, and from every face of an open section."""
    head: Annotated[str, one_of(("free", "fixed"))] = "free"
    spacing: Annotated[Length, within(0.05, 1000, "m")] | None = None
    """Centre to centre, where piles stand close together."""
    rows: Annotated[int, Field(ge=1, le=1000)] = 3
    """Of those piles, along the load; 1 for piles side by side."""
    installation: Annotated[str, one_of(("driven", "screwed", "bored", "cast-in-place"))] | None = None
    tip: Annotated[str, one_of(("open", "closed"))] | None = None

    @model_validator(mode="after")
    def _sizes_fit_the_shape(self) -> Self:
        allowed = (*self.size_keys, *["blade"] * (self.section == "screw"))
        foreign = sorted(
            {key for keys in SIZES.values() for key in keys if getattr(self, key) is not None} - {*allowed}
        )
        if foreign:
            owner = "a pile with a catalogue size" if self.size else f'section = "{self.section}"'
            raise ValueError(f"{', '.join(foreign)} does not belong to {owner}")
        if self.section == "screw" and (self.blade is None) == (self.helices is None):
            raise ValueError("a screw needs the diameter of its blade, or else its helices")
        if self.section != "screw" and (self.helices or self.thread_length):
            raise ValueError('helices and thread_length belong to section = "screw"')
        if self.helices and len({helix.above_tip for helix in self.helices}) < len(self.helices):
            raise ValueError("two helices are at one level; give each its own above_tip")
        if self.diameter and self.thickness and self.thickness > self.diameter / 2:
            raise ValueError(
                f"thickness {self.thickness * 1e3:g} mm passes the centre of a {self.diameter * 1e3:g} mm tube"
            )
        if self.size or not self.missing_sizes():
            self.make_section(self.entry())
        return self

    @property
    def size_keys(self) -> tuple[str, ...]:
        return () if self.size else SIZES[self.section]

    def _size(self, key: str) -> Any:
        return max(helix.diameter for helix in self.helices) if key == "blade" and self.helices else getattr(self, key)

    def helices_of(self, section: Section) -> tuple[Helix, ...]:
        """Lowest first. A blade that is only a thread is none."""
        if self.helices:
            plates = (Helix(plate.diameter, plate.above_tip) for plate in self.helices)
            return tuple(sorted(plates, key=lambda helix: helix.above_tip))
        blade = section.shaft_perimeter / math.pi
        return (Helix(blade),) if section.shape == "screw" and not is_thread(section.diameter, blade) else ()

    def missing_sizes(self) -> list[str]:
        return [key for key in self.size_keys if self._size(key) is None]

    def entry(self, **changed: float) -> CatalogueEntry:
        """This pile's size, or the same shape with other sizes."""
        if self.size:
            return find_section(self.size)
        sizes = tuple(changed.get(key, self._size(key)) for key in SIZES[self.section])
        return CatalogueEntry(name="", shape=self.section, sizes=sizes)

    def make_section(self, entry: CatalogueEntry) -> Section:
        """A catalogue entry with this pile's corrosion, axis and blade. Raises ValueError if it cannot exist."""
        section = entry.section(corrosion=self.corrosion, weak_axis=self.axis == "weak", blade=self._size("blade"))
        if any(helix.diameter <= section.diameter for helix in self.helices or ()):
            raise ValueError("a helix must be wider than its shaft")
        if section.shape == "solid" and self.is_steel(section):
            return replace(bar(section.diameter, self.corrosion), name=section.name)
        return section

    def is_steel(self, section: Section) -> bool:
        return section.shape != "solid" or self.solid_is_steel

    @property
    def solid_is_steel(self) -> bool:
        """A solid pile is concrete, unless its modulus or, without one, its grade says that it is a steel bar."""
        return (
            self.modulus > _STIFFEST_CONCRETE if self.modulus else bool(self.model_fields_set & {"steel", "strength"})
        )

    def modulus_of(self, section: Section) -> float:
        return self.modulus or (STEEL_MODULUS if self.is_steel(section) else CONCRETE_MODULUS)

    def strength_of(self, section: Section) -> float:
        grade = GRADES[self.steel]
        return self.strength or (
            grade.thick_strength if (section.thickness or section.diameter) > 0.04 else grade.design_strength
        )

    def installation_of(self, section: Section) -> str:
        return self.installation or (
            "screwed" if section.shape == "screw" else "driven" if self.is_steel(section) else "cast-in-place"
        )

    def tip_area(self, section: Section) -> float:
        """An open tip bears on its steel alone: no soil plug is counted on."""
        closed = self.tip == "closed" or section.shape == "solid" or (self.tip is None and section.shape == "screw")
        return section.gross_area if closed else section.material_area
