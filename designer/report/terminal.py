"""A page on the terminal."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import zip_longest

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from designer.report.page import NUMBER_CELL, Grid, Page, Part, Prose
from designer.report.units import us_grid, us_translator

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_PIPE_WIDTH = 110


def _literal(content: str, style: str = "") -> Text:
    """Users' text is never read as markup or as terminal codes."""
    return Text(_CONTROL.sub("?", content), style=style)


def _widths(columns: list[tuple[str, ...]], room: int) -> list[int] | None:
    """Widths that fit `room` and break no word or number, or None. Headings wrap before cells do."""

    def widest(cells: Iterable[str]) -> int:
        return max([1, *map(cell_len, cells)])

    words = [
        widest(
            [
                *heading.split(),
                *(w for cell in cells for w in ([cell] if NUMBER_CELL.fullmatch(cell) else cell.split())),
            ]
        )
        for heading, *cells in columns
    ]
    if sum(words) > room:
        return None
    widths = [widest(column) for column in columns]
    unwrapped = [max(least, widest(column[1:])) for least, column in zip(words, columns, strict=True)]
    for floor in (unwrapped, words):
        while sum(widths) > room and (spare := [i for i, width in enumerate(widths) if width > floor[i]]):
            widths[max(spare, key=widths.__getitem__)] -= 1
    return widths


def _table(grid: Grid, room: int) -> Table:
    headings = grid.columns or [""] * len(grid.rows[0])
    columns = list(zip_longest(headings, *grid.rows, fillvalue=""))
    gaps = len(columns) - 1
    roomy = _widths(columns, room - 3 * gaps)
    widths = roomy or _widths(columns, room - 2 * gaps)
    table = Table(
        box=box.SIMPLE_HEAD,
        show_header=bool(grid.columns),
        show_edge=False,
        pad_edge=False,
        padding=(0, 1, 0, 1 if roomy else 0),
    )
    for index, heading in enumerate(headings):
        numeric = bool(grid.columns) and index > 0 and all(NUMBER_CELL.fullmatch(row[index]) for row in grid.rows)
        width = widths[index] if widths else None
        table.add_column(_literal(heading), justify="right" if numeric else "left", overflow="fold", width=width)
    for row in grid.rows:
        table.add_row(*map(_literal, row))
    return table


def _hanging(mark: str, content: str) -> Table:
    lines = Table.grid(padding=(0, 1))
    lines.add_column(no_wrap=True)
    lines.add_column(overflow="fold")
    lines.add_row(mark, _literal(content))
    return lines


class _Console(Console):
    def on_broken_pipe(self) -> None:
        # rich would exit with status 1, which reads as "the design fails".
        raise BrokenPipeError


def _in_us_units(page: Page) -> Page:
    say = us_translator(str)

    def part_in_units(part: Part) -> Part:
        if isinstance(part, Prose):
            return part if part.verbatim else replace(part, lines=list(map(say, part.lines)))
        if not isinstance(part, Grid):
            return part
        grid = us_grid(part)
        rows = [tuple(map(say, row)) for row in grid.rows]
        return replace(
            grid, title=say(grid.title), columns=list(map(say, grid.columns)), rows=rows, note=say(grid.note)
        )

    parts, warnings = list(map(part_in_units, page.parts)), list(map(say, page.warnings))
    return replace(page, verdict=say(page.verdict), parts=parts, warnings=warnings)


def show(page: Page) -> None:
    page = _in_us_units(page) if page.units == "us" else page
    console = _Console(highlight=False)
    if console.is_terminal:
        _print(page, console)
        return
    console.width = _PIPE_WIDTH
    with console.capture() as captured:
        _print(page, console)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _print(page: Page, console: Console) -> None:
    console.print(
        _literal(page.verdict, {True: "bold green", False: "bold red", None: "bold"}[page.passed]), soft_wrap=True
    )
    for part in page.parts:
        if isinstance(part, Grid) and part.rows and not part.report_only:
            console.print("", _literal(part.title, "bold"), _table(part, console.width), sep="\n")
            if part.note:
                console.print(_literal(part.note, "dim"))
        elif isinstance(part, Prose) and part.lines and not part.report_only:
            console.print("", _literal(part.title, "bold"), sep="\n")
            for line in part.lines:
                console.print(_literal(line) if part.verbatim else _hanging("-", line), soft_wrap=part.verbatim)
    if page.warnings:
        console.print()
    for warning in page.warnings:
        console.print(_literal(f"Warning: {warning}", "yellow"), soft_wrap=not console.is_terminal)
