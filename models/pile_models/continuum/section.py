"""The soil on the plane of symmetry, as small cells to draw."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.continuum.response import Response
from pile_models.continuum.shapes import BRICK_NODES, FACE_NODES, gauss_points, shape_values

_CELLS = 6  # along each side of a brick's face


@dataclass(frozen=True, kw_only=True, eq=False)
class Section:
    """Each cell has the size of the movement at its middle, and the state of the nearest Gauss point."""

    corners: Array  # (cells, 4, 2): x and z
    movement: Array
    strength_used: Array
    in_tension: NDArray[np.bool_]


def section_of(response: Response) -> Section:
    mesh, field = response.layout.mesh, response.field
    middles = (2 * np.indices((_CELLS, _CELLS)).reshape(2, -1).T + 1) / _CELLS - 1
    corners = (middles[:, None] + FACE_NODES[:4] / _CELLS).reshape(-1, 2)
    parts = []
    # A brick can touch the plane only with the first or the last face of its second axis.
    for side in (-1, 1):
        on_plane = (mesh.nodes[mesh.bricks[:, BRICK_NODES[:, 1] == side], 1] == 0).all(axis=1)
        nodes, at_middles = mesh.bricks[on_plane], np.insert(middles, 1, side, axis=1)
        places = shape_values(BRICK_NODES, np.insert(corners, 1, side, axis=1)) @ mesh.nodes[nodes]
        moved = np.linalg.norm(shape_values(BRICK_NODES, at_middles) @ field.movement[nodes], axis=2)
        nearest = (at_middles @ gauss_points(3).T).argmax(axis=1)
        states = (values[on_plane][:, nearest].ravel() for values in (field.strength_used, field.in_tension))
        parts.append((places[:, :, ::2].reshape(-1, 4, 2), moved.ravel(), *states))
    cells, movement, used, tension = map(np.concatenate, zip(*parts, strict=True))
    return Section(corners=cells, movement=movement, strength_used=used, in_tension=tension)
