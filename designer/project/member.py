"""What `[pile]` and `[post]` share: a section and its material."""

import re
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import PrivateAttr, model_validator

from designer.project.catalogues import SIZES, CatalogueEntry, find_section
from designer.project.fields import Block, Length, Number, Pressure, one_of, within
from pile_models.sections.corrosion import LONGEST_LIFE, LOSSES, steel_loss
from pile_models.sections.section import SOLID, Section, Shape
from pile_models.sections.shapes import bar
from pile_models.sections.steel import GRADES, STEEL_MODULUS

CONCRETE_MODULUS, _STIFFEST_CONCRETE = 25e6, 100e6

Size = Annotated[Length, within(0.01, 15, "m")]
Wall = Annotated[Length, within(0.0005, 0.3, "m")]


class Durability(Block):
    """What the corrosion allowance is worked out from."""

    years: Annotated[Number, within(1, LONGEST_LIFE)]
    exposure: Annotated[str, one_of(LOSSES)]
    """The ground, or for a post the air."""
    galvanising: Annotated[Length, within(0, 0.0005, "m")] = 0.0
    """The thickness of the zinc."""


class Member(Block):
    section: Annotated[Shape, one_of(SIZES)] = "tube"
    size: str | None = None
    """A catalogue name, such as "W6x9" or "114.3x4.5", in place of the sizes."""
    diameter: Size | None = None
    """Outer diameter of a tube, a screw's shaft or a solid pile."""
    thickness: Wall | None = None
    depth: Size | None = None
    """Of an H or a channel."""
    flange_width: Size | None = None
    web: Wall | None = None
    flange: Wall | None = None
    lip: Annotated[Length, within(0, 1, "m")] | None = None
    axis: Annotated[str, one_of(("strong", "weak"))] = "strong"
    """The axis about which the horizontal load bends an H or a channel."""
    steel: Annotated[str, one_of(GRADES)] = "STK400"
    strength: Annotated[Pressure, within(100e3, 1500e3, "kPa")] | None = None
    """The design strength F, in place of the grade's."""
    modulus: Annotated[Pressure, within(1e6, 400e6, "kPa")] | None = None
    corrosion: Annotated[Length, within(0, 0.02, "m")] = 0.0
    """Lost from the outer face of a tube, and from every face of an open section."""
    durability: Durability | None = None
    """In place of `corrosion`."""
    unbraced_length: Annotated[Length, within(0, 300, "m")] | None = None
    """For lateral-torsional buckling of an H or a channel; left out, it is worked out and shown."""

    _in_inches: bool = PrivateAttr(default=False)  # how a section with no name of its own is named

    @model_validator(mode="after")
    def _sizes_fit_the_shape(self) -> Self:
        allowed = (*self.size_keys, *["blade"] * (self.section == "screw"))
        foreign = sorted(
            {key for keys in SIZES.values() for key in keys if getattr(self, key, None) is not None} - {*allowed}
        )
        if foreign:
            owner = "a pile with a catalogue size" if self.size else f'section = "{self.section}"'
            raise ValueError(f"{', '.join(foreign)} does not belong to {owner}")
        if self.durability and self.corrosion:
            raise ValueError("give corrosion, or the durability that it is worked out from, not both")
        if self.diameter and self.thickness and self.thickness > self.diameter / 2:
            raise ValueError(
                f"thickness {self.thickness * 1e3:g} mm passes the centre of a {self.diameter * 1e3:g} mm tube"
            )
        self._check_own_keys()
        if self.size or not self.missing_sizes():
            self.make_section(self.entry())
        return self

    def _check_own_keys(self) -> None:
        """Raises ValueError."""

    @property
    def size_keys(self) -> tuple[str, ...]:
        return () if self.size else SIZES[self.section]

    @property
    def loss(self) -> float:
        """To corrosion, given or worked out."""
        life = self.durability
        return steel_loss(life.years, life.exposure, life.galvanising) if life else self.corrosion

    def _size(self, key: str) -> Any:
        return getattr(self, key, None)

    def missing_sizes(self) -> list[str]:
        return [key for key in self.size_keys if self._size(key) is None]

    def entry(self, **changed: float) -> CatalogueEntry:
        """This size, or the same shape with other sizes."""
        if self.size:
            return find_section(self.size)
        sizes = tuple(changed.get(key, self._size(key)) for key in SIZES[self.section])
        return CatalogueEntry(name="", shape=self.section, sizes=sizes)

    def make_section(self, entry: CatalogueEntry) -> Section:
        """A catalogue entry with this corrosion, axis and blade. Raises ValueError if it cannot exist."""
        section = entry.section(corrosion=self.loss, weak_axis=self.axis == "weak", blade=self._size("blade"))
        if section.shape == "solid" and self.is_steel(section):
            section = replace(bar(section.diameter, self.loss), name=section.name)
        if self._in_inches and not entry.name:
            inches = re.sub(r"[\d.]+", lambda found: f"{round(float(found[0]) / 25.4, 3):g}", section.name)
            return replace(section, name=f"{inches} in")
        return section

    def is_steel(self, section: Section) -> bool:
        return section.shape not in SOLID or (section.shape == "solid" and self.solid_is_steel)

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


class Post(Member):
    """A steel post of its own, from the ground up."""

    top_diameter: Size | None = None
    """Of a tube that tapers steadily from `diameter` at the ground."""

    def _check_own_keys(self) -> None:
        if self.section in ("screw", "square") or (self.section == "solid" and not self.solid_is_steel):
            raise ValueError('a post is of steel: "tube", "h", "channel", or "solid" with a grade')

    def make_section(self, entry: CatalogueEntry) -> Section:
        section = super().make_section(entry)
        if not self.is_steel(section) or section.shape == "screw":
            raise ValueError("a post is a steel tube, H, channel or bar")
        if self.top_diameter:
            if section.shape != "tube" or not 2 * (section.thickness or 0) < self.top_diameter <= section.diameter:
                raise ValueError("top_diameter is for a tube, and lies between twice its wall and its diameter")
            top = f"{self.top_diameter / 0.0254:.4g} in" if self._in_inches else f"{self.top_diameter * 1e3:g}"
            return replace(section, name=f"{section.name}>{top}")
        return section
