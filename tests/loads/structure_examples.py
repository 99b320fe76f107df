"""Structures as a project file gives them, and sums over their load cases."""

from pathlib import Path

from pydantic import TypeAdapter

from designer.loads.structures import load_uncertainties, structure_loading
from designer.loads.upright import Upright
from designer.project.structure import Structure, Wind
from pile_models.sections.shapes import tube

SOLAR = {"kind": "solar", "tilt": "20 deg", "area": "6 m2", "height": "1.5 m", "weight": "0.9 kN"}
PLATE = {"width": "2 m", "height": "1 m", "centre_height": "7.5 m", "weight": "0.5 kN"}
SIGN = {"kind": "sign", "plates": [PLATE]}
CODE_WIND = {"speed": "34 m/s", "roughness": "III"}
ONE_KPA = {"pressure": "1 kPa"}
POST = tube(0.2, 0.006)
_parse = TypeAdapter(Structure).validate_python


def loading(structure, wind=ONE_KPA, section=POST, folder=Path()):
    return structure_loading(_parse(structure), wind and Wind(**wind), Upright(section), folder)


def uncertainties(structure, wind=CODE_WIND, years=50, folder=Path()):
    return load_uncertainties(_parse(structure), wind and Wind(**wind), years, folder)


def case(loads, name):
    return next(found for found in loads.cases if found.name == name)


def totals(loads, name, parts=("horizontal", "moment", "axial")):
    return tuple(sum(getattr(action, part) for action in case(loads, name).actions) for part in parts)
