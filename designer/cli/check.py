"""pile-designer check"""

from pathlib import Path
from typing import Annotated

import typer

import designer
from designer.cli.options import CalibrationFiles, Json, Lang, Language, ProjectFile, Report, Site, UnusedSeed
from designer.cli.output import Output


def command(
    project_file: ProjectFile,
    calibration: CalibrationFiles = None,
    site: Site = None,
    profile: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Write deflection, moment, shear and reaction with depth.")
    ] = None,
    load_curve: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Write the load-deflection curve.")
    ] = None,
    springs: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Write the spring curves, as the `table` springs read them.")
    ] = None,
    seed: UnusedSeed = 0,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
) -> None:
    """Does this pile pass the code checks?"""
    from designer.report.pages.check import check_page

    project = designer.load_project(project_file)
    inputs = [project_file, *project.input_files, *(calibration or ())]
    output = Output(
        as_json=as_json,
        report=report,
        lang=lang,
        units=project.units,
        inputs=inputs,
        outputs=[profile, load_curve, springs],
    )
    result = designer.check(
        project, calibration=calibration, site=site, profile=profile, load_curve=load_curve, springs=springs
    )
    output.finish(result, check_page(result), project)
