import pytest

from batch.batch_examples import INVESTIGATED, write_site
from designer.batch.zones import read_zones
from designer.core.errors import InputError
from designer.project.loading import load_project


def _read(folder, zones, **project):
    project_file, zones_file = write_site(folder, zones, **project)
    return read_zones(load_project(project_file), zones_file)


def _project_of(table, index):
    with table.zones[index].inputs.project(table.contents) as project:
        return project


def test_a_row_changes_the_project_and_an_empty_cell_does_not(tmp_path):
    rows = "zone,borehole,slope_deg,loads.uplift_tf,ground.layers[1].n,x,y\nA,b-2,15,2,,1,2\nB,,,,7,,\nC,-,-,5 kN,-,,\n"
    table = _read(tmp_path, rows, ground=INVESTIGATED + '\nslope = "5 deg"')
    projects = [_project_of(table, index) for index in range(3)]
    assert [next(each.n[0] for each in project.ground.layers if not each.assumed) for project in projects] == [
        20,
        7,
        10,
    ]
    assert [project.ground.slope for project in projects] == [15, 5, 5]
    assert [project.loads.uplift for project in projects] == pytest.approx([19.6133, 30, 5])
    assert (table.zones[0].x, table.zones[0].y, table.zones[0].piles) == (1, 2, 1)
    assert "each zone counts as one pile" in table.warnings[-1]


def test_japanese_headers_and_positions(tmp_path, cli):
    cli("init", "solar", tmp_path / "solar.toml")
    rows = "区画,傾斜角(度),位置,杭本数,X座標(m),Y座標(m),試験地\n北1,１０,中央部,40,5,6,S1\n北2,0,端部,8,7,8,\n"
    (tmp_path / "zones.csv").write_text(rows, encoding="cp932")
    table = read_zones(load_project(tmp_path / "solar.toml"), tmp_path / "zones.csv")
    assert [_project_of(table, index).structure.position for index in range(2)] == ["centre", "edge"]
    first = table.zones[0]
    assert (first.name, first.piles, first.x, first.y, first.site) == ("北1", 40, 5, 6, "S1")
    assert _project_of(table, 0).ground.slope == 10


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B,B-9,0,1", 'has no borehole "B-9"'),
        ("B,B-1,steep,1", '"steep" is not a number'),
        ("B,B-1,80,1", "ground.slope"),
        ("B,B-1,0,2.5", "whole number"),
        ("B,B-1,0,0", "whole number"),
        ("B,B-1,0,", "whole number"),
        (",B-1,0,1", "has no value"),
        ("A,B-1,0,1", "same zone name as row 2"),
    ],
)
def test_a_bad_row_is_kept_with_its_cause(tmp_path, row, cause):
    good, bad = _read(tmp_path, f"zone,borehole,slope_deg,piles\nA,B-1,0,1\n{row}\n", ground=INVESTIGATED).zones
    assert good.problem is None
    assert bad.inputs is None
    assert bad.problem.startswith("row 3")
    assert cause in bad.problem


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("zone,pile.steel\nA,SS400\n", "all zones share this"),
        ("zone,search.catalogue\nA,w6\n", "all zones share this"),
        ("zone,laods.uplift_kN\nA,3\n", "laods"),
        ("zone,borehole\nA,B-1\n", "ground.file: is missing"),
        ("zone,slope_deg,ground.slope_deg\nA,3,4\n", "both give ground.slope"),
        ("zone,edge,position\nA,yes,centre\n", "both give structure.position"),
        ("zone,slope\nA,3\n", "has no unit"),
    ],
)
def test_a_table_with_no_usable_row_is_refused(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        _read(tmp_path, rows)


def test_a_decimal_comma_is_read_unless_it_could_be_thousands(tmp_path):
    table = _read(tmp_path, "zone;loads.uplift_kN\nA;34,5\nB;1,250\n")
    assert _project_of(table, 0).loads.uplift == 34.5
    assert "comma" in table.zones[1].problem


def test_the_same_values_in_other_units_are_the_same_inputs(tmp_path):
    zones = _read(tmp_path, "zone,loads.uplift\nA,30000 N\nB,\nC,31 kN\n").zones
    assert zones[0].inputs.fingerprint == zones[1].inputs.fingerprint != zones[2].inputs.fingerprint


@pytest.mark.parametrize("rows", ["zone,slope (%)\nA,50\n", "zone,slope\nA,2:1\n", "zone,勾配\nA,50%\n"])
def test_slopes_as_gradients(tmp_path, rows):
    assert _project_of(_read(tmp_path, rows), 0).ground.slope == pytest.approx(26.565051)
