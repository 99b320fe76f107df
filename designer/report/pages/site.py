"""The page of `site`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from designer.core.wording import named
from designer.report.page import SOIL_COLOURS, Chart, Grid, Page, Part, Prose, Translate
from designer.tables.ground.borehole import N_CAP, Borehole, FieldTest, Layer, short_name
from designer.tables.ground.profile import FEWEST_FOR_SCATTER
from designer.tables.site import Site
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_CHARTS = 20
_OUTCOMES = {
    "complete": "",
    "refusal": text("refusal"),
    "self-sinking": text("self-sinking"),
    "short": text("short drive"),
    "capped": text("capped"),
    "no result": text("no result"),
}
_REMARKS = {
    (None, False): "",
    (None, True): text("class guessed"),
    ("fill", False): text("fill"),
    ("fill", True): text("fill; class guessed"),
    ("organic", False): text("organic"),
    ("organic", True): text("organic; class guessed"),
}


def _fixed(value: float | None, decimals: int, scale: float = 1) -> str:
    return "-" if value is None else f"{value * scale:.{decimals}f}"


def _layer_row(layer: Layer, with_su: bool) -> list[str]:
    return [
        _fixed(layer.bottom, 2),
        short_name(layer.name, 40),
        named(layer.soil),
        str(len(layer.tests)),
        _fixed(layer.n, 1),
        _fixed(layer.n_cov, 2),
        *([_fixed(layer.su, 1)] if with_su else []),
        _REMARKS[layer.caution, layer.guessed],
    ]


def _layers(hole: Borehole) -> Grid:
    with_su = any(layer.su is not None for layer in hole.layers)
    columns = [text("Bottom (m)"), text("Logged as"), text("Class"), text("Tests"), "N", text("CoV of N")]
    return Grid(
        title=text("{hole}: layers", hole=hole.name),
        columns=[*columns, *(["su (kPa)"] if with_su else []), text("Remark")],
        rows=[_layer_row(layer, with_su) for layer in hole.layers],
        note=text("No water level is recorded.")
        if hole.water is None
        else text(
            "Water at a depth of {depth:g} m, the shallowest reading (all: {readings} m).",
            depth=hole.water,
            readings=", ".join(f"{level:g}" for level in hole.water_readings),
        ),
    )


def _test_row(test: FieldTest) -> list[str]:
    reading = test.reading
    if reading.method == "screw weight":
        measured = [_fixed(reading.load, 2), _fixed(reading.half_turns, 0)]
    else:
        measured = ["-" if reading.blows is None else f"{reading.blows:g}", _fixed(reading.penetration, 0, 1000)]
    return [_fixed(reading.depth, 2), *measured, _fixed(test.n, 1), _fixed(test.n_used, 1), _OUTCOMES[test.outcome]]


def _tests(hole: Borehole, report_only: bool) -> Grid:
    screw = hole.tests[0].reading.method == "screw weight"
    measured = ["Wsw (kN)", "Nsw (1/m)"] if screw else [text("Blows"), text("Penetration (mm)")]
    return Grid(
        title=text("{hole}: tests", hole=hole.name),
        columns=[text("Depth (m)"), *measured, "N", text("N used"), text("Remark")],
        rows=[_test_row(test) for test in hole.tests],
        report_only=report_only,
    )


def _draw(hole: Borehole, figure: "Figure", translate: Translate) -> None:
    axes = figure.subplots()
    soils = set()
    for layer in hole.layers:
        label = None if layer.soil in soils else translate(named(layer.soil))
        soils.add(layer.soil)
        axes.axhspan(layer.top, layer.bottom, facecolor=SOIL_COLOURS[layer.soil], edgecolor="white", label=label)
    label = translate(text("fill or organic"))
    for layer in (layer for layer in hole.layers if layer.caution):
        axes.axhspan(layer.top, layer.bottom, facecolor="none", edgecolor="0.55", hatch="//", linewidth=0, label=label)
        label = None
    if tested := [layer for layer in hole.layers if layer.n is not None]:
        means, tops, bottoms = zip(*((layer.n, layer.top, layer.bottom) for layer in tested), strict=True)
        axes.vlines(means, tops, bottoms, color="#b2182b", linewidth=2, label=translate(text("layer mean")))
    for refused, marker, name in ((False, "o", text("test")), (True, ">", text("refusal"))):
        tests = [test for test in hole.tests if test.n_used is not None and (test.outcome == "refusal") == refused]
        if tests:
            points = [test.n_used or 0 for test in tests], [test.reading.middle for test in tests]
            axes.plot(*points, marker, color="black", markersize=4, clip_on=False, label=translate(name))
    if hole.water is not None:
        axes.axhline(max(hole.water, 0), color="#2166ac", linestyle="--", clip_on=False, label=translate(text("water")))
    deepest = max([hole.layers[-1].bottom, *(test.reading.middle for test in hole.tests)])
    largest = max([10, *(test.n_used or 0 for test in hole.tests)])
    axes.set(xlim=(0, 1.05 * largest), ylim=(deepest, 0))
    axes.set(xlabel=translate(text("N used")), ylabel=translate(text("Depth (m)")))
    figure.legend(loc="outside right upper", frameon=False)


def _method(site: Site) -> Prose:
    methods = {test.reading.method for hole in site.boreholes for test in hole.tests}
    formulas = {
        "spt": text(
            "SPT: N = blows x 300 mm / penetration. The N used is no more than the blows counted, and is capped at "
            "{cap:g} (an assumption). It is not corrected for energy or overburden.",
            cap=N_CAP,
        ),
        "screw weight": text(
            "Screw weight sounding (Inada 1960): N = 3 Wsw + 0.05 Nsw and su = (45 Wsw + 0.75 Nsw) / 2 kPa in clay; "
            "N = 2 Wsw + 0.067 Nsw in other ground."
        ),
        "portable cone": text(
            "Portable cone (Okada et al. 1992), up to and above Nd = 4: N = 0.75 Nd and 1.7 + 0.34 Nd in clay; "
            "0.66 Nd and 1.1 + 0.30 Nd in sand; 0.50 Nd and 0.7 + 0.34 Nd in gravel. The sand and gravel "
            "coefficients have not been checked against the paper."
        ),
    }
    mean = text(
        "A layer's N is the mean of the tests whose middle lies in it. Its CoV needs {count} tests or more.",
        count=FEWEST_FOR_SCATTER,
    )
    return Prose(title=text("Method"), lines=[*(line for name, line in formulas.items() if name in methods), mean])


def site_page(site: Site, written: Path | None = None) -> Page:
    parts: list[Part] = []
    for index, hole in enumerate(site.boreholes):
        if hole.layers:
            parts.append(_layers(hole))
        if hole.tests:
            parts.append(_tests(hole, report_only=len(site.boreholes) > _MOST_CHARTS))
        if hole.layers and index < _MOST_CHARTS:
            parts.append(
                Chart(title=text("{hole}: N with depth", hole=hole.name), draw=partial(_draw, hole), size=(6, 4.5))
            )
    parts.append(_method(site))
    first = site.boreholes[0]
    if len(site.boreholes) > 1:
        verdict = text(
            "{file} has {count} boreholes. Choose one with --borehole NAME for its [ground] block.",
            file=site.path.name,
            count=len(site.boreholes),
        )
    else:
        verdict = text(
            "Borehole {hole}, to {depth:g} m. Layers: {layers}. Tests: {tests}.",
            hole=first.name,
            depth=first.layers[-1].bottom if first.layers else 0,
            layers=len(first.layers),
            tests=len(first.tests),
        )
    if block := site.block:
        title = text("Written to {file}", file=str(written)) if written else text("For the project file")
        parts.append(Prose(title=title, lines=block.splitlines(), verbatim=True))
    return Page(title=text("Ground investigation"), verdict=verdict, parts=parts, warnings=site.warnings)
