"""Made-up but realistic projects: every structure and spring law, slopes, defects, backfill and calibrations."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import designer
from designer.checks.exports import export_lateral
from designer.project.project import Project

KINDS = ("sign", "solar", "post", "anchor", "building", "monopile", "pair", "post")
POST_LAWS = ("api-sand", "api-clay", "matlock", "weak-rock", "table", "jra-linear", "aij-linear", "aij")


@dataclass(frozen=True)
class Case:
    kind: str
    project: Project  # its pile is near its code design, and its search goes in steps of 8% from there
    calibration: Path | None
    site: str | None

    @property
    def evidence(self):
        return {"calibration": self.calibration, "site": self.site}


def synthetic_calibration(folder):
    """Tests in every mode at four sites, a third of them proof tests."""
    rng, tests = np.random.default_rng(0), folder / "synthetic_tests.csv"
    with tests.open("w", newline="") as stream:
        rows = csv.writer(stream)
        rows.writerow(["site", "mode", "measured_kN", "predicted_kN", "failed"])
        for mode in ("uplift", "compression", "lateral", "overturning"):
            for site in "ABCD":
                for ratio in np.exp(rng.normal(0.05, 0.2) + rng.normal(0, 0.15, 5)):
                    rows.writerow([site, mode, f"{10 * min(ratio, 1.2):.3f}", 10, ratio < 1.2])
    designer.calibrate(tests, out=folder / "synthetic.nc")
    return folder / "synthetic.nc"


def _layers(rng, soils, depth, blows=(3, 25)):
    bottoms = [*np.sort(rng.uniform(0.03, 0.4, rng.integers(0, 3)) * depth), depth]
    return [
        {"bottom": f"{bottom + 0.01 * index:.3f} m", "soil": str(rng.choice(soils)), "n": round(rng.uniform(*blows), 1)}
        for index, bottom in enumerate(bottoms)
    ]


def _on_land(rng, soils=("sand", "clay")):
    ground = {"layers": _layers(rng, soils, 12), "slope": f"{rng.choice([0, 0, 10, 20, 30])} deg"}
    return ground | ({"water": f"{rng.uniform(0, 3):.1f} m"} if rng.random() < 0.3 else {})


def _wind(rng):
    return {"speed": f"{rng.choice([30, 34, 38])} m/s", "roughness": str(rng.choice(["II", "III"]))}


def _array(rng):
    sizes = {"area": f"{rng.uniform(3, 7):.1f} m2", "height": f"{rng.uniform(1, 1.8):.1f} m", "weight": "0.8 kN"}
    snow = {"snow": {"depth": "60 cm"}} if rng.random() < 0.3 else {}
    return {"kind": "solar", "tilt": f"{rng.integers(10, 31)} deg", **sizes, **snow}


def _sign(rng, _turn):
    plate = {"width": f"{rng.uniform(1, 3):.1f} m", "height": "1 m", "centre_height": f"{rng.uniform(3, 7):.1f} m"}
    plate |= {"offset": "1.5 m"} if rng.random() < 0.3 else {}
    return {
        "ground": _on_land(rng),
        "structure": {"kind": "sign", "plates": [plate]},
        "wind": _wind(rng),
        "method": {"lateral": str(rng.choice(["aij", "aij", "jra-linear"]))},
        "search": {"diameter": ["267.4 mm", "355.6 mm"], "thickness": ["8 mm"]},
    }


def _solar(rng, _turn):
    search = {"diameter": ["165.2 mm", "216.3 mm"], "thickness": ["6 mm"]}
    return {"ground": _on_land(rng), "structure": _array(rng), "wind": _wind(rng), "search": search}


def _pair(rng, _turn):
    return {
        "pile": {"section": "screw", "blade": "140 mm"},
        "ground": _on_land(rng),
        "structure": _array(rng) | {"support": "pair", "spacing": "2 m", "head_height": "0.2 m"},
        "wind": _wind(rng),
        "search": {"diameter": ["89.1 mm", "114.3 mm"], "thickness": ["4.5 mm"]},
    }


def _post(rng, turn):
    law = POST_LAWS[turn % len(POST_LAWS)]
    soils = {"api-sand": ["sand"], "api-clay": ["clay"], "matlock": ["clay"], "weak-rock": ["rock"]}
    ground = _on_land(rng, soils.get(law, ["sand", "clay"]))
    if law == "weak-rock":
        ground["layers"] = [layer | {"qu": f"{rng.integers(300, 900)} kPa", "rqd": 30} for layer in ground["layers"]]
    loads = {"horizontal": f"{rng.uniform(10, 40):.0f} kN", "height": f"{rng.uniform(0, 2):.1f} m"}
    return {
        "pile": {"head": str(rng.choice(["free", "free", "fixed"]))},
        "ground": ground,
        "loads": loads | ({"compression": "30 kN"} if rng.random() < 0.3 else {}),
        "method": {"lateral": law, "cyclic": law in ("api-sand", "api-clay", "matlock") and bool(rng.random() < 0.5)},
        "checks": {"ground_deflection": "25 mm"},
        "search": {"diameter": ["318.5 mm", "406.4 mm"], "thickness": ["10 mm"]},
    }


def _anchor(rng, _turn):
    return {
        "ground": _on_land(rng),
        "structure": {
            "kind": "cases",
            "height": "0.2 m",
            "cases": [{"name": "lift", "uplift": f"{rng.uniform(5, 25):.0f} kN"}],
        },
        "method": {"axial": str(rng.choice(["aij-small", "mlit-1113"]))},
        "uncertainty": {"defect": {"probability": round(rng.uniform(0.02, 0.3), 2)}},
        "search": {"diameter": ["76.3 mm", "114.3 mm"], "thickness": ["4 mm"]},
    }


def _building(rng, _turn):
    hole = {"diameter": "1.2 m", "depth": f"{rng.uniform(6, 14):.1f} m", "offset": f"{rng.uniform(0, 1):.1f} m"}
    material = {"density": {"mean": "1.3 t/m3", "cv": 0.05}, "vs": {"mean": "200 m/s", "cv": 0.09}}
    return {
        "pile": {"section": "solid"},
        "ground": {"water": "2 m", "layers": _layers(rng, ["sand", "sand", "clay"], 40, (8, 45))},
        "backfill": {"qu": {"mean": "110 kPa", "cv": round(rng.uniform(0.2, 0.45), 2)}, "holes": [hole], **material},
        "loads": {"compression": f"{rng.uniform(1200, 3000):.0f} kN", "duration": "short"},
        "method": {"axial": "mlit-1113"},
        "checks": {"settlement": "30 mm"},
        "uncertainty": {"load": {"dist": "lognormal", "mean": 1.0, "cov": 0.15}},
        "search": {"diameter": ["1 m", "1.2 m"]},
    }


def _monopile(rng, turn):
    soil = (
        {"soil": "sand", "dr": round(rng.uniform(0.55, 0.85), 2)}
        if turn % 2
        else {"soil": "clay", "su": ["80 kPa", "250 kPa"]}
    )
    return {
        "pile": {"steel": "SM490"},
        "ground": {
            "water": "0 m",
            "layers": [{"bottom": "36 m", "unit_weight": "20 kN/m3", "g0": ["30 MPa", "250 MPa"], **soil}],
        },
        "loads": {"horizontal": f"{rng.uniform(2.5, 5):.1f} MN", "height": "40 m"},
        "method": {"lateral": f"pisa-{soil['soil']}", "beam": "timoshenko"},
        "checks": {"ground_deflection": "60 mm"},
        "search": {
            "diameter": ["6.5 m", "7.5 m"],
            "thickness": ["75 mm"],
            "embedment": {"min": "13 m", "max": "36 m", "step": "1 m"},
        },
    }


_MAKERS = {
    "sign": _sign,
    "solar": _solar,
    "pair": _pair,
    "post": _post,
    "anchor": _anchor,
    "building": _building,
    "monopile": _monopile,
}


def random_case(number, folder, calibration=None):
    """The same number always gives the same project. Every third takes the calibration, if there is one."""
    rng, kind = np.random.default_rng(number), KINDS[number % len(KINDS)]
    turn = number // len(KINDS) * KINDS.count(kind) + (number % len(KINDS) == len(KINDS) - 1)
    while True:
        tables = {"format": 1, "pile": {}, "method": {}} | _MAKERS[kind](rng, turn)
        tabulated = tables["method"].get("lateral") == "table"
        project = designer.load_project(tables | ({"method": {"lateral": "aij"}} if tabulated else {}))
        if (design := designer.optimise(project, basis="code", objective="mass").design) is not None:
            break
    deepest, section = project.ground.depth, design.section
    pile = {"pile.diameter": f"{section.diameter} m", "pile.thickness": section.thickness and f"{section.thickness} m"}
    if tabulated:
        curves = folder / f"synthetic_curves_{number}.csv"
        longest = designer.check(project.changed(pile | {"pile.embedment": f"{deepest} m", "ground.slope": None}))
        export_lateral(longest, profile=None, load_curve=None, springs=curves)
        pile["method"] = {"lateral": "table", "curves": str(curves)}
    lengths = design.embedment * 0.9 * 1.08 ** np.arange(22)
    project = project.changed(
        {
            **pile,
            "pile.embedment": f"{min(design.embedment * rng.uniform(0.95, 1.35), deepest):.2f} m",
            "search.embedment": [f"{length:.2f} m" for length in lengths],
        }
    )
    calibrated = calibration is not None and number % 3 == 0
    return Case(kind, project, calibration if calibrated else None, "A" if calibrated and number % 2 else None)
