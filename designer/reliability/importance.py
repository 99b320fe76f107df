"""Importance sampling from a mixture of normal distributions around the design points.

The samples are stratified, two to a stratum, over the components and along each one's axis. That takes away the scatter
of the weights across a flat limit surface, and the differences within the pairs give the variance that is left.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from designer.reliability.estimate import Estimate, from_rare_event
from designer.reliability.problem import WHOLE, Band, Problem
from pile_models.arrays import Array

METHOD = "importance-sampling"
# Shares of samples that guard against a wrong centre: from wider normals, and from the true distribution.
_WIDE_SHARE, _WIDE_SPREAD, _PLAIN_SHARE = 0.15, 1.35, 0.05
# Where a centre is known to lie on the limit surface, this share is drawn close to its tangent plane.
_CLOSE_SHARE, _CLOSE_SPREAD = 0.45, 0.33
_LEAST_COV = 0.004  # across a plane, too few pairs differ to measure the variance


@dataclass(frozen=True, kw_only=True)
class Component:
    centre: Array
    share: float
    band: Band = WHOLE
    spread: float = 1.0
    thickness: float = 1.0  # its spread along the axis, over that across it
    on_surface: bool = False


class Proposal:
    def __init__(self, components: Sequence[Component]) -> None:
        self._centres, self._shares, self._spreads, self._thicknesses, self._bands = (
            np.array([getattr(component, name) for component in components])
            for name in ("centre", "share", "spread", "thickness", "band")
        )
        self._centres[:, 0] = 0.0
        self._distances = np.linalg.norm(self._centres, axis=1)
        self._axes = self._centres / np.maximum(self._distances, 1e-300)[:, None]

    @classmethod
    def around(cls, centres: Sequence[Component], dimension: int) -> "Proposal":
        """Samples mostly near `centres`, in proportion to their shares."""
        total = sum(centre.share for centre in centres)
        components = [Component(centre=np.zeros(dimension), share=_PLAIN_SHARE if centres else 1.0)]
        for centre in centres:
            share, close = centre.share / total, _CLOSE_SHARE * centre.on_surface
            components.append(replace(centre, share=share * (1 - _PLAIN_SHARE - _WIDE_SHARE - close)))
            components.append(replace(centre, share=share * _WIDE_SHARE, spread=_WIDE_SPREAD))
            if close:
                components.append(replace(centre, share=share * close, thickness=_CLOSE_SPREAD))
        return cls(components)

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        levels, within = rng.random((2, count))
        if count % 2 == 0:
            levels = (np.arange(count) // 2 + levels) * (2 / count)
        starts = np.cumsum(self._shares) - self._shares
        chosen = np.searchsorted(starts, levels, side="right") - 1
        along = _normal((levels - starts[chosen]) / self._shares[chosen]) * self._thicknesses[chosen]
        u, axes = rng.standard_normal((self._axes.shape[1], count)), self._axes.T[:, chosen]
        u += (along - np.einsum("ij,ij->j", u, axes)) * axes
        u = u * self._spreads[chosen] + axes * self._distances[chosen]
        low, high = self._bands[chosen].T
        u[0] = _normal(low + (high - low) * within)
        return u.T

    def density_ratio(self, u: Array) -> Array:
        """Its density over the true one."""
        distances, spreads, thin = self._distances, self._spreads, self._thicknesses != 1
        across, on_axis = 0.5 / spreads**2, 0.5 / (spreads * self._thicknesses) ** 2
        # The exponent of each normal over that of the true one is linear in u and |u|^2, but for a thin one's axis.
        constant = -on_axis * distances**2 - np.log(spreads ** (u.shape[1] - 1) * self._thicknesses)
        # Single precision leaves 1e-5 of each weight in doubt, and halves the time.
        terms = np.empty((u.shape[1] + 1, len(u)), dtype=np.float32)
        terms[:-2], terms[-2], terms[-1] = u.T[1:], np.einsum("ij,ij->i", u[:, 1:], u[:, 1:]), 1.0
        factors = np.column_stack([2 * on_axis[:, None] * self._centres[:, 1:], 0.5 - across, constant])
        ratios = factors.astype(np.float32) @ terms
        along = (np.sqrt(on_axis - across)[thin, None] * self._axes[thin, 1:]).astype(np.float32) @ terms[:-2]
        ratios[thin] -= along * along
        np.exp(np.clip(ratios, -70, 80, out=ratios), out=ratios)
        level, total = ndtr(u[:, 0]), np.zeros(len(u))
        for low, high in sorted(set(map(tuple, self._bands.tolist()))):
            shares = self._shares * (self._bands == (low, high)).all(axis=1) / (high - low)
            total += shares.astype(np.float32) @ ratios * ((low <= level) & (level <= high))
        return total


def _normal(levels: Array) -> Array:
    return ndtri(np.clip(levels, 1e-300, 1 - 1e-16))


@dataclass(frozen=True, kw_only=True)
class Tally:
    """What weighted samples say of one event."""

    survival: bool  # the rarer outcome is survival
    probability: float  # of the rarer outcome
    cov: float
    points: Array  # the samples of that outcome
    shares: Array  # of the probability, that each of them carries
    unknown: float  # the share of the probability of failure that comes from samples with no answer

    @property
    def estimate(self) -> Estimate | None:
        """None if the rarer outcome never happened."""
        return from_rare_event(self.probability, self.cov, METHOD, survival=self.survival) if self.probability else None

    @property
    def effective(self) -> float:
        """The number of equally weighted samples that they are worth."""
        return float(1 / (self.shares @ self.shares)) if self.probability else 0.0

    @property
    def centre(self) -> Array:
        return self.shares @ self.points

    @property
    def likeliest(self) -> Array:
        return self.points[np.argmin(np.einsum("ij,ij->i", self.points, self.points))]

    def resampled(self, count: int) -> Array:
        """Points of equal weight, spread evenly over the probability."""
        return self.points[np.searchsorted(np.cumsum(self.shares)[:-1], (np.arange(count) + 0.5) / count)]


class Pool:
    """The samples of one check."""

    def __init__(self, problem: Problem, check: str, proposal: Proposal) -> None:
        self.problem, self.check, self.proposal = problem, check, proposal
        self._u, self._margins, self._weights = np.empty((0, problem.dimension)), np.empty(0), np.empty(0)

    def __len__(self) -> int:
        return len(self._u)

    def add(self, count: int, rng: np.random.Generator) -> Tally:
        u = self.proposal.sample(count - count % 2, rng)
        self._u = np.concatenate([self._u, u]) if len(self) else u
        self._margins = np.concatenate([self._margins, self.problem.margins([self.check], u)[0]])
        self._weights = np.concatenate([self._weights, 1 / self.proposal.density_ratio(u)])
        return self._tally()

    def _tally(self) -> Tally:
        """A sample with no answer counts as failed."""
        weights, failed = self._weights / len(self), ~(self._margins >= 0)
        survival = bool(weights @ failed > weights @ ~failed)
        rare = weights * (failed != survival)
        shares = rare / (float(rare.sum()) or 1.0)
        return Tally(
            survival=survival,
            probability=float(rare.sum()),
            cov=math.hypot(np.linalg.norm(shares[::2] - shares[1::2]), _LEAST_COV),
            points=self._u[rare > 0],
            shares=shares[rare > 0],
            unknown=float(weights @ np.isnan(self._margins)) / max(float(weights @ failed), 1e-300),
        )
