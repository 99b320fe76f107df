"""pile-designer site"""

from pathlib import Path
from typing import Annotated

import typer

import designer
from designer.cli.options import (
    Columns,
    Encoding,
    Json,
    Lang,
    Language,
    Report,
    Sheet,
    System,
    Units,
    UnusedSeed,
    column_names,
    option,
)
from designer.cli.output import Output


def command(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="Boring exchange XML, AGS, GEF, BRO XML, or a table of SPTs, soundings or cone tests.",
            show_default=False,
        ),
    ],
    borehole: Annotated[list[str] | None, option("NAME", "The borehole to show and use. May repeat.")] = None,
    combine: Annotated[
        str | None, option("HOW", "Make one profile: weakest (that borehole), or lowest (the least N at each depth).")
    ] = None,
    water: Annotated[str | None, option("LENGTH", "Depth of the water table, in place of the file's.")] = None,
    unit_weight: Annotated[
        str | None, option("WEIGHT", "For a cone test: the total unit weight.", "from the cone")
    ] = None,
    cone_area_ratio: Annotated[float | None, option("RATIO", "For a cone test: the cone's net area ratio.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE.toml", help="Write the [ground] block here.")] = None,
    columns: Columns = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    seed: UnusedSeed = 0,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
    units: Units = System.SI,
) -> None:
    """What ground does this investigation file describe?"""
    from designer.report.pages.site import site_page

    output = Output(as_json=as_json, report=report, lang=lang, units=units, inputs=[file], outputs=[out])
    site = designer.read_site(
        file,
        borehole,
        combine=combine,
        water=water,
        unit_weight=unit_weight,
        cone_area_ratio=cone_area_ratio,
        out=out,
        encoding=encoding,
        sheet=sheet,
        columns=column_names(columns),
    )
    output.finish(site, site_page(site, out))
