"""pile-designer batch"""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

import designer
from designer.cli.options import (
    Basis,
    BasisOption,
    CalibrationFiles,
    Columns,
    Encoding,
    Json,
    Lang,
    Language,
    ProjectFile,
    Report,
    Seed,
    Sheet,
    Site,
    column_names,
)
from designer.cli.output import Output, progress
from designer.core.errors import InputError
from designer.core.results import DEFAULT_SEED

_INTERRUPTED = 130


def _default_journal(zones_file: Path) -> Path | None:
    if os.access(zones_file.parent, os.W_OK):
        return zones_file.with_name(f"{zones_file.name}.journal")
    print(f"{zones_file.parent} is read-only, so this run cannot be resumed; see --journal.", file=sys.stderr)
    return None


def command(
    project_file: ProjectFile,
    zones_file: Annotated[
        Path, typer.Argument(metavar="ZONES", help="Table of zones (CSV or xlsx).", show_default=False)
    ],
    stock: Annotated[
        int | None, typer.Option(min=1, metavar="K", help="Use at most K types of pile, chosen for the least steel.")
    ] = None,
    out: Annotated[
        list[Path] | None, typer.Option(metavar="FILE.csv|.xlsx", help="Write the pile schedule. May repeat.")
    ] = None,
    basis: BasisOption = Basis.RELIABILITY,
    calibration: CalibrationFiles = None,
    site: Site = None,
    journal: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Keep finished work here.  [default: ZONES.journal]")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Local processes.  [default: one for each core]")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    columns: Columns = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    seed: Seed = DEFAULT_SEED,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
) -> None:
    """What is the shortest safe pile for every zone of a site?

    ZONES has the column zone, and may have borehole, slope_deg, position, site, piles, x_m, y_m and keys of the project
    such as wind.speed. An empty cell means the project's value. A stopped run resumes when it is started again.

    The exit status is 1 if any zone is left without a pile, for whatever cause.
    """
    schedules = out or []
    for path in schedules:
        if path.suffix.lower() not in (".csv", ".tsv", ".xlsx"):
            raise InputError(f"{path}: --out must end in .csv, .tsv or .xlsx")

    from designer.batch.zones import read_zones
    from designer.report.pages.batch import batch_page
    from designer.tables.sources import as_source

    project = designer.load_project(project_file)
    table = read_zones(project, as_source(zones_file, column_names(columns)), encoding=encoding, sheet=sheet)
    journal = journal or _default_journal(zones_file)
    inputs = [project_file, *table.input_files, *(calibration or ())]
    output = Output(
        as_json=as_json,
        report=report,
        lang=lang,
        units=project.units,
        inputs=inputs,
        outputs=[*schedules, journal],
        seed=seed,
    )
    try:
        with progress("Designing zones") as advance:
            result = designer.design_zones(
                project,
                table,
                stock=stock,
                basis=basis.value,
                calibration=calibration,
                site=site,
                seed=seed,
                journal=journal,
                workers=workers,
                scheduler=scheduler,
                progress=advance,
            )
    except KeyboardInterrupt:
        print("Stopped. Run the same command to go on." if journal else "Stopped.", file=sys.stderr)
        raise typer.Exit(_INTERRUPTED) from None
    if result.resumed or result.changed:
        print(
            f"{journal}: {result.resumed:,} distinct zones resumed; {result.changed:,} were unfinished or had changed.",
            file=sys.stderr,
        )
    for path in schedules:
        result.write_schedule(path)
    output.finish(result, batch_page(result), project)
