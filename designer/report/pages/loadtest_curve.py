"""The page of `loadtest curve`."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from designer.core.amounts import AXIAL_STIFFNESS, FLEXIBILITY, FORCE, SMALL_LENGTH, line
from designer.core.wording import figure, named
from designer.loadtest.curves import CurveResult, PileCapacity
from designer.report.page import Chart, Grid, Page, Part, Prose, Translate
from pile_models.messages import text
from pile_models.records.capacity import Basis

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LONG_LIST, _MOST_CHARTS, _NAMED_CURVES = 40, 30, 10
_BASES = {
    Basis.CRITERION: text("failed: reached the limit"),
    Basis.PEAK: text("failed: peak before the limit"),
    Basis.HELD: text("held: lower bound"),
    Basis.PLUNGING: text("plunging: lower bound"),
    Basis.EXTRAPOLATED: text("extrapolated"),
}


def curve_page(result: CurveResult, out: Path | None = None) -> Page:
    piles = result.piles
    sites: dict[str, list[PileCapacity]] = {}
    for pile in piles:
        sites.setdefault(pile.record.site or "", []).append(pile)
    long = len(piles) > _LONG_LIST
    parts: list[Part] = [_sites(sites)] if long else []
    parts += [_piles(piles, report_only=long), _method(result), _workings(piles)]
    charted = list(sites.items())[:_MOST_CHARTS]
    for site, tested in charted:
        title = text("Load and displacement at {site}", site=site) if site else text("Load and displacement")
        note = text("Filled circle: failure. Open triangle: lower bound. Faint lines: unloading and reloading.")
        parts.append(Chart(title=title, draw=partial(_draw, tested), note=note))
    if len(charted) < len(sites):
        lines = [text("Only the first {count} sites are drawn.", count=len(charted))]
        parts.append(Prose(title=text("Other sites"), lines=lines, report_only=True))
    if out is not None:
        parts.append(Prose(title=text("Written"), lines=[text("{path}, for calibrate.", path=str(out))]))
    return Page(title=text("Load test capacity"), verdict=_verdict(piles), parts=parts, warnings=result.warnings)


def _verdict(piles: Sequence[PileCapacity]) -> str:
    if len(piles) > 1:
        failed, extrapolated = sum(p.capacity.failed for p in piles), sum(p.hyperbola is not None for p in piles)
        counts = {"count": len(piles), "failed": failed, "held": len(piles) - failed - extrapolated}
        if extrapolated:
            return text(
                "{count} piles: {extrapolated} extrapolated, {failed} failed, {held} held (lower bounds).",
                extrapolated=extrapolated,
                **counts,
            )
        return text("{count} piles: {failed} failed, {held} held (lower bounds).", **counts)
    capacity = piles[0].capacity
    load, moved = figure(capacity.load, "kN"), figure(capacity.displacement * 1e3, "mm")
    if capacity.basis is Basis.EXTRAPOLATED:
        return text("Chin's extrapolation gives {load}, which was not measured.", load=load)
    if capacity.failed:
        return text("The pile failed: its capacity is {load}, at {moved}.", load=load, moved=moved)
    return text("The pile held {load} at {moved}: a lower bound on its capacity.", load=load, moved=moved)


def _sites(sites: dict[str, list[PileCapacity]]) -> Grid:
    rows = []
    for site, piles in sites.items():
        loads = [pile.capacity.load for pile in piles]
        failed = sum(pile.capacity.failed for pile in piles)
        rows.append([site or "-", str(len(piles)), str(failed), figure(min(loads)), figure(max(loads))])
    return Grid(
        title=text("Sites"),
        columns=[text("Site"), text("Piles"), text("Failed"), text("Least load (kN)"), text("Greatest load (kN)")],
        rows=rows,
        note=text("Every pile is listed by --out, --json and --report."),
    )


def _piles(piles: Sequence[PileCapacity], report_only: bool) -> Grid:
    columns = [text("Pile"), text("Mode"), text("Capacity (kN)"), text("At (mm)"), text("Largest load (kN)")]
    return Grid(
        title=text("Each pile"),
        columns=[*columns, text("Furthest (mm)"), text("Outcome")],
        rows=[
            [
                pile.record.label,
                named(pile.record.details["mode"] or "-"),
                figure(pile.capacity.load),
                figure(pile.capacity.displacement * 1e3),
                figure(pile.record.curve.load.max()),
                figure(pile.record.curve.displacement.max() * 1e3),
                _BASES[pile.capacity.basis],
            ]
            for pile in piles
        ],
        report_only=report_only,
    )


def _method(result: CurveResult) -> Prose:
    line = {
        "0.1D": text("The largest load carried up to a displacement of a tenth of the diameter."),
        "displacement": text("The largest load carried up to a displacement of {limit}.", limit=result.piles[0].rule),
        "davisson": text("The largest load Q carried up to Davisson's limit, s = Q / (AE/L) + 3.81 mm + D/120."),
        "chin": text(
            "Chin's method: 1 / slope of s/Q against s, fitted to the load steps above half of the largest load "
            "(an assumption)."
        ),
    }[result.criterion]
    return Prose(title=text("Criterion"), lines=[line])


def _workings(piles: Sequence[PileCapacity]) -> Grid:
    rows = []
    for pile in piles:
        if pile.limit:
            elastic = line(" + Q / ({})", AXIAL_STIFFNESS(pile.limit.stiffness)) if pile.rule == "davisson" else ""
            rows.append([pile.record.label, text("Limit"), line("s = {}{}", SMALL_LENGTH(pile.limit.offset), elastic)])
        if fit := pile.hyperbola:
            fitted = line("s/Q = {} + s / ({})", FLEXIBILITY(fit.intercept), FORCE(fit.ultimate))
            rows.append([pile.record.label, text("Fit to {count} steps", count=fit.points), fitted])
    columns = [text("Pile"), text("Item"), text("Formula")]
    return Grid(title=text("Workings"), columns=columns, rows=rows, report_only=True)


def _draw(piles: Sequence[PileCapacity], canvas: "Figure", translate: Translate) -> None:
    axes = canvas.subplots()
    top = 1.08 * max(max(pile.record.curve.load.max(), pile.capacity.load if len(piles) == 1 else 0) for pile in piles)
    named = len(piles) <= _NAMED_CURVES
    for index, pile in enumerate(piles):
        colour, raw, envelope = f"C{index if named else 0}", pile.record.curve, pile.record.curve.envelope()
        axes.plot(raw.displacement * 1e3, raw.load, color=colour, alpha=0.3, linewidth=0.8)
        label = pile.record.pile if named else None
        axes.plot(envelope.displacement * 1e3, envelope.load, color=colour, linewidth=1.2, label=label)
        marker, face = ("o", colour) if pile.measured.failed else ("^", "white")
        axes.plot(pile.measured.displacement * 1e3, pile.measured.load, marker, color=colour, markerfacecolor=face)
        if pile.hyperbola and len(piles) == 1:
            axes.axhline(pile.hyperbola.ultimate, color=colour, linestyle=":", label=translate(text("Extrapolated")))
    loads = np.array([0, top])
    for index, limit in enumerate(dict.fromkeys(pile.limit for pile in piles if pile.limit)):
        label = None if index else translate(text("Limit"))
        axes.plot((limit.offset + loads / limit.stiffness) * 1e3, loads, "--", color="0.4", linewidth=0.9, label=label)
    axes.set(xlabel=translate(text("Displacement (mm)")), ylabel=translate(text("Load (kN)")))
    axes.set_xlim(left=0)
    axes.set_ylim(0, top)
    if axes.get_legend_handles_labels()[0]:
        canvas.legend(loc="outside right upper", frameon=False)
