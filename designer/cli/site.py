"""pile-designer site"""

from pathlib import Path
from typing import Annotated

import typer

import designer
from designer.cli.options import Columns, Encoding, Json, Lang, Language, Report, Sheet, UnusedSeed, column_names
from designer.cli.output import Output


def command(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="Boring exchange XML, AGS4, or a table of SPT, screw weight sounding or portable cone results.",
            show_default=False,
        ),
    ],
    borehole: Annotated[str | None, typer.Option(metavar="NAME", help="The one borehole to show and use.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE.toml", help="Write the [ground] block here.")] = None,
    columns: Columns = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    seed: UnusedSeed = 0,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
) -> None:
    """What ground does this investigation file describe?"""
    from designer.report.pages.site import site_page

    output = Output(as_json=as_json, report=report, lang=lang, inputs=[file], outputs=[out])
    site = designer.read_site(file, borehole, out=out, encoding=encoding, sheet=sheet, columns=column_names(columns))
    output.finish(site, site_page(site, out))
