"""The soil's elements: 20-node bricks with eight Gauss points."""

import numpy as np

from pile_models.arrays import Array
from pile_models.continuum.at_rest import at_rest
from pile_models.continuum.cores import Both
from pile_models.continuum.kernel.fronts import Reals
from pile_models.continuum.kernel.laws import update_stresses
from pile_models.continuum.kernel.strains import add_forces, find_strains
from pile_models.continuum.mesh import Mesh, Whole
from pile_models.continuum.problem import Ground
from pile_models.continuum.shapes import BRICK_NODES, gauss_points, shape_slopes, shape_values
from pile_models.continuum.soils import constants_of, state_at_rest

_AT_ONCE = 32  # bricks whose strain matrices fit in the cache
# Each strain, with a movement and the direction of a gradient that make it.
_STRAINS = ((0, 0, 0), (1, 1, 1), (2, 2, 2), (3, 0, 1), (3, 1, 0), (4, 1, 2), (4, 2, 1), (5, 2, 0), (5, 0, 2))


class Bricks:
    """`before` is the state at the start of the step, and `after` that at the movements last tried."""

    def __init__(self, mesh: Mesh, unknowns: Whole, ground: Ground, gradient: float, both: Both) -> None:
        points, corners = gauss_points(3), mesh.nodes[mesh.bricks]
        slopes, values = shape_slopes(BRICK_NODES, points), shape_values(BRICK_NODES, points)
        jacobians = corners.transpose(0, 2, 1)[:, None] @ slopes
        self.volumes = np.linalg.det(jacobians)
        if self.volumes.min() <= 0:
            raise ValueError("the mesh folds over itself: the pile is too short for so steep a slope")
        self.gradients = slopes @ np.linalg.inv(jacobians)
        x, y, _ = (values @ corners).reshape(-1, 3).T
        rest = at_rest(ground(x, y, (mesh.depth[mesh.bricks] @ values.T).ravel()), gradient)
        self.soil, self.before = rest.soil, state_at_rest(rest.soil, rest.stress)
        self.after, self._constants = self.before.copy(), constants_of(self.soil, self.before)
        self._unknowns, self._both = unknowns.astype(np.uint32), both
        self._strains, self._tangents = np.zeros((len(x), 6)), np.zeros((len(x), 6, 6))
        middle = len(corners) // 2
        self._halves = [(slice(a, b), slice(8 * a, 8 * b)) for a, b in ((0, middle), (middle, len(corners)))]

    def _update(self, points: slice, blend: float) -> None:
        states = (self.before[points], self._strains[points], self.after[points])
        update_stresses(self._constants[points], *states, self._tangents[points], blend)

    def forces(self, movements: Array) -> Array:
        def work(half: int) -> Array:
            (bricks, points), forces, room = self._halves[half], np.zeros_like(movements), np.empty(60)
            unknowns, gradients = self._unknowns[bricks], self.gradients[bricks]
            find_strains(unknowns, gradients, movements, room, self._strains[points])
            self._update(points, 0.0)
            add_forces(unknowns, gradients, self.volumes[bricks], self.after[points], room, forces)
            return forces

        return np.add(*self._both(work))

    def fill_matrices(self, matrices: Reals, blend: float) -> None:
        """At the movements last tried, with a share `blend` of the elastic stiffness."""

        def work(half: int) -> None:
            bricks, points = self._halves[half]
            self._update(points, blend)
            strain = np.zeros((_AT_ONCE, 8, 6, 20, 3), matrices.dtype)
            for start in range(bricks.start, bricks.stop, _AT_ONCE):
                some = slice(start, min(start + _AT_ONCE, bricks.stop))
                count = some.stop - start
                for row, movement, direction in _STRAINS:
                    strain[:count, :, row, :, movement] = self.gradients[some, :, :, direction]
                moduli = self._tangents.reshape(-1, 8, 6, 6)[some] * self.volumes[some, :, None, None]
                stress = moduli.astype(matrices.dtype) @ strain[:count].reshape(count, 8, 6, 60)
                flat = strain[:count].reshape(count, 48, 60)
                np.matmul(flat.transpose(0, 2, 1), stress.reshape(count, 48, 60), out=matrices[some])

        self._both(work)

    def commit(self) -> None:
        """Start a new step from the movements last tried."""
        self.before = self.after.copy()
        self._constants = constants_of(self.soil, self.before)
