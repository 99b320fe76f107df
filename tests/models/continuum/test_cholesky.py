import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.linalg

from pile_models.continuum.cholesky import Cholesky
from pile_models.continuum.cores import two_cores
from pile_models.continuum.dissection import dissect


def random_system(shape, seed):
    """Cubes with three unknowns at each corner, some of them held, and one more unknown that a whole face shares."""
    rng, cells = np.random.default_rng(seed), np.indices(shape).reshape(3, -1).T
    corners = np.ravel_multi_index((cells[:, None] + np.indices((2, 2, 2)).reshape(3, -1).T).T, np.add(shape, 1)).T
    free = rng.random(3 * (corners.max() + 1)) > 0.1
    count = free.sum() + 1
    numbers = np.where(free, free.cumsum() - 1, count)
    own = numbers[(3 * corners[:, :, None] + np.arange(3)).reshape(-1, 24)]
    unknowns = np.column_stack([own, np.where(cells[:, 0] == 0, count - 1, count)])
    roots = rng.normal(size=(len(cells), 25, 30))
    return unknowns, count, cells, roots @ roots.transpose(0, 2, 1), np.append(rng.normal(size=count), 0.0)


@pytest.mark.parametrize(("precision", "error"), [(np.float64, 1e-11), (np.float32, 1e-4)])
@pytest.mark.parametrize("shape", [(7, 6, 5), (40, 1, 1), (3, 3, 2)])
def test_against_scipy(shape, precision, error):
    unknowns, count, cells, matrices, forces = random_system(shape, 1)
    places = (unknowns.repeat(25, axis=1).ravel(), np.tile(unknowns, 25).ravel())
    matrix = scipy.sparse.coo_matrix((matrices.ravel(), places)).tocsc()[:count, :count]
    expected = scipy.sparse.linalg.spsolve(matrix, forces[:-1])
    solver = Cholesky(dissect(unknowns, count, cells), precision)
    for scale in (1, 4):
        assert solver.factorise((scale * matrices).astype(precision))
        assert scale * solver.solve(forces)[:-1] == pytest.approx(expected, abs=error * np.abs(expected).max())


def test_two_cores_give_the_bits_of_one_and_an_indefinite_matrix_is_reported(monkeypatch):
    unknowns, count, cells, matrices, forces = random_system((7, 6, 5), 2)
    answers = []
    for threads in "12":
        monkeypatch.setenv("NUMBA_NUM_THREADS", threads)
        with two_cores() as both:
            solver = Cholesky(dissect(unknowns, count, cells), np.float32, both)
            solver.factorise(matrices.astype(np.float32))
            answers.append(solver.solve(forces))
            for element in (0, -1):
                spoilt = matrices.astype(np.float32)
                spoilt[element] *= -100
                assert not solver.factorise(spoilt)
    assert np.array_equal(*answers)
