"""Where the faces of the elements lie, outwards from the pile and down. Sizes are those of the standard mesh."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np

from pile_models.arrays import Array
from pile_models.continuum.problem import Geometry

# An element is as long as the first, plus this share of its distance from the pile: each is 1.8 times the last.
_GROWTH, _GROWTH_FROM_SURFACE = 0.59, 0.4
_FIRST_OF_EDGE = 0.74  # what that makes of the size at the very edge
_AT_SURFACE = 0.22  # diameters
_FEWEST_ALONG = 6
# Beyond the soil that can yield, a few elements reach so far that the fixed boundaries stiffen the pile by under 1%.
_FAR, _FAR_GROWTH = 80.0, 4.5
MOST_BOUNDARIES = 16
_THINNEST = 0.03  # diameters


def radii(geometry: Geometry, fineness: float) -> Array:
    """From the pile's wall outwards."""
    diameter, wall = geometry.diameter, geometry.diameter / 2
    near = geometry.extent[0] if geometry.extent else np.clip(2.5 * geometry.embedment, 5 * diameter, 25 * diameter)
    first = _FIRST_OF_EDGE * geometry.edge * diameter
    breaks = _breaks((wall, near), geometry.radii, diameter)
    inside = _divide(breaks, lambda r: first + _GROWTH * (r - wall), fineness)
    return inside if geometry.extent else np.append(inside, _far(geometry, near))


def under_toe(geometry: Geometry, fineness: float) -> Array:
    """From the block under the toe to its edge, as shares of the way. The block is half as wide as the pile."""
    first = 4 * _FIRST_OF_EDGE * geometry.edge
    return _divide([0.0, 1.0], lambda share: first + _GROWTH * (1 - share), fineness)


def depths(geometry: Geometry, fineness: float) -> Array:
    """From the surface down. The toe is one of them."""
    diameter, toe = geometry.diameter, geometry.embedment
    near = geometry.extent[1] if geometry.extent else toe + np.clip(toe, 3 * diameter, 8 * diameter)
    first, longest = _FIRST_OF_EDGE * geometry.edge * diameter, max(toe / _FEWEST_ALONG, _AT_SURFACE * diameter)

    def size(depth: Array) -> Array:
        along = np.minimum(_AT_SURFACE * diameter + _GROWTH_FROM_SURFACE * depth, longest)
        return np.minimum(first + _GROWTH * np.abs(depth - toe), np.where(depth < toe, along, np.inf))

    inside = _divide(_breaks((0.0, toe, near), geometry.depths, diameter), size, fineness)
    if geometry.extent:
        return inside
    far = toe + _far(geometry, near - toe)
    # A far face moves to the most important change of ground near it, such as the top of rock.
    for index, face in enumerate(far[:-1] - toe):
        far[index] = next(
            (depth for depth in geometry.depths if 0.5 < (depth - toe) / face < 1.8 and depth > near), far[index]
        )
    return np.append(inside, np.unique(far))


def _far(geometry: Geometry, near: float) -> Array:
    far = _FAR * max(geometry.embedment, geometry.diameter)
    return np.geomspace(near, far, 1 + math.ceil(math.log(far / near, _FAR_GROWTH) - 0.35))[1:]


def _breaks(fixed: tuple[float, ...], wanted: Iterable[float], diameter: float) -> list[float]:
    breaks = list(fixed)
    for place in wanted:
        clear = min(abs(place - other) for other in breaks) > _THINNEST * diameter
        if clear and fixed[0] < place < fixed[-1] and len(breaks) < len(fixed) + MOST_BOUNDARIES:
            breaks.append(place)
    return sorted(breaks)


def _divide(breaks: list[float], size: Callable[[Array], Array], fineness: float) -> Array:
    faces = [breaks[0]]
    for start, end in pairwise(breaks):
        places = start + (end - start) * (1 - np.cos(np.linspace(0, np.pi, 400))) / 2
        counted = np.append(0.0, np.cumsum(np.diff(places) / size((places[1:] + places[:-1]) / 2)))
        count = max(round(counted[-1] * fineness), 1)
        faces += [*np.interp(np.arange(1, count) * counted[-1] / count, counted, places), end]
    return np.array(faces)
