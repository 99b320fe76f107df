import csv
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from designer.loadtest.curves import read_capacities
from designer.report.page import Chart
from designer.report.pages.loadtest_curve import curve_page

EXAMPLE = Path(__file__).parents[2] / "data" / "synthetic_pull_tests.csv"
HEAD = "load_kN,displacement_mm\n"
HELD = "0,0\n3,1\n6,2.5\n8,5\n"
FAILED = HELD + "9,10\n9.2,14\n4,13\n0,11\n"
D76 = ("--diameter", "76 mm")


def named(prefix, readings):
    return "".join(f"{prefix},{line}\n" for line in readings.splitlines())


@pytest.fixture
def curve(cli, tmp_path):
    def run(content, *options):
        (tmp_path / "record.csv").write_text(content, encoding="utf-8")
        return cli("loadtest", "curve", tmp_path / "record.csv", *options)

    return run


def written(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    ("readings", "options", "capacity", "failed"),
    [(FAILED, D76, 8.52, True), (HELD + "0,2\n", D76, 8, False), (FAILED, ("--displacement", "1.2 cm"), 9.1, True)],
)
def test_one_pile(curve, readings, options, capacity, failed):
    result = curve(HEAD + readings, *options, "--json").json
    assert (result["capacity_kN"], result["failed"]) == (pytest.approx(capacity), failed)
    assert len(result["piles"]) == 1


@pytest.mark.parametrize(
    "stiffness",
    [("--axial-stiffness", "1000 kip/in"), ("--area", "20 in2", "--modulus", "30000 ksi", "--length", "50 ft")],
)
def test_davisson_in_kips_and_inches(curve, stiffness):
    content = "load_kip,settlement_in\n0,0\n200,0.2\n400,0.5\n500,1\n0,0.6\n"
    result = curve(content, "--criterion", "Davisson", "--diameter", "12 in", *stiffness, "--json").json
    assert (result["capacity_kN"], result["mode"]) == (pytest.approx(437.5 * 4.448222), "compression")


def test_table_keeps_piles_of_one_name_apart_and_carries_their_details(curve, tmp_path):
    content = "site,pile,diameter_mm,defect," + HEAD + named("A,1,100,yes", FAILED) + named("B,1,,", HELD)
    run = curve(content, *D76, "--mode", "uplift", "--predicted", "7 kN", "--out", tmp_path / "t.csv", "--json")
    assert "capacity_kN" not in run.json
    keys = ("site", "measured_kN", "failed", "displacement_mm", "diameter_mm", "defect", "predicted_kN", "mode")
    assert [[row[key] for key in keys] for row in written(tmp_path / "t.csv")] == [
        ["A", "9.0", "true", "10.0", "100.0", "true", "7.0", "uplift"],
        ["B", "8.0", "false", "5.0", "76.0", "", "7.0", "uplift"],
    ]


@pytest.mark.parametrize(
    "rows",
    [
        "P,0,0,0\nQ,0,0,0\nP,1,8,5\nQ,1,4,5\nP,2,9,10\nQ,2,5,6\n",
        "P,0,0,0\n,1,8,5\n,2,9,10\nQ,0,0,0\n,1,4,5\n,2,5,6\n",
        "P,2,9,10\nP,1,8,5\nP,0,0,0\nQ,2,5,6\nQ,1,4,5\nQ,0,0,0\n",
    ],
    ids=["interleaved", "merged cells", "newest first"],
)
def test_layouts_of_many_piles(curve, rows):
    piles = curve("pile,step," + HEAD + rows, *D76, "--json").json["piles"]
    assert [pile["capacity_kN"] for pile in piles] == pytest.approx([8.52, 5])


def test_chin_reaches_the_table_only_on_request(curve, tmp_path):
    content, out = HEAD + "0,0\n20,0.5\n50,2\n60,3\n75,6\n", tmp_path / "t.csv"  # Q = 100 s / (2 + s)
    options = ("--criterion", "chin", "--diameter", "80 mm", "--out", out, "--json")
    result = curve(content, *options).json
    assert (result["capacity_kN"], result["extrapolated"], result["failed"]) == (pytest.approx(100), True, False)
    keys = ("measured_kN", "failed", "extrapolated")
    assert [written(out)[0][key] for key in keys] == ["75.0", "false", "false"]
    curve(content, *options, "--keep-extrapolated")
    assert [written(out)[0][key] for key in keys] == ["80.0", "true", "true"]


@pytest.mark.parametrize(
    ("content", "options", "says"),
    [
        (HEAD + "0,0\n3,0\n6,0\n", D76, ["row 4", "never grows"]),
        (HEAD + HELD + "9000,7\n", D76, ["row 6", "load_kN", "units mixed"]),
        (HEAD + HELD + "9 mm,7\n", D76, ["row 6", "load_kN"]),
        ("load_kN,note\n0,a\n3,b\n", D76, ["row 1", "displacement"]),
        ("pile," + HEAD + named("P", HELD) + named("Q", HELD) + named("P", HELD), D76, ["row 10", "duplicate pile"]),
        ("pile," + HEAD + named("P", FAILED) + named("P", HELD), D76, ["row 10", "duplicate pile"]),
        ("step," + HEAD + "0,0,0\n1,3,1\n0,0,0\n1,4,1\n", D76, ["row 4", "duplicate pile"]),
        ("diameter_mm," + HEAD + "76,0,0\n89,3,1\n", (), ["row 3", "differs from row 2"]),
        (HEAD + "3,21\n6,22.5\n", D76, ["row 2", "--rezero"]),
        (HEAD + HELD, (), ["--diameter"]),
        (HEAD + HELD, ("--diameter", "0 mm"), ["--diameter", "more than zero"]),
        (HEAD + HELD, (*D76, "--mode", "twist"), ["--mode", "uplift"]),
        (HEAD + HELD, (*D76, "--criterion", "davisson"), ["--axial-stiffness"]),
        (HEAD + HELD, (*D76, "--criterion", "davisson", "--mode", "lateral"), ["axial tests"]),
    ],
)
def test_bad_records(curve, content, options, says):
    run = curve(content, *options)
    assert run.status == 2
    assert all(words in run.err for words in says), run.err


@pytest.mark.parametrize(
    ("readings", "says"),
    [
        ("0,0\n3,0.001\n6,0.0025\n", "Check the units"),
        ("0,0\n3,9\n4,20\n", "first load step"),
        ("0,1\n3,2\n6,4\n", "subtracted"),
        ("0.1,1\n3,2\n6,4\n", "seating"),
        (HELD + "-6,-2\n", "both ways"),
        (HELD + "8.05,7.2\n", "gone flat"),
    ],
)
def test_doubts(curve, readings, says):
    (warning,) = curve(HEAD + readings, *D76, "--json").json["warnings"]
    assert says in warning


@pytest.mark.parametrize("criterion", ["0.1D", "chin"])
def test_example_has_a_chart_for_each_site(criterion):
    page = curve_page(read_capacities(EXAMPLE, criterion=criterion))
    charts = [part for part in page.parts if isinstance(part, Chart)]
    canvas = Figure(layout="constrained")
    charts[0].draw(canvas, str)
    assert page.verdict.startswith("12 piles")
    assert (len(charts), len(canvas.legends[0].get_texts())) == (2, 7)


@pytest.mark.parametrize(
    ("head", "mode"),
    [
        ("引抜荷重(kN),引抜量(mm)", "uplift"),
        ("Uplift load (kN),Vertical deflection (mm)", "uplift"),
        ("Lateral load (kN),Pile head deflection (mm)", "lateral"),
        ("Test load (kN),Average settlement (mm)", "compression"),
    ],
)
def test_the_usual_words_for_load_and_movement(curve, head, mode):
    (test,) = curve(f"{head}\n0,0\n5,1\n10,4\n12,9\n", *D76, "--json").json["piles"]
    assert (test["mode"], test["capacity_kN"]) == (mode, pytest.approx(10 + 2 * 3.6 / 5))


def test_a_movement_across_the_load_is_refused(curve):
    assert "not in the direction" in curve("Lateral load (kN),Vertical movement (mm)\n0,0\n5,1\n", *D76).err


def test_one_pile_in_two_modes(curve):
    rows = "A,引抜き試験,0,0\nA,,8,1\nA,,15,9\nA,Lateral,0,0\nA,Lateral,2,2\nA,Lateral,5,12\n"
    tests = curve(f"pile,mode,{HEAD}{rows}", *D76, "--json").json["piles"]
    assert [(test["pile"], test["mode"], test["max_load_kN"]) for test in tests] == [
        ("A", "uplift", 15),
        ("A", "lateral", 5),
    ]


def test_hints_do_not_choose_a_unit(curve):
    assert '"displacement (UNIT)"' in curve("load_kN,displacement\n0,0\n5,1\n", *D76).err
    assert '"displacement_mm"' in curve("load_kN,displacment_mm\n0,0\n5,1\n", *D76).err
