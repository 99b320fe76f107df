"""A page in US units. Only the program's own figures change: what a user wrote stays as it is."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from designer.core.amounts import WAVE_SPEED, Worked, in_us
from designer.core.us_units import (
    IN_BRACKETS,
    LISTED,
    ROUNDED_FIELD,
    UNITS,
    in_us_units,
    is_only_quantities,
    numbers_converted,
)
from designer.core.wording import Figure, figure, joined
from designer.core.workings import Step
from designer.report.page import NUMBER_CELL, Grid, Translate
from pile_models.messages import Message, text

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_MASK = "\N{OBJECT REPLACEMENT CHARACTER}"
_IN_FORMULAS = {"cm": "0.3937 in", "kPa": "20.89 psf", "kN/m3": "0.003684 pci", "kgf/cm3": "36.13 pci"}
_NAMED_UNIT = re.compile(rf"\bin ({'|'.join(_IN_FORMULAS)})\b")


class _Unrounded(float):
    """Rounded once, after it is converted."""

    def __format__(self, spec: str) -> str:
        return f"{float(self):.7g}"


def us_translator(translate: Translate) -> Translate:
    def masked(words: Any, hidden: list[str]) -> Any:
        if isinstance(words, Message):
            exact = {name: _Unrounded(words.values[name]) for name in ROUNDED_FIELD.findall(words.template)}
            return text_like(words, {name: masked(value, hidden) for name, value in words.values.items()} | exact)
        if isinstance(words, Worked):
            words = words.in_us
        if isinstance(words, Figure) and words.unit in UNITS:
            words = figure(words.value / UNITS[words.unit][1], UNITS[words.unit][0], words.digits)
        if not isinstance(words, str) or is_only_quantities(words):
            return words
        if not any(map(str.isalpha, words)):
            return words.replace(", ", LISTED)
        hidden.append(words)
        return f"{_MASK}{len(hidden) - 1}{_MASK}"

    def convert(words: str) -> str:
        hidden: list[str] = []
        pieces = in_us_units(translate(masked(words, hidden))).replace(LISTED, ", ").split(_MASK)
        return "".join(hidden[int(piece)] if index % 2 else piece for index, piece in enumerate(pieces))

    return convert


def text_like(message: Message, values: dict[str, Any]) -> Message:
    copy = Message(message.template.format(**values))
    copy.template, copy.values = message.template, values
    return copy


def us_grid(grid: Grid) -> Grid:
    """With the bare numbers under a heading such as "H (kN)" converted."""
    units = [found[1] if (found := IN_BRACKETS.search(heading)) else None for heading in grid.columns]
    if not any(units):
        return grid

    def cell(words: str, unit: str | None) -> str:
        if unit and isinstance(words, Figure):
            return figure(words.value / UNITS[unit][1], "", words.digits)
        return numbers_converted(words, unit) if unit and NUMBER_CELL.fullmatch(words.replace("...", "")) else words

    # A heading that is not a message would be taken for a user's text.
    headings = [in_us_units(heading) if not isinstance(heading, Message) else heading for heading in grid.columns]
    return replace(grid, columns=headings, rows=[tuple(map(cell, row, units)) for row in grid.rows])


def us_step(step: Step) -> Step:
    return replace(step, formula=in_us(step.formula), numbers=in_us(step.numbers))


def si_only_note(formula: str) -> str:
    """For an empirical formula, which names the SI units that it holds in: that it does, and their sizes."""
    named = dict.fromkeys(_NAMED_UNIT.findall(formula))
    if not named:
        return ""
    sizes = joined(f"1 {unit} = {_IN_FORMULAS[unit]}" for unit in named)
    return text(
        "Empirical: it holds only in the SI units that it names ({sizes}). Its results are converted.", sizes=sizes
    )


def us_axes(canvas: "Canvas") -> None:
    """Ticks at round US values on every axis that is labelled with an SI unit. What is drawn stays in SI."""
    from matplotlib.ticker import FuncFormatter, Locator, LogLocator, MaxNLocator, NullLocator

    class Scaled(Locator):
        def __init__(self, inner: Locator, size: float) -> None:
            self.inner, self.size = inner, size

        def __call__(self) -> Any:
            axis: Any = self.axis
            self.inner.set_axis(axis)
            low, high = sorted(axis.get_view_interval())
            return [tick * self.size for tick in self.inner.tick_values(low / self.size, high / self.size)]

    for axis in (axis for axes in canvas.axes for axis in (axes.xaxis, axes.yaxis)):
        label = axis.get_label_text()
        if found := IN_BRACKETS.search(label):
            # The only speed that is plotted is a shear wave's.
            name, size = (WAVE_SPEED.us, WAVE_SPEED.us_size) if found[1] == WAVE_SPEED.si else UNITS[found[1]]
            logarithmic = axis.get_scale() == "log"
            axis.set_label_text(f"{label[: found.start()]}({name})")
            ticks = LogLocator(subs=(1, 2, 5)) if logarithmic else MaxNLocator("auto", steps=[1, 2, 2.5, 5, 10])
            axis.set_major_locator(Scaled(ticks, size))
            axis.set_minor_locator(NullLocator())
            axis.set_major_formatter(FuncFormatter(lambda value, _, size=size: f"{round(value / size, 9) + 0.0:,g}"))


def chart_words(translate: Translate, convert: Translate) -> Callable[[str], str]:
    """An axis keeps its SI label until `us_axes` has rescaled it."""
    return lambda words: translate(words) if IN_BRACKETS.search(words) else convert(words)
