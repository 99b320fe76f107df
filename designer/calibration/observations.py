"""Load tests as the arrays that the model fits."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from designer.calibration.load_tests import LoadTest
from designer.calibration.posterior import Posterior
from designer.reliability.quantities import DEFECT_SPREAD, DIRECTIONS, slope_share
from pile_models.arrays import Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Observations:
    """Each test gives `value` = the sum over `quantities` of loading x ln(factor), or a lower bound on it.

    A plain test has one quantity with loading 1. A lateral test through the mechanics mixes stiffness and strength.
    """

    quantities: tuple[str, ...]
    tests: tuple[LoadTest, ...]
    sites: tuple[str, ...]
    value: Array
    loadings: Array  # (quantities, tests)
    bound: NDArray[np.bool_]
    site: NDArray[np.int64]  # index into `sites`
    slope: Array  # (tests, directions): the share of each direction's effect
    defect: Array  # 1 or 0

    @property
    def design(self) -> Array:
        """What multiplies the slope and defect effects, with shape (tests, effects)."""
        return np.column_stack([self.slope, self.defect])

    def centres(self, posterior: Posterior, draws: slice, tests: slice = slice(None)) -> Array:
        """The mean of one quantity's ln(factor), with shape (draws, tests)."""
        slope = posterior.slope[draws]
        return (
            posterior.mu[draws, None]
            + posterior.site_effects[draws][:, self.site[tests]]
            + slope @ self.slope[tests, : slope.shape[1]].T
            + posterior.defect[draws, None] * self.defect[tests]
        )

    def variances(self, posterior: Posterior, draws: slice, tests: slice = slice(None)) -> Array:
        return posterior.site_scatters[draws][:, self.site[tests]] ** 2 + DEFECT_SPREAD**2 * self.defect[tests]


def observe(quantities: Sequence[str], tests: Sequence[LoadTest]) -> Observations:
    """ln(measured / predicted) of each test, with every loading 1."""
    index = {site: number for number, site in enumerate(dict.fromkeys(test.site for test in tests))}
    direction = np.array([[test.direction == name for name in DIRECTIONS] for test in tests])
    return Observations(
        quantities=tuple(quantities),
        tests=tuple(tests),
        sites=tuple(index),
        value=np.log([test.measured / test.predicted for test in tests]),
        loadings=np.ones((len(quantities), len(tests))),
        bound=np.array([test.bound for test in tests]),
        site=np.array([index[test.site] for test in tests], dtype=np.int64),
        slope=direction * slope_share(quantities[0], np.array([test.slope for test in tests]))[:, None],
        defect=np.array([test.defect for test in tests], dtype=float),
    )
