"""How hard the sampler tries again, and that it leaves the libraries as it found them."""

import pytest

from designer.calibration import sampling
from designer.calibration.diagnostics import Diagnostics
from designer.core.errors import ComputationError

NORMAL = sampling.Target(lambda point: (-point @ point / 2, -point), {"x": (2,)}, 2)
GOOD = Diagnostics(rhat_max=1.0, ess_min=1000, divergences=0)
DIVERGED = Diagnostics(rhat_max=1.0, ess_min=1000, divergences=1)
UNMIXED = Diagnostics(rhat_max=1.1, ess_min=1000, divergences=0)


def attempts(monkeypatch, verdicts):
    """The draws and target acceptance of each run, when the diagnostics are these."""
    runs, run, verdicts = [], sampling._run, iter(verdicts)

    def recorded(compiled, **settings):
        runs.append((settings["draws"], settings["target_accept"]))
        return run(compiled, **settings | {"tune": 20})

    monkeypatch.setattr(sampling, "_run", recorded)
    monkeypatch.setattr(sampling, "_diagnose", lambda *_: next(verdicts))
    return runs


@pytest.mark.parametrize(
    ("verdicts", "expected"),
    [
        ([GOOD], [(10, 0.9)]),
        ([DIVERGED, GOOD], [(10, 0.9), (10, 0.99)]),
        ([UNMIXED, GOOD], [(10, 0.9), (30, 0.9)]),
        ([DIVERGED, DIVERGED, GOOD], [(10, 0.9), (10, 0.99), (80, 0.999)]),
    ],
)
def test_each_fault_gets_its_own_cure(monkeypatch, verdicts, expected):
    runs = attempts(monkeypatch, verdicts)
    assert sampling.sample(NORMAL, seed=1, draws=10).draws["x"].shape == (4, 10, 2)
    assert runs == expected


def test_one_divergence_in_every_attempt_is_refused(monkeypatch):
    attempts(monkeypatch, [DIVERGED] * 3)
    with pytest.raises(ComputationError, match="1 divergences"):
        sampling.sample(NORMAL, seed=1, draws=10)


def test_a_standard_normal_is_recovered_and_arviz_keeps_its_settings():
    draws = sampling.sample(NORMAL, seed=1).draws["x"]
    assert [draws.mean(), draws.std()] == pytest.approx([0, 1], abs=0.06)
    assert not sampling._OLD_ARVIZ or sampling.az.Numba.numba_flag
