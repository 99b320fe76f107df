"""The probability that a pile misses one check, for any distribution of its model factor, from one set of samples.

Each sample of the other uncertainties has a critical factor, below which the pile fails. The probability of failure is
the mean chance that the factor is below it.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from designer.assembly.design import Design
from designer.checks.limit_state import LimitState
from designer.core.distributions import Parametric
from designer.reliability.analysis import target_of
from designer.reliability.form import first_order_index
from designer.reliability.guidance import centres_of, design_points
from designer.reliability.importance import Proposal
from designer.reliability.random_pile import RandomPile
from designer.reliability.variables import Variables
from pile_models.arrays import Array

_SAMPLES = 8000
# The factor that the design points are found with: about as uncertain as at a tested site.
_GUIDE_COV = 0.2
_GUIDE_SD = float(np.sqrt(np.log1p(_GUIDE_COV**2)))
# The less is known of the factor, the nearer to their medians the other variables are at failure.
_RAY = (0.6, 0.9, 1.1)
_TOLERANCE, _MOST_STEPS = 0.002, 30


@dataclass(frozen=True, kw_only=True, eq=False)
class Fragility:
    """Sample weights, gathered by critical factor onto the grid of ln(factor). The last entry always fails."""

    weights: Array
    squares: Array  # of the weights, gathered likewise

    def index(self, below: Array) -> Array:
        """The reliability index for each row of chances that the factor is below the grid's values."""
        return -ndtri(np.clip(below @ self.weights[:-1] + self.weights[-1], 1e-15, 1 - 1e-3))

    def index_error(self, below: Array) -> Array:
        """The standard error of `index`."""
        index, probability = self.index(below), below @ self.weights[:-1] + self.weights[-1]
        variance = below**2 @ self.squares[:-1] + self.squares[-1] - probability**2 / _SAMPLES
        return np.sqrt(2 * np.pi * np.maximum(variance, 0)) * np.exp(index**2 / 2)


class Fragilities:
    """Of one check, at one length after another."""

    def __init__(self, limit: LimitState, variables: Variables, factor: str, log_factors: Array, seed: int) -> None:
        self.limit, self.variables, self.factor, self.grid, self.seed = limit, variables, factor, log_factors, seed
        self._median = float(np.median(log_factors))  # of ln(factor), such that the last pile just met its target

    def _pile(self, design: Design) -> RandomPile:
        law = Parametric(dist="lognormal", mean=float(np.exp(self._median + _GUIDE_SD**2 / 2)), cov=_GUIDE_COV)
        uncertainties = dict(self.variables.uncertainties)
        uncertainties[self.factor] = replace(uncertainties[self.factor], distribution=law)
        return RandomPile(design, replace(self.variables, uncertainties=uncertainties), [self.limit])

    def _proposal(self, design: Design) -> tuple[RandomPile, Proposal]:
        """Aimed at the factors with which this pile just meets its target, as those decide its length."""
        for remaining in reversed(range(5)):
            pile = self._pile(design)
            points = design_points(pile, self.limit.name)
            index = min(first_order_index(points), 8)
            shortfall = target_of(self.limit, design) - max(index, -3)
            median = float(np.clip(self._median + 0.5 * shortfall, self.grid[0], self.grid[-1]))
            if abs(median - self._median) < 0.15 or not remaining:
                break
            self._median = median
        others = np.array(pile.columns) != self.factor
        centres = [replace(at, centre=at.centre * others * scale) for at in centres_of(points) for scale in _RAY]
        return pile, Proposal.around(centres, pile.dimension)

    def _critical(self, pile: RandomPile, u: Array) -> Array:
        """ln(factor) at which each sample just fails; infinite if that is off the grid."""
        column = pile.columns.index(self.factor)

        def excess(rows: NDArray[np.intp], logs: Array | float) -> Array:
            """Nearly utilisation^2 - 1, which for most checks is straight in factor^-2. No answer counts as failure."""
            points = u[rows]
            points[:, column] = (logs - self._median) / _GUIDE_SD
            return np.expm1(-2 * np.nan_to_num(pile.margins([self.limit.name], points)[0], nan=-20.0))

        rows = np.arange(len(u))
        at_low, at_high = excess(rows, self.grid[0]), excess(rows, self.grid[-1])
        critical, rows = np.where(at_high > 0, np.inf, -np.inf), rows[(at_low > 0) & (at_high <= 0)]
        low, high = np.full(len(u), self.grid[0]), np.full(len(u), self.grid[-1])
        for step in range(_MOST_STEPS):
            if not len(rows):
                break
            share = at_high[rows] / (at_high[rows] - at_low[rows])
            secant = -np.log(share * np.exp(-2 * low[rows]) + (1 - share) * np.exp(-2 * high[rows])) / 2
            critical[rows] = guess = (low[rows] + high[rows]) / 2 if step and step % 2 == 0 else secant
            value = excess(rows, guess)
            for end, at_end, side in ((low, at_low, value > 0), (high, at_high, value <= 0)):
                end[rows[side]], at_end[rows[side]] = guess[side], value[side]
            rows = rows[(np.abs(value) > _TOLERANCE) & (high[rows] - low[rows] > _TOLERANCE)]
        return critical

    def of(self, design: Design) -> Fragility:
        pile, proposal = self._proposal(design)
        u = proposal.sample(_SAMPLES, np.random.default_rng([self.seed, 2]))
        weights, critical = 1 / (_SAMPLES * proposal.density_ratio(u)), self._critical(pile, u)
        size = len(self.grid)
        place = np.where(critical == np.inf, size, np.interp(critical, self.grid, np.arange(size)))
        cell, rest = place.astype(int), place % 1

        def gathered(values: Array) -> Array:
            shares = np.bincount(cell, values * (1 - rest), size + 2) + np.bincount(cell + 1, values * rest, size + 2)
            return shares[:-1].astype(float)

        return Fragility(weights=gathered(weights), squares=gathered(weights**2))
