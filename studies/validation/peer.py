"""OpenTURNS beside the default method, on the same limit states of random projects. Needs `pip install openturns`.

python -m studies.validation.peer --projects 32 --samples 500000
"""

import numpy as np
import openturns as ot
from scipy.special import ndtri

from designer.assembly.design import Design
from designer.calibration.loading import load_evidence
from designer.checks.registry import active_checks
from designer.reliability.choosing import Chooser
from designer.reliability.methods import BUDGET, importance_sampling, monte_carlo
from designer.reliability.random_pile import RandomPile
from studies.tables import print_table
from studies.validation.parallel import over_random_projects

FEWEST_FAILURES = 200


def by_openturns(pile, check, seed):
    """The index and the evaluations of its FORM, of importance sampling from that point, and of subset simulation."""
    ot.Log.Show(ot.Log.NONE)
    ot.RandomGenerator.SetSeed(seed)
    margin = ot.PythonFunction(pile.dimension, 1, func_sample=lambda u: pile.margins([check], np.array(u)).T)
    margin.setGradient(ot.NonCenteredFiniteDifferenceGradient(2e-3, margin.getEvaluation()))
    event = ot.ThresholdEvent(
        ot.CompositeRandomVector(margin, ot.RandomVector(ot.Normal(pile.dimension))), ot.Less(), 0
    )

    def simulate(algorithm, blocks):
        algorithm.setBlockSize(500)
        algorithm.setMaximumOuterSampling(blocks)
        algorithm.run()
        return -ndtri(algorithm.getResult().getProbabilityEstimate())

    found, start = {}, pile.evaluations
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint([0.0] * pile.dimension)
    for tolerance in ("Absolute", "Relative", "Residual", "Constraint"):
        getattr(solver, f"setMaximum{tolerance}Error")(1e-2)
    try:
        form = ot.FORM(solver, event)
        form.run()
        found["OpenTURNS FORM"] = form.getResult().getGeneralisedReliabilityIndex(), pile.evaluations - start
        sampling = ot.PostAnalyticalImportanceSampling(form.getResult())
        sampling.setMaximumCoefficientOfVariation(0.027)  # the same aim: 0.017 on an index of 3
        found["OpenTURNS importance sampling"] = simulate(sampling, BUDGET // 500), pile.evaluations - start
    except (RuntimeError, TypeError):
        pass  # counted as giving no answer
    start = pile.evaluations
    found["OpenTURNS subset simulation"] = simulate(ot.SubsetSampling(event), 10), pile.evaluations - start
    return found


def compare(case, number, samples):
    """On the rarest failure that plain Monte Carlo can still measure."""
    design, rng = Design.of(case.project), np.random.default_rng(number)
    checks = active_checks(design)
    pile = RandomPile(
        design, Chooser(case.project, load_evidence(case.calibration), case.site).variables(design, checks), checks
    )
    plain = monte_carlo(pile, list(pile.checks), rng, samples)
    measurable = [name for name in pile.checks if FEWEST_FAILURES <= plain[name].estimate.pf * samples < samples / 2]
    if not measurable:
        return None
    check = max(measurable, key=lambda name: plain[name].estimate.beta)
    start = pile.evaluations
    found = {
        "pile-designer": (importance_sampling(pile, {check: -9.0}, rng)[check].estimate.beta, pile.evaluations - start)
    }
    found |= by_openturns(pile, check, number)
    return {method: (beta - plain[check].estimate.beta, evaluations) for method, (beta, evaluations) in found.items()}


def main():
    results = [result for result in over_random_projects(compare, __doc__, 32, 500_000) if result]
    rows = []
    for method in dict.fromkeys(method for result in results for method in result):
        errors, evaluations = np.array([result[method] for result in results if method in result]).T
        figures = (f"{np.sqrt(np.mean(errors**2)):.3f}", f"{errors.max():+.3f}", f"{np.median(evaluations):,.0f}")
        rows.append([method, f"{len(errors)} of {len(results)}", *figures])
    print(f"OpenTURNS {ot.__version__}\n")
    print_table(["Method", "Answers", "RMS difference from Monte Carlo", "Most above", "Median evaluations"], rows)


if __name__ == "__main__":
    main()
