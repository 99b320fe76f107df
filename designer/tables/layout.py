"""Where the table is in a file: its sheet, its header, and which rows are data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.cells import as_text, is_number
from designer.tables.columns import Column
from designer.tables.headers import Matcher, is_unit, key, plain, split_header
from designer.tables.sheets import HEADER_SEARCH_ROWS, Cell, Line, Sheet
from designer.tables.sources import Source, labels_of

_MOST_HEADER_ROWS = 3  # under the first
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
    headers: list[str]  # with what the rows below add to them, where there are such rows
    own_rows: list[list[Cell]]  # the header, and its further rows of names and units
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
    if any(re.match(r"[-+.]?\d", cell) or is_number(cell) for cell in cells):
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


def _words(cells: Sequence[Cell]) -> list[str]:
    return [as_text(cell) if isinstance(cell, float) else cell for cell in cells]


def _continues_header(sheet: Sheet, index: int, headers: list[str], matcher: Matcher) -> bool:
    """Whether the row after `index` is more of the header: words that stand over numbers, and look like a header's."""
    below, *after = [cells for _, cells in sheet.lines[index + 1 : index + 8]] or [[]]
    places = [place for place, cell in enumerate(below) if cell != ""]
    over_numbers = any(is_number(row[place]) for row in after for place in places if place < len(row))
    if any(map(is_number, below)) or not over_numbers:
        return False
    # A header that is merged or repeated across several columns needs another row to tell them apart.
    named = _filled(headers)
    grouped = len(set(named)) < len(named) or any(place >= len(headers) or not headers[place] for place in places)
    words = _words(below)
    known = sum(matcher.match(words[place]) is not None for place in places)
    return (
        (grouped and not any(re.match(r"(?:GL)?[-+.]?\d", words[place]) for place in places))
        or 2 * known >= len(places)
        or (known > 0 and grouped)
        or (len(places) > 1 and any(_units_below(sheet, index + 1, headers) or ()))
    )


def _with_unit(name: str, group: str, matcher: Matcher) -> str:
    """`name` in the unit of the header over it, unless it has its own or needs none."""
    match, unit = matcher.match(name), split_header(group).unit
    needed = match and not match.unit and isinstance(match.column.kind, Dimension) and is_unit(unit, match.column.kind)
    return f"{name} ({unit})" if needed else name


def _group_over(upper: list[str], place: int) -> str:
    """The cell over a column, or the one that is merged across it and the column before."""
    return next((cell for cell in upper[max(place - 1, 0) : place + 1][::-1] if cell), "")


def _stacked(upper: list[str], lower: list[str], matcher: Matcher) -> list[str]:
    """One header for each column from two rows of them."""
    pairs, headers = list(zip_longest(upper, lower, fillvalue="")), []
    for place, (top, below) in enumerate(pairs):
        above, match = matcher.match(top), matcher.match(below)
        following = pairs[place + 1] if place + 1 < len(pairs) else ("", "")
        group = upper.count(top) > 1 or (not following[0] and bool(following[1]))
        if not below or below == top:
            headers.append(top)
        elif top and is_unit(below.strip("()[] ")) and not match:
            headers.append(top if split_header(top).unit else f"{top} ({below.strip('()[] ')})")
        elif match or not top:
            same = match and above and match.column is above.column and not match.unit
            headers.append(top if same else _with_unit(below, _group_over(upper, place), matcher))
        else:
            headers.append(top if above and not group else f"{top} {below}")
    return headers


def _layout(sheet: Sheet, index: int, matcher: Matcher | None = None) -> Layout:
    """Without `matcher`, a second row of names could not be told from a header under a title."""
    line, cells = sheet.lines[index]
    headers, last = _words(cells), index
    if sheet.delimiter == " ":
        headers = [header for header in headers if header != "#"] or headers
    while last - index < _MOST_HEADER_ROWS:
        if (units := _units_below(sheet, last, headers)) is not None:
            headers = [
                header if unit.lower() in ("", split_header(header).unit.lower()) else f"{header} ({unit})"
                for header, unit in zip(headers, units, strict=False)
            ]
            last += 1
            break
        if matcher is None or sheet.delimiter == " " or not _continues_header(sheet, last, headers, matcher):
            break
        last += 1
        headers = _stacked(headers, _words(sheet.lines[last][1]), matcher)
    if (
        matcher
        and index
        and sheet.lines[index - 1][0] == line - 1
        and not any(map(is_number, sheet.lines[index - 1][1]))
    ):
        headers = _completed_from_above(_words(sheet.lines[index - 1][1]), headers, matcher)
    own_rows = [cells for _, cells in sheet.lines[index : last + 1]]
    return Layout(sheet=sheet, line=line, headers=headers, own_rows=own_rows, start=last + 1)


def _completed_from_above(upper: list[str], headers: list[str], matcher: Matcher) -> list[str]:
    """Where the lower of two rows names the most columns, the upper still has the rest, and the units of groups."""
    return [
        _with_unit(header, _group_over(upper, place), matcher) if header else top if matcher.match(top) else ""
        for place, (top, header) in enumerate(zip_longest(upper[: len(headers)], headers, fillvalue=""))
    ]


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
    return most, _layout(sheet, best, matcher) if most else _likely_layout(sheet)


def find_layout(path: Source, sheets: list[Sheet], columns: Sequence[Column]) -> Layout:
    """The sheet, or the delimiter, and the header row that fit the columns best."""
    matcher = Matcher(columns, labels_of(path))
    scored = [_best_layout(sheet, matcher) for sheet in sheets]
    most = max(score for score, _ in scored)
    best = [layout for score, layout in scored if score == most]
    if sheets[0].delimiter:
        # Under a single header a comma is a decimal mark, and a space comes before a unit.
        whole = [layout for layout in best if len(layout.headers) == 1 and layout.sheet.delimiter in "\t;"]
        whole = [layout for layout in whole if not layout.headers[0].startswith(",")]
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


def data_lines(
    path: Source, layout: Layout, numeric: Sequence[int], aside: re.Pattern[str] | None
) -> tuple[list[Line], list[Line]]:
    """The rows of data, and those left out. `numeric` are the places of the required numbers."""
    lines = [line for line in layout.sheet.all_lines(path)[layout.start :] if line[1] not in layout.own_rows]
    kept: list[Line] = []
    left_out: list[Line] = []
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
        noted = (alone and _NOTE.match(plain(first))) or (aside and aside.match(plain(first)))
        if total or noted or (worded and numeric and apart and not kept):
            left_out.append((number, cells))
        else:
            kept.append((number, cells))
    return kept[::-1], left_out[::-1]
