import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from pile_models.beam.bed import reactions_of
from pile_models.beam.kernel.flow import each, when, working_memory, zeros
from pile_models.beam.kernel.lanes import LANES, in_any_lane, side_by_side, where
from pile_models.beam.kernel.machine_code import Kernel
from pile_models.springs.curves import Curves, Family

REACTION = """
import logging, sys, numpy as np
from pile_models.beam.bed import reactions_of
from pile_models.springs.curves import Curves, Family
logging.basicConfig(level="INFO", stream=sys.stdout)
print(reactions_of(Curves(family=Family.STRAIGHT, modulus=3.0), np.array([[2.0]])).item(), "numba" in sys.modules)
"""


WITHOUT_AVX_512 = """
import sys, pytest
from llvmlite import binding
features = binding.get_host_cpu_features()
features.update({name: False for name in features if name.startswith("avx512")})
binding.get_host_cpu_features = lambda: features
from pile_models.beam.kernel.lanes import LANES
sys.exit(LANES != 4 or pytest.main(sys.argv[1:]))
"""


def compiles(**settings):
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"} | settings
    said = subprocess.check_output([sys.executable, "-c", REACTION], env=environment, text=True)
    assert said.endswith("6.0 False\n")
    return "Compiling" in said


def test_it_compiles_once_without_numba_and_never_runs_a_damaged_file(tmp_path):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "TMPDIR": str(tmp_path)}
    assert [compiles(**cache), compiles(**cache)] == [True, False]
    (file,) = (tmp_path / "cache").iterdir()
    file.write_bytes(file.read_bytes()[:-100])
    assert [compiles(**cache), compiles(**cache)] == [True, False]


def test_it_falls_back_on_a_temporary_folder(tmp_path):
    (tmp_path / "blocked").touch()  # a file in the way stops even a superuser
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "blocked" / "cache"), "TMPDIR": str(tmp_path)}
    assert [compiles(**cache), compiles(**cache)] == [True, False]


@pytest.mark.skipif(LANES == 4, reason="every test already runs on four lanes")
def test_it_solves_as_well_on_four_lanes():
    tests = [str(Path(__file__).with_name("test_solve.py")), "-k", "independent or batch", "-p", "no:cacheprovider"]
    subprocess.run([sys.executable, "-c", WITHOUT_AVX_512, *tests], check=True)


def test_loops_branches_and_lanes(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))

    @Kernel
    def sums_of_the_positive(values, scale, sums):
        total = zeros(1)
        for index in each(1, values.rows, backwards=True):
            row = side_by_side([values[index, lane] for lane in range(LANES)])
            with when(in_any_lane(row > 0.0)):
                total[0] += where(row > 0.0, scale * row, 0.0)
            sums.row(index)[0] = total[0]

    values, sums = np.random.default_rng(1).normal(-1.5, 1, (20, LANES)), working_memory(20, 1)
    sums_of_the_positive(values=values, scale=2.0, sums=sums)
    assert sums[:0:-1, 0] == pytest.approx(2 * np.maximum(values, 0)[:0:-1].cumsum(axis=0))
    with pytest.raises(ValueError, match="C order"):
        sums_of_the_positive(values=values[:, ::-1], scale=2.0, sums=sums)
    with pytest.raises(TypeError, match="not known until it runs"):
        Kernel(lambda number: bool(number > 0))(number=1)


@pytest.mark.parametrize(("family", "exact"), [(Family.TANH, np.tanh), (Family.CUBE_ROOT, np.cbrt)])
def test_its_own_tanh_and_cube_root_are_exact(family, exact):
    movements = np.geomspace(1e-12, 1e6, 5001)[None, :]
    ultimate = 1.0 if family == Family.TANH else 1e9
    curves = Curves(family=family, modulus=1.0, ultimate=ultimate, rate=1.0, form=1e-15)
    assert reactions_of(curves, -movements) == pytest.approx(-exact(movements), rel=1e-12, abs=0)
