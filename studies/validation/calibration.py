"""Simulation-based calibration (Talts et al. 2018) of the PyMC model behind `calibrate`.

Parameters are drawn from the priors, tests from the parameters, and the real model is fitted to the tests. If the model
and the sampler are right, the rank of each true value among its posterior draws is uniform.

python -m studies.validation.calibration --repeats 40
"""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from designer.core.errors import ComputationError
from designer.reliability.quantities import DEFECT_SPREAD
from studies.tables import print_table
from studies.validation.refit import PRIORS, pull_test, refit

SITES = {3: 1, 10: 2, 50: 5}  # for each number of tests
PROOF = {"light": 0.0, "heavy": -0.8}  # ln(proof load / predicted)
RANKED = ("Site mean", "Within-site scatter", "Between-site scatter", "Site's 5% point")
_Z05 = stats.norm.ppf(0.05)


@dataclass(frozen=True, kw_only=True)
class Trial:
    ranks: tuple[float, ...]  # of the truth among the draws, from 0 to 1, for each of RANKED
    below: float  # the true share of the site's piles that lie below the predictive's 5% point
    held: float


def trial(count: int, proof: float, rng: np.random.Generator) -> Trial | None:
    """None where `calibrate` would refuse the fit. Every sixth pile is on a slope, and every seventh defective."""
    mu, between, within, slope, defect = (
        float(prior.quantile(rng.random()))
        for prior in (PRIORS.mu, PRIORS.between, PRIORS.within, PRIORS.slope[0], PRIORS.defect)
    )
    levels, tests = rng.normal(mu, between, SITES[count]), []
    scatters = PRIORS.site_scatter(np.array(within), rng.normal(size=len(levels)))
    for number in range(count):
        site, degrees, defective = number % len(levels), 20.0 * (number % 6 == 5), number % 7 == 6
        value = rng.normal(levels[site] + slope * degrees / 30, scatters[site])
        value += defective * rng.normal(defect, DEFECT_SPREAD)
        tests.append(pull_test(value, proof, str(site), degrees, defective))
    try:
        posterior = refit(tests, int(rng.integers(2**20)), draws=1000).posteriors["uplift"]
    except ComputationError:
        return None
    level = posterior.mu + posterior.site_effects[:, 0]
    pairs = (
        (level, levels[0]),
        (posterior.site_scatters[:, 0], scatters[0]),
        (posterior.between, between),
        (level + _Z05 * posterior.site_scatters[:, 0], levels[0] + _Z05 * scatters[0]),
    )
    return Trial(
        ranks=tuple(float(np.mean(draws < truth)) for draws, truth in pairs),
        below=float(stats.norm.cdf(np.log(posterior.predictive(site="0").quantiles()["q05"]), levels[0], scatters[0])),
        held=float(np.mean([not test.failed for test in tests])),
    )


def summary(trials: Sequence[Trial | None]) -> list[str]:
    fitted = [each for each in trials if each]
    below = np.array([each.below for each in fitted])
    return [
        f"{len(fitted)} of {len(trials)}",
        f"{np.mean([each.held for each in fitted]):.0%}",
        *(
            f"{np.mean(abs(ranks - 0.5) < 0.45):.0%} (p = {stats.kstest(ranks, 'uniform').pvalue:.2f})"
            for ranks in np.array([each.ranks for each in fitted]).T
        ),
        f"{below.mean():.1%} ± {stats.sem(below):.1%}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=40, help="fits for each number of tests and censoring")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rng = np.random.default_rng(options.seed)
    cells = {
        (count, name): [trial(count, proof, rng) for _ in range(options.repeats)]
        for count in SITES
        for name, proof in PROOF.items()
    }
    rows = [[*cell, *summary(trials)] for cell, trials in cells.items()]
    rows.append(["all", "both", *summary([each for trials in cells.values() for each in trials])])
    print_table(["Tests", "Censoring", "Fitted", "Held", *RANKED, "Piles below the predicted 5% point"], rows)
    print("Each parameter: how often its 90% interval held the truth, and the Kolmogorov-Smirnov p of uniform ranks.")


if __name__ == "__main__":
    main()
