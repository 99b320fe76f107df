"""The parts of a page as plain values, in one language and one system of units."""

import re
import secrets
from collections.abc import Iterable
from typing import Any

from designer.report.charts.svg import chart_svg
from designer.report.page import NUMBER_CELL, Chart, Grid, Page, Part, Prose, Translate
from designer.report.translation import translator
from designer.report.units import chart_words, text_like, us_grid, us_translator
from designer.web.folder import WorkFolder
from pile_models.messages import Message

_TONES = {"pass": "passed", "FAIL": "failed", "ASSUMED": "assumed"}


def on_screen(page: Page) -> list[Part]:
    """What the terminal shows, and the charts beside it."""
    return [
        part
        for part in page.parts
        if isinstance(part, Chart) or (isinstance(part, Grid | Prose) and not part.report_only)
    ]


def titled(parts: Iterable[Part], *titles: str) -> list[Part]:
    """The parts with these titles, in this order, whatever values fill the titles in."""
    listed = list(parts)
    return [part for title in titles for part in listed if _template(part.title) == _template(title)]


def without(parts: Iterable[Part], *titles: str) -> list[Part]:
    return [part for part in parts if _template(part.title) not in map(_template, titles)]


def _template(words: str) -> str:
    return words.template if isinstance(words, Message) else words


def _spaced(words: Any) -> Any:
    """In English a check is called by its key, whose underscores mean nothing to someone who never sees the file."""
    if not isinstance(words, Message):
        return words
    if re.fullmatch(r"[a-z]+(_[a-z]+)+", words.template):
        return words.replace("_", " ")
    return text_like(words, {name: _spaced(value) for name, value in words.values.items()})


class Viewer:
    """Everything that it gives is text, to be shown as text; only `svg` is markup, which matplotlib has escaped."""

    def __init__(self, lang: str, units: str, folder: WorkFolder) -> None:
        translate = translator(lang)
        self.units, self._folder = units, folder
        self._in_si: Translate = (lambda words: translate(_spaced(words))) if lang == "en" else translate
        self._translate = us_translator(self._in_si) if units == "us" else self._in_si

    def say(self, words: str) -> str:
        return self._folder.shorten(str(self._translate(words)))

    def _grid(self, grid: Grid) -> dict[str, Any]:
        grid = us_grid(grid) if self.units == "us" else grid
        numeric = [all(map(NUMBER_CELL.fullmatch, cells)) for cells in zip(*grid.rows, strict=False)]
        return {
            "columns": list(map(self.say, grid.columns)),
            "numeric": [bool(grid.columns) and place > 0 and each for place, each in enumerate(numeric)],
            "rows": [list(map(self.say, row)) for row in grid.rows],
            "tones": [[_TONES.get(getattr(cell, "template", ""), "") for cell in row] for row in grid.rows],
        }

    def part(self, part: Part) -> dict[str, Any] | None:
        """None where it has nothing to show."""
        content: dict[str, Any]
        if isinstance(part, Grid) and part.rows:
            content = self._grid(part)
        elif isinstance(part, Prose) and part.lines:
            content = {"lines": list(map(self.say, part.lines))}
        elif isinstance(part, Chart):
            # Charts of many answers share one document, in which their ids must differ.
            labels = chart_words(self._in_si, self._translate)
            content = {"svg": chart_svg(part, labels, secrets.randbits(48), self.units)}
        else:
            return None
        return {"title": self.say(part.title), "note": self.say(getattr(part, "note", "")), **content}

    def parts(self, parts: Iterable[Part]) -> list[dict[str, Any]]:
        return [shown for part in parts if (shown := self.part(part))]

    def page(self, page: Page, parts: Iterable[Part], folded: Iterable[Part] = ()) -> dict[str, Any]:
        return {
            "verdict": self.say(page.verdict),
            "passed": page.passed,
            "warnings": list(map(self.say, dict.fromkeys(page.warnings))),
            "parts": self.parts(parts),
            "folded": self.parts(folded),
        }
