"""A pile as the axial methods see it. Lengths are in m."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pile_models.arrays import Array
from pile_models.sections.section import Section

# Friction on the thread's own cylinder was measured on a 76 mm screw with a 96 mm thread. How far that carries is an
# assumption: to this ratio of diameters, and this difference between them.
WIDEST_THREAD, MOST_OVERHANG = 1.5, 0.05
# In diameters. Meyerhof (1976) lets a tip's pressure grow in proportion to depth; his rule gives 200 N at this depth.
DEEP_TIP = 5.0


class Helix(NamedTuple):
    diameter: float
    above_tip: float = 0.0


class Stretch(NamedTuple):
    """A length of pile that has friction, and the perimeter on which it acts."""

    top: float
    bottom: float
    perimeter: float


@dataclass(frozen=True, kw_only=True)
class AxialPile:
    section: Section
    embedment: float
    installation: str  # driven, screwed, bored or cast-in-place
    tip_area: float  # that bears: the steel alone where the tip is open
    pulled: bool = False
    surface: float = 0.0  # the depth at which the ground begins to resist
    scour: float = 0.0  # the depth at which it begins to weigh
    thread_length: float | None = None  # up from the tip; None: all of the embedment
    helices: tuple[Helix, ...] = ()  # lowest first; none for a thread, or a plain pile

    @property
    def tip_diameter(self) -> float:
        section = self.section
        return section.shaft_perimeter / math.pi if section.shape == "screw" else section.diameter

    @property
    def stem_perimeter(self) -> float:
        """Without any thread or helix."""
        section = self.section
        return math.pi * section.diameter if section.shape == "screw" else section.shaft_perimeter

    @property
    def closed(self) -> bool:
        return self.tip_area >= self.section.gross_area

    @property
    def displaces(self) -> bool:
        return self.installation in ("driven", "screwed")

    def depth_share(self, depths: Array) -> Array:
        """Of a deep tip's pressure in sand, what the cover allows at the tip or at these depths below it."""
        return np.clip((np.maximum(depths, self.embedment) - self.scour) / (DEEP_TIP * self.tip_diameter), 0, 1)

    def depth_of(self, helix: Helix) -> float:
        return self.embedment - helix.above_tip


def is_thread(shaft: float, blade: float) -> bool:
    """Whether a screw's blade is narrow enough to carry a cylinder of soil with it, and not to bear as a plate."""
    return blade <= min(WIDEST_THREAD * shaft, shaft + MOST_OVERHANG) + 1e-9
