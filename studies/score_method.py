"""Score design methods against your own load tests.

python -m studies.score_method tests.csv project.toml --axial aij-small api cpt --lateral aij cpt-sand
"""

import argparse
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from designer import DesignerError, load_project
from designer.assembly.kinds import AXIAL_MODES
from designer.calibration.load_tests import LoadTest, read_load_tests
from designer.calibration.mechanics import predict
from designer.project.project import Project
from designer.reliability.priors import untested
from studies.tables import print_table

HEADERS = ["Mode", "Method", "Failed", "Sites", "Mean", "COV", "Between", "Within", "Below the default's 5% point"]


def scatters(tests: Sequence[LoadTest]) -> tuple[float, float]:
    """The standard deviations of ln(measured / predicted) between and within sites, by analysis of variance."""
    by_site = defaultdict(list)
    for test in tests:
        by_site[test.site].append(math.log(test.measured / test.predicted))
    sites, counts = [np.array(logs) for logs in by_site.values()], np.array(list(map(len, by_site.values())))
    freedom = len(tests) - len(sites)
    within = sum(((logs - logs.mean()) ** 2).sum() for logs in sites) / freedom if freedom else math.nan
    if len(sites) < 2:
        return math.nan, math.sqrt(within)
    between = np.var([logs.mean() for logs in sites], ddof=1) - np.nan_to_num(within) * np.mean(1 / counts)
    return math.sqrt(max(between, 0)), math.sqrt(within)


def _below_default(project: Project, test: LoadTest) -> bool:
    (predicted,), beliefs, _ = predict(project, [test])
    return bool(predicted.measured / predicted.predicted < untested(beliefs[test.mode]).from_normal(np.array(-1.645)))


def score(project: Project, tests: Sequence[LoadTest]) -> list[object]:
    """Of failed tests in one mode."""
    predicted = predict(project, tests)[0]
    ratios = np.array([test.measured / test.predicted for test in predicted])
    cov = ratios.std(ddof=1) / ratios.mean() if len(ratios) > 1 else math.nan
    figures = ("-" if math.isnan(value) else f"{value:.2f}" for value in (ratios.mean(), cov, *scatters(predicted)))
    # A load at a deflection depends on two factors together, and has no default of its own.
    below = "-" if tests[0].mode == "lateral" else sum(_below_default(project, test) for test in tests)
    return [len(tests), len({test.site for test in tests}), *figures, below]


def scores(
    project: Project, tests: Sequence[LoadTest], axial: Sequence[str], lateral: Sequence[str]
) -> Iterator[list[object]]:
    for mode in dict.fromkeys(test.mode for test in tests):
        key, methods = ("axial", axial) if mode in AXIAL_MODES else ("lateral", lateral)
        for method in methods or [getattr(project.method, key)]:
            try:
                changed = project.changed({f"method.{key}": method})
                yield [mode, method, *score(changed, [test for test in tests if test.mode == mode])]
            except DesignerError as error:
                yield [mode, method, *["-"] * (len(HEADERS) - 3), f"Not scored: {error}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", type=Path, help="a table of load tests, as for calibrate")
    parser.add_argument("project", type=Path, help="the project that gives their ground")
    parser.add_argument("--axial", nargs="+", default=(), metavar="METHOD")
    parser.add_argument("--lateral", nargs="+", default=(), metavar="LAW")
    options = parser.parse_args()
    try:
        project, (tests, _) = load_project(options.project), read_load_tests(options.tests, needs_prediction=False)
    except DesignerError as error:
        parser.error(str(error))
    scored = [test for test in tests if test.failed and not test.slope and not test.defect]
    print_table(HEADERS, scores(project, scored, options.axial, options.lateral))
    print("Mean and COV are of measured over predicted; between and within sites are standard deviations of its ln.")
    if left_out := len(tests) - len(scored):
        print(f"{left_out} test(s) held, stood on a slope or were defective, and are left out; calibrate uses them.")


if __name__ == "__main__":
    main()
