"""Ground that varies with depth: a random multiplier on each layer's N or strength."""

import math
from dataclasses import replace

import numpy as np

from designer.assembly.design import Design
from designer.assembly.ground import layer_number, split
from designer.assembly.state import SoilPart
from designer.core.distributions import Parametric
from pile_models.arrays import Array, Samples
from pile_models.ground.averaging import cell_covariance
from pile_models.ground.strata import Stratum

USUAL_SOIL_COV = 0.3  # of N, and so what the scatter of load tests is taken to hold already


class SoilField:
    """The mean of the multiplier over each of a few cells, with the variance and correlation of such means.

    The cells are thinnest at the surface, which holds the pile sideways, and at the tip, which bears on little ground.
    """

    def __init__(self, design: Design, distribution: Parametric, scale: float | None) -> None:
        depth, ground = design.strata[-1].bottom, design.project.ground
        if scale is None:
            edges, covariance = np.array([0.0, depth]), np.ones((1, 1))
        else:
            count = 6 if depth <= 5 * scale else 10 if depth <= 12 * scale else 16
            edges = depth * (1 - np.cos(np.linspace(0, math.pi, count + 1))) / 2
            covariance = cell_covariance(edges, scale)
        deviation = np.sqrt(np.diag(covariance))
        self.size = len(deviation)
        self._mixing = np.linalg.cholesky(covariance / np.outer(deviation, deviation) + 1e-10 * np.eye(self.size))
        self._parts: list[tuple[Stratum, int, Parametric, Parametric]] = []
        for part in (part for stratum in design.strata for part in split(stratum, edges)):
            cell = int(np.searchsorted(edges, (part.top + part.bottom) / 2)) - 1
            own = ground.layers[layer_number(ground, part) - 1].n_cov
            cov = distribution.cov if own is None else own
            covs = (cov, math.sqrt(max(cov**2 - USUAL_SOIL_COV**2, 0)))
            whole, excess = (replace(distribution, cov=value * float(deviation[cell])) for value in covs)
            self._parts.append((part, cell, whole, excess))

    def draw(self, u: Array) -> list[SoilPart]:
        """Each part of the ground with its multipliers, from independent standard normals (samples, size)."""
        correlated = self._mixing @ u.T
        return [
            SoilPart(part, _drawn(whole, correlated[cell]), _drawn(excess, correlated[cell]))
            for part, cell, whole, excess in self._parts
        ]


def _drawn(law: Parametric, u: Array) -> Samples:
    return np.maximum(law.from_normal(u), 0) if law.cov else law.mean
