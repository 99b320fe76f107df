"""pile-designer backfill"""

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
    Units,
    column_names,
)
from designer.cli.output import Output
from designer.core.results import DEFAULT_SEED


def command(
    samples: Annotated[
        Path, typer.Argument(metavar="SAMPLES", help="Table of samples from an old pile hole (CSV or xlsx).")
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.nc", help="Save the Bayesian estimate, for --calibration.")
    ] = None,
    rule_only: Annotated[
        bool, typer.Option("--rule-only", help="Skip the Bayesian estimate, which is slower.")
    ] = False,
    columns: Columns = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    seed: Seed = DEFAULT_SEED,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
    units: Units = System.SI,
) -> None:
    """What design values do these samples of backfill give?

    SAMPLES has the column qu_kPa, and may have depth_m, density_t/m3 and vs_m/s.
    """
    from designer.report.pages.backfill import backfill_page

    output = Output(as_json=as_json, report=report, lang=lang, units=units, inputs=[samples], outputs=[out], seed=seed)
    result = designer.assess_backfill(
        samples, rule_only=rule_only, out=out, seed=seed, encoding=encoding, sheet=sheet, columns=column_names(columns)
    )
    output.finish(result, backfill_page(result))
