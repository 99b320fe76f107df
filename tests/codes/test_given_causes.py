"""What is made of a rack maker's cases, and of wind under each code."""

import pytest

from codes.test_rules import CAUSES, HARD, W6X9, axial_loads, project
from designer import InputError, check, load_project
from designer.assembly.design import Design
from designer.codes import code_cases

HEADER = "case,horizontal_kN,moment_kNm,uplift_kN,compression_kN\n"
DEAD = CAUSES[0]


def cases(*rows, **keys):
    return {"kind": "cases", "height": "1 m", "cases": list(rows), **keys}


def table(tmp_path, content, **keys):
    (tmp_path / "rack.csv").write_text(content)
    return {"kind": "cases", "height": "1 m", "table": str(tmp_path / "rack.csv"), **keys}


def loading(code, structure, **tables):
    return Design.of(load_project(project(code, structure=structure, **tables))).loading


@pytest.mark.parametrize("name", ["Ice", "L", "T", "Uplift wind", "Wind E", "D+W"])
def test_one_unknown_name_does_not_turn_combination_off(name):
    structure = cases(*CAUSES, {"name": name, "compression": "1 kN"})
    with pytest.raises(InputError, match="combine is missing") as error:
        loading("eurocode", structure)
    assert f'"{name}"' in str(error.value)
    assert any("structure.combine = true" in warning for warning in loading("japan", structure).warnings)


def test_the_cause_column_counts():
    assert loading("eurocode", cases(*CAUSES, {"name": "Ice", "cause": "snow", "compression": "1 kN"})).apart
    for other in ({"name": "2", "cause": "wind"}, {"name": "Uplift wind"}):
        with pytest.raises(InputError, match="combine is missing"):
            loading("us-asd", cases(DEAD | {"name": "1", "cause": "dead"}, other | {"uplift": "5 kN"}))


@pytest.mark.parametrize("code", ["japan", "us-asd"])
def test_a_name_with_two_causes_is_a_total(code):
    rows = [DEAD, {"name": "Dead & snow", "compression": "30 kN"}, {"name": "Dead & wind", "uplift": "6 kN"}]
    assert axial_loads(code, "ground", cases=rows) == {"D": 10, "Dead & snow": 30, "Dead & wind": -6}
    with pytest.raises(InputError, match="already a combination"):
        axial_loads(code, "ground", cases=rows, combine=True)


@pytest.mark.parametrize("name", ["E-W wind", "S-N wind", "Wind N/S"])
def test_a_compass_direction_is_no_cause(name):
    loads = loading("eurocode", cases(DEAD, {"name": name, "horizontal": "2 kN"}, combine=True))
    assert loads.cases[-1].causes == {"dead", "wind"}
    assert any(f"{name}: wind" in assumption for assumption in loads.assumptions)


@pytest.mark.parametrize(("names", "most"), [(("D min", "D max"), 25), (("D1", "D2"), 40)])
def test_only_the_least_dead_load_resists(names, most):
    rows = [{"name": name, "compression": load} for name, load in zip(names, ("15 kN", "25 kN"), strict=True)]
    loads = axial_loads("us-asd", "ground", cases=[*rows, CAUSES[2]], combine=True).values()
    assert (min(loads), max(loads)) == pytest.approx((0.6 * 15 - 0.6 * 40, most))


def test_an_earthquake_reverses():
    rows = DEAD | {"moment": "-4 kNm"}, {"name": "E", "horizontal": "10 kN", "compression": "20 kN"}
    last = loading("us-asd", cases(*rows, combine=True)).cases[-1].actions
    assert sum(action.moment + action.horizontal for action in last) == pytest.approx(-4 - 7)
    assert sum(action.axial for action in last) == pytest.approx(10 - 14)


@pytest.mark.parametrize(("code", "least"), [("us-asd", 0.6 * 3 - 5), ("us-lrfd", 0.6 * 3 - 5), ("japan", -2)])
def test_the_dead_part_of_a_total_is_reduced(code, least):
    total = {"name": "D + W", "uplift": "2 kN", "dead": "3 kN"}
    assert min(axial_loads(code, "ground", cases=[total]).values()) == pytest.approx(least)


def test_eurocode_does_not_raise_a_dead_load_that_helps():
    permanent = {"name": "Stay", "uplift": "2 kN", "dead": "3 kN", "duration": "long"}
    assert min(axial_loads("eurocode", "ground", cases=[permanent]).values()) == pytest.approx(3 - 1.35 * 5)
    lifting = [DEAD, {"name": "S", "uplift": "20 kN"}]
    assert min(axial_loads("eurocode", "ground", cases=lifting).values()) == pytest.approx(10 - 1.5 * 20)


def test_heavy_snow_lasts_in_japan():
    design = Design.of(load_project(project("japan", structure=cases(*CAUSES, combine=True))))
    lasting = [sum(part.axial for part in case.actions) for case in code_cases(design, "ground") if case.long_term]
    assert lasting == pytest.approx([10, 10 + 0.7 * 20])


@pytest.mark.parametrize("rows", ["W1,2,0,1,0,0\nW2,0,2,1,0,0", "W1,2,0,1,3,0", "W1,0,0,1,3,3"])
def test_an_h_is_not_passed_on_its_strong_axis_alone(tmp_path, rows):
    structure = table(tmp_path, f"case,Fx_kN,Fy_kN,downward_kN,Mx_kNm,My_kNm\n{rows}\n")
    with pytest.raises(InputError, match=r"pile\.axis.*both axes"):
        check(project("us-asd", W6X9, HARD, structure=structure))
    weak = check(project("us-asd", W6X9 | {"axis": "weak"}, HARD, structure=structure))
    assert any("both axes" in warning for warning in weak.warnings)
    assert check(project("us-asd", structure=structure)).checks


def test_loads_in_one_plane_may_take_the_strong_axis(tmp_path):
    assert not loading("us-asd", table(tmp_path, "case,Fx_kN,Fy_kN,downward_kN,Mx_kNm,My_kNm\nW,2,0,1,0,3\n")).biaxial


@pytest.mark.parametrize("word", ["NaN", "N/A", "#N/A"])
def test_a_load_that_is_not_known_is_not_zero(tmp_path, word):
    structure = table(tmp_path, f"{HEADER}W,8,-,{word},\n")
    with pytest.raises(InputError, match='row 2, column "uplift_kN"'):
        loading("us-asd", structure)
    assert any("counts as no load" in warning for warning in loading("japan", structure).warnings)


def test_brackets_are_a_minus_sign(tmp_path):
    structure = table(
        tmp_path, "case,shear_kN,moment_kNm,downward_kN\nW1,(1.5),(2),(3.25)\nW2,1,2,(500 N)\nW up,(1),(2),(7)\n"
    )
    assert [case.actions[0].axial for case in loading("japan", structure).cases] == [-3.25, -0.5, -7]


def test_a_missing_case_column_is_called_that(tmp_path):
    with pytest.raises(InputError, match='no column "case"'):
        loading("japan", table(tmp_path, HEADER.removeprefix("case,") + "1,2,3,0\n"))


@pytest.mark.parametrize("code", ["japan", "us-asd", "us-lrfd", "eurocode"])
@pytest.mark.parametrize(
    ("standard", "home"), [("japan-building", "japan"), ("japan-road", "japan"), ("asce7-22", "us"), ("en1991", "euro")]
)
def test_every_pairing_of_wind_and_code(code, standard, home):
    sign = {"kind": "sign", "plates": [{"width": "2 m", "height": "1 m", "centre_height": "3 m"}]}
    wind, foreign = {"standard": standard, "pressure": "1 kPa"}, not code.startswith(home)
    if foreign and home == "us":
        with pytest.raises(InputError, match="strength level"):
            loading(code, sign, wind=wind)
    else:
        assert any("not made for" in warning for warning in loading(code, sign, wind=wind).warnings) == foreign
