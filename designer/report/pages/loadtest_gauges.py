"""The page of `loadtest gauges`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from designer.core.amounts import worked
from designer.core.us_units import FOOT, POUND
from designer.core.wording import figure
from designer.loadtest.gauges import DOUBTFUL_MISFIT, UNUSABLE_MISFIT, FittedStep, GaugeResult
from designer.report.page import Chart, Grid, Page, Part, Prose, Translate
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CURVES_DRAWN = 7
_PROFILES = (
    ("moment", 1.0, text("Moment (kNm)")),
    ("shear", 1.0, text("Shear (kN)")),
    ("reaction", 1.0, text("Reaction (kN/m)")),
    ("rotation", 1e3, text("Rotation (mrad)")),
    ("deflection", 1e3, text("Deflection (mm)")),
)


def gauges_page(result: GaugeResult, out: Path | None = None) -> Page:
    last = result.steps[-1]
    parts: list[Part] = [_inputs(result), _steps(result), _comparison(last), _dead(result), _method(result)]
    parts.append(
        Chart(
            title=text("Down the pile"),
            draw=partial(_draw_profiles, result),
            size=(9.0, 4.2),
            note=text("Dots: moments from the gauges. Dashed: the free polynomial at the largest load."),
        )
    )
    if result.springs:
        parts.append(Chart(title=text("p-y curves"), draw=partial(_draw_springs, result)))
    if out is not None:
        written = text(
            "{path}: p-y curves at {count} depths, for the table springs. They hold for this pile and ground, up to "
            "the movements of the test.",
            path=str(out),
            count=len(result.springs),
        )
        parts.append(Prose(title=text("Written"), lines=[written]))
    return Page(title=text("Strain gauges"), verdict=_verdict(result), parts=parts, warnings=result.warnings)


def _verdict(result: GaugeResult) -> str:
    usable = [step for step in result.steps if step.usable]
    if not usable:
        return text("The fit cannot be trusted at any load step: see the warnings.")
    return text(
        "At {load} the largest moment is {moment}, {depth} down, and the pile turns about a depth of {centre}.",
        load=figure(usable[-1].readings.load, "kN"),
        moment=figure(usable[-1].max_moment, "kNm"),
        depth=figure(usable[-1].max_moment_depth, "m"),
        centre=figure(usable[-1].constrained.centre, "m"),
    )


def _inputs(result: GaugeResult) -> Grid:
    pile = result.pile
    rows = [
        [text("Embedment"), figure(pile.embedment, "m")],
        [text("Height of the load"), figure(pile.height, "m")],
        [text("Height of the dial"), figure(pile.dial_height, "m")],
        [text("Rigidity EI"), figure(pile.rigidity, "kNm2")],
        [text("Gauge spacing d"), figure(result.spacing, "m")],
    ]
    return Grid(title=text("Pile"), rows=rows)


def _steps(result: GaugeResult) -> Grid:
    columns = [text("Load (kN)"), text("Deflection (mm)"), text("Rotation (mrad)"), text("Max moment (kNm)")]
    return Grid(
        title=text("Constrained fit"),
        columns=[*columns, text("At (m)"), text("Centre (m)"), text("Misfit")],
        rows=[
            [
                figure(step.readings.load),
                figure(step.constrained.deflection(0) * 1e3),
                figure(step.constrained.rotation(0) * 1e3),
                figure(step.max_moment),
                figure(step.max_moment_depth),
                figure(step.constrained.centre),
                f"{step.constrained.misfit:.1%}",
            ]
            for step in result.steps
        ],
        note=text(
            "Deflection and rotation are at the ground. A misfit above {doubtful:.0%} of the largest moment is "
            "doubtful, and above {unusable:.0%} unusable (assumptions). The reaction is smoothed: even with a "
            "small misfit it can be out by a quarter of its peak, and locally by more.",
            doubtful=DOUBTFUL_MISFIT,
            unusable=UNUSABLE_MISFIT,
        ),
    )


def _comparison(step: FittedStep) -> Grid:
    fits = ((text("Constrained"), step.constrained), (text("Free polynomial"), step.free))
    return Grid(
        title=text("The two fits at {load}", load=figure(step.readings.load, "kN")),
        columns=[
            text("Fit"),
            text("Ground shear (kN)"),
            text("Ground moment (kNm)"),
            text("Centre (m)"),
            text("Misfit"),
        ],
        rows=[
            [name, figure(fit.shear(0)), figure(fit.moment(0)), figure(fit.centre), f"{fit.misfit:.1%}"]
            for name, fit in fits
            if fit
        ],
        note=text("The free polynomial need not balance the load. It needs working gauges at six depths."),
    )


def _dead(result: GaugeResult) -> Grid:
    def steps(loads: tuple[float, ...]) -> str:
        return text("all") if len(loads) == len(result.steps) else ", ".join(f"{load:g}" for load in loads)

    return Grid(
        title=text("Gauges not used"),
        columns=[text("Column"), text("Depth (m)"), text("Steps (kN)")],
        rows=[[gauge.column, figure(gauge.depth), steps(gauge.loads)] for gauge in result.dead],
        note=text("Missing, over range, stuck, or at odds with its partner and its neighbours."),
    )


def _method(result: GaugeResult) -> Prose:
    last = result.steps[-1]

    def polynomial(length: float, force: float) -> str:
        terms = enumerate(zip(last.constrained.reaction.coef.astype(float), ("", " z", " z^2"), strict=False))
        return " ".join(f"{c * length ** (n + 1) / force:+.5g}{power}" for n, (c, power) in terms).lstrip("+")

    reaction = worked(f"{polynomial(1, 1)} kN/m", f"{polynomial(FOOT, POUND)} lb/ft")
    lines = [
        text("M = 2 EI strain / d, with the mean strain of the working gauges of each pair."),
        text(
            "M(z) = H (h + z) less the moment of a quadratic reaction p(z), fitted by least squares. Shear = M', "
            "p = -M'', EI y'' = M and rotation = -y'. Reaction and deflection are zero at the same depth."
        ),
        text(
            "At {load}: p = {p}, z in {unit}.",
            load=figure(last.readings.load, "kN"),
            p=reaction,
            unit=worked("m", "ft"),
        ),
        text("Source: Matsumoto, Nakamura, Kai, Iida and Ishihara, after Li, Zhu and Yang (2017)."),
    ]
    return Prose(title=text("Method"), lines=lines, report_only=True)


def _draw_profiles(result: GaugeResult, canvas: "Figure", translate: Translate) -> None:
    from matplotlib import colormaps

    panels = canvas.subplots(1, len(_PROFILES), sharey=True)
    depth, free = np.linspace(0, result.pile.embedment, 80), result.steps[-1].free
    steps = result.steps[:: -(len(result.steps) // (_CURVES_DRAWN + 1) + 1)][::-1]
    colours = colormaps["viridis"](np.linspace(0.85, 0, len(steps)))
    for axes, (name, scale, label) in zip(panels, _PROFILES, strict=True):
        axes.axvline(0, color="0.7", linewidth=0.6)
        for step, colour in zip(steps, colours, strict=True):
            load = translate(figure(step.readings.load, "kN")) if name == "moment" else None
            axes.plot(getattr(step.constrained, name)(depth) * scale, depth, color=colour, label=load)
            if load:
                axes.plot(step.readings.moment, step.readings.depth, ".", color=colour)
        if free:
            axes.plot(getattr(free, name)(depth) * scale, depth, "--", color="C3", linewidth=1)
        axes.set_xlabel(translate(label))
        axes.locator_params(axis="x", nbins=3)
    panels[0].set(ylabel=translate(text("Depth (m)")), ylim=(result.pile.embedment, 0))
    canvas.legend(loc="outside upper center", ncols=len(steps), frameon=False)


def _draw_springs(result: GaugeResult, canvas: "Figure", translate: Translate) -> None:
    axes = canvas.subplots()
    for spring in result.springs[1 :: len(result.springs) // _CURVES_DRAWN or 1]:
        axes.plot(spring.movement * 1e3, spring.reaction, ".-", label=translate(figure(spring.depth, "m")))
    axes.set(xlabel=translate(text("Movement (mm)")), ylabel=translate(text("Reaction (kN/m)")))
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    canvas.legend(loc="outside right upper", title=translate(text("Depth")), frameon=False)
