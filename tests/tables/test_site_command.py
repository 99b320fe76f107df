import tomllib
from pathlib import Path

from matplotlib.figure import Figure

from designer.report.page import Chart
from designer.report.pages.site import site_page
from designer.tables.site import read_investigation

SPT = Path(__file__).parents[2] / "data" / "synthetic_spt.csv"


def test_json(cli):
    (hole,) = cli("site", SPT, "--json").json["boreholes"]
    assert (hole["name"], hole["water_m"]) == ("B-1", 2.4)
    layer, test = hole["layers"][2], hole["tests"][-1]
    assert [layer[key] for key in ("bottom_m", "name", "soil", "n")] == [8.9, "Silty sand", "sand", 18]
    assert [test[key] for key in ("depth_m", "blows", "penetration_mm", "n_used")] == [10.15, 50, 180, 50]


def test_the_block_is_printed_and_written(cli, tmp_path):
    out = tmp_path / "ground.toml"
    for _ in range(2):
        run = cli("site", SPT, "--out", out)
        assert run.status == 0
    assert out.read_text(encoding="utf-8") in run.out
    assert tomllib.loads(out.read_text(encoding="utf-8"))["ground"]["layers"][0]["assumed"]


def test_a_project_file_is_never_replaced(cli, tmp_path):
    project = tmp_path / "project.toml"
    project.write_text("format = 1\n")
    run = cli("site", SPT, "--out", project)
    assert (run.status, project.read_text()) == (2, "format = 1\n")


def test_several_boreholes_need_a_choice(cli, tmp_path):
    table = tmp_path / "holes.csv"
    table.write_text("hole,depth_m,n\nA,1,2\nB,1,3\n")
    assert "--borehole" in cli("site", table).out
    assert cli("site", table, "--out", tmp_path / "g.toml").status == 2
    assert "n = 3.0" in cli("site", table, "--borehole", "B").out
    assert "it has A, B" in cli("site", table, "--borehole", "C").err


def test_the_chart_runs_down_to_the_last_layer():
    (chart,) = [part for part in site_page(read_investigation(SPT)).parts if isinstance(part, Chart)]
    figure = Figure(layout="constrained")
    chart.draw(figure, str)
    assert figure.axes[0].get_ylim() == (10.5, 0)
