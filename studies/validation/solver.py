"""The nonlinear solver on random piles of every law: does each sample converge, and is the automatic mesh fine enough?

PYTHONPATH=tests python -m studies.validation.solver
"""

from concurrent.futures import ProcessPoolExecutor
from itertools import repeat

import numpy as np

from beam_cases import MIXES, loads, mesh_errors, random_pile
from pile_models.beam.pushover import load_at_deflection
from pile_models.beam.solve import solve_nonlinear
from pile_models.problem import Outcome

PILES, SAMPLES = 2000, 500
# Each set's numbers, and whether its springs are tabulated.
MESHED = {
    "on which the rules were chosen": (range(40_000), False),
    "new ones": (range(40_000, 60_000), False),
    "on tables": (range(1200), True),
}


def convergence_case(number):
    """Loads from a hundredth to ten times that at 0.1 D, with compression on every other pile."""
    random = np.random.default_rng([1, number])
    pile = random_pile(random, MIXES[number // 2 % len(MIXES)], SAMPLES, spread=0.8)
    axial = number % 2 * 0.01 * pile.rigidity / (pile.height + pile.embedment) ** 2
    tenth = load_at_deflection(pile, loads(1.0), 0.1 * pile.section.width).factor
    return pile, loads(tenth * 10 ** random.uniform(-2, 1, SAMPLES), 0.0, axial)


def main():
    lost = [
        (solve_nonlinear(*convergence_case(number)).outcome == Outcome.NOT_CONVERGED).sum() for number in range(PILES)
    ]
    print(f"Of {PILES * SAMPLES:,} samples, {sum(lost)} did not converge, in the piles {np.flatnonzero(lost)}.")
    for name, (numbers, tabulated) in MESHED.items():
        with ProcessPoolExecutor() as pool:
            errors, low, high = np.array(list(pool.map(mesh_errors, numbers, repeat(tabulated), chunksize=100))).T
        print(f"{len(errors):,} piles, {name}: median {np.median(errors):.3%}, worst {errors.max():.2%}.")
        print(f"Beyond 0.5%: {np.array(numbers)[errors > 0.005]}")
        print(f"Shear: from {low.min():.2%} to {high.max():.2%}, and 99% under {np.quantile(high, 0.99):.2%}.")


if __name__ == "__main__":
    main()
