"""What stands above the ground: a post of its own, or the pile going on up."""

from dataclasses import dataclass, replace

from pile_models.sections.section import Section
from pile_models.sections.shapes import tube


@dataclass(frozen=True)
class Upright:
    section: Section  # at the ground
    top_diameter: float | None = None  # of a tapered tube

    def width(self, share: float) -> float:
        """At a share of its height."""
        return self.section.width + share * ((self.top_diameter or self.section.width) - self.section.width)

    def at(self, share: float) -> Section:
        base = self.section
        if self.top_diameter is None or base.thickness is None:
            return base
        return replace(tube(self.width(share), base.thickness, base.corrosion), name=base.name)

    @property
    def mass_per_metre(self) -> float:
        return self.at(0.5).mass_per_metre
