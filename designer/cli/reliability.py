"""pile-designer reliability"""

from enum import StrEnum
from typing import Annotated

import typer

import designer
from designer.cli.options import CalibrationFiles, Json, Lang, Language, ProjectFile, Report, Seed, Site
from designer.cli.output import Output, progress
from designer.core.results import DEFAULT_SEED


class Method(StrEnum):
    IMPORTANCE_SAMPLING = "importance-sampling"
    MONTE_CARLO = "monte-carlo"
    SUBSET_SIMULATION = "subset-simulation"


def command(
    project_file: ProjectFile,
    calibration: CalibrationFiles = None,
    site: Site = None,
    method: Annotated[
        Method, typer.Option(help="How to sample. All but the default are cross-checks.")
    ] = Method.IMPORTANCE_SAMPLING,
    samples: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="The most evaluations for each check (20,000); for monte-carlo, the exact number of samples "
            "(1,000,000); for subset-simulation, the number in each level (4,000).",
        ),
    ] = None,
    seed: Seed = DEFAULT_SEED,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
) -> None:
    """How likely is this pile to fail, how, and because of what?"""
    from designer.report.pages.reliability import reliability_page

    project = designer.load_project(project_file)
    inputs = [project_file, *project.input_files, *(calibration or ())]
    output = Output(as_json=as_json, report=report, lang=lang, units=project.units, inputs=inputs, seed=seed)
    with progress("Sampling") as advance:
        result = designer.assess_reliability(
            project,
            calibration=calibration,
            site=site,
            method=method.value,
            samples=samples,
            seed=seed,
            progress=advance,
        )
    output.finish(result, reliability_page(result), project)
