"""pile-designer init"""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import designer
from designer.cli.options import Json, UnusedSeed
from designer.cli.output import printing
from designer.core.results import JSON_FORMAT


class Template(StrEnum):
    SIGN = "sign"
    SOLAR = "solar"
    BUILDING = "building"
    MONOPILE = "monopile"
    LIGHTING_POLE = "lighting-pole"
    US_TRACKER = "us-tracker"
    US_POLE = "us-pole"
    EU_SIGN = "eu-sign"


def command(
    kind: Annotated[Template, typer.Argument(metavar="KIND", help="What the pile carries.", show_default=False)],
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="Where to write it.  [default: KIND.toml]", show_default=False)
    ] = None,
    seed: UnusedSeed = 0,
    as_json: Json = False,
) -> None:
    """Write a commented project file that runs as it is."""
    path = designer.init_project(kind.value, file)
    document = json.dumps({"format": JSON_FORMAT, "file": str(path), "warnings": []})
    with printing():
        print(document if as_json else f"Wrote {path}. Edit it, or go straight on with: pile-designer optimise {path}")
