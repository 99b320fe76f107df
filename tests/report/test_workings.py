"""Every printed line of working, redone by hand in SI and in US units."""

import html
import re
from dataclasses import replace

import pytest

import designer
from by_hand import SI_UNIT, amounts, equations, holds
from designer.checks.registry import LIMIT_STATES
from designer.codes import CODES
from designer.loads.wind import STANDARDS
from designer.report.html import render
from designer.report.page import Chapter, Chart
from designer.report.pages.check import check_page
from designer.report.terminal import show
from pile_models.axial import AXIAL_METHODS
from pile_models.springs import LAWS
from report_reading import Report
from worked_projects import worked_projects

# The SI-only formulas: of the AIJ's and the JRA's springs, and of resistance from a blow count.
_EMPIRICAL = re.compile(
    r'<div class="formulas">(?:(?!</div>).)*<mtext>SPT</mtext>.*?</div>\s*<div class="source si-only">.*?</div>', re.S
)
_CORRELATION = re.compile("The correlations.{1,5} constants hold in SI alone.*?m/s|推定式の定数は SI.*?m/s")


def _page(result, units):
    """Without the charts, which are slow, or the inputs, which stay as they were typed."""

    def kept(parts):
        return [
            replace(part, build=lambda part=part: kept(part.build())) if isinstance(part, Chapter) else part
            for part in parts
            if not isinstance(part, Chart) and part.title != "Inputs"
        ]

    page = check_page(result)
    return replace(page, parts=kept(page.parts), units=units, subject="")


def _printed(result, units, lang="en"):
    return render(_page(result, units), lang=lang, hashes={}, seed=None, arguments=[])


def _lines(report):
    lines = re.findall(r'<div class="numbers">(.*?)</div>', report)
    return [html.unescape(line).replace("×", "x").replace("²", "^2") for line in lines]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return list(map(designer.check, worked_projects(tmp_path_factory.mktemp("worked"))))


@pytest.fixture(scope="module")
def reports(results):
    return {units: [_printed(result, units) for result in results] for units in ("si", "us")}


@pytest.mark.parametrize(
    ("line", "right"),
    [
        ("14.2 kip-ft / 9.72 in3 = 17.53 ksi", True),
        ("14.2 kip-ft / 9.72 in3 = 1.461 ksi", False),
        ("1.2 x 25.3 psf x 8 ft x 5 ft = 1.214 kip, z = 3 ft", True),
        ("1.2 x 25.3 psf x 8 ft x 5 ft = 1.22 kip, z = 3 ft", False),
        ("R = -1 x 2 kN x cos(60°) - 1 kN = -2 kN", True),
    ],
)
def test_the_checker_can_tell_right_from_wrong(line, right):
    assert [holds(*equation) for equation in equations(line)] == [right]


def test_the_projects_cover_every_method(results):
    designs = [result.design for result in results]
    assert {name for result in results for name in result.checks} == set(LIMIT_STATES) - {"first_yield"}
    assert {design.project.method.axial for design in designs} == set(AXIAL_METHODS)
    assert {stratum.springs for design in designs for stratum in design.strata} == set(LAWS)
    assert {design.project.code.name for design in designs} == set(CODES)
    assert {design.project.wind.standard for design in designs if design.loading.steps} == set(STANDARDS)


@pytest.mark.parametrize("units", ["si", "us"])
def test_the_arithmetic_of_every_line_holds_in_the_units_shown(reports, units):
    found = [equation for report in reports[units] for line in _lines(report) for equation in equations(line)]
    assert len(found) > 1000
    assert [equation for equation in dict.fromkeys(found) if not holds(*equation)] == []


def test_both_systems_print_the_same_amounts(reports):
    pairs = {
        pair
        for si, us in zip(reports["si"], reports["us"], strict=True)
        for pair in zip(_lines(si), _lines(us), strict=True)
    }
    for si, us in pairs:
        for (first, error), (second, other) in zip(amounts(si), amounts(us), strict=True):
            assert abs(first - second) <= 1.05 * (error + other) + 1e-7 * abs(first), (si, us)


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_no_si_unit_is_left_in_a_us_report_but_in_empirical_formulas(results, reports, lang):
    printed = reports["us"] if lang == "en" else [_printed(result, "us", lang) for result in results]
    words = (
        Report(re.sub(r"<math.*?</math>", "", _EMPIRICAL.sub("", _CORRELATION.sub("", report)))).text
        for report in printed
    )
    assert {
        each[max(found.start() - 40, 0) : found.end() + 9] for each in words for found in SI_UNIT.finditer(each)
    } == set()


def test_a_formula_in_a_blow_count_says_that_it_is_in_si(reports):
    rows = [row for report in reports["us"] for row in report.split("<tr>") if '<div class="formulas">' in row]
    in_blows = ["<mtext>SPT</mtext>" in row.partition("</tr>")[0] for row in rows]
    assert any(in_blows) and in_blows == ["holds only in the SI units" in row for row in rows]
    assert not any("holds only in the SI units" in report for report in reports["si"])


def test_no_si_unit_is_left_on_the_terminal(results, capsys):
    for result in results:
        show(_page(result, "us"))
    assert [line for line in _CORRELATION.sub("", capsys.readouterr().out).splitlines() if SI_UNIT.search(line)] == []


def test_asce_7_is_in_its_us_form(tmp_path):
    report = _printed(designer.check(designer.init_project("us-pole", tmp_path / "p.toml")), "us")
    # 2.41 (18 / 2460)^(2 / 9.8) = 0.8834
    assert "2.41 x (max(18 ft, 15 ft) / 2,460 ft)^(2 / 9.8) = 0.8834" in _lines(report)
    assert "0.002559 psf/mph2 x 0.8834 x 1 x 1 x (115 mph)^2 x 1 = 29.89 psf" in _lines(report)
    assert "<mn>0.00256</mn>" in report and "0.613" not in report


@pytest.mark.parametrize("units", ["si", "us"])
def test_a_raw_key_is_printed_only_where_it_says_what_to_edit(reports, units):
    """That is with its table, in brackets, or after "give" or "set". The factors are listed by their keys."""
    bare = re.compile(r"(?<![\w.(])(?<![Gg]ive )(?<!give that )(?<!companion and )[a-z]{2,}(?:_[a-z]{2,})+")
    without_factors = (re.sub(r"\[code\.factors\].*?</table>", "", report, flags=re.S) for report in reports[units])
    assert {key for report in without_factors for key in bare.findall(Report(report).text)} == set()
