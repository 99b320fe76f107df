"""The plan of a site, and where its steel goes."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from designer.batch.result import BatchResult, ZoneResult
from designer.report.page import Chart, Translate
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Shapes differ as well as colours, for a grey print. Red is kept for the zones with no pile.
_STYLES = tuple(zip(("C0", "C1", "C2", "C4", "C5", "C9", "C8", "C7"), "os^DvPph", strict=True))
_MOST_NAMED = 40


def _types(result: BatchResult, translate: Translate) -> Iterator[tuple[list[ZoneResult], dict[str, Any]]]:
    """The zones of each type, with its style. There are none if the types are too many to tell apart."""
    if len(result.stock) <= len(_STYLES):
        for item, (colour, marker) in zip(result.stock, _STYLES, strict=False):
            label = f"{item.label}: {item.section}, " + translate(f"{item.length:g} m")
            style = {"color": colour, "marker": marker, "label": label}
            yield [zone for zone in result.zones if zone.label == item.label], style


def _placed(zones: Sequence[ZoneResult]) -> list[ZoneResult]:
    return [zone for zone in zones if zone.zone.x is not None and zone.zone.y is not None]


def _points(zones: Sequence[ZoneResult]) -> tuple[list[Any], list[Any]]:
    return [zone.zone.x for zone in _placed(zones)], [zone.zone.y for zone in _placed(zones)]


def draw_plan(result: BatchResult, canvas: "Figure", translate: Translate) -> None:
    axes, placed = canvas.subplots(), _placed(result.zones)
    size = min(max(12_000 / len(placed), 4), 90)
    for zones, style in _types(result, translate):
        axes.scatter(*_points(zones), s=size, linewidths=0, **style)
    if len(result.stock) > len(_STYLES):
        embedments = [zone.pile.embedment for zone in placed if zone.pile]
        dots = axes.scatter(*_points([zone for zone in placed if zone.pile]), s=size, c=embedments, cmap="viridis_r")
        canvas.colorbar(dots, label=translate(text("Embedment (m)")), shrink=0.7)
    if _placed(result.left_out):
        axes.scatter(*_points(result.left_out), s=size, color="C3", marker="x", label=translate(text("no pile")))
    for zone in placed if len(placed) <= _MOST_NAMED else ():
        point: Any = (zone.zone.x, zone.zone.y)
        axes.annotate(zone.zone.name[:12], point, (0, 7), textcoords="offset points", ha="center", fontsize="small")
    axes.set(xlabel="x (m)", ylabel="y (m)")
    axes.set_aspect("equal", adjustable="datalim")
    axes.ticklabel_format(style="plain")
    axes.margins(0.1 if len(placed) <= _MOST_NAMED else 0.04)
    if axes.get_legend_handles_labels()[0]:
        canvas.legend(loc="outside lower center", ncols=3, frameon=False)


def all_steel(result: BatchResult) -> bool:
    """False where a pile is of concrete, whose mass must not be called steel."""
    pile = result.table.project.pile
    shapes = {zone.changes.get("pile.section", pile.section) for zone in result.table.zones}
    return "square" not in shapes and ("solid" not in shapes or pile.solid_is_steel)


def _draw_steel(result: BatchResult, canvas: "Figure", translate: Translate) -> None:
    axes = canvas.subplots()
    masses, edges = [item.mass for item in result.stock], [0, *accumulate(item.piles for item in result.stock)]
    axes.stairs(masses, edges, fill=True, color="C0", alpha=0.35, label=translate(text("scheduled")))
    if result.worst_case:
        axes.axhline(result.worst_case.mass, color="C3", linestyle="--", label=translate(text("one worst-case pile")))
    axes.set(xlabel=translate(text("Piles, lightest first")), ylabel=translate(text("Mass of pile and post (kg)")))
    axes.set_xlim(0, edges[-1])
    canvas.legend(loc="outside lower center", ncols=2, frameon=False)


def batch_charts(result: BatchResult) -> Iterator[Chart]:
    if placed := len(_placed(result.zones)):
        missing = len(result.zones) - placed
        note = text("Zones without coordinates ({count:,}) are not shown.", count=missing) if missing else ""
        yield Chart(title=text("Plan of the site"), draw=partial(draw_plan, result), size=(7.0, 4.6), note=note)
    if len(result.stock) > 1:
        yield Chart(
            title=text("Steel in each pile") if all_steel(result) else text("Mass of each pile"),
            draw=partial(_draw_steel, result),
            size=(7.0, 2.6),
            note=text("The shaded area is the mass in the schedule."),
        )
