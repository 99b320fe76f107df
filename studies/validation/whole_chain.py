"""Draw a true site, test it, calibrate, optimise, and find the design's true probability of failure by quadrature.

Averaged over sites, that probability must meet the target. A few unlucky sites carry most of the average, so the real
chain runs on some sites, and the shortcut of `plan-tests` on those and many more.

python -m studies.validation.whole_chain --repeats 15 --sites 20000
"""

import argparse
import math
from dataclasses import dataclass

import numpy as np
from scipy import stats

from designer import load_project, optimise
from designer.planning.belief import prior_belief
from designer.planning.redesign import Redesign
from pile_models.arrays import Array
from studies.tables import print_table
from studies.validation.refit import PRIORS, pull_test, refit

TARGET, UPLIFT, DIAMETER, SU, LONGEST = 3.0, 8.0, 0.1, 30.0, 60.0
LOAD_MEAN, LOAD_COV, DEFECTIVE = 0.8, 0.35, 0.05
PROOF = math.log(0.8)  # of the proof load over the prediction
PROJECT = {
    "format": 1,
    "pile": {"diameter": f"{DIAMETER} m", "thickness": "4 mm"},
    "ground": {"layers": [{"bottom": f"{LONGEST} m", "soil": "clay", "su": f"{SU} kPa", "unit_weight": "17 kN/m3"}]},
    "loads": {"uplift": f"{UPLIFT} kN"},
    "method": {"axial": "aij-small"},
    "checks": {"only": ["uplift"]},
    "uncertainty": {
        "load": {"dist": "gumbel", "mean": LOAD_MEAN, "cov": LOAD_COV},
        "defect": {"probability": DEFECTIVE, "low": 0.6, "high": 0.8},
    },
    "target": {"ultimate": TARGET},
    "search": {"embedment": {"min": "0.1 m", "max": f"{LONGEST} m", "step": "0.05 m"}},
}


def true_probability(length: Array | float, level: Array, scatter: Array) -> Array:
    """That the Gumbel load exceeds su x pi D L x factor x defect. It uses nothing of the package."""
    scale = LOAD_MEAN * LOAD_COV * math.sqrt(6) / math.pi
    load = stats.gumbel_r(UPLIFT * (LOAD_MEAN - np.euler_gamma * scale), UPLIFT * scale)
    scores, (nodes, shares) = np.linspace(-8, 8, 129), np.polynomial.legendre.leggauss(4)
    weights = stats.norm.pdf(scores) * (scores[1] - scores[0])
    sound = SU * math.pi * DIAMETER * length * np.exp(level + scatter * scores[:, None])
    kinds = [(1.0, 1 - DEFECTIVE), *zip(0.7 + 0.1 * nodes, DEFECTIVE * shares / 2, strict=True)]
    return np.sum([chance * weights @ load.sf(sound * kept) for kept, chance in kinds], axis=0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Row:
    route: str
    tests: int
    lengths: Array
    probabilities: Array


def run(counts: tuple[int, ...], repeats: int, sites: int, seed: int) -> list[Row]:
    """The first two rows have no tests. The real chain runs on the first `repeats` sites."""
    project, rng = load_project(PROJECT), np.random.default_rng(seed)
    mu, between, scatter = (prior.quantile(rng.random(sites)) for prior in (PRIORS.mu, PRIORS.between, PRIORS.within))
    level, scatter = rng.normal(mu, between), PRIORS.site_scatter(scatter, rng.normal(size=sites))
    capacities = rng.normal(level, scatter, (max(counts), sites)).T
    today, belief = optimise(project, seed=seed), prior_belief(PRIORS, "uplift", 0.0)
    redesign = Redesign(today, (), None, "uplift", belief, seed)

    def row(route: str, count: int, found: Array) -> Row:
        lengths, first = np.nan_to_num(found, nan=LONGEST), slice(len(found))
        probabilities = true_probability(lengths, level[first], scatter[first])
        return Row(route=route, tests=count, lengths=lengths, probabilities=probabilities)

    def real(count: int, site: int) -> float:
        calibration = refit([pull_test(value, PROOF, "site") for value in capacities[site, :count]], seed + site)
        design = optimise(project, calibration=calibration, site="site", seed=seed + site).design
        return design.embedment if design else math.nan

    rows = [
        row("Default model factor", 0, np.full(sites, today.assessment.design.embedment)),
        row("Calibration's priors", 0, np.repeat(redesign.shortest(belief.below[None]).embedment, sites)),
    ]
    for count in counts:
        parts = np.array_split(capacities[:, :count], math.ceil(sites / 2000))
        quick = np.concatenate([redesign.shortest(belief.update(part, PROOF).below).embedment for part in parts])
        rows.append(row("Shortcut", count, quick))
        if repeats:
            rows.append(row("Shortcut, the real chain's sites", count, quick[:repeats]))
            rows.append(row("Real chain", count, np.array([real(count, site) for site in range(repeats)])))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=15, help="sites for the real chain")
    parser.add_argument("--sites", type=int, default=20_000, help="sites for the shortcut")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rows = run((3, 10), options.repeats, max(options.sites, options.repeats), options.seed)
    table = [
        [
            row.route,
            row.tests,
            f"{len(row.lengths):,}",
            f"{1e3 * row.probabilities.mean():.2f} ± {1e3 * stats.sem(row.probabilities):.2f}",
            f"{stats.norm.isf(row.probabilities.mean()):.2f}",
            f"{np.mean(row.probabilities > stats.norm.sf(TARGET)):.0%}",
            f"{row.lengths.mean():.2f}",
            f"{1 - row.lengths.mean() / rows[0].lengths[0]:z.0%}",
        ]
        for row in rows
    ]
    headers = ["Design from", "Tests", "Sites", "Mean true pf x 1000", "Its index", "Sites above target pf"]
    print_table([*headers, "Mean length (m)", "Shorter than default"], table)
    print(
        f"The target is an index of {TARGET:g}: pf x 1000 = {1e3 * stats.norm.sf(TARGET):.2f}. ± is a standard error."
    )


if __name__ == "__main__":
    main()
