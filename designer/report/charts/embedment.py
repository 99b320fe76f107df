"""Each check against embedment. The sweeps are run only when a chart is drawn."""

from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING

import numpy as np

from designer.assembly.design import Design
from designer.core.wording import named
from designer.reliability.analysis import ReliabilityResult
from designer.report.page import Chart, Translate
from designer.search.sweep import Sweep, index_sweep, utilisation_sweep
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


_MARKERS = "osD^vPX<>*h"  # so that the lines can be told apart in grey
_MOST_USE, _ABOVE_TARGET = 2.0, 3.5


def _draw_lines(axes: "Axes", sweep: Sweep, design: Design, translate: Translate, *, every: int = 1) -> None:
    for (name, values), marker in zip(sweep.values.items(), cycle(_MARKERS), strict=False):
        label = translate(named(name))
        if not (np.array(values) < axes.get_ylim()[1]).any():
            label = translate(text("{check} (above the chart)", check=named(name)))
        axes.plot(sweep.embedments, values, marker=marker, markersize=3.5, markevery=every, linewidth=1.2, label=label)
    axes.axvline(design.embedment, color="0.3", linewidth=0.9, label=translate(text("This pile")))
    axes.set_xlabel(translate(text("Embedment (m)")))
    axes.grid()


def _draw_utilisation(design: Design, canvas: "Figure", translate: Translate) -> None:

    axes, sweep = canvas.subplots(), utilisation_sweep(design)
    own = np.array([values[sweep.embedments.index(design.embedment)] for values in sweep.values.values()])
    axes.set(ylabel=translate(text("Utilisation")), ylim=(0, max([_MOST_USE, *1.2 * own[np.isfinite(own)]])))
    _draw_lines(axes, sweep, design, translate, every=4)
    axes.axhline(1, color="black", linestyle="--", linewidth=1, label=translate(text("Limit")))
    canvas.legend(loc="outside right upper", frameon=False)


def _draw_indices(result: ReliabilityResult, canvas: "Figure", translate: Translate) -> None:

    axes, sweep = canvas.subplots(), index_sweep(result)
    targets = sorted({limit.target for limit in result.limit_states.values()}, reverse=True)
    lowest = min([0, *(value for values in sweep.values.values() for value in values if np.isfinite(value))])
    highest = max(targets[0] + _ABOVE_TARGET, result.limit_states[result.governing].beta + 1)
    axes.set(ylabel=translate(text("Reliability index")), ylim=(lowest - 0.2, highest))
    _draw_lines(axes, sweep, result.design, translate)
    for target, dashes in zip(targets, ("--", ":"), strict=False):
        label = translate(text("Target {target:g}", target=target))
        axes.axhline(target, color="black", linestyle=dashes, linewidth=1, label=label)
    canvas.legend(loc="outside right upper", frameon=False)


def utilisation_chart(design: Design) -> Chart:
    return Chart(
        title=text("Utilisation against embedment, for {section}", section=design.section.name),
        draw=partial(_draw_utilisation, design),
        size=(7.0, 2.45),
        note=text("A line stops where the pile has no equilibrium or cannot be analysed."),
    )


def index_chart(result: ReliabilityResult) -> Chart:
    return Chart(
        title=text("Reliability index against embedment, for {section}", section=result.design.section.name),
        draw=partial(_draw_indices, result),
        size=(7.0, 2.45),
        note=text(
            "Only the marked lengths were analysed, and all but this pile with fewer samples. An index that is only a "
            "bound is left out. Longer is not always safer: run `reliability` on any length you choose."
        ),
    )
