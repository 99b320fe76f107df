import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import designer
from designer.report.pages.site_charts import hole_chart

GEF = """\
#GEFID= 1, 1, 0
#TESTID= S1
#COLUMNINFO= 1, m, length, 1
#COLUMNINFO= 2, kPa, friction, 3
#COLUMNINFO= 3, Mpa, cone, tip, 2
#COLUMNINFO= 4, MPa, water, 6
#COLUMNINFO= 5, deg, tilt, 8
#COLUMNVOID= 2, -1
#COLUMNVOID= 3, 9999.000
#COLUMNSEPARATOR= ;
#RECORDSEPARATOR= !
#MEASUREMENTVAR= 3, 0.80, -, ratio
#MEASUREMENTVAR= 13, 1.0, m, predrilled
#MEASUREMENTVAR= 14, 0.6, m, water
#EOH=
0.9;50;25;0;0;!
1.0;20;2;0.1;0;!
1.2;-1;4;0.1;30;!
1.1;30;3.0e+000;0.1;0;!
1.3;40;9.999e+003;0.1;30;!
"""
DEPTHS = np.arange(1, 201) * 0.02


@pytest.fixture
def hole(tmp_path):
    def read(content):
        (tmp_path / "synthetic.txt").write_text(content, encoding="utf-8")
        return designer.read_site(tmp_path / "synthetic.txt").only_borehole()

    return read


def synthetic_cone(qc=5.0, options=None, **columns):
    table = pd.DataFrame({"depth_m": DEPTHS, "qc_MPa": qc, **columns})
    return designer.read_site(table, **options or {}).only_borehole()


def test_gef_with_its_own_units_voids_order_and_tilt(hole):
    found = hole(GEF)
    trace, measured = found.cone.trace, ~found.cone.trace.filled
    assert (found.name, found.water, found.cone.readings) == ("S1", 0.6, 3)
    assert trace.depth[measured] == pytest.approx([1, 1.1, 1.1 + 0.1 * math.cos(math.pi / 6)], abs=1e-4)
    assert trace.qt[measured].tolist() == [2020, 3020, 4020]
    assert trace.fs[measured][-1] == pytest.approx(30 * 4020 / 3020)
    assert set(trace.qc[~measured]) == {300}
    assert [layer.assumed for layer in found.design] == [True] * (len(found.design) - 1) + [False]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("#EOH=", "", "no #EOH"),
        ("3, Mpa", "3, kN", "not a unit of stress"),
        ("tip, 2", "tip, 99", "cone resistance"),
        ("#COLUMNVOID= 2, -1", "#COLUMNVOID= 2", "damaged"),
        ("#TESTID", "#REPORTCODE= GEF-BORE-Report\n#TESTID", "not of a cone"),
        (";2;0.1", ";2000;0.1", "is the unit right"),
    ],
)
def test_a_bad_gef_names_its_cause(hole, old, new, message):
    with pytest.raises(designer.InputError, match=message):
        hole(GEF.replace(old, new))


def test_bro_xml_takes_the_cone_and_not_the_dissipation_test(hole):
    def record(depth, qc, fs):
        values = dict.fromkeys(range(25), -999999) | {0: depth, 1: depth, 3: qc, 18: fs, 22: 0.04}
        return ",".join(map(str, values.values()))

    found = hole(
        '<r xmlns="urn:a" xmlns:c="urn:c"><CPT_O><c:broId>CPT1</c:broId><conePenetrometerSurvey>'
        "<c:predrilledDepth>0.1</c:predrilledDepth><c:coneSurfaceQuotient>0.75</c:coneSurfaceQuotient>"
        "<c:disResult><c:values>1,2,3,4,5;</c:values></c:disResult>"
        f"<c:cptResult><c:values>{record(0.2, 2, 0.02)};{record(0.1, 1, 0.01)};</c:values></c:cptResult>"
        "</conePenetrometerSurvey></CPT_O></r>"
    )
    assert (found.name, found.cone.trace.qt.tolist(), found.cone.trace.fs.tolist()) == ("CPT1", [1010, 2010], [10, 20])


def test_a_table_with_a_title_block_and_a_friction_ratio(hole):
    title = "Assumed GWL:,0.94,m below ground level\nNet area ratio,0.8\nPre-drill (m),0.05\n"
    found = hole(title + "Depth (m),qc (MPa),Rf (%),u2 (kPa),N60\n0,9,1,0,3\n0.1,2,1.5,50,4\n0.2,2,1.5,50,4\n")
    assert (found.water, found.cone.trace.qt.tolist(), found.cone.trace.fs.tolist()) == (0.94, [2010] * 2, [30] * 2)


def test_an_spt_table_with_a_column_of_qc_is_not_a_cone(hole):
    assert hole("depth_m,n,qc_MPa\n1,10,4\n2,10,4\n").cone is None


def test_a_short_void_takes_the_lower_neighbour_and_a_long_one_is_soft():
    qc = np.where(DEPTHS < 1, 4.0, 6.0)
    qc[48:52], qc[100:150] = np.nan, -9999
    found = synthetic_cone(qc, fs_kPa=30)
    assert np.interp([1, 2.01, 2.5, 3.01], found.cone.trace.depth, found.cone.trace.qc).tolist() == [
        4000,
        300,
        300,
        300,
    ]
    assumed = [layer for layer in found.design if layer.assumed]
    assert (assumed[0].top, assumed[-1].bottom, assumed[0].n_cov) == (2, 3.02, 0.6)


def test_without_friction_the_soil_is_a_guess():
    found = synthetic_cone(np.where(DEPTHS <= 2, 5.0, 0.3))
    assert [(layer.bottom, layer.soil, layer.guessed) for layer in found.design] == [
        (2, "sand", True),
        (4, "clay", True),
    ]
    assert any("friction is missing" in warning for warning in found.warnings)


def test_pore_pressure_shows_the_water_unless_the_user_gives_it():
    columns = {"fs_kPa": 20, "u2_kPa": 9.81 * np.maximum(DEPTHS - 1.5, 0)}
    assert synthetic_cone(**columns).water == 1.5
    assert synthetic_cone(options={"water": "3 m"}, **columns).water == 3


def test_a_thin_hard_band_does_not_lift_the_soft_layer_round_it():
    found = synthetic_cone(np.where(abs(DEPTHS - 2) < 0.03, 20.0, 0.5), fs_kPa=30)
    assert max(end for layer in found.design for end in layer.qc) < 510


def test_the_json_and_the_chart():
    site = designer.read_site(pd.DataFrame({"depth_m": DEPTHS + 1, "qc_MPa": 2 + DEPTHS, "fs_kPa": 25}))
    cone = site.to_json()["boreholes"][0]["cone"]
    assert (cone["readings"], cone["largest_qc_MPa"]) == (200, 6)
    assert len({len(cone[key]) for key in ("depth_m", "qc_MPa", "fs_kPa", "ic", "filled")}) == 1
    hole_chart(site.boreholes[0]).draw(figure := Figure(), str)
    assert [axes.get_xlabel() for axes in figure.axes] == ["qc (MPa)", "fs (kPa)", "Soil behaviour type Ic"]


@given(
    st.lists(
        st.tuples(st.integers(0, 400), st.sampled_from([None, 0, 0.2, 3, 60]), st.sampled_from([None, -1, 0, 40])),
        min_size=2,
        max_size=40,
        unique_by=lambda row: row[0],
    ).filter(lambda rows: sum(row[1] is not None for row in rows) > 1)
)
def test_any_readings_give_sound_layers(rows):
    table = pd.DataFrame(rows, columns=["depth_cm", "qc_MPa", "fs_kPa"])
    layers = designer.load_project({"format": 1, "ground": {"file": table}}).ground.layers
    assert layers[-1].bottom == pytest.approx(max(depth for depth, qc, _ in rows if qc is not None) / 100)
    assert all(0 <= end <= 60e3 for layer in layers for end in layer.qc)


def test_a_gef_water_level_may_be_a_height_above_the_datum(hole):
    assert hole(GEF.replace("14, 0.6", "14, -1.5").replace("#EOH", "#ZID= 31000, -1.1\n#EOH")).water == 0.4
