"""A pile in a continuum. x is along the load and down any slope, y across it, and z up from the surface at the pile.

Depth is measured down from the surface above each point, so layers follow a slope.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from pile_models.arrays import Array
from pile_models.continuum.kernel.records import Records

# The soil (`soils.SOIL`) at each x, y and depth.
Ground: TypeAlias = Callable[[Array, Array, Array], Records]


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """What a mesh is made for."""

    diameter: float
    embedment: float
    slope: float = 0.0  # degrees
    crest: bool = False  # the slope starts at the pile's face; for weightless soil only, having no initial stress
    depths: tuple[float, ...] = ()  # where the ground changes, the most important first
    radii: tuple[float, ...] = ()  # likewise, round the pile
    edge: float = 0.15  # the standard mesh's elements at the edge of the toe, in diameters
    sectors: int = 8  # of the standard mesh
    extent: tuple[float, float] | None = None  # the radius and depth of fixed boundaries; None: as good as endless

    @property
    def gradient(self) -> float:
        return math.tan(math.radians(self.slope))


@dataclass(frozen=True, kw_only=True)
class Rigidities:
    """Of the whole section: EI, GA and EA."""

    bending: float
    shear: float
    axial: float
    post_bending: float | None = None  # EI above the ground, where it is not the pile's


@dataclass(frozen=True, kw_only=True)
class ContinuumPile:
    """A round pile with a closed toe, wished into place. The loads at its head grow in proportion."""

    geometry: Geometry
    ground: Ground
    rigidities: Rigidities | None = None  # None: rigid
    height: float = 0.0  # of the head
    datum: float = 0.0  # the height of the ground, which is that of any soil above the mesh that only weighs
    scour: float = 0.0  # how much higher the ground once was. The pile has a node there
    fixed_head: bool = False
    bonded: bool = False
    gap: bool = True
    horizontal: float = 0.0
    moment: float = 0.0
    compression: float = 0.0
