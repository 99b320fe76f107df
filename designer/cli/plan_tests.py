"""pile-designer plan-tests"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import designer
from designer.cli.options import CalibrationFiles, Json, Lang, Language, ProjectFile, Report, Seed, Site
from designer.cli.output import Output, progress
from designer.core.errors import InputError
from designer.core.results import DEFAULT_SEED


class Mode(StrEnum):
    UPLIFT = "uplift"
    COMPRESSION = "compression"
    OVERTURNING = "overturning"


def _numbers(written: str) -> list[int]:
    try:
        return [int(number) for number in written.split(",")]
    except ValueError:
        raise InputError(f'--tests: "{written}" is not a list of whole numbers, such as 0,3,5,10') from None


def command(
    project_file: ProjectFile,
    calibration: CalibrationFiles = None,
    site: Site = None,
    mode: Annotated[
        Mode | None, typer.Option(help="Kind of test.  [default: uplift if the pile is pulled, else what governs]")
    ] = None,
    proof_load: Annotated[
        str | None,
        typer.Option(metavar="FORCE", help='Where a test stops, as in "20 kN".  [default: the median capacity]'),
    ] = None,
    tests: Annotated[str, typer.Option(metavar="N,N,...", help="Numbers of further tests to compare.")] = "0,3,5,10,20",
    piles: Annotated[int | None, typer.Option(metavar="N", help="Number of piles to be built.")] = None,
    test_cost: Annotated[float | None, typer.Option(metavar="X", help="Price of one test, with its pile.")] = None,
    metre_cost: Annotated[float | None, typer.Option(metavar="X", help="Price of one more metre of one pile.")] = None,
    foot_cost: Annotated[
        float | None, typer.Option(metavar="X", help="In place of that, the price of one more foot.")
    ] = None,
    published: Annotated[
        list[str] | None, typer.Option(metavar="[MODE=]NAME", help="With no calibration yet: as for `calibrate`.")
    ] = None,
    priors: Annotated[
        Path | None, typer.Option(metavar="FILE.toml", help="With no calibration yet: as for `calibrate`.")
    ] = None,
    seed: Seed = DEFAULT_SEED,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
) -> None:
    """Would more tests pay for themselves?

    The tests are on the project's [pile] or, if that is incomplete, on today's shortest safe pile.
    """
    from designer.report.pages.plan import plan_page

    project = designer.load_project(project_file)
    inputs = [project_file, *project.input_files, *(calibration or ()), priors]
    output = Output(as_json=as_json, report=report, lang=lang, units=project.units, inputs=inputs, seed=seed)
    with progress("Planning") as advance:
        result = designer.plan_tests(
            project,
            calibration=calibration,
            site=site,
            mode=mode.value if mode else None,
            proof_load=proof_load,
            tests=_numbers(tests),
            piles=piles,
            test_cost=test_cost,
            metre_cost=metre_cost,
            foot_cost=foot_cost,
            published=published or (),
            priors=priors,
            seed=seed,
            progress=advance,
        )
    output.finish(result, plan_page(result), project)
