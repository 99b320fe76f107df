"""The search against trying every candidate, on random projects, with its winner rechecked by plain Monte Carlo.

python -m studies.validation.search --projects 56 --samples 300000
"""

from collections import Counter
from dataclasses import dataclass

import designer
from designer.calibration.loading import load_evidence
from designer.reliability.analysis import analyse
from designer.search.embedment import fault_of
from designer.search.space import search_space
from studies.tables import print_table
from studies.validation.parallel import over_random_projects


@dataclass(frozen=True)
class Verdict:
    project: int
    steps_longer: int | None  # than exhaustive search; None where neither finds a pile
    spare: float | None = None  # the least of Monte Carlo's indices over their targets
    refuted: bool = False  # Monte Carlo's whole interval is below a target


def judge(case, number, samples):
    evidence, space = load_evidence(case.calibration), search_space(case.project)

    def passes(design):
        return not fault_of(design) and analyse(design, evidence, case.site, seed=5000 + number).passed

    # No bisection and no pruning: every section at every length, from the shortest up.
    beyond = len(space.lengths)
    first = next(
        (index for index in range(beyond) if any(passes(space.design(option, index)) for option in space.options)),
        beyond,
    )
    best = designer.optimise(case.project, **case.evidence, seed=number).best
    if best is None:
        return Verdict(number, None if first == beyond else beyond - first)
    limits = analyse(
        best.design, evidence, case.site, method="monte-carlo", samples=samples, seed=9000 + number
    ).limit_states.values()
    spare = min(limit.beta - limit.target for limit in limits)
    return Verdict(number, best.index - first, spare, any(limit.beta_high < limit.target for limit in limits))


def main():
    verdicts = over_random_projects(judge, __doc__, 56, 300_000)
    counts = Counter(verdict.steps_longer for verdict in verdicts)
    rows = [
        ["neither finds a pile" if steps is None else f"{steps:+d}", count] for steps, count in counts.most_common()
    ]
    print_table(["Steps longer than exhaustive search", "Projects"], rows)
    spares = [verdict.spare for verdict in verdicts if verdict.spare is not None]
    print(f"By Monte Carlo, {sum(spare >= 0 for spare in spares)} of {len(spares)} designs meet every target;")
    print(f"the lowest is {min(spares):+.3f} from it; {sum(verdict.refuted for verdict in verdicts)} are surely below.")
    print("More than a step off:", [verdict.project for verdict in verdicts if abs(verdict.steps_longer or 0) > 1])


if __name__ == "__main__":
    main()
