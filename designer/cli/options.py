"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from designer.core.errors import InputError


class System(StrEnum):
    SI = "si"
    US = "us"


class Language(StrEnum):
    EN = "en"
    JA = "ja"


class Basis(StrEnum):
    RELIABILITY = "reliability"
    CODE = "code"


def option(metavar: str, meaning: str, default: str = "") -> Any:
    """An option that takes a value. `default` says in words what holds when it is left out."""
    return typer.Option(metavar=metavar, help=f"{meaning}  [default: {default}]" if default else meaning)


ProjectFile = Annotated[Path, typer.Argument(metavar="PROJECT", help="The project file (TOML).", show_default=False)]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Report = Annotated[Path | None, typer.Option("--report", metavar="FILE.html", help="Also write a calculation report.")]
Lang = Annotated[Language, typer.Option("--lang", help="Language of the report.")]
Seed = Annotated[int, typer.Option("--seed", min=0, max=2**31 - 1, metavar="N", help="Seed of the random numbers.")]
# For a command with nothing random in it, so that a script may pass one seed to every command.
UnusedSeed = Annotated[int, typer.Option("--seed", min=0, max=2**31 - 1, hidden=True)]
CalibrationFiles = Annotated[
    list[Path] | None,
    typer.Option(
        "--calibration", metavar="FILE.nc", help="Use factors saved by `calibrate` or `backfill`. May repeat."
    ),
]
Site = Annotated[str | None, option("NAME", "The tested site that the pile stands on.", "an untested site")]
BasisOption = Annotated[Basis, typer.Option("--basis", help="Meet the reliability targets, or the code checks.")]
Sheet = Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The sheet of a workbook to read.")]
Encoding = Annotated[
    str | None, typer.Option("--encoding", metavar="NAME", help="Encoding of the table, where it cannot be told.")
]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="NAME=HEADER", help='Say what a column holds, as in "depth_m=Tiefe". May repeat.'),
]


def column_names(pairs: list[str] | None) -> dict[str, str]:
    names: dict[str, str] = {}
    for pair in pairs or ():
        name, _, header = (part.strip() for part in pair.partition("="))
        if not (name and header) or name in names:
            raise InputError(f'--column: "{pair}" must be NAME=HEADER, as in "depth_m=Tiefe", once for each name')
        names[name] = header
    return names


Units = Annotated[System, typer.Option(help="Of the terminal and the report. JSON and written files stay SI.")]
