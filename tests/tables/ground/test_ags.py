import csv

import openpyxl
import pytest

import designer

GROUND = """\
"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"
"UNIT","","m","m",""
"DATA","B1","0.00","4.00","Dense SAND"
"DATA","B2","0.00","4.00","Dense SAND"

"GROUP","ISPT"
"HEADING","LOCA_ID","ISPT_TOP","ISPT_SEAT","ISPT_MAIN","ISPT_NPEN","ISPT_NVAL"
"UNIT","","m","","","mm",""
"DATA","B1","1.00","","","","30"
"DATA","B2","1.00","","","","32"
"""
VERSION_3 = """\
"**HOLE"
"*HOLE_ID","*HOLE_GL"
"B1","12.0"

"**GEOL"
"*HOLE_ID","*GEOL_TOP",
"*GEOL_BASE","*GEOL_DESC","*?GEOL_LEG"
"<UNITS>","m","m","",""
"B1","0.00","4","Stiff brown sandy CL",""
"<CONT>","",".50","AY","220"

"**ISPT"
"*HOLE_ID","*ISPT_TOP","*ISPT_MAIN","*ISPT_NPEN","*ISPT_NVAL"
"B1","1.00","12","0.45","12"
"B1","2.00","50","0.25",""

"**WSTK"
"*HOLE_ID","*WSTK_DEP","*WSTK_POST"
"B1","3.00","2.50"

"**POBS"
"*HOLE_ID","*POBS_DEP"
"B1","1.75"
"B1","Dry"

"**STCN"
"*HOLE_ID","*STCN_DPTH","*STCN_RES","*STCN_FRES"
"B1","0.10","2.0","20"
"B1","0.20","- 0.004","%1020"
"""


@pytest.fixture
def read(tmp_path):
    def site(content, *names):
        (tmp_path / "synthetic.ags").write_text(content, encoding="utf-8")
        return designer.read_site(tmp_path / "synthetic.ags", names)

    return site


def says(site, words):
    return any(words in warning for warning in site.warnings)


def test_version_3_with_continued_rows_and_its_own_units(read):
    site = read(VERSION_3)
    hole, cone = site.boreholes
    assert [(layer.bottom, layer.name, layer.soil) for layer in hole.layers] == [
        (4.5, "Stiff brown sandy CLAY", "clay")
    ]
    assert [(test.reading.blows, test.reading.penetration) for test in hole.tests] == [(12, 0.3), (50, 0.1)]
    assert hole.water == 1.75
    assert (cone.name, cone.cone.trace.qc.tolist(), cone.cone.trace.fs.tolist()) == ("B1 CPT", [2000, 1], [20, 1020])
    assert says(site, 'as the borehole "B1 CPT"')


@pytest.mark.parametrize("form", ["one sheet", "a sheet for each group", "plain headings"])
def test_saved_as_a_workbook(tmp_path, form):
    book = openpyxl.Workbook()
    sheet = book.active
    for kind, *cells in filter(None, csv.reader(GROUND.splitlines())):
        values = [float(cell) if cell[:1].isdigit() else cell or None for cell in cells]
        if kind == "GROUP" and form != "one sheet":
            sheet = book.create_sheet(cells[0])
        elif form != "plain headings" or kind != "UNIT":
            sheet.append(values if form == "plain headings" else [kind, *values])
    book.save(tmp_path / "synthetic.xlsx")
    holes = designer.read_site(tmp_path / "synthetic.xlsx").boreholes
    assert [(hole.name, hole.layers[0].bottom, hole.layers[0].n) for hole in holes] == [("B1", 4, 30), ("B2", 4, 32)]


@pytest.mark.parametrize(
    "row",
    ['"DATA","B2","","","","",""', '"DATA","B2","2.O0","","","","8"', '"DATA","B2","2.00","8"', '"DATA","B2","2', "x"],
)
def test_one_bad_row_loses_no_hole(read, row):
    site = read(f'{GROUND}{row}\n"DATA","B1","2.00","","","","30"\n')
    assert [(hole.layers[0].n, len(hole.layers[0].tests)) for hole in site.boreholes] == [(30, 2), (32, 1)]
    assert says(site, "B2: line 12 cannot be read") == ("2" in row[12:])


def test_the_depth_of_a_mistyped_test_counts_as_untested(read):
    hole = read(GROUND + '"DATA","B1","2.00","","","","l2"\n"DATA","B1","3.00","","","","30"\n', "B1").only_borehole()
    assert (3, (15, 15)) in [(layer.bottom, layer.n) for layer in hole.design if layer.assumed]


@pytest.mark.parametrize("name", ['Dense SAND round a 6" pipe', "Dense\nSAND"])
def test_odd_descriptions(read, name):
    assert read(GROUND.replace("Dense SAND", name, 1), "B1").boreholes[0].layers[0].name == name.replace("\n", " ")


@pytest.mark.parametrize("fields", ['"25","","0"', '"55","12","160"', '"25","","70"'])
def test_a_refusal_in_the_seating_drive(read, fields):
    test = read(GROUND + f'"DATA","B1","2.00",{fields},""\n', "B1").boreholes[0].tests[1]
    assert (test.outcome, test.n_used) == ("refusal", 50)


@pytest.mark.parametrize(
    ("reading", "water"),
    [
        ('"WDEP","0.40","m"', 0.4),
        ('"WDEP","400","mm"', 0.4),
        ('"WLEV","9.25","mOD"', 0.75),
        ('"WHD","3.5","m"', 1.5),
        ('"WDEP","Dry","m"', None),
        ('"WTEM","11","degC"', None),
    ],
)
def test_standpipes(read, reading, water):
    groups = '"GROUP","LOCA"\n"HEADING","LOCA_ID","LOCA_GL"\n"DATA","B1","10"\n"GROUP","MOND"\n'
    groups += f'"HEADING","LOCA_ID","MONG_DIS","MOND_TYPE","MOND_RDNG","MOND_UNIT"\n"DATA","B1","5",{reading}\n'
    assert read(GROUND + groups, "B1").boreholes[0].water == water


def test_water_during_drilling_is_used_only_for_want_of_better(read):
    drilling = '"GROUP","PTIM"\n"HEADING","LOCA_ID","PTIM_WAT"\n"DATA","B1","0.5"\n"DATA","B2","0.5"\n'
    site = read(GROUND + drilling + '"GROUP","WSTG"\n"HEADING","LOCA_ID","WSTG_DPTH"\n"DATA","B2","3"\n')
    assert [hole.water for hole in site.boreholes] == [0.5, 3]
    assert says(site, "B2: the file also holds the following, which the layers do not use: water at 0.5 m")


def test_tests_that_are_not_used_are_named(read):
    assert says(read(GROUND + '"GROUP","IVAN"\n"HEADING","LOCA_ID","IVAN_IVAN"\n"DATA","B1","20"\n'), "vane tests")


def test_a_cone_test(read):
    rows = "".join(f'"DATA","C","{depth}","1.0","0.02","0.2"\n' for depth in (0.2, 0.1))
    head = '"GROUP","SCPG"\n"HEADING","LOCA_ID","SCPG_CAR"\n"DATA","C","0.75"\n"GROUP","SCPT"\n'
    trace = (
        read(f'{head}"HEADING","LOCA_ID","SCPT_DPTH","SCPT_RES","SCPT_FRES","SCPT_PWP2"\n{rows}')
        .boreholes[0]
        .cone.trace
    )
    assert (trace.depth.tolist(), trace.qt[0], trace.fs[0]) == ([0.1, 0.2], 1050, 20)


def test_reading_stops_at_the_limit(read):
    rows = "".join(f'"DATA","H{number}","1","","","","9"\n' for number in range(5001))
    with pytest.raises(designer.InputError, match="limit of 5,000 boreholes"):
        read(GROUND + rows)


def test_a_cone_in_the_wrong_unit_is_refused_whole(read):
    rows = "".join(f'"DATA","C","{step / 10}","{50 * step}"\n' for step in range(1, 20))
    with pytest.raises(designer.InputError, match="is the unit right"):
        read(f'"GROUP","SCPT"\n"HEADING","LOCA_ID","SCPT_DPTH","SCPT_RES"\n{rows}')
