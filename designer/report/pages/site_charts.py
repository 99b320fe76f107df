"""The drawings of a borehole and of a cone test."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from designer.core.wording import named
from designer.report.page import ASSUMED_HATCH, SOIL_COLOURS, Chart, Translate
from designer.tables.ground.borehole import Borehole, DesignLayer, Pair
from designer.tables.ground.cone_layers import ZONES
from pile_models.ground.cone import ZONE_LIMITS
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_USED, _WATER = "#b2182b", "#2166ac"
_INDEX_RANGE = (0.8, 4.2)


def _draw_ground(axes: "Axes", hole: Borehole, translate: Translate) -> None:
    def band(layer: DesignLayer, label: str, **style: Any) -> None:
        shown = translate(label) in axes.get_legend_handles_labels()[1]
        axes.axhspan(layer.top, layer.bottom, label=None if shown else translate(label), **style)

    for layer in hole.design:
        band(layer, named(layer.soil), facecolor=SOIL_COLOURS[layer.soil], edgecolor="white", linewidth=0.5)
    for layer in hole.design:
        if layer.caution:
            band(layer, text("fill or organic"), facecolor="none", edgecolor="0.55", hatch="//", linewidth=0)
        if layer.assumed:
            band(layer, text("not tested: assumed"), **ASSUMED_HATCH)
    if hole.water is not None:
        axes.axhline(max(hole.water, 0), color=_WATER, linestyle="--", clip_on=False, label=translate(text("water")))


def _draw_used(axes: "Axes", values: Iterable[tuple[DesignLayer, Pair | None]], size: float, label: str | None) -> None:
    points = [
        point for layer, pair in values for point in zip(pair or (np.nan,) * 2, (layer.top, layer.bottom), strict=True)
    ]
    across, depths = np.array(points).T
    axes.plot(across / size, depths, color=_USED, linewidth=1.4, label=label, clip_on=False)


def _draw_blows(hole: Borehole, figure: "Figure", translate: Translate) -> None:
    axes = figure.subplots()
    _draw_ground(axes, hole, translate)
    _draw_used(axes, ((layer, layer.n) for layer in hole.design), 1.0, translate(text("used in design")))
    for refused, marker, name in ((False, "o", text("test")), (True, ">", text("refusal"))):
        tests = [test for test in hole.tests if test.n_used is not None and (test.outcome == "refusal") == refused]
        if tests:
            points = [test.n_used or 0 for test in tests], [test.reading.middle for test in tests]
            axes.plot(*points, marker, color="black", markersize=4, clip_on=False, label=translate(name))
    deepest = max([hole.design[-1].bottom, *(test.reading.middle for test in hole.tests)])
    largest = max([10, *(test.n_used or 0 for test in hole.tests), *(max(layer.n or [0]) for layer in hole.design)])
    axes.set(xlim=(0, 1.05 * largest), ylim=(deepest, 0))
    axes.set(xlabel=translate(text("N used")), ylabel=translate(text("Depth (m)")))
    figure.legend(loc="outside right upper", frameon=False)


def _draw_cone(hole: Borehole, figure: "Figure", translate: Translate) -> None:
    assert hole.cone is not None
    trace = hole.cone.trace
    resistance, friction, behaviour = figure.subplots(1, 3, sharey=True, width_ratios=(3, 2, 3))
    _draw_ground(resistance, hole, translate)
    measured: dict[str, Any] = {"color": "black", "linewidth": 0.6}
    qc = np.where(trace.filled, np.nan, trace.qc / 1e3)
    resistance.plot(qc, trace.depth, label=translate(text("measured")), **measured)
    _draw_used(resistance, ((layer, layer.qc) for layer in hole.design), 1e3, translate(text("layers")))
    friction.plot(np.where(trace.friction_filled, np.nan, trace.fs), trace.depth, **measured)
    _draw_used(friction, ((layer, layer.fs) for layer in hole.design), 1.0, None)
    edges = np.array([_INDEX_RANGE[0], *ZONE_LIMITS, _INDEX_RANGE[1]])
    for zone, soil in enumerate(("gravel", "sand", "sand", "clay", "clay", "rock")):
        behaviour.axvspan(*edges[zone : zone + 2], facecolor=SOIL_COLOURS[soil], edgecolor="white")
    behaviour.plot(np.where(trace.friction_filled, np.nan, trace.ic), trace.depth, **measured)
    zones = behaviour.secondary_xaxis("top")
    zones.set_xticks((edges[:-1] + edges[1:]) / 2, [translate(zone) for zone in ZONES], rotation=90)
    zones.tick_params(length=0)
    resistance.set(xlabel="qc (MPa)", ylabel=translate(text("Depth (m)")), xlim=(0, None))
    resistance.set_ylim(hole.design[-1].bottom, 0)
    friction.set(xlabel="fs (kPa)", xlim=(0, None))
    behaviour.set(xlabel=translate(text("Soil behaviour type Ic")), xlim=_INDEX_RANGE)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)


def hole_chart(hole: Borehole) -> Chart:
    if hole.cone:
        return Chart(title=text("{hole}: cone test", hole=hole.name), draw=partial(_draw_cone, hole), size=(7, 6))
    return Chart(title=text("{hole}: N with depth", hole=hole.name), draw=partial(_draw_blows, hole), size=(6, 4.5))
