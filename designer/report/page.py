"""A result laid out once, for both the terminal and the HTML report.

Words written by the program are `text(...)` messages, which the report translates. A plain string is a number, a
formula or the user's own text, and is shown as it is.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from designer.core.workings import Step

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Translate: TypeAlias = Callable[[str], str]
# A number, a bound or a range, with its unit. A column of these is set to the right.
NUMBER_CELL = re.compile(r"[-+<>= ]*(\d[\d,.e+\- ]*(to [-\d.e]+)? ?[%a-zA-Z/\d]{0,5})?")
SOIL_COLOURS = {"sand": "#f3e3a8", "gravel": "#e3bf98", "clay": "#bcd7e6", "rock": "#cfcbd6"}
ASSUMED_HATCH: dict[str, Any] = {"facecolor": "none", "edgecolor": "#c2703d", "hatch": "\\\\\\", "linewidth": 0}


@dataclass(frozen=True, kw_only=True)
class Grid:
    """A table. Without `columns` it is a list of labels and values."""

    title: str
    rows: Sequence[Sequence[str]]
    columns: Sequence[str] = ()
    note: str = ""
    report_only: bool = False
    terminal_only: bool = False  # the report has it in a chapter
    widths: Sequence[int] = ()  # per cent of the sheet, to line up tables that follow each other


@dataclass(frozen=True, kw_only=True)
class Prose:
    """Sentences under a heading. With `verbatim` they are lines to copy, which are never wrapped."""

    title: str
    lines: Sequence[str]
    verbatim: bool = False
    report_only: bool = False


@dataclass(frozen=True, kw_only=True)
class Chart:
    """A figure, drawn only for the report. `draw` passes every label through the function it is given.

    Labels are shown as they are written: there is no mathtext, so a dollar sign needs no escape.
    """

    title: str
    draw: Callable[["Figure", Translate], None]
    size: tuple[float, float] = (7.0, 3.4)  # inches
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Workings:
    """A calculation to follow by hand, shown only in the report."""

    title: str
    steps: Sequence[Step]
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Chapter:
    """Numbered parts of the report, which are built only when a report is asked for."""

    title: str
    build: Callable[[], Iterable["Part"]]


Part: TypeAlias = Grid | Prose | Chart | Workings | Chapter


@dataclass(frozen=True, kw_only=True)
class Page:
    title: str
    verdict: str  # the answer in a sentence
    passed: bool | None = None  # None where nothing is judged; False gives exit status 1
    parts: Sequence[Part] = ()
    warnings: Sequence[str] = ()
    subject: str = ""  # what the report is about, under its title
