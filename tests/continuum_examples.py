"""Small projects for the 3D model, all on its coarse mesh."""

from designer import load_project

ELASTIC = {"soil": "clay", "model": "elastic", "modulus": "20 MPa", "poisson": 0.3}
CLAY = {"soil": "clay", "su": "30 kPa", "modulus": "20 MPa", "poisson": 0.49}
SAND = {"soil": "sand", "phi": "30 deg", "cohesion": "0.1 kPa", "modulus": "20 MPa", "poisson": 0.3, "k0": 0.5}


def post(layer, interface=None, **changes):
    """A rigid pile 0.4 m by 2.35 m under 1 kN at 7.5 m. In keyword names, two underscores stand for a dot."""
    tables = {
        "format": 1,
        "pile": {"section": "solid", "diameter": "0.4 m", "embedment": "2.35 m", "modulus": "205 GPa"},
        "ground": {"layers": [{"bottom": "400 m", "unit_weight": "18 kN/m3", **layer}]},
        "loads": {"horizontal": "1 kN", "height": "7.5 m"},
        "continuum": {"rigid": True, "mesh": "coarse", "interface": interface or {}},
    }
    return load_project(tables).changed({key.replace("__", "."): value for key, value in changes.items()})


def backfill(*holes, **more):
    values = {"qu": "60 kPa", "vs": "100 m/s", "density": "1.5 t/m3"}
    return {name: {"mean": mean, "cv": 0} for name, mean in values.items()} | {"holes": list(holes), **more}


def said(result, words):
    return any(words in warning for warning in result.warnings)
