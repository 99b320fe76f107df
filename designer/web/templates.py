"""The projects that a user can start from."""

from importlib.resources import files
from typing import Any

from designer import InputError
from designer.report.page import Translate
from designer.web.document import tables_of
from pile_models.messages import text

# One that is not here is offered by its name alone.
_ABOUT = {
    "sign": (text("Sign on a steel pile"), text("A post that is its own pile, under a given load.")),
    "solar": (text("Solar array"), text("Single posts or pairs, with the loads of JIS C 8955.")),
    "lighting-pole": (text("Lighting pole"), text("A tapered post on a round concrete footing.")),
    "building": (text("Building pile"), text("Cast in place, beside the backfilled hole of an old pile.")),
    "monopile": (text("Offshore monopile"), text("A wide tube in sand, on the PISA springs.")),
    "us-pole": (text("Pylon sign"), text("A steel pipe in a drilled footing, by ASCE 7 and the IBC.")),
    "us-tracker": (text("Solar tracker"), text("A driven W pile under the rack maker's load cases.")),
    "eu-sign": (text("Signboard"), text("A steel tube on a square footing, with the wind of EN 1991.")),
}


def _sources() -> dict[str, str]:
    found = (item for item in (files("designer.project") / "templates").iterdir() if item.name.endswith(".toml"))
    return {item.name.removesuffix(".toml"): item.read_text(encoding="utf-8") for item in found}


def template_source(kind: str) -> str:
    if (source := _sources().get(kind)) is None:
        raise InputError(f'"{kind}" is not a template')
    return source


def template_cards(say: Translate) -> list[dict[str, Any]]:
    sources = _sources()
    return [
        {
            "kind": kind,
            "title": say(_ABOUT.get(kind, (kind, ""))[0]),
            "about": say(_ABOUT.get(kind, (kind, ""))[1]),
            "code": tables_of(sources[kind], kind).get("code", {}).get("name", "japan"),
        }
        for kind in dict.fromkeys([*_ABOUT, *sorted(sources)])
    ]
