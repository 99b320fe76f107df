"""Do the sampling intervals hold the exact index where the limit surface curves towards the origin?

python -m studies.validation.concave
"""

import numpy as np
from scipy import integrate, stats

from designer.reliability.methods import importance_sampling
from designer.reliability.problem import Branch
from studies.tables import print_table

RUNS = 100


class Bowl:
    """Fails where slope x + curvature (y1^2 + ... + yk^2) is above `distance`."""

    def __init__(self, distance, curvature, curved, dimension=12, slope=1.0):
        self.distance, self.curvature, self.curved, self.slope = distance, curvature, curved, slope
        self.dimension, self.evaluations = dimension, 0

    def margins(self, checks, u):
        self.evaluations += len(u)
        return (self.distance - self.slope * u[:, 1] - self.curvature * (u[:, 2 : 2 + self.curved] ** 2).sum(axis=1))[
            None
        ]

    def branches(self, check):
        return [Branch(margin=lambda u: self.margins([check], u)[0])]

    def exact(self):
        def failing(x):
            return stats.norm.pdf(x) * stats.chi2.sf((self.distance - self.slope * x) / self.curvature, self.curved)

        return stats.norm.isf(integrate.quad(failing, -9, 12, points=[0, min(self.distance, 9)], limit=200)[0])


SURFACES = {
    "Gentle parabola": Bowl(3.5, 0.08, 1),
    "Parabola as round as a circle about the origin": Bowl(3.5, 0.14, 1),
    "Saddle, 4 variables": Bowl(5, 0.3, 1, dimension=4),
    "Saddle, 12 variables": Bowl(5, 0.3, 1),
    "Curved in 4 directions": Bowl(4, 0.1, 4),
    "Curved in 10 directions": Bowl(5, 0.1, 10),
    "Sphere": Bowl(22, 1, 3, dimension=5, slope=0.0),
}


def covered(surface, runs):
    exact = surface.exact()
    found = (
        importance_sampling(surface, {"g": -9.0}, np.random.default_rng(seed))["g"].estimate for seed in range(runs)
    )
    return sum(estimate.beta_low <= exact <= estimate.beta_high for estimate in found)


if __name__ == "__main__":
    print_table(
        ["Surface", f"Of {RUNS} intervals, held"], [[name, covered(each, RUNS)] for name, each in SURFACES.items()]
    )
