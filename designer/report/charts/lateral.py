"""The lateral response: with depth, and as the load grows."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import State
from designer.checks.code_check import CheckResult
from designer.core.wording import figure
from designer.report.page import Chart, Translate
from pile_models.arrays import Array, one
from pile_models.messages import text
from pile_models.problem import DepthProfile

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pile_models.beam.pushover import LoadCurve

_PAST_THE_LIMIT = 1.1


def _draw_profile(state: State, profile: DepthProfile, canvas: "Figure", translate: Translate) -> None:
    quantities = (
        (text("Deflection (mm)"), profile.deflection[0] * 1e3),
        (text("Moment (kNm)"), profile.moment[0]),
        (text("Shear (kN)"), profile.shear[0]),
        (text("Soil reaction (kN/m)"), profile.reaction[0]),
    )
    draw_down_pile(state.design, profile.depth, quantities, canvas, translate)


def draw_down_pile(
    design: Design, depths: Array, quantities: Sequence[tuple[str, Array]], canvas: "Figure", translate: Translate
) -> None:
    """A panel for each label and its values."""
    # Above the ground the model has only the resultant, and a tall post would dwarf the pile.
    shown = depths >= -1e-9
    panels, depth = canvas.subplots(1, len(quantities), sharey=True), depths[shown]
    for axes, (label, everywhere) in zip(panels, quantities, strict=True):
        values = everywhere[shown]
        axes.fill_betweenx(depth, values, color="C0", alpha=0.15, linewidth=0)
        axes.plot(values, depth, color="C0")
        axes.axvline(0, color="0.3", linewidth=0.6)
        for layer in design.project.ground.layers:
            if layer.bottom < design.embedment:
                axes.axhline(layer.bottom, color="0.6", linewidth=0.5, linestyle=":")
        peak = np.abs(values).argmax()
        axes.plot(values[peak], depth[peak], "o", color="C0", markersize=3.5, clip_on=False)
        axes.set(xlabel=translate(label), title=translate(figure(values[peak], label.rpartition("(")[2].rstrip(")"))))
        axes.locator_params(axis="x", nbins=4)
    panels[0].set(ylabel=translate(text("Depth (m)")), ylim=(design.embedment, 0))


def _draw_curve(result: CheckResult, state: State, curve: "LoadCurve", canvas: "Figure", translate: Translate) -> None:
    axes, figures, force = canvas.subplots(), result.lateral.figures, abs(one(state.load("horizontal")))
    load = force or abs(one(state.load("moment")))
    axes.plot(np.abs(curve.response.ground_deflection) * 1e3, curve.factor * load, color="C0")
    if "ground_deflection" in figures:
        axes.plot(figures["ground_deflection"] * 1e3, load, "ko", label=translate(text("Design load")))
    else:
        axes.axhline(load, color="black", label=translate(text("Design load")))
    if check := result.checks.get("ground_deflection"):
        axes.axvline(check.capacity * 1e3, color="C3", linestyle="--", label=translate(text("Allowed deflection")))
    if ultimate := figures.get("ultimate_load" if force else "ultimate_moment"):
        axes.axhline(ultimate, color="0.4", linestyle=":", label=translate(text("Ultimate load of the soil")))
    if (first_yield := figures.get("first_yield_load", np.inf)) < axes.get_ylim()[1]:
        axes.axhline(first_yield, color="C1", linestyle="-.", label=translate(text("Load at first yield of the steel")))
    axes.set(xlabel=translate(text("Deflection at the ground (mm)")), xlim=(0, None), ylim=(0, None))
    axes.set_ylabel(translate(text("Horizontal load (kN)") if force else text("Moment (kNm)")))
    axes.grid()
    canvas.legend(loc="outside right upper", frameon=False)


def _curve_to_the_limit(result: CheckResult) -> "LoadCurve | None":
    """The summary's curve, drawn further if the allowed deflection lies beyond it."""
    from pile_models.beam.pushover import load_curve

    curve, state, check = result.lateral.load_curve, result.lateral.state, result.checks.get("ground_deflection")
    if curve and state and check and abs(curve.response.ground_deflection[-1]) < _PAST_THE_LIMIT * check.capacity:
        with suppress(ValueError):
            return load_curve(state.pile, state.head_loads, _PAST_THE_LIMIT * check.capacity)
    return curve


def lateral_charts(result: CheckResult) -> Iterator[Chart]:
    lateral, state = result.lateral, result.lateral.state
    if state and lateral.profile:
        yield Chart(
            title=text("Response with depth, under {case}", case=state.case.name),
            draw=partial(_draw_profile, state, lateral.profile),
            note=text("Above each panel is its largest value in the ground. Dotted lines are the ends of layers."),
        )
    if state and (curve := _curve_to_the_limit(result)):
        yield Chart(
            title=text("Load and deflection, under {case}", case=state.case.name),
            draw=partial(_draw_curve, result, state, curve),
            size=(7.0, 2.8),
            note=text("The horizontal load and the moment grow in proportion. The steel stays elastic."),
        )
