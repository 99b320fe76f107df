"""A file as rows of cells, before anything is known of what they mean."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

from designer.core.errors import InputError
from designer.tables.sources import Source

MAX_ROWS = 200_000
MAX_COLUMNS = 2_000
MAX_CELLS = 5_000_000
HEADER_SEARCH_ROWS = 200

# Text as typed, or a number that a workbook holds as one. An empty cell is "".
Cell: TypeAlias = str | float
Line: TypeAlias = tuple[int, list[Cell]]

# Stands for a workbook's formula that was saved without its result. No file can hold this text.
UNCALCULATED = "\0formula"
# Text that a spreadsheet would run. In a CSV file an apostrophe before it keeps it text.
FORMULA_START = re.compile(r"'*\s*[=+\-@＝＋－＠]")


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """A worksheet, or a text file split at one delimiter. Empty rows are left out."""

    name: str = ""
    delimiter: str = ""
    lines: list[Line]  # of a text file, only enough to find the header
    content: str = ""
    hidden_rows: frozenset[int] = frozenset()

    def all_lines(self, path: Source) -> list[Line]:
        if not self.delimiter:
            return self.lines
        # Where no cell is quoted, each line with a digit is a row, and those are counted without being parsed.
        if self.content.count("\n") > MAX_ROWS and '"' not in self.content:
            past = next(islice(re.finditer(r"\d.*", self.content), MAX_ROWS, None), None)
            if past:
                number = self.content.count("\n", 0, past.start()) + 1
                raise past_limits(f"{path}, row {number}")
        return within_limits(split_text(self.content, self.delimiter, path), path)


def past_limits(where: str) -> InputError:
    return InputError(
        f"{where}: the table is past the limit of {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells"
    )


def within_limits(lines: Iterator[Line], path: Source) -> list[Line]:
    """The rows that are not empty."""
    kept, count = [], 0
    for number, cells in lines:
        filled = len(cells) - cells.count("")
        count += filled
        if filled:
            kept.append((number, cells[:MAX_COLUMNS]))
        if any(cells[MAX_COLUMNS:]) or len(kept) > MAX_ROWS or count > MAX_CELLS:
            raise past_limits(f"{path}, row {number}")
    return kept


def trimmed(cell: str) -> str:
    return cell.replace("\u200b", "").strip()


def unguarded(cell: str) -> str:
    if cell.startswith("'") and FORMULA_START.match(cell):
        return cell[1:]
    # Programs write ="007" to make Excel keep the zeros.
    return cell[2:-1] if re.fullmatch(r'="[^"]*"', cell) else cell


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell holds what look like whole rows, as it does between two stray quotation marks."""
    gaps = max(len(cells) - 1, 1)
    return delimiter != " " and any(
        "\n" in cell and cell.count(delimiter) == gaps * cell.count("\n") and re.search(r"\d", cell) for cell in cells
    )


def split_text(content: str, delimiter: str, path: Source | None) -> Iterator[Line]:
    """Without `path`, this is a trial of the delimiter, which stops quietly where it fails."""
    if delimiter == " ":
        content = re.sub(r"(?m)^ +", "", content.replace("\t", " ").replace("\u3000", " "))
    # The extra line shows whether the last quotation was closed.
    reader = csv.reader(io.StringIO(content + "\n\x01"), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells == ["\x01"]:
                return
            if cells and cells[-1].endswith("\n\x01"):
                raise csv.Error
            if reader.line_num > number and _swallows_rows(cells, delimiter):
                raise csv.Error
            yield number, [unguarded(trimmed(cell)) for cell in cells]
            number = reader.line_num + 1
    except csv.Error:
        if path:
            raise InputError(f"{path}, row {number}: a quotation mark is not closed, or a cell is too long") from None
