import csv
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from data import make_synthetic_records as synthetic
from designer.loadtest.gauges import fit_gauges
from designer.report.page import Chart
from designer.report.pages.loadtest_gauges import gauges_page
from designer.tables.writing import write_table
from pile_models.beam.solve import solve_nonlinear
from pile_models.ground.strata import Stratum
from pile_models.problem import HeadLoads, LateralPile
from pile_models.records.moment_fit import GaugedPile
from pile_models.sections.shapes import tube
from pile_models.springs.table import SpringTable

EXAMPLE = Path(__file__).parents[2] / "data" / "synthetic_gauges.csv"
PILE = GaugedPile(embedment=10, rigidity=synthetic.RIGIDITY, height=7, dial_height=0.5)
OPTIONS = {"--embedment": "10 m", "--height": "7 m", "--dial-height": "0.5 m", "--spacing": "1.52 m"}
OPTIONS["--inertia"] = "0.062 m4"


@pytest.fixture(scope="module")
def result():
    return fit_gauges(EXAMPLE, PILE, spacing=1.52)


@pytest.fixture(scope="module")
def sound_rows():
    return synthetic.gauge_rows(np.random.default_rng(2))


@pytest.fixture
def rows(sound_rows):
    return [list(row) for row in sound_rows]


@pytest.fixture
def gauges(cli, tmp_path):
    def run(rows, **changes):
        write_table(tmp_path / "record.csv", synthetic.GAUGE_HEADERS, rows)
        options = OPTIONS | {"--" + name.replace("_", "-"): value for name, value in changes.items()}
        return cli("loadtest", "gauges", tmp_path / "record.csv", "--json", *np.ravel(list(options.items())))

    return run


@pytest.mark.parametrize("index", [0, 2, 5])
def test_recovers_a_collocation_solution_from_noisy_strains(result, index):
    depth, fit = np.linspace(0, 10, 201), result.steps[index].constrained
    deflection, rotation, moment, shear = synthetic.solve_pile(synthetic.LOADS[index])(depth)
    reaction = synthetic.soil_reaction(depth, deflection)
    for found, true, share in (
        (fit.moment, moment, 0.02),
        (fit.deflection, deflection, 0.03),
        (fit.rotation, rotation, 0.03),
        (fit.shear, shear, 0.1),
        (fit.reaction, reaction, 0.2),
    ):
        assert np.sqrt(np.mean((found(depth) - true) ** 2)) < share * np.abs(true).max()
    assert fit.centre == pytest.approx(depth[np.argmax(deflection < 0)], rel=0.1)


def test_example_names_its_dead_gauges_and_nothing_else(result):
    assert [(gauge.depth, gauge.column, len(gauge.loads)) for gauge in result.dead] == [
        (3.5, "tension_microstrain", 6),
        (6.5, "compression_microstrain", 2),
    ]
    assert result.warnings == ()


def test_written_curves_rise_strictly_from_the_origin(gauges, rows, tmp_path):
    gauges(rows, out=str(tmp_path / "py.csv"))
    header, *lines = csv.reader((tmp_path / "py.csv").read_text(encoding="utf-8-sig").splitlines())
    assert header == ["spring", "depth_m", "movement_mm", "reaction_kN/m"]
    assert {line[0] for line in lines} == {"lateral"}
    points = np.array([line[1:] for line in lines], dtype=float)
    assert (points[0, 0], points[-1, 0], points.min()) == (0, 10, 0)
    for depth in set(points[:, 0]):
        curve = points[points[:, 0] == depth, 1:]
        assert not curve[0].any() and len(curve) > 1 and (np.diff(curve[:, 0]) > 0).all()


def test_signs_zero_readings_and_cycles_change_nothing(gauges, rows):
    expected = gauges(rows).json["steps"]
    zero = [[0, 0, 0, 0, row[4], 0, 0] for row in rows[:10]]
    unloaded = [["back", 100, 3, 1, row[4], 50, -50] for row in rows[:10]]
    untidy = [
        [step, -load, 40 - moved, 2 - tilt, depth, 100 * depth - first, -70 - second]
        for step, load, moved, tilt, depth, first, second in zero + rows[:30] + unloaded + rows[30:]
    ]
    for found, step in zip(gauges(untidy).json["steps"], expected, strict=True):
        for key in ("load_kN", "rotation_centre_depth_m", "ground_rotation_mrad", "max_moment_kNm"):
            assert found[key] == pytest.approx(step[key], rel=1e-5)


def test_words_in_a_strain_cell_mark_a_dead_gauge(gauges, rows):
    rows[-3][5] = "OVER"
    result = gauges(rows).json
    assert "row 59" in result["warnings"][0]
    assert result["dead_gauges"] == [{"depth_m": 7.5, "column": "tension_microstrain", "loads_kN": [1200]}]


def test_a_long_pile_is_doubted_and_gives_no_springs(gauges, tmp_path):
    rows = synthetic.gauge_rows(np.random.default_rng(0), embedment=25)
    assert "long flexible pile" in gauges(rows, embedment="25 m").json["warnings"][0]
    assert gauges(rows, embedment="25 m", out=str(tmp_path / "py.csv")).status == 3
    assert not (tmp_path / "py.csv").exists()


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"spacing": "0.76 m"}, "wrong rigidity, spacing"),
        ({"yield_strength": "100 MPa"}, "steps at 1200 kN are left out"),
        ({"centre_to": "5.5 m"}, "end of the range"),
        ({"dial_height": "3 m"}, "from the measured one"),
    ],
)
def test_doubts(gauges, rows, changes, says):
    assert says in " ".join(gauges(rows, **changes).json["warnings"])


def test_a_gauge_above_the_ground_tests_the_rigidity(gauges, rows):
    strain = 1.25e6 * 1200 * 6 * 1.52 / (2 * synthetic.RIGIDITY)
    warnings = gauges([*rows, [*rows[-1][:4], -1, strain, -strain]]).json["warnings"]
    assert "1.25 times the applied moment" in warnings[0]


@pytest.mark.parametrize(
    ("column", "value", "says"),
    [(4, 12, "below the toe"), (4, 0.5, "listed twice"), (2, 99, "differs from row 2"), (1, "x", "load_kN")],
)
def test_bad_rows_are_named(gauges, rows, column, value, says):
    rows[3][column] = value
    run = gauges(rows)
    assert (run.status, "row 5" in run.err, says in run.err) == (2, True, True)


def test_too_few_gauges_and_a_stuck_dial_are_refused(gauges, rows):
    assert "4 depths or more, not 3" in gauges([row for row in rows if row[4] < 3]).err
    assert "row 12" in gauges([[*row[:2], 1.0, *row[3:]] for row in rows]).err


def test_charts(result):
    panels = []
    for chart in (part for part in gauges_page(result).parts if isinstance(part, Chart)):
        chart.draw(canvas := Figure(layout="constrained"), str)
        panels.append(len(canvas.axes))
    assert panels == [5, 1]


def test_recovered_curves_reproduce_the_test_as_table_springs(result):
    points = np.vstack([np.column_stack(np.broadcast_arrays(s.depth, s.movement, s.reaction)) for s in result.springs])
    table = SpringTable(["lateral"] * len(points), *points.T)
    ground = Stratum(top=0, bottom=10, soil="sand", properties={"stress": (0, 100)}, springs="table", table=table)
    section = tube(1.6, 0.04)
    pile = LateralPile(section=section, modulus=synthetic.RIGIDITY / section.inertia, strata=(ground,), height=7)
    response = solve_nonlinear(pile, HeadLoads(horizontal=np.array(synthetic.LOADS)))
    true = np.array([synthetic.solve_pile(load)(0.0)[0, 0] for load in synthetic.LOADS])
    assert response.ground_deflection == pytest.approx(true, rel=0.03)
