"""The pictures of a pile in 3D: its curve, its ground in section, its profiles and its springs."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from designer.continuum.analysis import ContinuumResult
from designer.continuum.springs import Springs
from designer.report.charts.lateral import draw_down_pile
from designer.report.page import Chart, Translate
from pile_models.arrays import Array
from pile_models.continuum.section import Section, section_of
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_YIELDED = 0.99  # of the strength
_USE_STEPS = (0.0, 0.5, 0.75, 0.9, _YIELDED, 1.01)
_USE_COLOURS, _TENSION_COLOUR = ("#f7f4ea", "#fde6a8", "#fdbf6f", "#f58a4b", "#c0202a"), "#7d9cc4"
_BAR: dict[str, Any] = {"location": "bottom", "shrink": 0.8, "format": "%g"}
_MOST_CURVES = 6


def _draw_curve(result: ContinuumResult, canvas: "Figure", say: Translate) -> None:
    axes, push, movement = canvas.subplots(), result.model.push, result.finer.movement
    load = "load" if push.force else "moment"
    for readings, label, style in (
        (result.finer, text("Answer"), "C0.-"),
        (result.coarser, text("Coarser mesh"), "C7--"),
    ):
        axes.plot(
            [each[movement] * 1e3 for each in readings.curve],
            [each[load] for each in readings.curve],
            style,
            label=say(label),
        )
    if result.at_load:
        axes.plot(result.at_load[movement] * 1e3, result.at_load[load], "ko", label=say(text("Design load")))
    elif push.given:
        axes.axhline(push.force or push.moment, color="black", label=say(text("Design load")))
    lateral = push.kind == "lateral"
    axes.set(xlim=(0, None), ylim=(0, None), ylabel=say(text("Load (kN)") if push.force else text("Moment (kNm)")))
    axes.set_xlabel(say(text("Deflection at the ground (mm)") if lateral else text("Movement at the load point (mm)")))
    axes.grid()
    canvas.legend(loc="outside right upper", frameon=False)


def _frame(axes: "Axes", result: ContinuumResult, reach: float, say: Translate) -> None:
    design, surface = result.model.design, result.model.ground.surface
    half, gradient = design.section.width / 2, result.model.pile.geometry.gradient
    across, top = reach, surface - 0.12 * reach
    axes.fill([-half, half, half, -half], [top, top, design.embedment, design.embedment], color="0.45", linewidth=0)
    if result.model.push.kind == "lateral":
        level = surface - 0.07 * reach
        axes.annotate("", (half + 0.25 * reach, level), (half, level), arrowprops={"arrowstyle": "->"})
    for layer in design.project.ground.layers[:-1]:
        ends = (layer.bottom - gradient * across, layer.bottom + gradient * across)
        axes.plot((-across, across), ends, color="0.3", linewidth=0.5, linestyle=":")
    axes.set(xlim=(-across, across), ylim=(surface + 1.35 * reach, top - gradient * across), aspect="equal")
    axes.set_xlabel(say(text("Along the load (m)")))


def _cells(axes: "Axes", section: Section, surface: float, values: Array, **style: Any) -> Any:
    from matplotlib.collections import PolyCollection

    corners = section.corners * [1, -1] + [0, surface]
    return axes.add_collection(PolyCollection(list(corners), array=values, edgecolors="face", rasterized=True, **style))


def draw_ground(result: ContinuumResult, canvas: "Figure", say: Translate) -> None:
    from matplotlib import colormaps
    from matplotlib.colors import BoundaryNorm, ListedColormap, PowerNorm

    section, surface = section_of(result.finer.response), result.model.ground.surface
    width = result.model.design.section.width
    reach, moved = max(result.model.ground.toe, 3 * width), section.movement * 1e3
    yields = bool(section.strength_used.any())
    panels = np.atleast_1d(canvas.subplots(1, 1 + yields, sharey=True))
    # Soil that falls into a gap can move further than the pile does, and would take the whole scale.
    most = min(
        moved.max(), 1.2e3 * np.hypot(*result.finer.response.movement(result.finer.response.steps[-1], 0.0)[:2, 0])
    )
    ticks = [float(f"{most * share**2:.1g}") for share in (0, 0.2, 0.45, 0.8)]
    drawn = _cells(panels[0], section, surface, moved, cmap=colormaps["YlGnBu"], norm=PowerNorm(0.5, 0, most))
    canvas.colorbar(drawn, ax=panels[0], label=say(text("Movement (mm)")), ticks=ticks, **_BAR)
    if yields:
        colours = ListedColormap(_USE_COLOURS).with_extremes(bad=_TENSION_COLOUR)
        used = np.ma.masked_where(section.in_tension & (section.strength_used < _YIELDED), section.strength_used)
        drawn = _cells(panels[1], section, surface, used, cmap=colours, norm=BoundaryNorm(_USE_STEPS, colours.N))
        label = say(text("Share of the shear strength in use"))
        canvas.colorbar(drawn, ax=panels[1], label=label, ticks=_USE_STEPS[:-1], **_BAR)
    for axes in panels:
        _frame(axes, result, reach, say)
    panels[0].set_ylabel(say(text("Depth (m)")))


def _draw_profile(result: ContinuumResult, canvas: "Figure", say: Translate) -> None:
    profile, design = result.profile, result.model.design
    quantities = [(text("Settlement (mm)"), profile.settlement * 1e3), (text("Axial force (kN)"), profile.axial_force)]
    if result.model.push.kind == "lateral":
        quantities = [
            (text("Deflection (mm)"), profile.deflection * 1e3),
            (text("Moment (kNm)"), profile.moment),
            (text("Shear (kN)"), profile.shear),
            (text("Soil reaction (kN/m)"), profile.reaction),
        ]
    draw_down_pile(design, profile.depth, quantities, canvas, say)


def _draw_springs(springs: Springs, canvas: "Figure", say: Translate) -> None:
    axes, curves = canvas.subplots(), springs.table.by_spring["lateral"]
    inside = list(curves)[1:-1] or list(curves)
    for depth in inside[:: -(-len(inside) // _MOST_CURVES)]:
        axes.plot(curves[depth][:, 0] * 1e3, curves[depth][:, 1], ".-", label=say(f"{depth:.3g} m"))
    axes.set(
        xlim=(0, None), ylim=(0, None), xlabel=say(text("Deflection (mm)")), ylabel=say(text("Soil reaction (kN/m)"))
    )
    axes.grid()
    canvas.legend(loc="outside right upper", frameon=False)


def continuum_charts(result: ContinuumResult) -> Iterator[Chart]:
    last = result.model.push.in_words(result.finer.response.steps[-1].factor)
    profiled = result.model.push.in_words(1.0) if result.at_load else last
    yield Chart(title=text("Load and movement"), draw=partial(_draw_curve, result), size=(7.0, 2.8))
    yield Chart(
        title=text("The ground in the plane of the load, under {load}", load=last),
        draw=partial(draw_ground, result),
        size=(7.0, 3.8),
        note=text(
            "Red soil has yielded in shear, and blue soil has cracked in tension. Dotted lines are the ends of layers."
        ),
    )
    yield Chart(
        title=text("Response with depth, under {case}", case=profiled),
        draw=partial(_draw_profile, result),
        note=text("Above each panel is its largest value in the ground. Dotted lines are the ends of layers."),
    )
    if result.springs:
        yield Chart(
            title=text("Lateral curves from the 3D model"), draw=partial(_draw_springs, result.springs), size=(7.0, 2.8)
        )
