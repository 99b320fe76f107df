"""The posterior predictive of a factor: a mixture, over posterior draws, of lognormal distributions."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from pile_models.arrays import Array
from pile_models.messages import text

_REACH = 8.5  # in standard normal units
_POINTS = 121


@dataclass(frozen=True, kw_only=True, eq=False)
class Predictive:
    """ln(factor) is normal with `means[k]` and `sds[k]` for draw k. Draws count equally unless `weights` are given."""

    means: Array
    sds: Array
    weights: Array | None = None

    @cached_property
    def _shares(self) -> Array:
        weights = np.ones(len(self.means)) if self.weights is None else self.weights
        return weights / weights.sum()

    def _scores(self, logs: Array) -> Array:
        """The standard normal value of each ln(factor), each from its nearer tail so that no digit is lost."""
        side = np.where(logs < self._shares @ self.means, 1.0, -1.0)
        return side * ndtri(ndtr((logs[:, None] - self.means) / self.sds * side[:, None]) @ self._shares)

    @cached_property
    def _curve(self) -> tuple[Array, Array, Array]:
        """Standard normal values, ln(factor) at each, and its slope."""
        centre = self._shares @ self.means
        scale = (self._shares @ self.sds**-1) ** -1
        ends = np.array([np.min(self.means - _REACH * self.sds), np.max(self.means + _REACH * self.sds)])
        first, last = np.arcsinh((ends - centre) / scale)
        logs = centre + scale * np.sinh(np.linspace(first, last, _POINTS))
        scores = self._scores(logs)
        # A gap between components, or a tail beyond the smallest double, gives no new point.
        usable = np.isfinite(scores) & (np.diff(np.nan_to_num(scores), prepend=-np.inf) > 1e-9)
        scores, logs = scores[usable], logs[usable]
        # Fritsch and Butland's weighted harmonic mean of the chords, which keeps the cubic rising.
        gaps = np.diff(scores)
        chords, before, after = np.diff(logs) / gaps, 2 * gaps[1:] + gaps[:-1], gaps[1:] + 2 * gaps[:-1]
        return (
            scores,
            logs,
            np.r_[chords[0], (before + after) / (before / chords[:-1] + after / chords[1:]), chords[-1]],
        )

    @cached_property
    def _cubics(self) -> Array:
        """Where each piece starts, and its coefficients. The first and last are straight."""
        scores, logs, slopes = self._curve
        gaps, chords = np.diff(scores), np.diff(logs) / np.diff(scores)
        start, end = slopes[:-1], slopes[1:]
        inside = [
            scores[:-1],
            logs[:-1],
            start,
            (3 * chords - 2 * start - end) / gaps,
            (start + end - 2 * chords) / gaps**2,
        ]
        first, last = ([scores[index], logs[index], self.sds.max(), 0, 0] for index in (0, -1))
        return np.column_stack([first, np.array(inside), last])

    def from_normal(self, u: Array) -> Array:
        """The quantile function, by standard normal value. It is tabulated to |u| = 8.5 and straight in ln beyond."""
        start, c0, c1, c2, c3 = self._cubics.take(self._curve[0].searchsorted(u, side="right"), axis=1)
        t = u - start
        return np.exp(c0 + t * (c1 + t * (c2 + t * c3)))

    def quantiles(self) -> dict[str, float]:
        median, low, high = self.from_normal(ndtri(np.array([0.5, 0.05, 0.95])))
        return {"median": float(median), "q05": float(low), "q95": float(high)}

    def draws_behind(self, u: float) -> float:
        """The effective number of draws that make up the probability below the quantile at `u`."""
        parts = self._shares * ndtr((np.log(self.from_normal(np.array(u))) - self.means) / self.sds)
        return float(parts.sum() ** 2 / (parts**2).sum())

    def describe(self) -> str:
        return text("posterior predictive, median {median:.3g}, 5% {q05:.3g}, 95% {q95:.3g}", **self.quantiles())
