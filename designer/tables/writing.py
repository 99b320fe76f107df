"""The one way out for every table."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeAlias

from designer.core.errors import InputError
from designer.core.files import replacing
from designer.core.results import plain
from designer.core.us_units import us_row
from designer.tables.sheets import FORMULA_START

Grid: TypeAlias = tuple[list[str], list[list[object]]]  # headers and rows
_Value: TypeAlias = str | float | bool | None
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _value(cell: object) -> _Value:
    value = plain(cell)
    return value if value is None or isinstance(value, int | float) else _UNWRITABLE.sub(" ", str(value))


def _csv_cell(value: _Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        runs = FORMULA_START.match(value) and not re.fullmatch(r"-[0-9]*\.?[0-9]*", value)
        return f"'{value}" if runs else value
    return "" if value is None else str(value)


def _write_csv(path: Path, rows: list[list[_Value]], delimiter: str) -> None:
    # Without the byte-order mark Excel reads the file in the local code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(map(_csv_cell, row) for row in rows)


def _write_workbook(path: Path, rows: list[list[_Value]]) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    for row in rows:
        sheet.append(row)
    for cells in sheet.iter_cols():
        widest = 8
        for cell in cells:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # openpyxl takes text that starts with = for a formula
                widest = max(widest, sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in cell.value))
        cells[0].font = Font(bold=True)
        sheet.column_dimensions[cells[0].column_letter].width = min(widest + 2, 60)
    sheet.freeze_panes = "A2"
    book.save(path)


def write_table(path: Path, headers: Sequence[str], rows: Iterable[Sequence[object]], units: str = "si") -> None:
    """Write CSV, or .xlsx or .tsv by the suffix. None, NaN and infinity are empty cells; numbers keep 12 digits."""
    if units == "us":
        rows = [list(us_row(dict(zip(headers, map(plain, row), strict=True))).values()) for row in rows]
        headers = list(us_row(dict.fromkeys(headers)))
    table = [[_value(cell) for cell in row] for row in (headers, *rows)]
    suffix = path.suffix.lower()
    if suffix in (".xls", ".xlsm", ".xlsb", ".ods"):
        raise InputError(f"{path}: {suffix} files cannot be written; use .xlsx or .csv")
    with replacing(path) as temporary:
        if suffix == ".xlsx":
            _write_workbook(temporary, table)
        else:
            _write_csv(temporary, table, "\t" if suffix == ".tsv" else ",")
