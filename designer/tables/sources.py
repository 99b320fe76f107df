"""Where a table comes from: a file, or a DataFrame."""

import json
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, time
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from designer.core.errors import InputError

if TYPE_CHECKING:
    import pandas

FRAME_MARK = b"\0DataFrame\0"  # no text file can begin so


@dataclass(frozen=True)
class Frame:
    """A copy of a DataFrame's cells. As bytes, it is hashed and sent to workers as a file is."""

    name: str
    data: bytes = field(repr=False)
    stem = "DataFrame"
    suffix = ""

    @classmethod
    def of(cls, frame: "pandas.DataFrame", name: str = "DataFrame") -> "Frame":
        """Rows are numbered by their index where that is whole numbers, and otherwise from 0. Headers are negative."""
        index = frame.index
        numbered = index.dtype.kind in "iu" and index.is_unique and not index.hasnans and (index >= 0).all()
        numbers = index.tolist() if numbered else range(len(frame))
        # An index with a name was a column once, as after set_index("pile").
        levels = [level for level in index.names if level is not None and level not in frame.columns]
        frame = frame.reset_index(level=levels) if levels else frame
        headers = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
        columns = [_cells(frame.iloc[:, place]) for place in range(frame.shape[1])]
        lines = [
            *((level - len(headers), _cells(header)) for level, header in enumerate(headers)),
            *zip(numbers, zip(*columns, strict=True), strict=False),
        ]
        return cls(name, FRAME_MARK + json.dumps(lines).encode())

    def __str__(self) -> str:
        return self.name

    def is_file(self) -> bool:
        return True


@dataclass(frozen=True)
class Labelled:
    """A table of which the user has said what some columns hold."""

    table: Path | Frame
    columns: tuple[tuple[str, str], ...]  # a column's name, perhaps with a unit, and its header in the table

    @property
    def name(self) -> str:
        return self.table.name

    @property
    def stem(self) -> str:
        return self.table.stem

    @property
    def suffix(self) -> str:
        return self.table.suffix

    def __str__(self) -> str:
        return str(self.table)

    def is_file(self) -> bool:
        return self.table.is_file()


Source: TypeAlias = Path | Frame | Labelled
# What a caller may give as a table.
TableSource: TypeAlias = Union[str, PathLike[str], Frame, "pandas.DataFrame"]


@dataclass(frozen=True)
class FolderWithFrames:
    """A folder in which one more name stands for a DataFrame."""

    rest: "Folder"
    frame: Frame

    def __truediv__(self, name: str) -> Path | Frame:
        return self.frame if name == self.frame.name else self.rest / name


Folder: TypeAlias = Path | FolderWithFrames


def is_dataframe(table: object) -> bool:
    # Whoever has a DataFrame has imported pandas; nobody else waits for it.
    return "pandas" in sys.modules and isinstance(table, sys.modules["pandas"].DataFrame)


def as_source(table: TableSource | Any, columns: Mapping[str, str] | None = None) -> Source:
    """`columns` gives the header of each column that cannot be guessed: `{"depth_m": "Tiefe"}`."""
    if columns:
        return Labelled(unlabelled(as_source(table)), tuple((str(name), str(head)) for name, head in columns.items()))
    if isinstance(table, Frame | Labelled):
        return table
    if isinstance(table, str | PathLike):
        return Path(table)
    if not is_dataframe(table):
        raise InputError(f"a table is the path of a file or a pandas DataFrame, not a {type(table).__name__}")
    return Frame.of(table)


def unlabelled(source: Source) -> Path | Frame:
    return source.table if isinstance(source, Labelled) else source


def labels_of(source: Source) -> tuple[tuple[str, str], ...]:
    return source.columns if isinstance(source, Labelled) else ()


def only_files(sources: Iterable[Source | None]) -> list[Path]:
    return [file for source in sources if source is not None and isinstance(file := unlabelled(source), Path)]


def _cells(values: Any) -> list[str | float]:
    return ["" if missing else _cell(value) for value, missing in zip(values.array, values.isna(), strict=True)]


def _cell(value: Any) -> str | float:
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    # Through its digits, so that a float32's 0.1 stays 0.1.
    return float(str(value)) if isinstance(value, Real) and not isinstance(value, bool) else str(value)
