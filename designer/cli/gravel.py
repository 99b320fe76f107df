"""pile-designer gravel"""

from enum import StrEnum
from typing import Annotated

import typer

import designer
from designer.cli.options import Json, Lang, Language, Report, System, Units, UnusedSeed, option
from designer.cli.output import Output


class Grid(StrEnum):
    SQUARE = "square"
    TRIANGULAR = "triangular"


def command(
    dr: Annotated[float | None, option("FRACTION", "Relative density before treatment.")] = None,
    n: Annotated[float | None, option("NUMBER", "SPT N before treatment, in place of --dr.")] = None,
    fines: Annotated[float | None, option("PERCENT", "Fines content, 0 to 100.")] = None,
    emax: Annotated[float | None, option("NUMBER", "Loosest void ratio.", "from --fines")] = None,
    emin: Annotated[float | None, option("NUMBER", "Densest void ratio.", "from --fines")] = None,
    ratio: Annotated[float | None, option("FRACTION", "Area of the gravel piles over that of the ground.")] = None,
    diameter: Annotated[str | None, option("LENGTH", 'Diameter of a gravel pile, such as "400 mm".')] = None,
    spacing: Annotated[str | None, option("LENGTH", "Centre to centre, in place of --ratio.")] = None,
    pattern: Annotated[Grid, typer.Option(help="The grid that --spacing is on.")] = Grid.SQUARE,
    length: Annotated[str | None, option("LENGTH", "Length of the piles.", "--depth")] = None,
    depth: Annotated[str | None, option("LENGTH", "Depth of the treated sand.", "--length")] = None,
    settlement: Annotated[str, option("LENGTH", "Of the surface in the work; heave is negative.")] = "0 mm",
    water: Annotated[str | None, option("LENGTH", "Depth of the water table; needed wherever N is.")] = None,
    test_depth: Annotated[str | None, option("LENGTH", "Where N applies.", "half of --depth")] = None,
    unit_weight: Annotated[str | None, option("WEIGHT", "Total, of the sand.", "18 kN/m3, an assumption")] = None,
    kh: Annotated[float | None, option("NUMBER", "Seismic coefficient at the surface, for liquefaction.")] = None,
    inland: Annotated[bool, typer.Option("--inland", help="The earthquake is an inland one (type II).")] = False,
    target_dr: Annotated[float | None, option("FRACTION", "Relative density to reach.")] = None,
    target_n: Annotated[float | None, option("NUMBER", "SPT N to reach.")] = None,
    target_fl: Annotated[float | None, option("NUMBER", "Liquefaction safety factor to reach.")] = None,
    probability: Annotated[float, option("FRACTION", "With which the target is to be reached.")] = 0.9,
    seed: UnusedSeed = 0,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
    units: Units = System.SI,
) -> None:
    """How dense do gravel piles make the sand, and at what spacing?

    \b
    pile-designer gravel --dr 0.4 --emax 1.0 --emin 0.65 --ratio 0.05
    pile-designer gravel --n 6 --fines 10 --depth "6 m" --water "1 m" \\
        --diameter "400 mm" --target-n 11
    """
    from designer.report.pages.gravel import gravel_page

    output = Output(as_json=as_json, report=report, lang=lang, units=units, inputs=[])
    result = designer.design_gravel(
        dr=dr,
        n=n,
        fines=fines,
        emax=emax,
        emin=emin,
        ratio=ratio,
        diameter=diameter,
        spacing=spacing,
        pattern=pattern.value,
        length=length,
        depth=depth,
        settlement=settlement,
        water=water,
        test_depth=test_depth,
        unit_weight=unit_weight,
        kh=kh,
        inland=inland,
        target_dr=target_dr,
        target_n=target_n,
        target_fl=target_fl,
        probability=probability,
    )
    output.finish(result, gravel_page(result))
