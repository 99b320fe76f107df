"""A sparse Cholesky solver that works straight from element matrices, and builds no global one."""

import numpy as np
from numba.extending import get_cython_function_address

from pile_models.arrays import Array
from pile_models.continuum.cores import Both, in_turn
from pile_models.continuum.dissection import Dissection
from pile_models.continuum.kernel.fronts import ARGUMENTS, LETTERS, ROUTINES, Reals, factorise_fronts, substitute


class Cholesky:
    """Factorises any number of matrices of one pattern, in 32 or 64 bits."""

    def __init__(self, tree: Dissection, precision: type[np.floating], both: Both = in_turn) -> None:
        self.tree, self.precision, self._both = tree, precision, both
        self._factor = np.empty(tree.size, precision)
        prefix = "s" if precision is np.float32 else "d"
        routines = np.array(
            [
                get_cython_function_address(
                    f"scipy.linalg.cython_{'lapack' if name == 'potrf' else 'blas'}", prefix + name
                )
                for name in ROUTINES
            ],
            dtype=np.int64,
        )
        arguments = np.ones(ARGUMENTS, dtype=np.int32)
        arguments.view(np.uint8)[: 4 * len(LETTERS)] = np.repeat(list(LETTERS.encode()), 4)
        self._fortran = [(routines, arguments.copy(), np.array([1, -1, 0], precision)) for _ in range(2)]
        self._room = np.zeros((2, tree.fronts["rest"].max() + 1), precision)
        self._spans = (*tree.halves, (len(tree.fronts) - 1, len(tree.fronts)))

    def factorise(self, matrices: Reals) -> bool:
        """False if the sum of the element matrices is not positive definite in this precision."""
        tree = self.tree

        def work(part: int) -> bool:
            (start, stop), memory = self._spans[part], (self._factor, *self._fortran[part % 2])
            return factorise_fronts(
                tree.fronts, start, stop, tree.places, tree.elements, tree.element_places, matrices, *memory
            )

        return all(self._both(work)) and work(2)

    def solve(self, forces: Array) -> Array:
        """The movements. Entries beyond the unknowns stay zero."""
        tree = self.tree
        # Each half has a copy of the vector, since both add to the root's part of it.
        vectors = np.empty((2, len(tree.order)), self.precision)
        vectors[:] = forces[tree.order]
        second, root = (tree.fronts["first"][span[0]] for span in self._spans[1:])
        vectors[1, root:] = 0

        def work(part: int, forward: bool) -> None:
            memory = (self._factor, vectors[part % 2], self._room[part % 2], *self._fortran[part % 2])
            start, stop = self._spans[part]
            substitute(tree.fronts, start, stop, forward, tree.passed, *memory)

        self._both(lambda part: work(part, True))
        vectors[0, root:] += vectors[1, root:]
        work(2, True)
        work(2, False)
        vectors[1, root:] = vectors[0, root:]
        self._both(lambda part: work(part, False))
        vectors[0, second:root] = vectors[1, second:root]
        movements = np.zeros_like(forces)
        movements[tree.order] = vectors[0]
        return movements
