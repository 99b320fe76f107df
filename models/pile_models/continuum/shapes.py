"""The quadratic shape functions of a brick and of its faces, with nodes in the order that VTK gives them."""

from itertools import product

import numpy as np

from pile_models.arrays import Array

_CORNERS, _SIDES = [(-1, -1), (1, -1), (1, 1), (-1, 1)], [(0, -1), (1, 0), (0, 1), (-1, 0)]
FACE_NODES = np.array([*_CORNERS, *_SIDES])
BRICK_NODES = np.array(
    [
        (*plan, level)
        for plans, level in ((_CORNERS, -1), (_CORNERS, 1), (_SIDES, -1), (_SIDES, 1), (_CORNERS, 0))
        for plan in plans
    ]
)


def gauss_points(dimensions: int) -> Array:
    """Two each way, with weights of 1. Three would lock a brick whose soil keeps its volume."""
    return np.array(list(product((-1, 1), repeat=dimensions))) / np.sqrt(3)


def shape_values(nodes: Array, points: Array) -> Array:
    """(points, nodes)."""
    at, own = points[:, None, :], nodes[None, :, :]
    value = np.where(own == 0, 1 - at**2, (1 + at * own) / 2).prod(axis=2)
    return value * np.where((own != 0).all(axis=2), (at * own).sum(axis=2) + 1 - nodes.shape[1], 1)


def shape_slopes(nodes: Array, points: Array) -> Array:
    """(points, nodes, directions). A central difference is exact, as each function is quadratic along each axis."""
    steps = np.eye(nodes.shape[1])
    return np.stack([shape_values(nodes, points + step) - shape_values(nodes, points - step) for step in steps], 2) / 2


def face_of(axis: int, side: int) -> np.ndarray:
    """Which nodes of a brick lie on one face, in the order of `FACE_NODES`."""
    wanted = np.insert(FACE_NODES, axis, side, axis=1)
    return (wanted[:, None] == BRICK_NODES).all(axis=2).argmax(axis=1)
