"""pile-designer calibrate"""

import sys
from dataclasses import replace
from enum import StrEnum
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
    Seed,
    Sheet,
    System,
    column_names,
)
from designer.cli.output import Output
from designer.core.errors import InputError
from designer.core.results import DEFAULT_SEED


class Shape(StrEnum):
    GUMBEL = "gumbel"
    LOGNORMAL = "lognormal"
    NORMAL = "normal"
    UNIFORM = "uniform"


def command(
    tests: Annotated[
        Path, typer.Argument(metavar="TESTS", help="Table of load tests (CSV or xlsx).", show_default=False)
    ],
    out: Annotated[Path | None, typer.Option(metavar="FILE.nc", help="Save the calibration here.")] = None,
    project: Annotated[
        Path | None, typer.Option(metavar="FILE.toml", help="Predict each test with this project's ground and methods.")
    ] = None,
    method: Annotated[
        list[str] | None, typer.Option(metavar="[MODE=]NAME", help="The method behind predicted_kN. May repeat.")
    ] = None,
    update: Annotated[Path | None, typer.Option(metavar="OLD.nc", help="Add the tests to this calibration.")] = None,
    all_new: Annotated[
        bool, typer.Option("--all-new", help="With --update: rows that match old tests are other piles.")
    ] = False,
    published: Annotated[
        list[str] | None,
        typer.Option(
            metavar="[MODE=]NAME", help="Start from a method's published statistics, such as api-clay. May repeat."
        ),
    ] = None,
    priors: Annotated[Path | None, typer.Option(metavar="FILE.toml", help="Your own priors.")] = None,
    beta: Annotated[
        float | None,
        typer.Option(metavar="B", help="Target index of the design factors.  [default: the project's, or 3]"),
    ] = None,
    load_dist: Annotated[
        Shape | None,
        typer.Option(help="Distribution of the load that the design factors are for.  [default: a design's wind]"),
    ] = None,
    load_mean: Annotated[
        float | None,
        typer.Option(metavar="X", help="That load's mean over nominal.  [default: 0.8, with either of the other two]"),
    ] = None,
    load_cov: Annotated[
        float | None, typer.Option(metavar="X", help="That load's COV.  [default: 0.35, with either of the other two]")
    ] = None,
    draws: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=50_000,
            metavar="N",
            help="Draws in each of 4 chains.  [default: 2,000, or 1,000 beyond 1,000 tests]",
        ),
    ] = None,
    columns: Columns = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    seed: Seed = DEFAULT_SEED,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
    units: Annotated[
        System | None, typer.Option(help="Of the terminal and the report.  [default: the project's, or si]")
    ] = None,
) -> None:
    """What do my load tests say about the design factors?

    TESTS has the column measured_kN and, without --project, predicted_kN. It may have site, pile, mode, failed,
    slope_deg and defect.
    """
    if load_mean is not None and not 0.01 <= load_mean <= 20:
        raise InputError(f"--load-mean: {load_mean:g} is outside 0.01 to 20")
    if load_cov is not None and not 0 <= load_cov <= 3:
        raise InputError(f"--load-cov: {load_cov:g} is outside 0 to 3; give a fraction")

    from designer.calibration.calibrate import WIND_LOAD
    from designer.report.pages.calibrate import calibrate_page

    loaded = None if project is None else designer.load_project(project)
    inputs = [tests, project, *(loaded.input_files if loaded else ()), update, priors]
    output = Output(
        as_json=as_json,
        report=report,
        lang=lang,
        units=units or (loaded.units if loaded else "si"),
        inputs=inputs,
        outputs=[out],
        seed=seed,
    )
    given = {"dist": load_dist and load_dist.value, "mean": load_mean, "cov": load_cov}
    changes: dict = {key: value for key, value in given.items() if value is not None}
    if sys.stderr.isatty():
        print("Calibrating.", file=sys.stderr)
    result = designer.calibrate(
        tests,
        out,
        project=loaded,
        methods=method or (),
        update=update,
        all_new=all_new,
        published=published or (),
        priors=priors,
        beta=beta,
        load=replace(WIND_LOAD, **changes) if changes else None,
        draws=draws,
        seed=seed,
        encoding=encoding,
        sheet=sheet,
        columns=column_names(columns),
    )
    output.finish(result, calibrate_page(result), loaded)
