"""Other sparse solvers on one of the 3D model's matrices. Each that is installed is timed; none is a dependency."""

import time
from importlib.util import find_spec

import numpy as np
import scipy.sparse
import scipy.sparse.linalg

from pile_models.continuum.cholesky import Cholesky
from pile_models.continuum.cores import in_turn
from pile_models.continuum.model import Model


def least_time(work, repeats=3):
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def _own(precision):
    def prepare(layout, matrices, _, forces):
        solver, own = Cholesky(layout.tree, precision), matrices.astype(precision)
        return lambda: solver.factorise(own), lambda: solver.solve(np.append(forces, 0.0))[:-1]

    return prepare


def _superlu(layout, _, matrix, forces):
    order, kept = layout.tree.order, []
    ordered, back = matrix[order][:, order].tocsc(), np.argsort(order)
    options = {"permc_spec": "NATURAL", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    return lambda: kept.append(scipy.sparse.linalg.splu(ordered, **options)), lambda: kept[-1].solve(forces[order])[
        back
    ]


def _cholmod(layout, _, matrix, forces):
    import cvxopt.cholmod

    lower = scipy.sparse.tril(matrix).tocoo()
    held = cvxopt.spmatrix(lower.data, lower.row.tolist(), lower.col.tolist())
    factor = cvxopt.cholmod.symbolic(held, p=cvxopt.matrix(layout.tree.order.tolist()))

    def solve():
        vector = cvxopt.matrix(forces)
        cvxopt.cholmod.solve(factor, vector)
        return np.ravel(vector)

    return lambda: cvxopt.cholmod.numeric(held, factor), solve


def _pardiso(_, __, matrix, forces):
    import pypardiso

    solver, upper, column = pypardiso.PyPardisoSolver(mtype=2), scipy.sparse.triu(matrix).tocsr(), forces[:, None]

    def phase(number):
        solver.set_phase(number)
        return solver._call_pardiso(upper, column).ravel()

    phase(11)
    return lambda: phase(22), lambda: phase(33)


def _qdldl(_, __, matrix, forces):
    import qdldl

    solver = qdldl.Solver(matrix)
    return lambda: solver.update(matrix), lambda: solver.solve(forces)


SOLVERS = {
    "Ours, 32 bits": ("scipy", _own(np.float32)),
    "Ours, 64 bits": ("scipy", _own(np.float64)),
    "PARDISO (pypardiso)": ("pypardiso", _pardiso),
    "CHOLMOD (cvxopt)": ("cvxopt", _cholmod),
    "SuperLU (SciPy)": ("scipy", _superlu),
    "qdldl": ("qdldl", _qdldl),
}


def compare_solvers(layout):
    """Rows of name, seconds to factorise with the ordering known, seconds to solve, and the residual."""
    model = Model(layout, in_turn)
    model.raise_precision()
    model.factorise(1.0, 0.0)
    unknowns, size, forces = layout.unknowns, layout.count + 1, model.load[:-1]
    places = (unknowns.repeat(60, axis=1).ravel(), np.tile(unknowns, 60).ravel())
    matrix = scipy.sparse.coo_matrix((model.matrices.ravel(), places), (size, size)).tocsc()[:-1, :-1]
    for name, (package, prepare) in SOLVERS.items():
        if find_spec(package):
            factorise, solve = prepare(layout, model.matrices, matrix, forces)
            times = least_time(factorise, 2), least_time(solve)
            yield name, *times, np.linalg.norm(matrix @ solve() - forces) / np.linalg.norm(forces)
