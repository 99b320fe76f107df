"""Soil, interface and pile together: the forces at any movements, and a stiffness to correct them with."""

from functools import cached_property

import numpy as np

from pile_models.arrays import Array
from pile_models.continuum.bricks import Bricks
from pile_models.continuum.cholesky import Cholesky
from pile_models.continuum.cores import Both
from pile_models.continuum.dissection import Dissection, dissect
from pile_models.continuum.interface import Interface
from pile_models.continuum.kernel.records import Law
from pile_models.continuum.mesh import Mesh, Whole
from pile_models.continuum.problem import ContinuumPile
from pile_models.continuum.shaft import Shaft

# Bytes for each brick besides its matrix: gradients, tangents, states, soil, and its share of the iteration's vectors.
_FOR_EACH_BRICK = 22_000


class Layout:
    """How the unknowns are numbered. Vectors have one entry more, which stands for everything that is held."""

    def __init__(self, pile: ContinuumPile, mesh: Mesh) -> None:
        self.pile, self.mesh, free = pile, mesh, ~mesh.held
        self.shaft = Shaft(pile, mesh, int(free.sum()))
        self.count = self.shaft.count
        self.numbers = np.where(free, free.cumsum().reshape(free.shape) - 1, self.count)

    @cached_property
    def _faces(self) -> tuple[Whole, Whole]:
        """The unknowns of each face of the interface, and its brick."""
        interface = Interface(self.pile, self.mesh, self.numbers, self.shaft)
        return interface.unknowns, interface.bricks

    @property
    def unknowns(self) -> Whole:
        """Sixty for each element: the bricks, then the faces of the interface, then the pile's own."""
        groups = (self.numbers[self.mesh.bricks].reshape(-1, 60), self._faces[0], self.shaft.unknowns)
        return np.vstack(
            [np.pad(each, ((0, 0), (0, 60 - each.shape[1])), constant_values=self.count) for each in groups]
        )

    @cached_property
    def tree(self) -> Dissection:
        """A face takes the place of its brick, and an element of the pile that of a brick beside it."""
        indices, of_shaft = self.mesh.indices, np.zeros((len(self.shaft.unknowns), 3), dtype=np.intp)
        of_shaft[:, 2] = self.mesh.levels.searchsorted(self.shaft.ends[:-1])
        return dissect(self.unknowns, self.count, np.vstack([indices, indices[self._faces[1]], of_shaft]))

    @property
    def memory(self) -> int:
        """The bytes that solving takes at most, which is in 64 bits."""
        tree = self.tree
        numbers = tree.size + 3600 * len(tree.elements)
        return 8 * numbers + _FOR_EACH_BRICK * len(self.mesh.bricks)


class Model:
    def __init__(self, layout: Layout, both: Both) -> None:
        pile, mesh = layout.pile, layout.mesh
        self.layout, self.shaft, self._both = layout, layout.shaft, both
        unknowns = layout.numbers[mesh.bricks].reshape(-1, 60)
        self.bricks = Bricks(mesh, unknowns, pile.ground, pile.geometry.gradient, both)
        self.interface = Interface(pile, mesh, layout.numbers, self.shaft)
        self.linear = pile.bonded and bool((self.bricks.soil["law"] == Law.ELASTIC).all())
        self.load = np.zeros(layout.count + 1)
        self.load[self.shaft.unknowns[0, :3]] = self.shaft.head_load
        self.evaluations = self.factorisations = 0
        self._weight = np.zeros_like(self.load)
        self._weight = self.forces(self._weight)
        self._use(np.float32)

    def _use(self, precision: type[np.floating]) -> None:
        self.cholesky = Cholesky(self.layout.tree, precision, self._both)
        self.matrices = np.zeros((len(self.layout.tree.elements), 60, 60), precision)

    def raise_precision(self) -> bool:
        """Factorise in 64 bits from now on. False if that is so already."""
        if self.cholesky.precision is np.float64:
            return False
        del self.cholesky, self.matrices
        self._use(np.float64)
        return True

    def forces(self, movements: Array) -> Array:
        """What holds the model at these movements, beyond its weight. They become the movements last tried."""
        self.evaluations += 1
        forces = self.bricks.forces(movements) + self.interface.forces(movements) + self.shaft.forces(movements)
        forces -= self._weight
        forces[-1] = 0.0
        return forces

    def factorise(self, blend: float, restraint: float) -> bool:
        """The stiffness at the movements last tried, with a share of the elastic one and a spring along the load."""
        self.factorisations += 1
        bricks, beams, head = len(self.layout.mesh.bricks), len(self.shaft.unknowns), self.shaft.head_load
        self.bricks.fill_matrices(self.matrices, blend)
        self.matrices[bricks:-beams, :33, :33] = self.interface.matrices(blend)
        self.matrices[-beams:, :9, :9] = self.shaft.matrices
        self.matrices[-beams, :3, :3] += restraint * np.outer(head, head)
        return self.cholesky.factorise(self.matrices)

    def commit(self) -> None:
        self.bricks.commit()
        self.interface.commit()
