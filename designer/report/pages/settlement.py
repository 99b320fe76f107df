"""The parts of the page of `check` on settlement, backfill and gravel piles."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from designer.assembly.gravel_piles import UNTREATED_N
from designer.checks.backfill_summary import BackfillSummary
from designer.checks.code_check import CheckResult
from designer.checks.gravel_summary import ImprovementSummary
from designer.checks.settlement import SettlementSummary
from designer.core.wording import figure
from designer.report.page import Chart, Grid, Part, Translate
from pile_models.arrays import one
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _draw(summary: SettlementSummary, canvas: "Figure", translate: Translate) -> None:
    curves, profile = canvas.subplots(1, 2, width_ratios=(3, 2))
    curve, settled = summary.curve, one(summary.under_load.head_settlement)
    curves.plot(curve.head_load, curve.head_settlement * 1e3, label=translate(text("Head")))
    curves.plot(curve.tip_load, curve.tip_settlement * 1e3, label=translate(text("Tip")))
    curves.axhline(summary.limit * 1e3, color="C3", linestyle="--", label=translate(text("Allowed")))
    if np.isfinite(settled):
        curves.plot(summary.load, settled * 1e3, "ko", label=translate(text("This load")))
    curves.set(xlabel=translate(text("Load (kN)")), ylabel=translate(text("Settlement (mm)")))
    curves.legend(fontsize="small")
    profile.plot(summary.forces, summary.depths)
    profile.set(xlabel=translate(text("Axial force (kN)")), ylabel=translate(text("Depth (m)")))
    for axes in (curves, profile):
        axes.set_xlim(left=0)
        axes.set_ylim(axes.get_ylim()[1], 0)


def _settlement(summary: SettlementSummary) -> Iterator[Part]:
    found = summary.under_load
    carried = np.isfinite(one(found.head_settlement))
    if carried:
        yield Grid(
            title=text("Settlement"),
            columns=("", text("Load"), text("Settlement")),
            rows=[
                (label, figure(one(load), "kN"), figure(one(settlement) * 1e3, "mm"))
                for label, load, settlement in (
                    (text("Head"), found.head_load, found.head_settlement),
                    (text("Tip"), found.tip_load, found.tip_settlement),
                )
            ],
        )
    yield Chart(
        title=text("Load-settlement curves and axial force"),
        draw=partial(_draw, summary),
        note="" if carried else text("The pile cannot carry its load; the axial force is that at its ultimate load."),
    )


def _backfill(summary: BackfillSummary) -> Grid:
    note = text("Design strength of the backfill: {qu}.", qu=figure(summary.design_strength, "kPa"))
    if summary.tip_loss is not None:
        note = text("{strength} The tip loses {loss:.0%} of its resistance.", strength=note, loss=summary.tip_loss)
    return Grid(
        title=text("Share of the perimeter in old holes"),
        columns=(text("Depth"), text("Backfill"), text("Loosened")),
        rows=[
            (f"{part.top:g} - {part.bottom:g} m", f"{part.backfill:.1%}", f"{part.loosened:.1%}")
            for part in summary.stretches
        ],
        note=note,
    )


def _saving(summary: ImprovementSummary) -> str:
    if summary.shortest is None:
        return ""
    if summary.saved is None:
        return text(
            "By the code checks this section needs {treated:g} m; without the gravel piles no length searched passes.",
            treated=summary.shortest,
        )
    return text(
        "By the code checks this section needs {treated:g} m, and {untreated:g} m without the gravel piles: they save "
        "{saved:.3g} m.",
        treated=summary.shortest,
        untreated=summary.shortest_untreated,
        saved=summary.saved,
    )


def _improvement(summary: ImprovementSummary) -> Grid:
    return Grid(
        title=text("Gravel piles at an area ratio of {ratio:.1%}", ratio=summary.ratio),
        columns=(text("Depth"), text("Mean N before"), text("Mean N after")),
        rows=[
            (
                f"{part.top:g} - {part.bottom:g} m",
                *(f"{one(sum(part.properties[name])) / 2:.1f}" for name in (UNTREATED_N, "n")),
            )
            for part in summary.treated
        ],
        note=_saving(summary),
    )


def settlement_parts(result: CheckResult) -> list[Part]:
    """Empty for a project with no settlement check, `[backfill]` or `[improvement]`."""
    parts = list(_settlement(result.settlement)) if result.settlement else []
    if result.backfill:
        parts.append(_backfill(result.backfill))
    if result.improvement:
        parts.append(_improvement(result.improvement))
    return parts
