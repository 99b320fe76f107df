"""The page of `calibrate`."""

from collections.abc import Iterator, Mapping
from functools import reduce

from designer.calibration.criticism import CHECKS, Criticism
from designer.calibration.diagnostics import ESS_LIMIT, RHAT_LIMIT
from designer.calibration.result import CalibrationResult
from designer.core.wording import figure, named, sentences
from designer.reliability.quantities import LABELS, PARAMETERS, STIFFNESS
from designer.report.page import Grid, Page, Part, Prose
from designer.report.pages.calibrate_charts import calibrate_charts
from pile_models.messages import text

_TERMINAL_SITES, _TERMINAL_TESTS = 20, 100
_LISTED_TESTS = 500


def _range(quantiles: Mapping[str, float]) -> str:
    return text("{median:.2f} ({q05:.2f} to {q95:.2f})", **quantiles)


def _sites(result: CalibrationResult, quantity: str) -> Iterator[Part]:
    factors, tests = result.factors[quantity], result.calibration.tests_behind(quantity)
    design = result.design.get(quantity)
    columns = [text("Site"), text("Tests"), text("Held"), text("Median"), text("5%"), text("95%"), text("Scatter")]
    if design:
        columns += [text("Resistance factor"), text("Safety factor"), text("Code's index")]
    rows = []
    for site, quantiles in {None: factors["new_site"], **factors["sites"]}.items():
        own = [test for test in tests if test.site == site]
        row = [site or text("An untested site"), str(len(own)), str(sum(test.bound for test in own))]
        row += [figure(quantiles[key]) for key in ("median", "q05", "q95")]
        row.append(f"{factors['site_scatter'][site]:.2f}" if site else "-")
        if design:
            factor = design[site].resistance_factor
            row += [figure(factor), figure(1 / factor), f"{design[site].code_beta:.2f}"]
        rows.append(row)
    note = ""
    if design:
        note = text(
            "The 5% value is the characteristic one. The factors apply to the predicted resistance and reach an "
            "index of {beta:g}; the code's short-term safety factor of {code:g} reaches the index in the last column.",
            beta=design[None].beta,
            code=design[None].code_safety_factor,
        )
    title = text("{label}: measured over predicted, for a sound pile on level ground", label=LABELS[quantity])
    yield Grid(title=title, columns=columns, rows=rows[: _TERMINAL_SITES + 1], note=note)
    if rest := rows[_TERMINAL_SITES + 1 :]:
        yield Prose(
            title=text("Further sites"), lines=[text("{count} more are in the report and the JSON.", count=len(rest))]
        )
        yield Grid(title=title, columns=columns, rows=rest, report_only=True)


def _parameters(result: CalibrationResult, quantity: str) -> Grid:
    return Grid(
        title=text("{label}: before and after the tests", label=LABELS[quantity]),
        columns=[text("Parameter"), text("Prior"), text("Posterior"), text("Source of the prior")],
        rows=[
            [PARAMETERS[name], _range(each["prior"]), _range(each["posterior"]), each["source"]]
            for name, each in result.factors[quantity]["parameters"].items()
        ],
        note=text("Median (5% to 95%). Scatter is the standard deviation of ln; slope factors are at 30 degrees."),
    )


def _criticism(criticism: Criticism) -> Iterator[Grid]:
    label = LABELS[criticism.quantities[0]]
    yield Grid(
        title=text("{label}: posterior predictive checks", label=label),
        columns=[text("Check"), text("Share of replicates below the tests")],
        rows=[[CHECKS[name], f"{share:.3f}"] for name, share in criticism.checks.items()],
        note=text("A share very near 0 or 1 means that the model does not reproduce that feature of the tests."),
        report_only=True,
    )
    yield Grid(
        title=text("{label}: the tests that matter most, by leaving each out", label=label),
        columns=[
            text("Test"),
            text("Site"),
            text("Ratio"),
            text("Probability"),
            text("Pareto k"),
            text("5% value without it"),
        ],
        rows=[
            [
                each.test.place,
                each.test.site,
                figure(each.test.measured / each.test.predicted),
                f"{each.probability:.2g}",
                f"{each.pareto_k:.2f}",
                f"{each.shift:+.0%}",
            ]
            for each in criticism.left_out[:5]
        ],
        note=text(
            "Probability: of so extreme a result, given the other tests. Above a k of 0.7 the figures are rough."
        ),
        report_only=not criticism.left_out[0].influential,
    )


def _record(result: CalibrationResult) -> Grid:
    calibration, diagnostics = result.calibration, result.diagnostics
    return Grid(
        title=text("This calibration"),
        rows=[
            [text("File"), str(result.path) if result.path else text("not saved; give --out FILE.nc")],
            *(
                [text("Method for {mode}", mode=named(mode)), method or text("unstated; record it with --method")]
                for mode, method in calibration.methods.items()
            ),
            [
                text("Load for the factors"),
                text("{load}. {source}", load=result.load.describe(), source=result.load_source),
            ],
            [
                text("Largest R-hat"),
                text("{value:.3f} (at most {limit})", value=diagnostics.rhat_max, limit=RHAT_LIMIT),
            ],
            [
                text("Least effective sample"),
                text("{value:.0f} (at least {limit})", value=diagnostics.ess_min, limit=ESS_LIMIT),
            ],
            [text("Divergences"), str(diagnostics.divergences)],
            [text("Fingerprint"), calibration.fingerprint[:16]],
        ],
    )


def _method(result: CalibrationResult) -> Prose:
    lines = [
        text("ln(measured / predicted) = mean + site effect + slope effect + defect effect + the site's own scatter."),
        text("A proof test that held counts as the probability that the capacity exceeds its load."),
        text("The resistance factor f solves P(factor < f x load / nominal load) = Φ(-index), by direct integration."),
        text("The code's factor is that of Notification 1113 for the short term; for overturning it is an assumption."),
    ]
    if STIFFNESS in result.factors:
        lines.append(
            text("Each lateral test was solved over a grid of spring stiffness and strength, and fitted through it.")
        )
    return Prose(title=text("Method"), lines=lines, report_only=True)


def _tests(result: CalibrationResult) -> Grid:
    tests = result.calibration.tests
    return Grid(
        title=text("Each test"),
        columns=[
            text("Test"),
            text("Site"),
            text("Mode"),
            text("Measured"),
            text("Predicted"),
            text("Ratio"),
            text("Slope"),
            text("Defect"),
        ],
        rows=[
            [
                test.place,
                test.site,
                named(test.mode),
                ("> " if test.bound else "") + figure(test.measured, "kN"),
                figure(test.predicted, "kN"),
                figure(test.measured / test.predicted),
                f"{test.slope:g} deg",
                text("defective") if test.defect else "",
            ]
            for test in tests[:_LISTED_TESTS]
        ],
        note=text("The first {count} only; the calibration file has them all.", count=_LISTED_TESTS)
        if len(tests) > _LISTED_TESTS
        else "",
        report_only=len(tests) > _TERMINAL_TESTS,
    )


def _headline(result: CalibrationResult, quantity: str) -> str:
    factors, sites = result.factors[quantity], result.calibration.posteriors[quantity].sites
    weakest = min(sites, key=lambda site: factors["sites"][site]["q05"])
    return text(
        "{label}, from {tests} test(s) at {sites} site(s): {here} times the prediction at {site}, and {elsewhere} at "
        "an untested site.",
        label=LABELS[quantity],
        tests=len(result.calibration.tests_behind(quantity)),
        sites=len(sites),
        here=_range(factors["sites"][weakest]),
        site=weakest if len(sites) == 1 else text("the weakest, {site}", site=weakest),
        elsewhere=_range(factors["new_site"]),
    )


def _torques(result: CalibrationResult) -> Grid:
    return Grid(
        title=text("Accepting a pile by its torque"),
        columns=[
            text("Mode"),
            text("Site"),
            text("Shaft"),
            text("Load allowed for each unit of torque"),
            text("Least torque"),
        ],
        rows=[
            [
                named(item.mode),
                item.site or text("An untested site"),
                figure(item.shaft * 1e3, "mm"),
                figure(item.load_per_torque, "kN/kNm"),
                figure(item.least_torque, "kNm"),
            ]
            for item in result.acceptance
        ],
        note=text("Torque is the mean over the last three blade diameters. The least is for the loads of --project."),
    )


def calibrate_page(result: CalibrationResult) -> Page:
    calibration = result.calibration
    parts: list[Part] = []
    for quantity in calibration.posteriors:
        parts += [*_sites(result, quantity), _parameters(result, quantity), *calibrate_charts(calibration, quantity)]
    for criticism in result.criticisms:
        parts += _criticism(criticism)
    return Page(
        title=text("Calibration to load tests"),
        verdict=reduce(sentences, (_headline(result, quantity) for quantity in calibration.posteriors)),
        parts=[*parts, _torques(result), _record(result), _method(result), _tests(result)],
        warnings=result.warnings,
    )
