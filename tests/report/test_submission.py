"""US units, formulas as mathematics, and what a report for submission must hold."""

import csv
import re

import pytest

import designer
from designer.core.us_units import in_us_units
from designer.report.formulas import as_math, symbols_in
from designer.report.html import render
from designer.report.pages.check import check_page
from designer.report.pages.symbols import OF_CHECKS, OF_LOADS
from designer.report.translation import translator
from designer.report.units import us_translator
from mixed_projects import mixed_project
from pile_models.messages import text
from report_reading import Report, read

TEMPLATES = ("solar", "building", "lighting-pole", "us-tracker", "us-pole", "eu-sign")


@pytest.mark.parametrize(
    ("si", "us"),
    [
        ("embedded 3.3528 m.", "embedded 11 ft."),
        ("3.35 m", "11 ft"),
        ("3 m", "9.84 ft"),
        ("1.07 to 3.20 m", "3.5 to 10.5 ft"),
        ("1,000 kg, 4.448 kN and 47.88 kPa", "2,205 lb, 1 kip and 1,000 psf"),
        ("Moment (kNm)", "Moment (kip-ft)"),
        ("W6x9 in 50 months, 0.8 + 5 t / D", "W6x9 in 50 months, 0.8 + 5 t / D"),
    ],
)
def test_us_units(si, us):
    assert in_us_units(si) == us


def test_a_users_words_are_not_converted():
    assert (
        us_translator(str)(text("{case}, at {level:g} m", case="Wind 30 m/s", level=3.048)) == "Wind 30 m/s, at 10 ft"
    )


def test_the_terminal_the_report_and_the_schedule_are_in_us_units(cli, tmp_path):
    path = designer.init_project("us-tracker", tmp_path / "p.toml")
    run = cli("optimise", path, "--basis", "code", "--report", tmp_path / "r.html")
    assert "embedded 6 ft" in run.out and "us-asd" in run.out
    assert not re.search(r"\d (m|mm|kN|kNm|kg|kPa)\b", run.out)
    report = read(tmp_path / "r.html")
    assert "Depth (ft)" in report.chart_text and "1.8288" not in report.text
    assert report.row("D + 0.6 W up", "short term")[2] == "1.080"
    (tmp_path / "zones.csv").write_text("zone,piles\nA,10\n")
    designer.design_zones(path, tmp_path / "zones.csv", basis="code", workers=1).write_schedule(tmp_path / "s.csv")
    (row,) = csv.DictReader((tmp_path / "s.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["embedment_ft"], row["length_ft"]) == ("6.0", "11.0")


def test_a_formula_is_set_as_mathematics_and_words_are_left():
    xml = re.sub(r"</?mrow>|<mspace.*?</mspace>", "", as_math("sand: q_p = sqrt(2 a) / (b^2)"))
    assert xml == (
        'sand: <math displaystyle="true"><msub><mi>q</mi><mtext>p</mtext></msub><mo>=</mo><mfrac><msqrt><mn>2</mn>'
        "<mi>a</mi></msqrt><msup><mi>b</mi><mn>2</mn></msup></mfrac></math>"
    )
    assert as_math("<b>load / area</b>") == "&lt;b&gt;load / area&lt;/b&gt;"


def test_every_formula_is_mathematics_with_defined_symbols_in_both_languages(tmp_path):
    projects = [
        *(designer.init_project(kind, tmp_path / f"{kind}.toml") for kind in TEMPLATES),
        *map(mixed_project, range(12)),
    ]
    for result in map(designer.check, projects):
        checks = [step for found in result.checks.values() for step in found.steps]
        for steps, defined in ((result.design.loading.steps, OF_LOADS), (checks, OF_CHECKS)):
            for formula in (step.formula for step in steps if "backfill" not in step.formula):
                used, in_japanese = (
                    {name for part in each.split("; ") for name in symbols_in(part)}
                    for each in (formula, translator("ja")(formula))
                )
                assert used == in_japanese, formula
                assert {name for name in used if not {name, name.rstrip("'")} & defined.keys()} == set()
                assert all("<math" in as_math(part) for part in formula.split("; ") if " = " in part), formula


def test_the_main_part_says_what_a_checker_asks_first(tmp_path):
    result = designer.check(designer.init_project("lighting-pole", tmp_path / "p.toml"))
    page = check_page(result)
    page = type(page)(**vars(page) | {"heading": page.heading.model_copy(update={"client": "<City> & Co"})})
    main, appendices = render(page, lang="en", hashes={}, seed=None, arguments=[]).split('class="appendices"')
    report = Report(main)
    for words in ("<City> & Co", "Building Standard Law", "second-hand", "Ground log", "Signatures"):
        assert words in report.text
    assert all(re.match(r"[\d.]+ ", cell) for name in result.checks for cell in report.row(name.replace("_", " "))[1:3])
    assert "not checked" in report.row("concrete") and "Notification 1113: two thirds" not in main + appendices
