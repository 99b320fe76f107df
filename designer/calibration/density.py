"""The log density of the site levels and the tests, with its gradient, as one compiled function.

Built from PyTensor's own operations, the same density takes over a minute to compile. The likelihood's derivatives are
written out; those of the change of variables come from complex steps, which are exact to rounding.
"""

import math

import numpy as np
from numba import njit
from numba.extending import register_jitable
from numpy.typing import NDArray

from designer.calibration.geometry import overall_mean, site_level, site_scatter
from designer.reliability.quantities import DEFECT_SPREAD
from pile_models.arrays import Array
from pile_models.compiling import announced

_STEP = 1e-30
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


@register_jitable
def _held(score: float) -> tuple[float, float]:
    """ln Phi(score) and its derivative. Far down, where erfc underflows, by the asymptotic series."""
    log_pdf = -score * score / 2 - _LOG_ROOT_TWO_PI
    if score < -30:
        ratio = -score / (1 - 1 / score**2 + 3 / score**4)
        return log_pdf - math.log(ratio), ratio
    log_cdf = math.log(math.erfc(-score / math.sqrt(2)) / 2)
    return log_cdf, math.exp(log_pdf - log_cdf)


@register_jitable
def _stepped(value: float, chosen: bool) -> complex:
    return complex(value, _STEP if chosen else 0.0)


@register_jitable
def _mixture(value: complex, parts: Array) -> complex:
    """The log density of two normal distributions, given by rows of chances, means and standard deviations."""
    near, far = (value - parts[1, 0]) / parts[2, 0], (value - parts[1, 1]) / parts[2, 1]
    first = math.log(parts[0, 0] / parts[2, 0]) - near * near / 2
    if parts[0, 1] == 0:
        return first
    second = math.log(parts[0, 1] / parts[2, 1]) - far * far / 2
    larger = max(first.real, second.real)
    return larger + np.log(np.exp(first - larger) + np.exp(second - larger))


@announced
@njit(error_model="numpy")
def log_density(
    between: Array,
    within: Array,
    effects: Array,
    mu_score: Array,
    level_score: Array,
    scatter_score: Array,
    value: Array,
    bound: Array,
    site: NDArray[np.int64],
    design: Array,
    loadings: Array,
    overall_guide: Array,
    mu_parts: Array,
    scatter_guide: Array,
    site_guide: Array,
    site_target: Array,
    site_design: Array,
) -> tuple[Array, Array, Array, Array, Array, Array, Array]:
    """The density, up to a constant, and its gradient by each of the first six arguments."""
    (sites, count), columns = site_target.shape, len(effects)
    d_between, d_within, d_mu_score, mu = np.zeros(count), np.zeros(count), np.zeros(count), np.zeros(count)
    d_effects, d_level_score = np.zeros(effects.shape), np.zeros(level_score.shape)
    level, d_level, target = np.zeros((sites, count)), np.zeros((sites, count)), np.zeros((sites, count))
    scatter, d_scatter, d_scatter_score = (
        np.zeros((sites, count)),
        np.zeros((sites, count)),
        np.zeros(level_score.shape),
    )
    total = 0.0

    for q in range(count):
        mu[q] = overall_mean(mu_score[q], between[q], within[q], overall_guide[:, q])[0]
        for j in range(sites):
            target[j, q] = site_target[j, q]
            for k in range(columns):
                target[j, q] -= site_design[j, k] * effects[k, q]
            scatter[j, q] = site_scatter(scatter_score[j, q], within[q], scatter_guide[:, j, q])[0]
            level[j, q] = site_level(
                level_score[j, q], mu[q], between[q], scatter[j, q], target[j, q], site_guide[:, j, q]
            )[0]

    for i in range(len(value)):
        excess, variance = -value[i], 0.0
        for q in range(count):
            excess += loadings[q, i] * level[site[i], q]
            for k in range(columns):
                excess += loadings[q, i] * design[i, k] * effects[k, q]
            variance += loadings[q, i] ** 2 * (scatter[site[i], q] ** 2 + DEFECT_SPREAD**2 * design[i, columns - 1])
        sd = math.sqrt(variance)
        score = excess / sd
        if bound[i]:
            term, d_score = _held(score)
            d_log_sd = -d_score * score
        else:
            term, d_score, d_log_sd = -score * score / 2 - math.log(sd), -score, score * score - 1
        total += term
        for q in range(count):
            d_level[site[i], q] += d_score / sd * loadings[q, i]
            d_scatter[site[i], q] += d_log_sd * loadings[q, i] ** 2 * scatter[site[i], q] / variance
            for k in range(columns):
                d_effects[k, q] += d_score / sd * loadings[q, i] * design[i, k]

    partials = np.zeros(5)
    for q in range(count):
        d_mu = 0.0
        for j in range(sites):
            for n in range(5):
                centre, spread = _stepped(mu[q], n == 1), _stepped(between[q], n == 2)
                moved, jacobian = site_level(
                    _stepped(level_score[j, q], n == 0), centre, spread, _stepped(scatter[j, q], n == 3),
                    _stepped(target[j, q], n == 4), site_guide[:, j, q],
                )  # fmt: skip
                away = (moved - centre) / spread
                own = np.log(jacobian / spread) - away * away / 2
                partials[n] = (own.imag + d_level[j, q] * moved.imag) / _STEP
            total += own.real
            d_level_score[j, q] = partials[0]
            d_mu += partials[1]
            d_between[q] += partials[2]
            d_scatter[j, q] += partials[3]
            for k in range(columns):
                d_effects[k, q] -= partials[4] * site_design[j, k]
            for n in range(2):
                moved, away = site_scatter(
                    _stepped(scatter_score[j, q], n == 0), _stepped(within[q], n == 1), scatter_guide[:, j, q]
                )
                own = -away * away / 2
                partials[n] = (own.imag + d_scatter[j, q] * moved.imag) / _STEP
            total += own.real
            d_scatter_score[j, q] = partials[0]
            d_within[q] += partials[1]
        for n in range(3):
            moved, jacobian = overall_mean(
                _stepped(mu_score[q], n == 0), _stepped(between[q], n == 1), _stepped(within[q], n == 2),
                overall_guide[:, q],
            )  # fmt: skip
            own = np.log(jacobian) + _mixture(moved, mu_parts[q])
            partials[n] = (own.imag + d_mu * moved.imag) / _STEP
        total += own.real
        d_mu_score[q] = partials[0]
        d_between[q] += partials[1]
        d_within[q] += partials[2]
    return np.array(total), d_between, d_within, d_effects, d_mu_score, d_level_score, d_scatter_score
