"""Half of the ground in 20-node bricks: a plan of rings and sectors, extruded in layers. The pile is a hole in it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.continuum import grading
from pile_models.continuum.problem import Geometry
from pile_models.continuum.shapes import BRICK_NODES, FACE_NODES, face_of

Whole = NDArray[np.intp]


@dataclass(frozen=True, kw_only=True, eq=False)
class Mesh:
    """A brick's own axes point outwards, round from the front, and up. Bricks are in order from front to back."""

    nodes: Array  # x, y, z
    depth: Array  # of each node
    held: NDArray[np.bool_]  # (nodes, 3)
    bricks: Whole  # (bricks, 20)
    indices: (
        Whole  # ring, sector and layer of each brick. Ring 0 touches the wall, and those under the toe are negative
    )
    levels: Array  # the depths of the layers' faces
    along: int  # how many layers the pile passes through

    def pile_faces(self) -> tuple[Whole, Whole]:
        """The nodes of each face that touches the pile, and its brick. Their axes turn about the way into the soil."""
        ring, _, layer = self.indices.T
        wall, base = (
            np.flatnonzero((ring == 0) & (layer < self.along)),
            np.flatnonzero((ring < 0) & (layer == self.along)),
        )
        mirrored = [0, 3, 2, 1, 7, 6, 5, 4]
        faces = [self.bricks[wall][:, face_of(0, -1)], self.bricks[base][:, face_of(2, 1)[mirrored]]]
        return np.vstack(faces), np.concatenate([wall, base])


def mesh_of(geometry: Geometry, fineness: float) -> Mesh:
    """`fineness` multiplies the number of elements each way. The standard mesh has 1."""
    radii, levels = grading.radii(geometry, fineness), grading.depths(geometry, fineness)
    plan, quads, plan_indices = _plan(
        radii, grading.under_toe(geometry, fineness), max(round(geometry.sectors * fineness), 3)
    )
    along = int(np.abs(levels - geometry.embedment).argmin())
    quad, layer = ((plan_indices[:, :1] >= 0) | (np.arange(len(levels) - 1) >= along)).nonzero()

    in_plan = (BRICK_NODES[:, None, :2] == FACE_NODES).all(axis=2).argmax(axis=1)
    heights = 2 * len(levels) - 1
    keys, bricks = np.unique(
        quads[quad][:, in_plan] * heights + 2 * layer[:, None] + 1 - BRICK_NODES[:, 2], return_inverse=True
    )
    (x, y), level = plan[keys // heights].T, keys % heights
    depth = _with_middles(levels, geometry.embedment)[level]
    held = np.repeat(((np.hypot(x, y) > radii[-1] * (1 - 1e-9)) | (level == heights - 1))[:, None], 3, axis=1)
    held[:, 1] |= y == 0
    return Mesh(
        nodes=np.column_stack([x, y, _rise(geometry, x, y, depth) - depth]),
        depth=depth,
        held=held,
        bricks=bricks.reshape(-1, 20),
        indices=np.column_stack([plan_indices[quad], layer]),
        levels=levels,
        along=along,
    )


def _with_middles(faces: Array, origin: float) -> Array:
    """A long element far away has its middle nodes at the geometric mean, to suit a movement that fades as 1 / r."""
    inner, outer = faces[:-1] - origin, faces[1:] - origin
    stretched = (outer > 2.5 * inner) & (np.arange(len(inner)) >= len(inner) - 3) & (inner > 0) & (outer < 8 * inner)
    middles = origin + np.where(stretched, np.sqrt(np.abs(inner * outer)), (inner + outer) / 2)
    return np.append(np.column_stack([faces[:-1], middles]), faces[-1])


def _plan(radii: Array, shares: Array, sectors: int) -> tuple[Array, Whole, Whole]:
    """Points, the eight of each quadrilateral, and its ring and sector. A block fills the middle of the toe."""
    across = max(round(sectors / 4), 1)
    wide, half = sectors - 2 * across, radii[0] / 2
    block = np.stack(
        np.meshgrid(np.linspace(-half, half, 2 * wide + 1), np.linspace(0, half, 2 * across + 1), indexing="ij"), axis=2
    )
    in_block = np.arange(block.size // 2).reshape(block.shape[:2])
    outline = np.concatenate([in_block[-1, :-1], in_block[:0:-1, -1], in_block[0, ::-1]])
    angles = np.linspace(0, np.pi, 2 * sectors + 1)
    circle = np.column_stack([np.cos(angles), np.append(np.sin(angles[:-1]), 0.0)])
    share = np.interp(np.arange(1, 2 * len(shares) - 2) / 2, np.arange(len(shares)), shares)[:, None, None]
    rings = np.concatenate(
        [
            (1 - share) * block.reshape(-1, 2)[outline] + share * radii[0] * circle,
            _with_middles(radii, 0.0)[:, None, None] * circle,
        ]
    )
    in_rings = np.vstack([outline, in_block.size + np.arange(rings.size // 2).reshape(rings.shape[:2])])
    points = np.vstack([block.reshape(-1, 2), rings.reshape(-1, 2)])

    def cells(grid: Whole) -> tuple[Whole, Whole, Whole]:
        i, j = np.indices((len(grid) // 2, grid.shape[1] // 2)).reshape(2, -1)
        return grid[2 * i[:, None] + 1 + FACE_NODES[:, 0], 2 * j[:, None] + 1 + FACE_NODES[:, 1]], i, j

    (middle, _, _), (round_it, ring, sector) = cells(in_block), cells(in_rings)
    x, y = points[middle].mean(axis=1).T
    quads = np.vstack([middle, round_it])
    ring = np.concatenate([np.full(len(middle), -1), ring]) + 1 - len(shares)
    sector = np.concatenate([(np.arctan2(y, x) / np.pi * sectors).astype(np.intp), sector])
    order = np.argsort(sector, kind="stable")
    return points, quads[order], np.column_stack([ring, sector])[order]


def _rise(geometry: Geometry, x: Array, y: Array, depth: Array) -> Array:
    """How far the slope lifts a node. Round the toe it does not, so that the toe stays flat."""
    wall = geometry.diameter / 2
    if geometry.crest:
        return -geometry.gradient * np.maximum(x - wall, 0)
    near_toe = np.minimum(depth / geometry.embedment, 1) * (wall / np.maximum(np.hypot(x, y), wall)) ** 2
    return -geometry.gradient * x * (1 - near_toe)
