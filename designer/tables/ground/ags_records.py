"""The rows of an AGS file: version 3 or 4, as text or saved as a workbook. Version 3's names become version 4's."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from designer.core.units import Dimension, unit_factor
from designer.tables.cells import as_text
from designer.tables.ground.log import field_number
from designer.tables.sheets import Sheet

Cells = tuple[int, list[str]]  # a row's number, and its cells

_KINDS = ("GROUP", "HEADING", "UNIT", "TYPE", "DATA")
_GROUP = re.compile(r"""(?mi)^ *"?(?:GROUP"? *([,;\t]) *"?\w{4}|\*\*\??[A-Z]{4})"?([,;\t" ]*)$""")
_HEADING = re.compile(r"\*?\??([A-Z]{4})_\w+")
_RENAMED = {
    **{"HOLE": "LOCA", "WSTK": "WSTG", "STCN": "SCPT", "HOLE_ID": "LOCA_ID", "ISPT_ID": "LOCA_ID"},
    **{"HOLE_GL": "LOCA_GL", "HOLE_INCL": "HORN_INCL", "WSTK_DEP": "WSTG_DPTH", "WSTK_POST": "WSTD_POST"},
    **{"CLSS_BDEN": "LDEN_BDEN", "STCN_DPTH": "SCPT_DPTH", "STCN_RES": "SCPT_RES", "STCN_FRES": "SCPT_FRES"},
    **{"STCN_PWP2": "SCPT_PWP2", "STCN_QT": "SCPT_QT"},
}


@dataclass(frozen=True)
class Record:
    group: str
    place: str  # the line, or the sheet and row
    fields: dict[str, str]
    units: dict[str, str]
    old: bool  # of version 3, where some units differ
    fault: str = ""  # why its fields may be under the wrong headings

    def number(self, heading: str, *, signed: bool = False) -> float | None:
        return field_number(self.fields.get(heading, ""), heading, signed=signed)

    def quantity(self, heading: str, usual_unit: str, dimension: Dimension, *, signed: bool = False) -> float | None:
        value = self.number(heading, signed=signed)
        return (
            None if value is None else round(value * unit_factor(self.units.get(heading) or usual_unit, dimension), 6)
        )

    def length(self, heading: str, usual_unit: str = "m", *, signed: bool = False) -> float | None:
        return self.quantity(heading, usual_unit, Dimension.LENGTH, signed=signed)

    def depth(self, heading: str) -> float:
        depth = self.length(heading)
        if depth is None:
            raise ValueError(f"{heading} is empty")
        return depth


def is_ags_text(content: str) -> bool:
    return bool(_GROUP.search(content[:5000]))


def _is_heading_row(cells: list[str]) -> bool:
    names = {cell.lstrip("*?").upper() for cell in cells}
    return bool(names & {"LOCA_ID", "HOLE_ID"}) and sum(bool(_HEADING.fullmatch(cell)) for cell in cells) > 2


def _sheet_rows(sheet: Sheet) -> Iterator[Cells]:
    return ((number, [as_text(cell) for cell in cells]) for number, cells in sheet.lines)


def is_ags_workbook(sheets: Iterable[Sheet]) -> bool:
    return any(_is_heading_row(cells) for sheet in sheets for _, cells in _sheet_rows(sheet))


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True), [])
    except csv.Error:
        # A description holds a bare quotation mark, as in 6" pipe.
        return re.split(f'" *{delimiter} *"', line.rstrip(f"{delimiter} ").removeprefix('"').removesuffix('"'))


def _text_rows(content: str) -> Iterator[Cells]:
    """A line is split alone, so that a stray quotation mark spoils no other."""
    found = _GROUP.search(content)
    delimiter = (found and (found[1] or found[2].strip('" ')[:1])) or ","
    lines, start, held = content.split("\n"), 0, ""
    for number, line in enumerate(lines, start=1):
        start, held = (start, f"{held} {line.strip(' ')}") if held else (number, line.strip(" "))
        following = lines[number] if number < len(lines) else '"x'
        starts_row = re.match(rf'(?i) *(?:"[^{delimiter}\s]|(?:{"|".join(_KINDS)}){delimiter})', following)
        # Only a quotation that is still open goes on to the next line.
        if held.count('"') % 2 == 0 or starts_row or number - start > 20:
            yield start, [cell.strip() if not cell.strip() else cell for cell in _split(held, delimiter)]
            held = ""


class _Group:
    """The group that is being read. A row is held back until it is known that no <CONT> row follows."""

    def __init__(self, name: str, where: str, old: bool) -> None:
        name = name.lstrip("*?").upper()
        self.name, self.where, self.old = _RENAMED.get(name, name), where, old
        self.headings: list[str] = []
        self.units: dict[str, str] = {}
        self.held: Cells | None = None
        self.marked = False  # each row starts with its kind, as in version 4

    def add_headings(self, cells: list[str]) -> None:
        names = [cell.strip().lstrip("*?").upper() for cell in cells]
        while names and not names[-1]:
            names.pop()
        self.headings += [_RENAMED.get(name, name) for name in names]

    def release(self, whole_rows: bool) -> Iterator[Record]:
        if self.held and self.headings:
            (number, cells), width = self.held, len(self.headings)
            # Programs often leave the empty ends off; but in a test, a lost field would put a length under the blows.
            shifted = any(cells[width:]) or (len(cells) < width and whole_rows and self.name == "ISPT")
            fault = f"has {len(cells)} fields, but {self.name} has {width} headings" if shifted else ""
            fields = dict(zip(self.headings, map(str.strip, cells), strict=False))
            yield Record(self.name, f"{self.where} {number}", fields, self.units, self.old, fault)
        self.held = None


def _records(rows: Iterable[Cells], where: str, sheet: str | None) -> Iterator[Record]:
    """A sheet may hold one group and be named after it, with or without the kind at the start of each row."""
    group = _Group(sheet or "", where, old=False)
    for number, cells in rows:
        if not any(cells):
            continue
        kind = cells[0].strip().upper()
        if kind == "<CONT>" and group.held:
            so_far = group.held[1]
            so_far += [""] * (len(cells) - len(so_far))
            so_far[1 : len(cells)] = [first + more for first, more in zip(so_far[1:], cells[1:], strict=False)]
            continue
        yield from group.release(whole_rows=sheet is None)
        if kind.startswith("**") or (kind == "GROUP" and not group.old):
            group = _Group(cells[0] if kind != "GROUP" else "".join(cells[1:2]).strip(), where, old=kind != "GROUP")
        elif kind == "HEADING" and not group.old:
            group.headings, group.marked = [], True
            group.add_headings(cells[1:])
        elif (group.old and _HEADING.fullmatch(kind) and kind[0] == "*") or not group.headings:
            group.add_headings(cells if group.old or _is_heading_row(cells) else [])
        elif kind == "<UNITS>" or (kind == "UNIT" and group.marked):
            group.units = dict(zip(group.headings, map(str.strip, cells[group.marked :]), strict=False))
        elif not (group.marked and kind == "TYPE"):
            group.held = number, cells[group.marked :]
    yield from group.release(whole_rows=sheet is None)


def text_records(content: str) -> Iterator[Record]:
    return _records(_text_rows(content), "line", None)


def workbook_records(sheets: Iterable[Sheet]) -> Iterator[Record]:
    for sheet in sheets:
        yield from _records(_sheet_rows(sheet), f'sheet "{sheet.name}", row', sheet.name.strip()[:4])
