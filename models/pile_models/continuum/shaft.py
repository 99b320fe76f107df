"""Half of the pile: three-node Timoshenko beams whose sections stay plane, or one rigid body.

A node moves along x, moves up, and leans towards x. The lean is kept as the movement that it gives over `arm`, so that
every unknown is a length and every residual a force.
"""

import numpy as np

from pile_models.arrays import Array
from pile_models.continuum.mesh import Mesh, Whole
from pile_models.continuum.problem import ContinuumPile, Rigidities

_NO_LENGTH = 1e-4  # diameters


def _shapes(x: Array) -> Array:
    """Of the top, middle and bottom nodes, for x from -1 at the top to 1."""
    return np.stack([x * (x - 1) / 2, 1 - x**2, x * (x + 1) / 2], axis=-1)


class Shaft:
    """Its unknowns are numbered from `first`. `count` is one more than the last, and stands for none."""

    def __init__(self, pile: ContinuumPile, mesh: Mesh, first: int) -> None:
        self.rigid, diameter = pile.rigidities is None, pile.geometry.diameter
        self.arm = pile.height + pile.geometry.embedment if self.rigid else diameter
        ends = list(mesh.levels[: mesh.along + 1])
        for height in (pile.datum, pile.datum + pile.scour, pile.height):
            if ends[0] + height > _NO_LENGTH * diameter:
                ends.insert(0, -height)
        self.ends = np.array([ends[0], ends[-1]] if self.rigid else ends)  # the depths of the elements' ends

        elements = len(self.ends) - 1
        free = np.ones((2 * elements + 1, 3), dtype=bool)
        free[0, 2], free[1:] = not pile.fixed_head, not self.rigid
        self.count = first + int(free.sum())
        numbers = np.where(free, first - 1 + free.cumsum().reshape(free.shape), self.count)
        self.unknowns: Whole = numbers[2 * np.arange(elements)[:, None] + np.arange(3)].reshape(-1, 9)
        self.matrices = np.zeros((1, 9, 9)) if pile.rigidities is None else self._matrices(pile.rigidities, pile.datum)
        self.head_load = np.array([pile.horizontal, -pile.compression, pile.moment / self.arm * free[0, 2]]) / 2

    def _matrices(self, rigidities: Rigidities, datum: float) -> Array:
        length, matrices = np.diff(self.ends)[:, None], np.zeros((len(self.unknowns), 9, 9))
        moduli = np.tile([rigidities.bending, rigidities.shear, rigidities.axial], (len(length), 1))
        moduli[self.ends[:-1] + length[:, 0] / 2 < -datum, 0] = rigidities.post_bending or rigidities.bending
        for x in np.array([-1, 1]) / np.sqrt(3):
            upward = -np.array([x - 0.5, -2 * x, x + 0.5]) * 2 / length
            strains = np.zeros((len(length), 3, 3, 3))
            strains[:, 0, :, 2] = upward / self.arm
            strains[:, 1, :, 0], strains[:, 1, :, 2] = upward, -_shapes(x) / self.arm
            strains[:, 2, :, 1] = upward
            rows = strains.reshape(-1, 3, 9)
            matrices += np.einsum("esi,es,esj->eij", rows, moduli / 2 * length / 2, rows)
        return matrices

    def element_at(self, depth: Array) -> Whole:
        return np.clip(self.ends.searchsorted(depth) - 1, 0, len(self.unknowns) - 1)

    def section(self, depth: Array) -> Array:
        """The deflection, rise and lean at each depth, for each of the nine unknowns of its element."""
        weights = np.zeros((len(depth), 3, 3, 3))
        element = self.element_at(depth)
        top, bottom = self.ends[element], self.ends[element + 1]
        shapes = np.array([1.0, 0.0, 0.0]) if self.rigid else _shapes(2 * (depth - top) / (bottom - top) - 1)
        weights[:, 0, :, 0] = weights[:, 1, :, 1] = shapes
        weights[:, 2, :, 2] = shapes / self.arm
        if self.rigid:
            weights[:, 0, 0, 2] = (top - depth) / self.arm
        return weights.reshape(-1, 3, 9)

    def movement_at(self, depth: Array, movements: Array) -> Array:
        """(depths, 3): deflection, rise and lean."""
        return np.einsum("dmu,du->dm", self.section(depth), movements[self.unknowns[self.element_at(depth)]])

    def forces(self, movements: Array) -> Array:
        own = self.matrices @ movements[self.unknowns][:, :, None]
        return np.bincount(self.unknowns.ravel(), own.ravel(), len(movements)).astype(float)
