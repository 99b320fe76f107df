"""The page of `site`."""

from pathlib import Path

from designer.core.wording import joined, named
from designer.report.page import Grid, Page, Part, Prose
from designer.report.pages.site_charts import hole_chart
from designer.tables.ground import cone_trace, design_layers
from designer.tables.ground.borehole import ASSUMED_COV, N_CAP, Borehole, DesignLayer, FieldTest, Pair, short_name
from designer.tables.site import Site
from pile_models.ground.cone import CLAY_INDEX, SHALLOW_STRESS
from pile_models.messages import text

_MOST_CHARTS = 20
_OUTCOMES = {
    "complete": "",
    "refusal": text("refusal"),
    "self-sinking": text("self-sinking"),
    "short": text("short drive"),
    "capped": text("capped"),
    "no result": text("no result"),
}
_CAUTIONS = {"fill": text("fill"), "organic": text("organic")}


def _fixed(value: float | None, decimals: int, scale: float = 1) -> str:
    return "-" if value is None else f"{value * scale:.{decimals}f}"


def _ends(pair: Pair | None, decimals: int, scale: float = 1) -> str:
    upper, lower = (_fixed(end, decimals, scale) for end in pair or (None, None))
    return upper if upper == lower else text("{low} to {high}", low=upper, high=lower)


def _remark(layer: DesignLayer) -> str:
    remarks = [
        layer.assumed and text("ASSUMED"),
        _CAUTIONS.get(layer.caution or ""),
        layer.guessed and text("class guessed"),
    ]
    return joined(remark for remark in remarks if remark)


def _water(hole: Borehole) -> str:
    if hole.water is None:
        return text("No water level is recorded.")
    if hole.water != min(hole.water_readings, default=None):
        return text("Water is taken at a depth of {depth:g} m.", depth=hole.water)
    levels = [f"{level:g}" for level in sorted(hole.water_readings)]
    shown = ", ".join(levels if len(levels) <= 8 else [*levels[:6], "...", levels[-1]])
    return text(
        "Water at a depth of {depth:g} m, the shallowest reading (all: {readings} m).", depth=hole.water, readings=shown
    )


def _layers(hole: Borehole) -> Grid:
    layers, coned = hole.design, any(layer.qc for layer in hole.design)
    columns = {
        "#": hole.labels,
        text("Bottom (m)"): [_fixed(layer.bottom, 2) for layer in layers],
        text("Behaves as") if hole.cone else text("Logged as"): [
            layer.name if hole.cone else short_name(layer.name, 32) for layer in layers
        ],
        text("Class"): [named(layer.soil) for layer in layers],
        text("Tests"): [] if hole.cone else [str(layer.test_count) for layer in layers],
        "qc (MPa)": [_ends(layer.qc, 2, 1e-3) for layer in layers if coned],
        "fs (kPa)": [_ends(layer.fs, 0) for layer in layers if coned],
        "N": [] if hole.cone else [_ends(layer.n, 1) for layer in layers],
        text("CoV of N"): [] if hole.cone else [_fixed(layer.n_cov, 2) for layer in layers],
        "su (kPa)": [_fixed(layer.su, 1) for layer in layers] if any(layer.su for layer in layers) else [],
        text("Remark"): [_remark(layer) for layer in layers],
    }
    shown = {header: cells for header, cells in columns.items() if cells}
    rows = list(zip(*shown.values(), strict=True))
    return Grid(title=text("{hole}: layers", hole=hole.name), columns=list(shown), rows=rows, note=_water(hole))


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


def _method(site: Site) -> Prose:
    methods = {test.reading.method for hole in site.boreholes for test in hole.tests}
    formulas = {
        "spt": text(
            "SPT: N = blows x 300 mm / penetration. The N used is no more than the blows counted, and is capped at "
            "{cap:g} (an assumption). It is not corrected for energy or overburden.",
            cap=N_CAP,
        ),
        "screw weight": text(
            "Screw weight sounding (Inada 1960): N = 3 Wsw + 0.05 Nsw and su = (45 Wsw + 0.75 Nsw) / 2 in clay,"
            " with Wsw in kN and su in kPa; N = 2 Wsw + 0.067 Nsw in other ground."
        ),
        "portable cone": text(
            "Portable cone (Okada et al. 1992), up to and above Nd = 4: N = 0.75 Nd and 1.7 + 0.34 Nd in clay; "
            "0.66 Nd and 1.1 + 0.30 Nd in sand; 0.50 Nd and 0.7 + 0.34 Nd in gravel. The sand and gravel "
            "coefficients have not been checked against the paper."
        ),
    }
    lines: list[str] = [line for name, line in formulas.items() if name in methods]
    if any(layer.n and not layer.qc for hole in site.boreholes for layer in hole.design):
        lines += _rules_for_n()
    if any(layer.qc for hole in site.boreholes for layer in hole.design):
        lines += _rules_for_cones()
    return Prose(title=text("Method"), lines=lines)


def _rules_for_n() -> list[str]:
    most = design_layers.UNTESTED_N
    return [
        text(
            "A layer's N is the mean of its tests. A logged layer is divided where that would be more than "
            "{factor:g} times an SPT and one blow above it; the ground between two tests goes to the weaker.",
            factor=design_layers.FLATTERY,
        ),
        text(
            "Untested ground is assumed to have half the N of the weaker test beside it, with a CoV of {cov:g}. That "
            "holds above the shallowest SPT (at most {first:g}), more than {reach:g} m from any, and in a layer "
            "with none: at most {clay:g} in clay, {sand:g} in other soil and 0 in topsoil or peat, and {rock:g} in "
            "sound rock.",
            cov=ASSUMED_COV,
            first=design_layers.ABOVE_FIRST_TEST_N,
            reach=design_layers.REACH,
            clay=most["clay"],
            sand=most["sand"],
            rock=design_layers.SOUND_ROCK_N,
        ),
    ]


def _rules_for_cones() -> list[str]:
    return [
        text(
            "Cone: Ic follows Robertson (2009). A layer is clay where Ic is mostly above {limit:g}, judged under an "
            "effective stress of at least {stress:g} kPa (an assumption). Its straight lines lean to the weak "
            "readings. Unless given, the unit weight follows Robertson and Cabal (2010).",
            limit=CLAY_INDEX,
            stress=SHALLOW_STRESS,
        ),
        text(
            "Predrilled ground, and a void longer than {gap:g} m, is assumed to have half the least qc beside it, at "
            "most {qc:g} MPa, with a CoV of {cov:g}. A shorter void takes the lower reading beside it.",
            gap=cone_trace.SHORT_GAP,
            qc=cone_trace.GAP_QC / 1e3,
            cov=ASSUMED_COV,
        ),
    ]


def site_page(site: Site, written: Path | None = None) -> Page:
    parts: list[Part] = []
    for index, hole in enumerate(site.boreholes):
        if hole.layers:
            parts.append(_layers(hole))
        if hole.tests:
            parts.append(_tests(hole, report_only=len(site.boreholes) > _MOST_CHARTS))
        if hole.layers and index < _MOST_CHARTS:
            parts.append(hole_chart(hole))
    parts.append(_method(site))
    first = site.boreholes[0]
    if len(site.boreholes) > 1:
        verdict = text(
            "{file} has {count} boreholes. Choose one with --borehole NAME, or --combine them, for a [ground] block.",
            file=site.path.name,
            count=len(site.boreholes),
        )
    else:
        verdict = text(
            "Borehole {hole}, to {depth:g} m. Layers: {layers}. Tests: {tests}.",
            hole=first.name,
            depth=first.layers[-1].bottom if first.layers else 0,
            layers=len(first.design),
            tests=first.cone.readings if first.cone else len(first.tests) or "-",
        )
    if block := site.block:
        title = text("Written to {file}", file=str(written)) if written else text("For the project file")
        parts.append(Prose(title=title, lines=block.splitlines(), verbatim=True))
    return Page(title=text("Ground investigation"), verdict=verdict, parts=parts, warnings=site.warnings)
