"""Simulated load tests and their real calibration, for the studies of calibration, planning and the whole chain."""

import math
from collections.abc import Sequence

from designer.calibration.load_tests import LoadTest
from designer.calibration.model import fit
from designer.calibration.observations import observe
from designer.calibration.saved import Calibration
from designer.reliability.evidence import evidence_table
from designer.reliability.priors import default_priors

# Of driven piles in clay with su given, by aij-small: what an untested design takes, and where a calibration starts.
_ROW = next(row for row in evidence_table() if (row.methods, row.piles, row.input) == (("aij-small",), "driven", "su"))
PRIORS = default_priors("uplift", _ROW.belief)


def pull_test(log_capacity: float, log_proof: float, site: str, slope: float = 0.0, defect: bool = False) -> LoadTest:
    """A pile pulled until it fails or holds the proof load. Both are logarithms of a load over the prediction."""
    measured, failed = math.exp(min(log_capacity, log_proof)), bool(log_capacity < log_proof)
    return LoadTest(site=site, measured=measured, predicted=1.0, failed=failed, slope=slope, defect=defect)


def refit(tests: Sequence[LoadTest], seed: int, draws: int = 2000) -> Calibration:
    """The fit of `calibrate`, without its criticism. The model is compiled once."""
    posteriors = fit(observe(["uplift"], tests), {"uplift": PRIORS}, seed=seed, draws=draws)
    return Calibration(
        tests=tuple(tests), methods={"uplift": "aij-small"}, posteriors=posteriors, seed=seed, version=""
    )
