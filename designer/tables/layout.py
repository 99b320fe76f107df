"""Where the table is in a file: its sheet, its header, and which rows are data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from designer.core.errors import InputError
from designer.tables.cells import as_text, is_number
from designer.tables.columns import Column
from designer.tables.headers import Matcher, is_unit, key, plain, split_header
from designer.tables.sheets import HEADER_SEARCH_ROWS, Cell, Line, Sheet
from designer.tables.sources import Source
from pile_models.messages import text

_NO_UNIT = {"", "-", "unit", "units", "単位"}
_OTHER_UNITS = {"%", "回", "blows", "s", "min", "h", "分", "kg", "t", "με", "yes/no"}
_SUMMARY = re.compile(
    r"(?:grand|sub)?totals?|sum|average|avg|mean|median|max(?:imum)?|min(?:imum)?|stdev|sd|cov|count"
    r"|[合小総]?計|平均値?|最[大小]値?|標準偏差|変動係数"
)
_NOTE = re.compile(
    r"(?i)#(?![a-z/0]+[!?]|n/a)|[*※]|//|\(?(?:notes?|remarks?|source|comments?)\b|\(?(?:注|備考|出典|以上|以下余白)"
)


@dataclass(frozen=True, kw_only=True)
class Layout:
    sheet: Sheet
    line: int  # of the header
    headers: list[str]  # with the units from the row below, where there is such a row
    own_rows: list[list[Cell]]  # the header and its row of units
    start: int  # the index in the sheet's lines of the first row of data


def _filled(cells: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def _units_below(sheet: Sheet, index: int, headers: list[str]) -> list[str] | None:
    """The unit of each header, where the next row holds units and not data."""
    if index + 2 > len(sheet.lines):
        return None
    below, *after = (cells for _, cells in sheet.lines[index + 1 : index + 7])
    # A header merged over both rows appears in both.
    cells = [
        "" if cell == header else plain(as_text(cell)) for header, cell in zip_longest(headers, below, fillvalue="")
    ]
    units = [cell.strip("()[] ") for cell in cells]
    if all(unit.strip("-=: ") == "" for unit in units):
        return [""] * len(headers)
    if any(re.match(r"[-+.]?\d", cell) for cell in cells):
        return None
    known = [
        is_unit(unit) or unit.lower() in _OTHER_UNITS or unit != cell for unit, cell in zip(units, cells, strict=True)
    ]
    # A zone called N is not a unit: units stand over numbers.
    over_numbers = any(is_number(cell) for row in after for cell, unit in zip(row, known, strict=False) if unit)
    if not over_numbers or 2 * sum(known) < sum(unit.lower() not in _NO_UNIT for unit in units):
        return None
    return [
        unit if is_known and unit.lower() not in _NO_UNIT else "" for unit, is_known in zip(units, known, strict=True)
    ]


def _layout(sheet: Sheet, index: int) -> Layout:
    line, cells = sheet.lines[index]
    headers = [cell if isinstance(cell, str) else as_text(cell) for cell in cells]
    if sheet.delimiter == " ":
        headers = [header for header in headers if header != "#"] or headers
    units = _units_below(sheet, index, headers)
    if units is None:
        return Layout(sheet=sheet, line=line, headers=headers, own_rows=[cells], start=index + 1)
    joined = [
        header if unit.lower() in ("", split_header(header).unit.lower()) else f"{header} ({unit})"
        for header, unit in zip(headers, units, strict=False)
    ]
    return Layout(sheet=sheet, line=line, headers=joined, own_rows=[cells, sheet.lines[index + 1][1]], start=index + 2)


def _likely_layout(sheet: Sheet) -> Layout:
    """The header by shape alone: the last row of words, as wide as the data, before the numbers begin."""
    lines = sheet.lines[:HEADER_SEARCH_ROWS]
    widths = [len(_filled(cells)) for _, cells in lines]
    usual = sorted(widths)[len(widths) // 2]
    chosen = None
    for index, (_, cells) in enumerate(lines):
        if chosen and index < chosen.start:
            continue
        numbers = sum(map(is_number, cells))
        if chosen and numbers and widths[index] * 2 > len(_filled(chosen.headers)) and len(chosen.headers) >= usual:
            break
        wide = (
            chosen is None or widths[index] > len(_filled(chosen.headers)) or (widths[index] >= usual and not numbers)
        )
        if wide and numbers < widths[index]:
            chosen = _layout(sheet, index)
    return chosen or _layout(sheet, 0)


def _best_layout(sheet: Sheet, matcher: Matcher) -> tuple[int, Layout]:
    """The first row that names the most columns."""
    best, most = 0, 0
    for index, (_, cells) in enumerate(sheet.lines[:HEADER_SEARCH_ROWS]):
        matches = [matcher.match(as_text(cell)) for cell in cells if cell != ""]
        named = {match.column.name: match.rank for match in sorted(filter(None, matches), key=lambda m: -m.rank)}
        score = sum(1 if rank == 2 else 2 for rank in named.values())
        # Any header with a space in it looks like one column between spaces.
        if score > most and (sheet.delimiter != " " or len(named) > 1):
            best, most = index, score
    return most, _layout(sheet, best) if most else _likely_layout(sheet)


def find_layout(path: Source, sheets: list[Sheet], columns: Sequence[Column]) -> Layout:
    """The sheet, or the delimiter, and the header row that fit the columns best."""
    matcher = Matcher(columns)
    scored = [_best_layout(sheet, matcher) for sheet in sheets]
    most = max(score for score, _ in scored)
    best = [layout for score, layout in scored if score == most]
    if sheets[0].delimiter:
        # Under a single header a comma is a decimal mark, and a space comes before a unit.
        whole = [layout for layout in best if len(layout.headers) == 1 and layout.sheet.delimiter in "\t;"]
        return (whole if most and whole else best)[0]
    required = {column.name for column in columns if column.required}

    def complete(layout: Layout) -> bool:
        names = {match.column.name for match in map(matcher.match, layout.headers) if match}
        rows = layout.sheet.lines[layout.start :]
        if not columns:
            return len(_filled(layout.headers)) > 1 and any(is_number(cell) for _, cells in rows for cell in cells)
        return bool(names and rows) and required <= names

    tables = [layout for _, layout in scored if complete(layout)]
    if len(tables) > 1:
        names = ", ".join(f'"{layout.sheet.name}"' for layout in tables)
        raise InputError(f"{path}: sheets {names} each hold such a table; choose one with --sheet, or save it alone")
    return (tables or best)[0]


def data_lines(path: Source, layout: Layout, numeric: Sequence[int]) -> tuple[list[Line], list[str]]:
    """The rows of data, and a warning for each row left out. `numeric` are the places of the required numbers."""
    lines = [line for line in layout.sheet.all_lines(path)[layout.start :] if line[1] not in layout.own_rows]
    kept: list[Line] = []
    left_out = []
    for index in reversed(range(len(lines))):
        number, cells = lines[index]
        filled = _filled(cells)
        first = as_text(filled[0])
        worded = not any(map(is_number, filled)) and not any(
            re.match(r"[-+.]?\d", as_text(cells[place])) for place in numeric if place < len(cells)
        )
        alone = worded and (bool(numeric) or " " in first or not first.isascii())
        apart = index > 0 and number > lines[index - 1][0] + 1 and len(filled) == 1 < len(_filled(layout.headers))
        total = _SUMMARY.fullmatch(key(first)) and (not kept or re.search("total|計", key(first)))
        if total or (alone and _NOTE.match(plain(first))) or (worded and numeric and apart and not kept):
            left_out.append(
                text(
                    '{path}, row {row}: "{words}" is taken for a note or a total, and left out.',
                    path=path.name,
                    row=number,
                    words=first[:40],
                )
            )
        else:
            kept.append((number, cells))
    return kept[::-1], list(left_out[::-1])
