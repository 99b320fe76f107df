"""What a reader asks of a table, and what it gets back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.sheets import Line
from designer.tables.sources import Source


@dataclass(frozen=True, kw_only=True)
class Column:
    """A column to look for. One with a dimension needs a unit in its header (`measured_kN`) or in its cells."""

    name: str
    kind: Dimension | Literal["text", "number", "flag"]
    aliases: tuple[str, ...] = ()  # other English and Japanese names, without the unit
    required: bool = False  # the column, and a value in every row
    zero_words: tuple[str, ...] = ()  # written in place of 0, as 自沈 is among half-turns
    empty_words: tuple[str, ...] = ()  # written in place of no value, in lower case
    below_ground: bool = False  # a depth, which may be written as GL-1.5m
    spans: bool = False  # a cell may hold a range such as 1.0-1.45, whose value is then a pair
    load: bool = False  # (3.25) is negative, and a word such as NaN reads as NaN, since an empty cell means no load


def aliased(name: str, kind: Dimension | Literal["text", "number", "flag"], aliases: str, **more: Any) -> Column:
    """A column whose other names are listed with commas."""
    return Column(name=name, kind=kind, aliases=tuple(aliases.split(", ")), **more)


@dataclass(frozen=True, kw_only=True)
class Row:
    line: int  # as the user's editor or spreadsheet numbers it
    values: Mapping[str, Any]  # by column name, in kN, m and degrees; None where empty or absent
    problems: tuple[str, ...] = ()  # only when the table was read with `keep_bad_rows`

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


@dataclass(frozen=True, kw_only=True)
class Table:
    path: Source
    headers: Mapping[str, str]  # column name to the header as written, for the columns that are present
    rows: tuple[Row, ...]
    warnings: tuple[str, ...] = ()
    units: Mapping[str, str] = field(default_factory=dict)  # column name to the unit in its header, or ""
    # The title block, the notes and the words in columns that were not read, each row as its cells.
    surroundings: tuple[Line, ...] = ()

    def error(self, row: Row, column: str | None, cause: str) -> InputError:
        """An error that names the file, the row and the column."""
        place = f', column "{self.headers.get(column, column)}"' if column else ""
        return InputError(f"{self.path}, row {row.line}{place}: {cause}")
