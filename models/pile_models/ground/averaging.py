"""Averages over depth of a property whose correlation is exp(-2 distance / scale) (Vanmarcke)."""

import numpy as np

from pile_models.arrays import Array


def cell_covariance(edges: Array, scale: float) -> Array:
    """Covariance of the means over the cells between `edges`, for unit variance at a point.

    Its diagonal is the variance factor 2 (x - 1 + exp(-x)) / x^2 with x = 2 length / scale.
    """
    x = 2 * np.diff(edges) / scale
    end_weight = -np.expm1(-x) / x
    gap = np.maximum(edges[None, :-1] - edges[1:, None], edges[:-1, None] - edges[None, 1:])
    covariance = np.outer(end_weight, end_weight) * np.exp(-2 * np.maximum(gap, 0) / scale)
    np.fill_diagonal(covariance, 2 * (1 - end_weight) / x)
    return covariance
