"""Every command in US units: its terminal, its report and its errors."""

import re
import shlex
import shutil

import pytest

import designer
from by_hand import SI_UNIT, amounts
from designer.core.us_units import IN_BRACKETS, QUANTITY, UNITS, in_us_units
from designer.report.translation import catalogue
from designer.report.units import us_translator
from message_templates import ROOT
from pile_models.messages import text
from report_reading import Report

_GAUGES = "--embedment 10m --height 7m --dial-height 0.5m --spacing 1.52m --inertia 0.062m4"


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for source in (ROOT / "data").glob("synthetic_*.csv"):
        shutil.copy(source, tmp_path)
    designer.init_project("us-tracker", tmp_path / "p.toml")
    (tmp_path / "zones.csv").write_text("zone,piles,x_ft,y_ft\nA,10,0,0\nB,5,90,40\n")
    return lambda line: cli(*shlex.split(line))


@pytest.mark.parametrize("si", sorted(UNITS.keys() - {"kg", "kg/m", "kg/m3", "t"}))
def test_the_size_of_each_us_unit(si):
    us, size = UNITS[si]
    spelt = {"ksf": "kip/ft2", "kip-ft2": "kip*ft2", "kip-ft/ft": "kip", "kNm/m": "kN", "kN/kNm": "kN/kN/m"}
    spelt["kip/kip-ft"] = "kip/kip/ft"
    (one_us, _), (one_si, _) = (amounts(f"1 {spelt.get(unit, unit)}")[0] for unit in (us, si))
    assert (one_us / one_si).m_as("") == pytest.approx(size, rel=1e-7)


@pytest.mark.parametrize(
    ("si", "us"),
    [
        ("between 3.048 and 6.096 m", "between 10 and 20 ft"),
        ("3.048-6.096 m and 3.048～6.096 m", "10-20 ft and 10～20 ft"),
        ("N = 4 and 3.048 m", "N = 4 and 10 ft"),
    ],
)
def test_numbers_that_share_a_unit_are_all_converted(si, us):
    assert in_us_units(si) == us


def test_so_are_those_of_a_list():
    assert us_translator(str)(text("N is {n}, {depths} m", n=5, depths="3.048, 6.096")) == "N is 5, 10, 20 ft"


def test_a_number_in_a_sentence_is_rounded_once():
    assert us_translator(str)(text("over {length:.3g} m", length=92 * 0.0254)) == "over 7.667 ft"


def test_a_translation_keeps_its_units_where_they_are_converted():
    def units(template):
        words = re.sub(r"{[^}]*}", "1", template)
        return {found[2] for found in QUANTITY.finditer(words)}, IN_BRACKETS.findall(words)

    lost = [key for key, value in catalogue("ja").items() if units(key)[0] - units(value)[0]]
    assert lost + [key for key, value in catalogue("ja").items() if units(key)[1] != units(value)[1]] == []


@pytest.mark.parametrize(
    "command",
    [
        "reliability p.toml --samples 200",
        "batch p.toml zones.csv --basis code --workers 1",
        "loadtest curve synthetic_pull_tests.csv --criterion chin --units us",
        f"loadtest gauges synthetic_gauges.csv {_GAUGES} --units us",
        "site synthetic_cone.csv --units us",
        "site synthetic_spt.csv --units us",
        "backfill synthetic_backfill_samples.csv --units us",
        "gravel --n 6 --fines 10 --depth 6m --water 1m --diameter 400mm --target-n 11 --units us",
    ],
)
def test_no_si_unit_is_left_but_in_lines_for_the_project_file(run, tmp_path, command):
    out = run(f"{command} --report r.html").out.partition("For the project file")[0]
    report = Report(re.sub(r"<pre>.*?</pre>|<footer.*", "", (tmp_path / "r.html").read_text("utf-8"), flags=re.S))
    assert out and [line for line in out.splitlines() if SI_UNIT.search(line)] == []
    assert SI_UNIT.findall(report.text) == []


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('embedment = "12 ft"', 'embedment = "30 ft"', "30 ft goes below the last layer, which ends at 25 ft"),
        ('"120 pcf"', '"1200 pcf"', "1,200 pcf is outside"),
        ('height = "5 ft"', 'height = "5 ft"\ntop = "2 ft"', "which is 5 ft above the ground"),
        ('"120 pcf"', '"18 m"', 'as in "18 kN/m3"'),
    ],
)
def test_an_error_is_in_the_projects_units(run, tmp_path, old, new, said):
    (tmp_path / "p.toml").write_text((tmp_path / "p.toml").read_text().replace(old, new))
    assert said in run("check p.toml").err


def test_a_price_by_the_foot(run, tmp_path):
    plan = "plan-tests p.toml --tests 3 --piles 100 --test-cost 400"
    assert "missing: --foot-cost" in run(plan).err
    assert "not both" in run(f"{plan} --foot-cost 1 --metre-cost 1").err
    assert run(f"{plan} --foot-cost 3.048 --json").json["prices"]["metre_cost"] == pytest.approx(10)
    assert "400 a test, 3.048 a foot" in run(f"{plan} --metre-cost 10 --report r.html").out
    assert "100 × 3.048 /ft × " in (tmp_path / "r.html").read_text("utf-8")
