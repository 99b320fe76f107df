"""The share of each uncertainty in each check."""

from functools import partial
from typing import TYPE_CHECKING

from designer.core.wording import named
from designer.reliability.analysis import ReliabilityResult
from designer.report.page import Chart, Translate
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LABELLED = 0.005  # the least share that is shown


def _draw(shares: dict[str, dict[str, float]], names: list[str], canvas: "Figure", translate: Translate) -> None:
    panels = canvas.subplots(1, len(shares), sharey=True, squeeze=False)[0]
    for axes, (check, importance) in zip(panels, shares.items(), strict=True):
        values = [importance.get(name, 0.0) for name in names]
        bars = axes.barh(range(len(names)), [100 * value for value in values], color="C0", height=0.65)
        axes.bar_label(bars, [f"{value:.0%}" if value >= _LABELLED else "" for value in values], padding=2)
        axes.set(xlim=(0, 135), xticks=[], title=translate(named(check)))
        axes.tick_params(left=False)
        axes.spines[["top", "right", "bottom"]].set_visible(False)
    panels[0].set_yticks(range(len(names)), [translate(named(name)) for name in names])
    panels[0].invert_yaxis()


def share_charts(result: ReliabilityResult, most: int = 4) -> list[Chart]:
    """For the `most` checks that are nearest their targets; empty if no failure was found."""
    limits = sorted(result.limit_states.items(), key=lambda item: item[1].beta - item[1].target)
    shares = dict([(name, limit.importance) for name, limit in limits if limit.importance][:most])
    names = list(
        dict.fromkeys(name for importance in shares.values() for name in importance if importance[name] >= _LABELLED)
    )
    chart = Chart(
        title=text("Share of each uncertainty, in the checks nearest their targets"),
        draw=partial(_draw, shares, names),
        size=(min(3.0 + 1.3 * len(shares), 7.0), 0.5 + 0.23 * len(names)),
    )
    return [chart] if names else []
