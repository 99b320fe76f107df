"""Length against mass: the piles than which none is both shorter and lighter."""

from functools import partial
from typing import TYPE_CHECKING

from designer.report.page import Chart, Translate
from designer.report.spelt_out import section_name
from designer.search.optimiser import SearchResult
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_APART = 0.055  # the share of the range of amounts that keeps two labels clear of each other


def _draw(result: SearchResult, canvas: "Figure", translate: Translate) -> None:
    axes, front = canvas.subplots(), result.pareto
    lengths, amounts = [pile.design.embedment for pile in front], [pile.amount for pile in front]
    axes.plot(lengths, amounts, "o-", color="C0", markersize=4, linewidth=0.8, drawstyle="steps-post")
    labelled: list[float] = []
    for pile in sorted(front, key=lambda pile: pile is not result.best):
        place = (pile.design.embedment, pile.amount)
        if pile is result.best:
            axes.plot(*place, "*", color="C3", markersize=13, label=translate(text("chosen")))
        if all(abs(pile.amount - other) > _APART * (amounts[0] - amounts[-1]) for other in labelled):
            labelled.append(pile.amount)
            name = translate(section_name(pile.option.name))
            axes.annotate(name, place, (7, 5), textcoords="offset points", fontsize="small")
    amount = text("Cost") if result.space.objective == "cost" else text("Mass of pile and post (kg)")
    axes.set(xlabel=translate(text("Embedment (m)")), ylabel=translate(amount))
    axes.margins(0.15)
    axes.grid()
    canvas.legend(loc="outside right upper", frameon=False)


def front_charts(result: SearchResult) -> list[Chart]:
    """Empty unless there is a choice."""
    chart = Chart(title=text("Length against mass"), draw=partial(_draw, result), size=(7.0, 2.7))
    return [chart] if result.best and len(result.pareto) > 1 else []
