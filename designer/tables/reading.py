"""The one way in for every table: CSV, TSV, xlsx or a DataFrame."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.cells import Notation, as_text, column_value, is_number, notation
from designer.tables.columns import Column, Row, Table
from designer.tables.formats import read_sheets
from designer.tables.headers import Header, Match, Matcher, factor, is_gradient, resembled, split_header
from designer.tables.layout import Layout, data_lines, find_layout
from designer.tables.sheets import Cell, Line
from designer.tables.sources import Source, labels_of
from pile_models.messages import text

_PROBLEMS_SHOWN = 20
# Where a hint named only one unit, it would be copied whatever the numbers are in.
_USUAL_UNITS = {
    Dimension.LENGTH: "mm, cm, m, in or ft",
    Dimension.FORCE: "N, kN, kgf, tf, lbf or kip",
    Dimension.MOMENT: "Nm, kNm, lbf-ft or kip-ft",
    Dimension.PRESSURE: "kPa, MPa, psf, tsf or psi",
    Dimension.SPEED: "m/s, km/h, mph or knots",
    Dimension.ANGLE: "deg or %",
}
HOW_TO_NAME = "name it with --column NAME=HEADER (in a project: columns)"
_WORDS = re.compile(r"[^-+.,\deE]|\d-\d")  # anything but a plain number
_DITTO = ("〃", "同上", "″")


def refusal(problems: Sequence[str]) -> InputError:
    """One error for many problems."""
    more = [f"... and {len(problems) - _PROBLEMS_SHOWN} more"] if len(problems) > _PROBLEMS_SHOWN else []
    return InputError("\n".join([*problems[:_PROBLEMS_SHOWN], *more]))


def _listed(items: Sequence[object]) -> str:
    return ", ".join(map(str, items[:12])) + (", ..." if len(items) > 12 else "")


def _example(column: Column, header: str = "") -> str:
    """A header for this column, in the unit of the one that the user wrote."""
    if not isinstance(column.kind, Dimension):
        return column.name
    return f"{column.name}_{split_header(header).unit or 'UNIT'}"


def _require_labels(where: str, headers: list[str], columns: Sequence[Column], path: Source) -> None:
    """What the user has named must be a column of this kind of table, and a header of this one."""
    for name, header in labels_of(path):
        matcher = Matcher(columns, [(name, header)])
        if not matcher.guess(name):
            raise InputError(f'{where}: "{name}" cannot be named; choose from {", ".join(c.name for c in columns)}')
        if not any(map(matcher.label, headers)):
            raise InputError(f'{where}: has no column "{header}" to take as {name}; it has {_quoted(headers)}')


def _quoted(headers: list[str]) -> str:
    return _listed([f'"{header[:40]}"' for header in headers if header])


def _place_columns(where: str, headers: list[str], columns: Sequence[Column], path: Source) -> dict[int, Match]:
    """The column at each place in a row."""
    written, headers = _quoted(headers), [header or f"#{place + 1}" for place, header in enumerate(headers)]
    _require_labels(where, headers, columns, path)
    matcher, problems = Matcher(columns, labels_of(path)), []
    rivals: dict[str, list[tuple[int, Match]]] = {}
    for place, header in enumerate(headers):
        if match := matcher.match(header):
            rivals.setdefault(match.column.name, []).append((place, match))
    places = {}
    for name, found in rivals.items():
        (place, match), *others = sorted(found, key=lambda pair: pair[1].rank)
        places[place] = match
        if others and others[0][1].rank == match.rank:
            both = f'"{headers[place]}" and "{headers[others[0][0]]}"'
            problems.append(f"{where}: columns {both} both give {name}; remove one, or {HOW_TO_NAME}")
        elif match.unit and isinstance(match.column.kind, Dimension) and not is_gradient(match.unit, match.column.kind):
            try:
                factor(match.unit, match.column.kind)
            except ValueError as error:
                problems.append(f'{where}, column "{headers[place]}": {error}')
    absent = [column for column in columns if column.name not in rivals]
    for place, header in enumerate(headers):
        if place not in places and (meant := resembled(header, absent, cutoff=0.8)):
            absent.remove(meant)
            problems.append(
                f'{where}: column "{header}" is not known; did you mean "{_example(meant, header)}"? If not, rename it'
            )
    problems += [f'{where}: no column "{c.name}" among {written}; {HOW_TO_NAME}' for c in absent if c.required]
    if not places and not problems:
        problems.append(
            f"{where}: none of {written} is a known column ({_listed([c.name for c in columns])}); {HOW_TO_NAME}"
        )
    if problems:
        raise refusal(problems)
    return places


def _at(cells: list[Cell], place: int) -> Cell:
    return cells[place] if place < len(cells) else ""


def _require_units(where: str, headers: list[str], places: dict[int, Match], lines: list[Line]) -> None:
    problems = []
    for place, match in places.items():
        if isinstance(match.column.kind, Dimension) and not match.unit:
            filled = [cell for _, cells in lines if (cell := _at(cells, place)) != ""]
            if filled and all(map(is_number, filled)):
                usual = _USUAL_UNITS.get(match.column.kind, f"such as {match.column.kind.example.split()[1]}")
                problems.append(
                    f'{where}: column "{headers[place]}" has no unit; put the one that it was measured in ({usual}) '
                    f'in the header, as "{headers[place]} (UNIT)"'
                )
    if problems:
        raise refusal(problems)


def _shape_problem(cells: list[Cell], layout: Layout, padded: bool) -> str | None:
    """In a text file, cells past the header mean that a delimiter inside a value has shifted the rest.

    `padded` says that every row is longer than the header, as where each ends in a delimiter.
    """
    delimiter = layout.sheet.delimiter
    if delimiter != " " and not (delimiter and len(cells) > len(layout.headers)):
        return None
    width = max(place + 1 for place, header in enumerate(layout.headers) if header)
    count = max(place + 1 for place, cell in enumerate(cells) if cell != "")
    if delimiter == " ":
        return None if count == width else f"has {count} values under {width} headers; separate them with commas"
    split_number = delimiter == "," and any(
        f"{a}".lstrip("-").isdigit() and f"{b}"[:1].isdigit() for a, b in pairwise(cells)
    )
    if count > width or (split_number and not padded):
        return f'has {max(count, width + 1)} cells under {width} headers; quote a value that has "{delimiter}" in it'
    return None


def _rows(
    layout: Layout, lines: list[Line], columns: Sequence[Column], places: dict[int, Match], style: Notation
) -> list[Row]:
    rows: list[Row] = []
    padded = all(len(cells) > len(layout.headers) and cells[-1] == "" for _, cells in lines)
    for number, cells in lines:
        values: dict[str, Any] = dict.fromkeys(column.name for column in columns)
        problems = []
        for place, match in places.items():
            column, cell = match.column, _at(cells, place)
            try:
                if cell in _DITTO and rows:
                    values[column.name] = rows[-1][column.name]
                else:
                    values[column.name] = column_value(cell, column, match.unit, style)
                if values[column.name] is None and column.required:
                    raise ValueError("has no value")
            except ValueError as error:
                problems.append(f'row {number}, column "{layout.headers[place]}": {error}')
        if shape := _shape_problem(cells, layout, padded):
            problems = [f"row {number}: {shape}"]
        rows.append(Row(line=number, values=values, problems=tuple(problems)))
    return rows


def _unused(
    path: Source, layout: Layout, lines: list[Line], columns: Sequence[Column], places: dict[int, Match]
) -> list[str]:
    warnings: list[str] = []
    unused = []
    used = {match.column.name for match in places.values()}
    absent = [column for column in columns if column.name not in used]
    for place in range(max(len(cells) for _, cells in lines)):
        if place in places or all(_at(cells, place) == "" for _, cells in lines):
            continue
        header = layout.headers[place] if place < len(layout.headers) else ""
        if meant := resembled(header, absent, cutoff=0.6):
            warnings.append(
                text(
                    '{path}: column "{header}" is not used. Did you mean "{name}"?',
                    path=path.name,
                    header=header,
                    name=_example(meant, header),
                )
            )
        else:
            unused.append(f'"{header}"' if header else f"#{place + 1}")
    if unused:
        warnings.append(text("{path}: columns not used: {headers}.", path=path.name, headers=_listed(unused)))
    return warnings


def _cautions(path: Source, layout: Layout, lines: list[Line], places: dict[int, Match], style: Notation) -> list[str]:
    warnings: list[str] = []
    name, width = path.name, len(layout.headers)
    above = [number for number, cells in layout.sheet.lines if number < layout.line and sum(map(is_number, cells)) > 1]
    if above:
        warnings.append(text("{path}: rows {rows} are above the header, and left out.", path=name, rows=_listed(above)))
    if hidden := [number for number, _ in lines if number in layout.sheet.hidden_rows]:
        warnings.append(
            text("{path}: rows {rows} are hidden in the workbook, and were read.", path=name, rows=_listed(hidden))
        )
    if layout.sheet.delimiter and (short := [n for n, cells in lines if len(cells) <= max(places) < width]):
        warnings.append(
            text("{path}: rows {rows} end early; their last cells are taken as empty.", path=name, rows=_listed(short))
        )
    valued = [place for place, match in places.items() if match.column.kind != "text"]
    # A spreadsheet's failed lookup: unlike a blank, nobody chose to leave the value out.
    if lost := [number for number, cells in lines if any(_at(cells, place) == "#N/A" for place in valued)]:
        warnings.append(text("{path}: rows {rows} hold #N/A, which is taken as empty.", path=name, rows=_listed(lost)))
    if style.assumed:
        warnings.append(text("{path}: a comma, as in 1,234, is taken as the decimal mark.", path=name))
    return warnings


def _surroundings(layout: Layout, lines: list[Line], notes: list[Line], places: dict[int, Match]) -> tuple[Line, ...]:
    remarks: list[Line] = [
        (number, [cell])
        for number, cells in lines
        for place, cell in enumerate(cells)
        if place not in places and isinstance(cell, str) and _WORDS.search(cell)
    ]
    return (*(line for line in layout.sheet.lines if line[0] < layout.line), *notes, *remarks)


def read_table(
    path: Source,
    columns: Sequence[Column],
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    keep_bad_rows: bool = False,
    aside: re.Pattern[str] | None = None,
) -> Table:
    """The rows of a table, in kN, m and degrees. There is at least one.

    Bad cells are refused all at once. With `keep_bad_rows` their rows come back with `problems` instead. A row that
    begins as `aside` does is no data, and goes to the table's `surroundings`.
    """
    layout = find_layout(path, read_sheets(path, encoding, sheet), columns)
    source = f'{path}, sheet "{layout.sheet.name}"' if layout.sheet.name else str(path)
    where = f"{source}, row {layout.line}" if layout.line >= 0 else source
    places = _place_columns(where, layout.headers, columns, path)
    numeric = [place for place, match in places.items() if match.column.kind not in ("text", "flag")]
    lines, left_out = data_lines(path, layout, [place for place in numeric if places[place].column.required], aside)
    if not lines:
        raise InputError(f"{where}: there are no rows of data under the header")
    _require_units(where, layout.headers, places, lines)
    style = notation((_at(cells, place) for _, cells in lines for place in numeric), layout.sheet.delimiter)
    rows = _rows(layout, lines, columns, places, style)
    if not keep_bad_rows and (problems := [f"{source}, {problem}" for row in rows for problem in row.problems]):
        raise refusal(problems)
    return Table(
        path=path,
        headers={match.column.name: layout.headers[place] for place, match in places.items()},
        units={match.column.name: match.unit for match in places.values()},
        rows=tuple(rows),
        surroundings=_surroundings(layout, lines, left_out, places),
        warnings=(
            *_unused(path, layout, lines, columns, places),
            *(
                text(
                    '{path}, row {row}: "{words}" is taken for a note or a total, and left out.',
                    path=path.name,
                    row=number,
                    words=next(as_text(cell) for cell in cells if cell != "")[:40],
                )
                for number, cells in left_out
            ),
            *_cautions(path, layout, lines, places, style),
        ),
    )


def read_headers(
    path: Source, known: Sequence[Column] = (), *, encoding: str | None = None, sheet: str | None = None
) -> tuple[Header, ...]:
    """The headers of a table whose columns are not all known in advance. Any that are `known` help to find the row.

    To read one, pass `Column(name=header.written, kind=...)` to `read_table`.
    """
    layout = find_layout(path, read_sheets(path, encoding, sheet), known)
    return tuple(split_header(header) for header in layout.headers if header)
