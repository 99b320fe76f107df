import math

import openpyxl
import pytest

import designer
from batch.batch_examples import MASS_PER_METRE, RANDOM_MODEL, SyntheticCalibration, read_schedule, write_site
from designer.batch import tasks
from designer.batch.run import design_zones
from designer.core.errors import ComputationError

ZONES = "zone,ground.layers.1.n,piles,x_m,y_m\nA,20,100,0,0\nB,10,10,10,0\nC,5,1,0,10\nD,20,50,10,10\n"
CODE = ("--basis", "code", "--workers", "1")
BEARING_LAYER = """layers = [
  { bottom = "4 m", soil = "sand", n = 2 }, { bottom = "6 m", soil = "sand", n = 50 },
  { bottom = "25 m", soil = "sand", n = 2 },
]"""


def _embedments(result):
    return [zone.pile and zone.pile.embedment for zone in result.zones]


def _by_code(files, **options):
    return design_zones(*files, basis="code", workers=1, **options)


@pytest.mark.parametrize(
    ("stock", "expected"), [(None, [1.1, 2.2, 4.3, 1.1]), (2, [1.1, 4.3, 4.3, 1.1]), (1, [4.3] * 4)]
)
def test_lengths_and_steel_are_those_worked_by_hand(tmp_path, cli, stock, expected):
    run = cli("batch", *write_site(tmp_path, ZONES), *CODE, "--json", *["--stock", stock] * bool(stock))
    zones, totals = run.json["zones"], run.json["totals"]
    assert run.status == 0
    assert [zone["design"]["embedment_m"] for zone in zones] == expected
    assert [zone["own_best"]["embedment_m"] for zone in zones] == [1.1, 2.2, 4.3, 1.1]
    assert all(zone["design"]["confirmed"] for zone in zones)
    steel = MASS_PER_METRE * sum(piles * (depth + 1) for piles, depth in zip((100, 10, 1, 50), expected, strict=True))
    assert totals["steel_kg"] == pytest.approx(steel)
    assert totals["steel_saved_kg"] == pytest.approx(MASS_PER_METRE * 161 * 5.3 - steel, abs=1e-6)
    assert (totals["piles"], totals["distinct_zones"]) == (161, 3)


def test_a_type_is_one_length_of_steel_whatever_stands_above_ground(tmp_path):
    result = _by_code(write_site(tmp_path, "zone,loads.height_m\nA,1\nB,1.55\n"), stock=1)
    assert [item.length for item in result.stock] == [3.75]
    assert _embedments(result) == [2.75, 2.2]


def test_a_stock_pile_that_passes_through_the_bearing_layer_is_replaced(tmp_path):
    file, zones = write_site(
        tmp_path, "zone,ground.layers.2.n,loads.compression_kN\nthin,50,90\nsoft,2,16\n", ground=BEARING_LAYER
    )
    project = designer.load_project(file).changed(
        {"loads.uplift": None, "pile.tip": "closed", "checks.only": ["compression"], "search.embedment.max": "24 m"}
    )

    def safe_depths(n, load):
        zone = project.changed({"ground.layers.2.n": n, "loads.compression": f"{load} kN"})
        return {
            d / 10 for d in range(10, 241) if designer.check(zone.changed({"pile.embedment": f"{d / 10} m"})).passed
        }

    thin, soft = safe_depths(50, 90), safe_depths(2, 16)
    assert min(soft) > min(thin)
    assert min(soft) not in thin, "the longer of the two shortest piles must be unsafe for this to test anything"
    assert _embedments(_by_code((project, zones), stock=1)) == [min(thin & soft)] * 2


def test_a_zone_that_no_stock_type_suits_is_reported(tmp_path):
    zones = "zone,ground.layers.1.n,search.embedment.max_m,piles\nrock at 2 m,20,2,3\nloose,5,,9\n"
    result = _by_code(write_site(tmp_path, zones), stock=1)
    assert [zone.status for zone in result.zones] == ["not_in_stock", "ok"]
    assert (result.passed, result.piles, result.zones[0].own_best.embedment) == (False, 9, 1.1)


def test_bad_and_unsafe_zones_stay_in_every_output(tmp_path, cli):
    files = write_site(tmp_path, ZONES + "=SUM(A1),x,7,5,5\n<b>weak,1,20,5,9\n")
    outputs = ["--out", tmp_path / "s.csv", "--out", tmp_path / "s.xlsx", "--report", tmp_path / "r.html"]
    run = cli("batch", *files, *CODE, "--stock", 2, *outputs)
    assert run.status == 1
    assert "No pile for 2 of the 6 zones" in run.out
    rows = read_schedule(tmp_path / "s.csv")
    assert [row["status"] for row in rows] == ["ok"] * 4 + ["bad_input", "no_safe_pile"]
    assert (rows[4]["zone"], rows[5]["section"], rows[5]["governing"]) == ("'=SUM(A1)", "", "uplift")
    assert float(rows[5]["utilisation"]) == pytest.approx(2.149, abs=1e-3)
    cell = openpyxl.load_workbook(tmp_path / "s.xlsx").active["A6"]
    assert (cell.value, cell.data_type) == ("=SUM(A1)", "s")
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "Plan of the site" in report
    assert "&lt;b&gt;weak" in report
    assert "<b>weak" not in report
    totals = cli("batch", *files, *CODE, "--json").json["totals"]
    assert (totals["piles"], totals["piles_left_out"]) == (161, 27)


def test_a_site_with_no_safe_pile_at_all_still_has_a_report(tmp_path, cli):
    files = write_site(tmp_path, "zone,ground.layers.1.n,x,y\nA,1,0,0\n")
    run = cli("batch", *files, *CODE, "--stock", 2, "--report", tmp_path / "r.html", "--lang", "ja")
    assert run.status == 1
    assert "No zone has a safe pile" in run.out


def test_a_failed_computation_stops_one_zone_and_is_tried_again(tmp_path, monkeypatch):
    files, search = write_site(tmp_path, ZONES), tasks._search

    def failing(space, *rest):
        if space.project.ground.layers[0].n[0] == 10:
            raise ComputationError("did not converge")
        return search(space, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(tasks, "_search", failing)
        result = _by_code(files, journal=tmp_path / "j")
    assert [zone.status for zone in result.zones] == ["ok", "not_computed", "ok", "ok"]
    assert _by_code(files, journal=tmp_path / "j").passed


def test_tested_sites_meet_the_closed_form_index(tmp_path):
    files = write_site(tmp_path, "zone,site\nuntested,\ntested,S1\n", more=RANDOM_MODEL)
    result = design_zones(*files, calibration=SyntheticCalibration(), workers=1)
    sigma = math.sqrt(math.log(1.09))
    shortest = 30 / (math.pi * 0.2 * 100 / 3) * math.exp(3 * sigma + sigma**2 / 2)  # 3.61 m at a mean of 1
    assert _embedments(result) == [math.ceil(10 * shortest) / 10, math.ceil(10 * shortest / 2) / 10]


def test_without_a_limit_each_zone_has_what_optimise_and_reliability_give(tmp_path):
    file, zones = write_site(tmp_path, "zone,slope_deg\nA,20\n", more='diameter = ["150 mm", "400 mm"]')
    [zone] = design_zones(file, zones, workers=1, seed=7).zones
    alone = designer.optimise(designer.load_project(file).changed({"ground.slope": "20 deg"}), seed=7)
    assert (zone.pile.section, zone.pile.embedment) == (alone.design.section.name, alone.design.embedment)
    assert zone.margin["beta"] == pytest.approx(alone.assessment.limit_states[zone.governing].beta, rel=1e-9)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--out", "zones.csv"], "already reads or writes"),
        (["--journal", "zones.csv"], "already reads or writes"),
        (["--out", "schedule.xls"], "must end in"),
        (["--site", "S1"], "needs --calibration"),
    ],
)
def test_bad_options_are_refused_before_any_work(tmp_path, cli, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    run = cli("batch", *write_site(tmp_path, ZONES), *CODE, *options)
    assert (run.status, run.out) == (2, "")
    assert cause in run.err
    assert (tmp_path / "zones.csv").read_text() == ZONES
    assert not list(tmp_path.glob("*.journal"))
