"""What a checker reads on the printed sheets."""

from dataclasses import replace

import pytest

import designer
from designer.codes import american, eurocode
from designer.core.wording import named
from designer.report.charts.lateral import lateral_charts
from designer.report.html import render
from designer.report.page import Chapter, Chart
from designer.report.pages.batch import batch_page
from designer.report.pages.check import check_page
from designer.report.pages.reliability import reliability_page
from designer.report.pages.symbols import OF_CHECKS, OF_LOADS
from designer.report.spelt_out import in_words
from designer.report.translation import translator
from pile_models.messages import text
from pile_models.springs import LAWS
from report_reading import Report


def printed(page, lang="en"):
    """Without the charts, which are slow, or the inputs, which stay as they were typed."""

    def kept(parts):
        return [
            replace(part, build=lambda part=part: kept(part.build())) if isinstance(part, Chapter) else part
            for part in parts
            if not isinstance(part, Chart) and part.title not in ("Inputs", "Charts of reliability")
        ]

    return Report(render(replace(page, parts=kept(page.parts)), lang=lang, hashes={}, seed=None, arguments=[]))


@pytest.fixture(scope="module")
def pole(tmp_path_factory):
    return designer.init_project("lighting-pole", tmp_path_factory.mktemp("pole") / "p.toml")


@pytest.fixture(scope="module")
def tracker(tmp_path_factory):
    return designer.check(designer.init_project("us-tracker", tmp_path_factory.mktemp("tracker") / "p.toml"))


def test_m_is_a_bending_moment():
    assert {translator("ja")(symbols["M"]) for symbols in (OF_CHECKS, OF_LOADS)} == {"曲げモーメント"}


def test_the_marks_of_the_terminal_are_not_printed_but_a_users_are():
    message = text("Run `check` on {what} for {check}", what="`my_pile`", check=named("ground_deflection"))
    assert translator("en")(message) == "Run “check” on `my_pile` for ground deflection"
    assert [law for law in LAWS if in_words(law) == law] == []


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_no_word_of_the_project_file_is_printed_raw(pole, lang):
    report = printed(check_page(designer.check(pole)), lang)
    assert not {"equilibrium", "aij", "cast-in-place"} & {cell for row in report.rows for cell in row}
    assert not [raw for raw in (">90", "ground_deflection", "`") if raw in report.text]
    assert "size: letter" not in report.html


def test_a_report_by_reliability_says_so_and_shows_the_code_check_first(pole):
    page = reliability_page(designer.assess_reliability(pole, samples=200))
    report = printed(page)
    assert "by reliability" in page.verdict
    assert report.text.index("Code checks (japan)") < report.text.index("Ground log")
    assert any(row[0] == "twisting" and "these are axial tests" in row[1] for row in report.rows)
    assert report.text.count("rounded up") == report.text.count("not an axial capacity") == 1
    assert report.row("G + W", "short term")[-1] == "12.63"


def test_a_batch_names_its_code_and_does_not_call_concrete_steel(pole, tmp_path):
    (tmp_path / "zones.csv").write_text("zone,piles\nA,10\n")
    verdict = batch_page(designer.design_zones(pole, tmp_path / "zones.csv", basis="code", workers=1)).verdict
    assert verdict.endswith("in all. Judged by the code checks (japan).")


def test_a_report_under_a_us_code(tracker):
    report = printed(replace(check_page(tracker), units="us"))
    assert pytest.approx(american.AISC_MODULUS / 1e3) == 199_948.0
    assert eurocode.EUROCODE_MODULUS / 1e3 == 210_000.0
    assert report.row("Modulus E, in the AISC's strengths")[2] == "29,000 ksi"
    assert report.row("Elastic section modulus")[1] == "S"
    assert "Demand 1.20 kip, allowed" in report.text and "size: letter" in report.html
    assert sum(row[0] == "D + 0.6 W down" for row in report.rows) == 2  # a service load, and a combination


def test_the_curve_reaches_the_allowed_deflection(tracker):
    curve = list(lateral_charts(tracker))[-1].draw.args[-1]
    assert abs(curve.response.ground_deflection[-1]) > tracker.checks["ground_deflection"].capacity
