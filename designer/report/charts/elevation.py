"""The pile, what it carries and the ground, to scale."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from designer.assembly.design import Design
from designer.assembly.ground import ignored_depth
from designer.core.wording import named
from designer.project.ground import Layer
from designer.project.structure import Sign, Solar
from designer.report.page import ASSUMED_HATCH, SOIL_COLOURS, Chart, Translate
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_STEEL, _PANEL, _WATER = "#3d4650", "#1f4e79", "#2166ac"
_SHAPE = 1.9  # width over height of the view, unless the structure needs more
_BACKING = {"facecolor": "white", "linewidth": 0, "alpha": 0.85, "pad": 0.8}  # keeps lines out of a label
_LINE = 0.055  # the share of the view's height that a line of text takes


@dataclass(frozen=True, kw_only=True)
class _View:
    """Levels are metres above the ground at the pile."""

    axes: "Axes"
    translate: Translate
    half_width: float
    height: float
    slope: float  # degrees

    def surface(self, x: Any) -> Any:
        return -x * math.tan(math.radians(self.slope))

    def band(self, top: float, bottom: float, label: str = "", **style: Any) -> None:
        """The ground between two depths."""
        x = np.array([-self.half_width, self.half_width])
        self.axes.fill_between(x, self.surface(x) - top, self.surface(x) - bottom, label=self.once(label), **style)

    def box(self, centre: float, width: float, low: float, high: float, label: str = "", **style: Any) -> None:
        self.axes.fill_between([centre - width / 2, centre + width / 2], low, high, label=self.once(label), **style)

    def once(self, label: str) -> str | None:
        words = self.translate(label)
        return words if words and words not in self.axes.get_legend_handles_labels()[1] else None


def _layer_label(number: str, layer: Layer) -> str:
    qc = layer.qc and tuple(round(end / 1e3, 1) for end in layer.qc)
    for symbol, pair, unit in (("qc", qc, " MPa"), ("N", layer.n, ""), ("su", layer.su, " kPa"), ("φ", layer.phi, "°")):
        if pair:
            value = f"{symbol} = {' – '.join(dict.fromkeys(f'{end:.4g}' for end in pair))}{unit}"
            return text("{number}: {soil}, {value}", number=number, soil=named(layer.soil), value=value)
    return text("{number}: {soil}", number=number, soil=named(layer.soil))


def _draw_ground(view: _View, design: Design, deepest: float) -> None:
    project, ground, top, x = design.project, design.project.ground, 0.0, -0.96 * view.half_width
    for number, layer in enumerate(ground.layers, 1):
        view.band(top, layer.bottom, facecolor=SOIL_COLOURS[layer.soil], edgecolor="white", linewidth=0.6)
        if layer.assumed and top < deepest:
            view.band(top, layer.bottom, text("not tested: assumed"), **ASSUMED_HATCH)
        upper, lower = max(top, ignored_depth(ground)), min(layer.bottom, deepest)
        if lower - upper > _LINE * view.height:
            place: dict[str, Any] = {"va": "center", "rotation": -view.slope, "rotation_mode": "anchor"}
            place["bbox"] = _BACKING | {"facecolor": SOIL_COLOURS[layer.soil]}
            view.axes.text(
                x,
                view.surface(x) - (upper + lower) / 2,
                view.translate(_layer_label(project.layer_label(number), layer)),
                **place,
            )
        top = layer.bottom
    hatched = {"facecolor": "none", "edgecolor": "0.55", "linewidth": 0}
    if project.improvement:
        view.band(0, project.improvement.depth, text("Gravel piles"), hatch="..", **hatched)
    if ground.ignore_top > ground.scour:
        view.band(ground.scour, ground.ignore_top, text("Ignored topsoil"), hatch="////", **hatched)
    if ground.scour:
        view.band(0, ground.scour, text("Scour"), hatch="xxx", **hatched | {"facecolor": "white"})
    for hole in project.backfill.holes if project.backfill else ():
        centre = hole.offset * math.cos(math.radians(hole.direction or 0))
        style = {"facecolor": "#a9714b", "edgecolor": "0.4", "linewidth": 0.5}
        view.box(centre, hole.diameter, -hole.depth, view.surface(centre), text("Backfilled hole"), **style)
    across = np.array([-view.half_width, view.half_width])
    view.axes.plot(across, view.surface(across), color="#5c4326", linewidth=1.2)
    if ground.water is not None and ground.water < deepest:
        level = (view.surface(across) if ground.water >= 0 else np.zeros(2)) - ground.water
        view.axes.plot(across, level, "--", color=_WATER, linewidth=1, label=view.translate(text("Water level")))


def _array_ends(solar: Solar) -> tuple[np.ndarray, np.ndarray]:
    half = (solar.length or math.sqrt(solar.area * (2 if solar.support == "pair" else 1))) / 2 * np.array([-1, 1])
    tilt = math.radians(solar.tilt)
    # The front is on the right, where the ground falls.
    return half * math.cos(tilt) - solar.offset, solar.height - half * math.sin(tilt)


def _pile_places(design: Design) -> list[float]:
    solar = design.project.structure
    return [-solar.spacing / 2, solar.spacing / 2] if isinstance(solar, Solar) and solar.spacing else [0.0]


def _reach(design: Design) -> tuple[float, float]:
    """How far the structure and any old holes go sideways, and how high anything goes."""
    project, structure = design.project, design.project.structure
    sideways = [design.tip_diameter, *_pile_places(design)]
    sideways += [hole.offset + hole.diameter / 2 for hole in project.backfill.holes] if project.backfill else []
    upwards = [design.length - design.embedment, -(project.ground.water or 0)]
    if isinstance(structure, Sign):
        sideways += [abs(plate.offset) + plate.width / 2 for plate in structure.plates]
        upwards += [plate.span[1] for plate in structure.plates]
    elif isinstance(structure, Solar):
        x, level = _array_ends(structure)
        sideways, upwards = [*sideways, *np.abs(x)], [*upwards, *level]
    return max(sideways), max(upwards)


def _draw_structure(view: _View, design: Design) -> None:
    structure, section, axes = design.project.structure, design.section, view.axes
    above = design.length - design.embedment
    for x in _pile_places(design):
        toe, colour = view.surface(x) - design.embedment, "0.6" if section.shape == "solid" else _STEEL
        style = {"facecolor": colour, "edgecolor": _STEEL, "linewidth": 0.4, "zorder": 3}
        view.box(x, section.diameter, toe, view.surface(x) + above, text("Pile"), **style)
        if design.fixed_head:
            clamp = view.surface(x) + max(case.height for case in design.loading.cases)
            axes.plot(x, clamp, "s", color="C3", markerfacecolor="none", label=view.once(text("Fixed head")), zorder=5)
        if section.shape == "screw":
            blade = design.tip_diameter / 2 * np.array([-1, 1])
            axes.plot(x + blade, toe + (blade + blade[1]) / 4, color=_STEEL, linewidth=1.5)
    if isinstance(structure, Sign):
        for plate in structure.plates:
            axes.plot([0, plate.offset], [plate.centre_height] * 2, color=_STEEL, linewidth=1.5)
            view.box(plate.offset, plate.width, *plate.span, text("Sign plate"), color=_PANEL, alpha=0.8, zorder=4)
    elif isinstance(structure, Solar):
        ends, levels = _array_ends(structure)
        axes.plot(ends, levels, color=_PANEL, linewidth=4, label=view.translate(text("Solar array")), zorder=4)
        for x in _pile_places(design):
            under = np.clip(x, *ends)
            axes.plot([x, under], [view.surface(x) + above, np.interp(under, ends, levels)], color=_STEEL, linewidth=1)


def _dimension(view: _View, x: float, low: float, high: float, label: str) -> None:
    if high - low > _LINE * view.height:
        arrow = {"arrowstyle": "<->", "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0}
        view.axes.annotate("", (x, low), (x, high), arrowprops=arrow)
        view.axes.text(x + 0.03 * view.half_width, (low + high) / 2, view.translate(label), va="center", bbox=_BACKING)


def _draw(design: Design, canvas: "Figure", translate: Translate) -> None:
    axes, (sideways, upwards), slope = canvas.subplots(), _reach(design), design.project.ground.slope
    span = upwards + design.embedment
    deepest = design.embedment + max(0.12 * span, design.tip_diameter)
    half_width = max(_SHAPE * (upwards + deepest) / 2, 2.2 * sideways)
    drop = half_width * math.tan(math.radians(slope))
    low, high = -deepest - drop / 3, max(upwards, drop) + 0.06 * span
    view = _View(axes=axes, translate=translate, half_width=half_width, height=high - low, slope=slope)
    _draw_ground(view, design, deepest)
    _draw_structure(view, design)
    beside, level = sideways + 0.08 * half_width, view.surface(_pile_places(design)[-1])
    _dimension(view, beside, level - design.embedment, level, text("Embedment {length:g} m", length=design.embedment))
    if len(heights := {case.height for case in design.loading.cases}) == 1:
        height = heights.pop()
        _dimension(view, beside, level, level + height, text("Load point {height:.3g} m", height=height))
    axes.set(xlim=(-half_width, half_width), ylim=(low, high), aspect="equal")
    axes.set(xlabel=translate(text("Distance (m)")), ylabel=translate(text("Level (m)")))
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)


def elevation_chart(design: Design) -> Chart:
    slope = design.project.ground.slope
    return Chart(
        title=text("Pile, structure and ground, to scale"),
        draw=lambda canvas, translate: _draw(design, canvas, translate),
        size=(7.0, 2.85),
        note=text("The ground slopes at {slope:g} degrees; the direction drawn is arbitrary.", slope=slope)
        if slope
        else "",
    )
