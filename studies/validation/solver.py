"""The nonlinear solver on random piles of every law: does each sample converge, and is the automatic mesh fine enough?

PYTHONPATH=tests python -m studies.validation.solver
"""

import numpy as np

from beam_cases import loads, random_pile
from pile_models.beam.pushover import load_at_deflection
from pile_models.beam.solve import solve_nonlinear
from pile_models.problem import Outcome
from pile_models.springs import LAWS

PUBLISHED = [name for name in LAWS if name != "table"]
MIXES = [*([name] for name in PUBLISHED), PUBLISHED, PUBLISHED]
PILES, SAMPLES, MESHED = 2000, 500, 3300


def convergence_case(number):
    """Loads from a hundredth to ten times that at 0.1 D, with compression on every other pile."""
    random = np.random.default_rng([1, number])
    pile = random_pile(random, MIXES[number // 2 % len(MIXES)], SAMPLES, spread=0.8)
    axial = number % 2 * 0.01 * pile.rigidity / (pile.height + pile.embedment) ** 2
    tenth = load_at_deflection(pile, loads(1.0), 0.1 * pile.section.width).factor
    return pile, loads(tenth * 10 ** random.uniform(-2, 1, SAMPLES), 0.0, axial)


def mesh_error(number):
    """The worst of deflection and moment, against elements six times finer, up to 0.1 D or 80% of collapse."""
    pile = random_pile(np.random.default_rng([2, number]), MIXES[number % len(MIXES)], 1)
    forces = load_at_deflection(pile, loads(1.0), 0.1 * pile.section.width).factor * np.array([0.1, 0.5, 0.8, 0.98])
    forces = forces[(forces > 0) & (solve_nonlinear(pile, loads(forces / 0.8)).outcome == Outcome.SOLVED)]
    if not len(forces):
        return np.nan
    own, fine = (solve_nonlinear(pile, loads(forces), refinement=refinement) for refinement in (1, 6))
    return max(
        np.abs(getattr(own, name) / getattr(fine, name) - 1).max() for name in ("ground_deflection", "max_moment")
    )


def main():
    lost = [
        (solve_nonlinear(*convergence_case(number)).outcome == Outcome.NOT_CONVERGED).sum() for number in range(PILES)
    ]
    print(f"Of {PILES * SAMPLES:,} samples, {sum(lost)} did not converge, in the piles {np.flatnonzero(lost)}.")
    errors = np.array([mesh_error(number) for number in range(MESHED)])
    print(f"Of {np.isfinite(errors).sum()} meshes: median {np.nanmedian(errors):.2%}, worst {np.nanmax(errors):.2%}.")
    print(f"Beyond 0.5%: {np.flatnonzero(errors > 0.005)}")


if __name__ == "__main__":
    main()
