"""A file or a DataFrame as sheets, whatever its format."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from designer.core.errors import InputError
from designer.tables.sheets import (
    HEADER_SEARCH_ROWS,
    MAX_COLUMNS,
    Line,
    Sheet,
    split_text,
    trimmed,
    unguarded,
    within_limits,
)
from designer.tables.sources import FRAME_MARK, Source
from designer.tables.text import decode, read_bytes

_XLS, _PDF, _ZIP = b"\xd0\xcf\x11\xe0", b"%PDF", b"PK\x03\x04"


def _has_header_over_data(sheet: Sheet) -> bool:
    """Whether a row of words is as wide as most rows. Spaces in such a file are part of its headers."""
    width, count = Counter(len(cells) for _, cells in sheet.lines).most_common(1)[0] if sheet.lines else (0, 0)
    words = (cells for _, cells in sheet.lines if len(cells) == width)
    return width > 1 and count > 1 and any(not any(re.match(r"[-+.]?\d", str(c)) for c in cells) for cells in words)


def _text_sheets(content: str, path: Source) -> list[Sheet]:
    """One for each delimiter, the one that gives the most even rows first."""
    declared = re.match(r'"?sep=([,;|\t])"?[,;\t]*(?=\n)', content, re.IGNORECASE)
    if declared:
        content = content[declared.end() :]
    start, sheets = content[:1_000_000], []
    for delimiter in declared[1] if declared else "\t;,| ":
        filled = (line for line in split_text(start, delimiter, None) if any(line[1]))
        sheets.append(Sheet(delimiter=delimiter, lines=list(islice(filled, HEADER_SEARCH_ROWS)), content=content))

    def evenness(sheet: Sheet) -> tuple[bool, int]:
        widths = Counter(len(cells) for _, cells in sheet.lines if len(cells) > 1)
        return sheet.delimiter != " " and bool(widths), max(widths.values(), default=0)

    likeliest, *others = sorted(sheets, key=evenness, reverse=True)
    if likeliest.delimiter != " " and _has_header_over_data(likeliest):
        others = [sheet for sheet in others if sheet.delimiter != " "]
    likeliest = replace(likeliest, lines=within_limits(iter(likeliest.lines), path))
    return [likeliest, *(sheet for sheet in others if all(len(cells) <= MAX_COLUMNS for _, cells in sheet.lines))]


def _frame_lines(data: bytes) -> Iterator[Line]:
    for number, cells in json.loads(data.removeprefix(FRAME_MARK)):
        yield number, [unguarded(trimmed(cell)) if isinstance(cell, str) else cell for cell in cells]


def is_binary(data: bytes) -> bool:
    return data.startswith((_XLS, _PDF, _ZIP, FRAME_MARK))


def is_workbook(data: bytes) -> bool:
    return data.startswith(_ZIP)


def read_sheets(path: Source, encoding: str | None, sheet: str | None) -> list[Sheet]:
    """Every way to see the file as a table. Its content, not its name, tells a workbook from text."""
    data = read_bytes(path)
    if data.startswith(_XLS):
        raise InputError(f"{path}: is an old .xls workbook or has a password; save it as .xlsx or CSV, without one")
    if data.startswith(_PDF):
        raise InputError(f"{path}: is a PDF document; give the table as CSV or .xlsx")
    if is_workbook(data):
        from designer.tables.workbook import read_workbook  # openpyxl is slow to import

        sheets = read_workbook(data, path, sheet)
    elif sheet is not None:
        raise InputError(f'{path}: is not a workbook, so it has no sheet "{sheet}"')
    elif data.startswith(FRAME_MARK):
        sheets = [Sheet(lines=within_limits(_frame_lines(data), path))]
    else:
        content = decode(data, path, encoding)
        sheets = _text_sheets(content, path)
        if content.strip() and not any(found.lines for found in sheets):
            sheets[0].all_lines(path)  # names a quotation that is not closed
    sheets = [found for found in sheets if found.lines]
    if not sheets:
        raise InputError(f"{path}: is empty")
    return sheets
