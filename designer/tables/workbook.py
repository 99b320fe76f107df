"""The sheets of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from bisect import bisect_right
from collections.abc import Iterator
from datetime import datetime, time
from functools import lru_cache
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from designer.core.errors import InputError
from designer.tables.sheets import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    UNCALCULATED,
    Cell,
    Line,
    Sheet,
    past_limits,
    trimmed,
    within_limits,
)
from designer.tables.sources import Source

MAX_UNPACKED_BYTES = 200_000_000
_LAST_ROW = 1_048_576  # of any worksheet


def _cell(cell: Any, formula: Any) -> Cell:
    value = cell.value
    if value is None:
        # A formula whose result is empty text is saved with the type "str".
        return UNCALCULATED if formula.data_type == "f" and cell.data_type != "str" else ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # A cell that shows 5% holds 0.05.
        percent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
        return f"{100 * value:.12g}%" if percent else float(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return trimmed(str(value))


def _lines(values: Any, formulas: Any) -> Iterator[Line]:
    # Some programs state a sheet's size wrongly, which would cut rows off.
    values.reset_dimensions()
    if formulas is None:
        pairs = ((row, row) for row in values.iter_rows())
    else:
        formulas.reset_dimensions()
        pairs = ((row, written) for row, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True))
    for number, (row, written) in enumerate(pairs, start=1):
        if number > _LAST_ROW:
            raise ValueError("a row lies past the end of the sheet")
        yield number, [_cell(*pair) for pair in zip(row, written, strict=True)]


def _fill_merged(lines: list[Line], xml: bytes) -> None:
    """A cell merged down several rows belongs to each of them."""
    numbers, by_number = [number for number, _ in lines], dict(lines)
    for reference in set(re.findall(rb'<(?:\w+:)?mergeCell\s+ref="([A-Z]+\d+:[A-Z]+\d+)"', xml)):
        column, first, _, last = range_boundaries(reference.decode())
        if column > min(len(by_number.get(first, ())), MAX_COLUMNS):
            continue
        for _, cells in lines[bisect_right(numbers, first) : bisect_right(numbers, last)]:
            cells.extend([""] * (column - len(cells)))
            cells[column - 1] = by_number[first][column - 1]


def _sheets(data: bytes, path: Source, wanted: str | None) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // 1_000_000} MB")
    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=cached, keep_links=False) for cached in (True, False)
    )
    if wanted is None:
        chosen = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
    else:
        chosen = [sheet for sheet in values.worksheets if sheet.title.strip().casefold() == wanted.strip().casefold()]
        if not chosen:
            raise InputError(f'{path}: has no sheet "{wanted}"; its sheets are {", ".join(values.sheetnames)}')
    sheets = []
    for sheet in chosen:
        # openpyxl's streaming reader, which keeps memory bounded, skips merged cells and hidden rows.
        with sheet._get_source() as source:
            xml = source.read()
        # Counting is quick, and openpyxl takes a minute to reach the limit.
        if len(re.findall(rb"</(?:v|is)></c></row>", xml)) > MAX_ROWS or xml.count(b"</v>") > MAX_CELLS:
            raise past_limits(f'{path}, sheet "{sheet.title}"')
        written = formulas[sheet.title] if re.search(rb"<(?:\w+:)?f[ >/]", xml) else None
        lines = within_limits(_lines(sheet, written), path)
        _fill_merged(lines, xml)
        hidden = re.findall(rb'<(?:\w+:)?row (?=[^<>]*\bhidden="(?:1|true)")[^<>]*\br="(\d+)"', xml)
        sheets.append(Sheet(name=sheet.title, lines=lines, hidden_rows=frozenset(map(int, hidden))))
    return sheets


@lru_cache(maxsize=1)  # a reader may look at the headers first, and then read the table
def read_workbook(data: bytes, path: Source, sheet: str | None) -> list[Sheet]:
    """The sheet named, or every visible one."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no values
            return _sheets(data, path, sheet)
    except InputError:
        raise
    except Exception as error:  # a damaged archive fails in zipfile, zlib, the XML parser or openpyxl, each its own way
        raise InputError(f"{path}: is damaged, or is not an .xlsx workbook; save it again as .xlsx or CSV") from error
