import pickle

import numpy as np
import pandas as pd
import pytest

import designer
from designer.assembly.ground import build_strata
from designer.batch.inputs import Packer

DEPTHS = np.arange(1, 251) * 0.02


def synthetic_crust(depths=DEPTHS):
    """Stiff clay that is strongest at 1.5 m."""
    qc, fs = (np.interp(depths, [0, 1.5, 3], ends) for ends in ([0.8, 1.2, 0.7], [60, 80, 35]))
    return pd.DataFrame({"depth_m": depths, "qc_MPa": qc, "fs_kPa": fs, "u2_kPa": 100.0})


def project(**ground):
    pile = {"diameter": "114.3 mm", "thickness": "6 mm", "embedment": "3 m"}
    loads = {"horizontal": "2 kN", "height": "1 m", "uplift": "5 kN"}
    return designer.load_project({"format": 1, "pile": pile, "ground": ground, "loads": loads})


def on_crust(**more):
    return project(file=synthetic_crust(), water="2 m", unit_weight="19 kN/m3", cone_area_ratio=0.8, **more)


def test_a_few_layers_follow_the_strength_of_the_trace():
    strata = build_strata(loaded := on_crust(nkt=16), 5)
    assert [(layer.bottom, layer.soil) for layer in loaded.ground.layers] == [(1.5, "clay"), (3, "clay"), (5, "clay")]
    for stratum in strata:
        middle = (stratum.top + stratum.bottom) / 2
        qt = np.interp(middle, [0, 1.5, 3], [800, 1200, 700]) + 0.2 * 100
        assert stratum.at("su", middle).item() == pytest.approx((qt - 19 * middle) / 16, rel=0.01)
    derived = {item.name: item.rule for item in designer.check(loaded).notes.derived}
    assert "nkt" in derived["su"] and "Robertson" in derived["n"]


def test_every_stratum_has_the_trace_with_the_projects_stresses():
    (trace,) = {stratum.trace for stratum in build_strata(on_crust(scour="0.5 m"), 5)}
    assert trace.depth == pytest.approx(DEPTHS)
    assert (trace.total_stress[-1], trace.effective_stress[-1]) == pytest.approx((95, 95 - 3 * 9.81))
    assert (trace.qt[-1], trace.filled.any()) == (pytest.approx(720), False)


def test_the_trace_survives_changes_pickling_and_a_batch():
    loaded = on_crust()
    packer = Packer(loaded)
    inputs, _ = packer.pack(None, {"ground.slope": "5 deg"})
    with inputs.project(packer.contents) as packed:
        for other in (loaded.changed({"pile.embedment": "2 m"}), pickle.loads(pickle.dumps(loaded)), packed):
            assert build_strata(other, 1)[0].trace == loaded.origin.traces[1]


def test_a_layer_with_its_own_qc_loses_the_trace_and_the_files_other_readings():
    strata = build_strata(on_crust().changed({"ground.layers.2.qc": "0.3 MPa"}), 5)
    own = [stratum for stratum in strata if stratum.trace is None]
    assert (own[0].top, own[-1].bottom) == (1.5, 3)
    assert (own[0].properties["qt"], own[0].properties["ic"]) == ((300, 300), (3, 3))


def test_a_layer_of_qc_alone_derives_the_rest_from_the_stress_before_scour():
    layers = [{"bottom": "9 m", "soil": "sand", "qc": ["2 MPa", "6.5 MPa"]}]
    last = build_strata(project(layers=layers, unit_weight="20 kN/m3", scour="1 m"), 5)[-1]
    assert last.properties["phi"][1] == pytest.approx(17.6 + 11 * np.log10(45))
    assert last.properties["n"][1] == pytest.approx(0.8 * 45 / 10 ** (1.1268 - 0.2817 * 1.7))
    assert last.trace is None and "fs" not in last.properties


def test_friction_alone_is_refused():
    with pytest.raises(designer.InputError, match="need qc"):
        project(layers=[{"bottom": "9 m", "soil": "sand", "fs": "20 kPa"}])


def test_a_flood_for_design_does_not_make_the_tested_sand_denser():
    sand = pd.DataFrame({"depth_m": DEPTHS, "qc_MPa": 4.0, "fs_kPa": 20.0, "water_m": 4.0})
    typed = [{"bottom": "5 m", "soil": "sand", "qc": "4 MPa"}]
    dry = 17.6 + 11 * np.log10(4000 / (100 * 18 * 3) ** 0.5)
    for ground in ({"file": sand}, {"layers": typed, "tested_water": "4 m"}):
        flooded = build_strata(project(water="0 m", unit_weight="18 kN/m3", **ground), 3)[-1]
        assert flooded.properties["phi"][1] == pytest.approx(dry)
        assert flooded.properties["stress"][1] == pytest.approx(3 * (18 - 9.81))
    assert any("tested_water" in note for note in designer.check(project(water="0 m", layers=typed)).notes.assumptions)
    useless = project(water="2 m", tested_water="1 m", layers=typed)
    assert any("tested_water has no effect" in warning for warning in designer.check(useless).warnings)
