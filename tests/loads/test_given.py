import pytest
from pytest import approx

from designer.core.errors import InputError
from loads.structure_examples import case, loading, totals, uncertainties

HEADER = "case,cause,shear_kN,moment_kNm,uplift_kN,compression_kN,dead_kN\n"
TABLE = {"kind": "cases", "table": "rack.csv", "height": "1 m"}


def inline(**keys):
    return {"kind": "cases", "height": "1 m", "cases": [{"name": "A", **keys}]}


def test_the_dead_part_is_taken_out_of_the_net_uplift():
    loads = loading(inline(horizontal="2 kN", uplift="7 kN", dead="1 kN"), None)
    dead, wind = loads.cases[0].actions
    assert (dead.axial, wind.axial, wind.horizontal) == (1, -8, 2)
    assert not loads.warnings


def test_doubtful_cases_are_warned_of():
    warnings = loading(inline(horizontal="2 kN", moment="-1 kNm", uplift="7 kN"), None).warnings
    assert "sign convention" in warnings[0] and "dead part" in warnings[1]


def test_a_table_gives_each_cause_its_uncertainty(tmp_path):
    (tmp_path / "rack.csv").write_text(HEADER + "D,Dead,,,,1,\nD+S,積雪,,,,9,1\nD+W,wind,2,3,7,,1\n", encoding="utf-8")
    loads = loading(TABLE, None, folder=tmp_path)
    assert totals(loads, "D+W") == approx((2, 3, -7))
    assert case(loads, "D").long_term and not case(loads, "D+S").long_term
    assert set(uncertainties(TABLE, None, folder=tmp_path)) >= {"wind", "wind_coefficient", "dead", "snow"}
    assert {name for action in case(loads, "D+S").actions for name in action.factors} == {"dead", "snow"}


def test_an_edited_table_is_read_again(tmp_path):
    for shear in (2, 25):
        (tmp_path / "rack.csv").write_text(HEADER + f"W,wind,{shear},,,,\n")
        assert totals(loading(TABLE, None, folder=tmp_path), "W")[0] == shear


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("case,shear_kN,moment_kNm,Fz_kN\nW,2,3,-7\n", "does not show which way is down"),
        ("case,shear_kN,moment_kNm,Q_kN\nW,2,3,-7\n", "no column for uplift, compression"),
        (HEADER + "W,wind,2,3,,-7,\n", 'row 2, column "compression_kN": cannot be negative'),
        (HEADER + "W,wind,2,3,7,5,\n", "row 2: uplift and compression"),
        (HEADER + "W,flood,2,,,,\n", 'column "cause"'),
        (HEADER + "W,wind,,,,,\n", "no loads"),
        (HEADER + "W,wind,2,,,,\nW,wind,3,,,,\n", 'the name "W"'),
    ],
)
def test_bad_tables_are_refused(tmp_path, table, cause):
    (tmp_path / "rack.csv").write_text(table)
    with pytest.raises(InputError, match=cause):
        loading(TABLE, None, folder=tmp_path)


def test_the_height_is_never_guessed():
    with pytest.raises(InputError, match=r"structure\.height"):
        loading(inline(horizontal="2 kN") | {"height": None}, None)


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        ("case,shear_kN,moment_kNm,downward_kN\nW,5,13,-7\n", None),
        ("case,shear_kN,moment_kNm,upward_kN\nW,-5,13,7\n", None),
        ("case,shear_kN,moment_kNm,uplift_kN,compression_kN\nW,5,13,-7,\n", None),
        ("case,shear_kN,moment_kNm,axial_kN\nDead,0,0,-2\nW,5,13,7\n", None),
        ("case,Fx_kN,Fy_kN,Fz_kN,Mx_kNm,Mz_kNm\nD,0.1,2,0,0,0\nW,-3,-7,4,5,-12\n", None),
        ("case,Fx (kN),Fy (kN),Fz (kN),Mx (kNm),My (kNm),Mz (kNm)\nW,3,-4,7,-5,12,1\n", {"upward": "Fz"}),
    ],
)
def test_signed_reactions(tmp_path, table, columns):
    (tmp_path / "rack.csv").write_text(table)
    cases = loading(TABLE | ({"columns": columns} if columns else {}), None, folder=tmp_path).cases
    (action,) = next(case for case in cases if case.name == "W").actions
    assert (action.horizontal, action.moment, action.axial, action.torsion) == (5, 13, -7, 1 if columns else 0)
