"""pile-designer optimise"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import designer
from designer.cli.options import (
    Basis,
    BasisOption,
    CalibrationFiles,
    Json,
    Lang,
    Language,
    ProjectFile,
    Report,
    Seed,
    Site,
    option,
)
from designer.cli.output import Output, progress
from designer.core.results import DEFAULT_SEED


class Objective(StrEnum):
    LENGTH = "length"
    MASS = "mass"
    COST = "cost"


def command(
    project_file: ProjectFile,
    basis: BasisOption = Basis.RELIABILITY,
    objective: Annotated[
        Objective | None, typer.Option(help="What to make least, in place of search.objective.")
    ] = None,
    target: Annotated[str | None, option("INDEX|code", "In place of target.ultimate.")] = None,
    calibration: CalibrationFiles = None,
    site: Site = None,
    study: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the search here, and resume from it.")
    ] = None,
    seed: Seed = DEFAULT_SEED,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
) -> None:
    """What is the shortest safe pile? (Also spelt optimize.)"""
    from designer.report.pages.optimise import optimise_page

    project = designer.load_project(project_file)
    if target:
        project = project.changed(
            {"target.ultimate": float(target) if target.replace(".", "", 1).isdecimal() else target}
        )
    inputs = [project_file, *project.input_files, *(calibration or ())]
    output = Output(
        as_json=as_json, report=report, lang=lang, units=project.units, inputs=inputs, outputs=[study], seed=seed
    )
    with progress("Searching") as advance:
        result = designer.optimise(
            project,
            calibration=calibration,
            site=site,
            basis=basis.value,
            objective=objective.value if objective else None,
            study=study,
            seed=seed,
            progress=advance,
        )
    output.finish(result, optimise_page(result), project)
