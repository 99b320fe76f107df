"""The fields that are options of a command, and so in no project file."""

from collections.abc import Mapping
from typing import Any

from designer.core.wording import named
from designer.report.page import Translate
from pile_models.messages import text

_LENGTH, _SIZE, _FORCE = {"si": "m", "us": "ft"}, {"si": "mm", "us": "in"}, {"si": "kN", "us": "kip"}
_IF_NOT_IN_TABLE = text("For piles that have none in the table.")
_PLANNED = ("uplift", "compression", "overturning")


def option_fields(say: Translate) -> dict[str, dict[str, Any]]:
    def field(label: str, kind: str, about: str = "", empty: str = "", **more: Any) -> dict[str, Any]:
        return {"label": say(label), "type": kind, "help": say(about), "empty": say(empty), **more}

    def choice(label: str, empty: str, choices: Mapping[str, str], about: str = "") -> dict[str, Any]:
        return field(label, "choice", about, empty, choices=[(word, say(shown)) for word, shown in choices.items()])

    criteria = {"displacement": text("At a given displacement"), "davisson": text("Davisson's limit")}
    modes = {mode: named(mode) for mode in (*_PLANNED, "lateral")}
    return {
        "basis": choice(text("Safe by"), text("The reliability targets"), {"code": text("The code checks")}),
        "calibration": choice(text("Calibration in use"), text("None"), {}),
        "site": choice(text("Site of this pile"), text("An untested site"), {}),
        "criterion": choice(text("Capacity is read"), text("At a tenth of the diameter"), criteria),
        "displacement": field(text("Limit of displacement"), "quantity", units=_SIZE),
        "axial_stiffness": field(text("Axial stiffness AE/L"), "quantity", units={"si": "kN/mm", "us": "kip/in"}),
        "mode": choice(text("Kind of test"), text("As in the table"), modes, _IF_NOT_IN_TABLE),
        "test_site": field(text("Site"), "text", _IF_NOT_IN_TABLE),
        "diameter": field(text("Diameter"), "quantity", _IF_NOT_IN_TABLE, units=_SIZE),
        "embedment": field(text("Embedment"), "quantity", _IF_NOT_IN_TABLE, units=_LENGTH),
        "height": field(text("Height of the load point"), "quantity", _IF_NOT_IN_TABLE, units=_LENGTH),
        "rezero": choice(text("Measure from the first reading"), text("no"), {"true": text("yes")}),
        "sheet": field(text("Sheet of the workbook"), "text"),
        "update": choice(text("Add the tests to"), text("A new calibration"), {}),
        "plan_mode": choice(text("Kind of test"), text("What the pile needs"), {key: modes[key] for key in _PLANNED}),
        "proof_load": field(text("Proof load"), "quantity", empty=text("The median capacity"), units=_FORCE),
        "piles": field(text("Piles to be built"), "text"),
        "test_cost": field(text("Price of one test"), "text", text("With its pile, in any currency.")),
        "metre_cost": field(text("Price of a metre of pile"), "text"),
        "foot_cost": field(text("Price of a foot of pile"), "text"),
    }
