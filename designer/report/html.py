"""A page as one HTML file that needs no network and no scripts. The same inputs give the same bytes."""

import itertools
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from designer.core.files import write_text
from designer.report.charts.svg import chart_svg
from designer.report.formulas import as_math, symbols_in
from designer.report.page import NUMBER_CELL, Chapter, Chart, Grid, Page, Part, Prose, Translate, Workings
from designer.report.provenance import provenance, short_names
from designer.report.translation import translator
from designer.report.units import chart_words, si_only_note, us_grid, us_step, us_translator
from pile_models.messages import Message, text

# Control characters, overrides of the writing direction, and the undecodable bytes of a file name.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_TONES = {"pass": "passed", "FAIL": "failed", "default": "assumed", "derived": "derived"}
_LONG_WORD = re.compile(r"\S{32}")  # broken anywhere, so that it cannot push a table off the sheet
_CLAUSE_END = re.compile(r"\n|; (?!x |[^(]*\))")  # unless the sum goes on, or it is in brackets
_BRIEF_ROW = 80  # characters; a cell within its share of these is not wrapped to make room for a long one
_SHORT_TABLE = 14  # rows that are kept on one sheet
_LABELS = {
    "kind": text("Calculation report"),
    "figure": text("Figure"),
    "contents": text("Contents"),
    "warnings": text("Warnings"),
    "item": text("Item and source"),
    "working": text("Formula and numbers"),
    "ditto": text("as above"),
    "signatures": text("Signatures"),
    "appendix": text("Appendix"),
    "blanks": (text("Name"), text("Signature"), text("Date")),
}


_HEADING = {
    "client": text("Client"),
    "location": text("Location"),
    "reference": text("Reference"),
    "revision": text("Revision"),
    "date": text("Date"),
}


def _blocks(parts: Iterable[Part]) -> Iterator[tuple[Part, list]]:
    """Each part that has something to show, with the blocks inside it if it is a chapter."""
    for part in parts:
        match part:
            case Chapter():
                if inside := list(_blocks(part.build())):
                    yield part, inside
            case Grid(terminal_only=True):
                continue
            case Grid(rows=content) | Prose(lines=content) | Workings(steps=content) if not len(content):
                continue
            case _:
                yield part, []


def _numeric_columns(grid: Grid) -> list[bool]:
    columns = enumerate(itertools.zip_longest(*grid.rows, fillvalue=""))
    aligned = bool(grid.columns) and not grid.widths
    return [aligned and index > 0 and all(map(NUMBER_CELL.fullmatch, cells)) for index, cells in columns]


def _tone(cell: str, columns: int) -> str:
    """The CSS class of a table cell."""
    if isinstance(cell, Message) and cell.template in _TONES:
        return _TONES[cell.template]
    if len(cell) * columns <= _BRIEF_ROW:
        return "brief"
    return "long" if _LONG_WORD.search(cell) else ""


def render(page: Page, *, lang: str, hashes: Mapping[Path, str], seed: int | None, arguments: Sequence[str]) -> str:
    translate, names, numbers = translator(lang), short_names(arguments, hashes), itertools.count(1)

    us, in_si, defined = page.units == "us", translate, set[tuple[str, str]]()
    translate = us_translator(in_si) if us else in_si

    def say(words: str, translate: Translate = translate) -> str:
        said = str(translate(words))
        for path, name in names.items():
            said = said.replace(path, name)
        return said

    def draw(chart: Chart) -> tuple[int, Markup]:
        number = next(numbers)
        in_chart = chart_words(in_si, translate)
        return number, Markup(
            chart_svg(chart, lambda words: _UNPRINTABLE.sub("?", say(words, in_chart)), number, page.units)
        )

    def clauses(words: str) -> list[str]:
        return _CLAUSE_END.split(say(words, in_si))

    def new_symbols(part: Workings) -> list[tuple[Markup, str]]:
        """Each is defined under the first table that uses it."""
        formulas = (clause for step in part.steps for clause in _CLAUSE_END.split(step.formula))
        used = dict.fromkeys(
            name if name in part.symbols else name.rstrip("'") for clause in formulas for name in symbols_in(clause)
        )
        new = [
            (name, part.symbols[name])
            for name in used
            if name in part.symbols and (name, part.symbols[name]) not in defined
        ]
        defined.update(new)
        return [(as_math(name), meaning) for name, meaning in new]

    environment = Environment(
        loader=PackageLoader("designer.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "say": say,
        "tone": _tone,
        "formulas": lambda formula: list(map(as_math, clauses(formula))),
        "working": lambda numbers: [
            re.sub(r"\^2(?![\d.])", "²", each.replace(" x ", " × ")) for each in clauses(numbers)
        ],
        "step_in_units": us_step if us else lambda step: step,
        "si_only_note": lambda formula: say(si_only_note(formula), in_si) if us else "",
        "new_symbols": new_symbols,
        "in_units": us_grid if us else lambda grid: grid,
        "kind": lambda part: type(part).__name__,
    }
    environment.globals |= {"draw": draw, "numeric_columns": _numeric_columns, "short_table": _SHORT_TABLE}
    blocks, heading = list(_blocks(page.parts)), page.heading
    html = environment.get_template("report.html").render(
        page=page,
        lang=lang,
        labels=_LABELS,
        blocks=[block for block in blocks if not getattr(block[0], "appendix", False)],
        appendices=[block for block in blocks if getattr(block[0], "appendix", False)],
        heading=[(label, value) for key, label in _HEADING.items() if (value := getattr(heading, key))],
        roles=((text("Prepared by"), heading.prepared_by), (text("Checked by"), heading.checked_by)),
        caution=text("Read the warnings ({count}) before signing.", count=len(page.warnings)),
        provenance=provenance(arguments, hashes, seed),
    )
    return _UNPRINTABLE.sub("?", html)


def write_report(path: Path, page: Page, *, lang: str, hashes: Mapping[Path, str], seed: int | None) -> None:
    """Write the report of the command that is running."""
    write_text(path, render(page, lang=lang, hashes=hashes, seed=seed, arguments=sys.argv[1:]))
