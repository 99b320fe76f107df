"""pile-designer loadtest curve, and pile-designer loadtest gauges"""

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
from designer.core.errors import InputError

command = typer.Typer(help="What does this raw test record show?", no_args_is_help=True, rich_markup_mode=None)

Record = Annotated[Path, typer.Argument(metavar="FILE", help="The record (CSV or xlsx).", show_default=False)]


@command.command()
def curve(
    file: Record,
    diameter: Annotated[str | None, option("LENGTH", 'Diameter or width of the pile, as in "76 mm".')] = None,
    criterion: Annotated[str | None, option("NAME", "0.1D, davisson, displacement or chin.", "0.1D")] = None,
    displacement: Annotated[str | None, option("LENGTH", "Read the capacity at this displacement.")] = None,
    axial_stiffness: Annotated[str | None, option("STIFFNESS", 'Davisson: AE/L, as in "200 kN/mm".')] = None,
    area: Annotated[str | None, option("AREA", "Davisson: A, in place of --axial-stiffness.")] = None,
    modulus: Annotated[str | None, option("STRESS", "Davisson: E.")] = None,
    length: Annotated[str | None, option("LENGTH", "Davisson: L, from the dial to the toe.")] = None,
    rezero: Annotated[bool, typer.Option("--rezero", help="Measure displacement from the first reading.")] = False,
    out: Annotated[Path | None, option("FILE.csv", "Write the table that `calibrate` reads.")] = None,
    site: Annotated[str | None, option("NAME", "For the table: the site.")] = None,
    mode: Annotated[str | None, option("NAME", "For the table: uplift, compression, lateral or overturning.")] = None,
    predicted: Annotated[str | None, option("FORCE", "For the table: the predicted capacity.")] = None,
    slope: Annotated[str | None, option("ANGLE", "For the table: the slope of the ground.")] = None,
    thickness: Annotated[str | None, option("LENGTH", "For the table: the wall thickness.")] = None,
    embedment: Annotated[str | None, option("LENGTH", "For the table: the embedment.")] = None,
    height: Annotated[str | None, option("LENGTH", "For the table: the height of a lateral load.")] = None,
    direction: Annotated[str | None, option("NAME", "For the table: down, up or across a slope.")] = None,
    keep_extrapolated: Annotated[
        bool, typer.Option("--keep-extrapolated", help="With chin: write piles that held as extrapolated failures.")
    ] = False,
    columns: Columns = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    seed: UnusedSeed = 0,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
    units: Units = System.SI,
) -> None:
    """What capacity does each load-displacement curve show?

    FILE has columns such as load_kN and displacement_mm, in the order read, and for many piles also pile and site.
    A column such as diameter_mm or predicted_kN gives each pile its own value of an option.
    """
    if keep_extrapolated and out is None:
        raise InputError("--keep-extrapolated: needs --criterion chin and --out")
    output = Output(as_json=as_json, report=report, lang=lang, units=units, inputs=[file], outputs=[out])
    from designer.report.pages.loadtest_curve import curve_page

    result = designer.loadtest_curve(
        file,
        criterion=criterion,
        displacement=displacement,
        rezero=rezero,
        out=out,
        keep_extrapolated=keep_extrapolated,
        encoding=encoding,
        sheet=sheet,
        columns=column_names(columns),
        diameter=diameter,
        axial_stiffness=axial_stiffness,
        area=area,
        modulus=modulus,
        length=length,
        predicted=predicted,
        slope=slope,
        thickness=thickness,
        embedment=embedment,
        height=height,
        site=site,
        mode=mode,
        direction=direction,
    )
    output.finish(result, curve_page(result, out))


@command.command()
def gauges(
    file: Record,
    embedment: Annotated[str, option("LENGTH", 'Depth of the toe, as in "10.1 m".')],
    height: Annotated[str, option("LENGTH", "Height of the load above the ground.")],
    spacing: Annotated[str, option("LENGTH", "Distance across the pile between the two gauges of a pair.")],
    inertia: Annotated[str | None, option("INERTIA", "Second moment of area, with any gauge covers.")] = None,
    diameter: Annotated[str | None, option("LENGTH", "Of a tube, in place of --inertia.")] = None,
    thickness: Annotated[str | None, option("LENGTH", "Of a tube, in place of --inertia.")] = None,
    modulus: Annotated[str, option("STRESS", "Young's modulus.")] = "205 GPa",
    yield_strength: Annotated[str, option("STRESS", "Steps strained beyond it give no springs.")] = "235 MPa",
    dial_height: Annotated[str, option("LENGTH", "Height at which displacement and rotation were read.")] = "0 m",
    centre_from: Annotated[str | None, option("LENGTH", "Shallowest rotation centre.", "0.2 of the embedment")] = None,
    centre_to: Annotated[str | None, option("LENGTH", "Deepest rotation centre.", "0.95 of the embedment")] = None,
    out: Annotated[Path | None, option("FILE.csv", "Write p-y curves for the `table` springs.")] = None,
    columns: Columns = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    seed: UnusedSeed = 0,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
    units: Units = System.SI,
) -> None:
    """What soil reaction do the strain gauges of a lateral test show?

    Gives the moment, reaction, deflection and p-y curves of a short, free-headed pile.

    FILE has a row for each depth in each load step: load_kN, displacement_mm, depth_m, tension_microstrain and
    compression_microstrain, and optionally step and rotation_mrad. Leave the cell of a dead gauge empty.
    """
    output = Output(as_json=as_json, report=report, lang=lang, units=units, inputs=[file], outputs=[out])
    from designer.report.pages.loadtest_gauges import gauges_page

    result = designer.loadtest_gauges(
        file,
        embedment=embedment,
        height=height,
        spacing=spacing,
        inertia=inertia,
        diameter=diameter,
        thickness=thickness,
        modulus=modulus,
        yield_strength=yield_strength,
        dial_height=dial_height,
        centre_from=centre_from,
        centre_to=centre_to,
        out=out,
        encoding=encoding,
        sheet=sheet,
        columns=column_names(columns),
    )
    output.finish(result, gauges_page(result, out))
