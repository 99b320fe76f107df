"""The value of one cell. Every function here raises ValueError with the cause."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from designer.core.units import Dimension, compound_quantity
from designer.tables.columns import Column
from designer.tables.headers import factor, is_gradient, plain
from designer.tables.sheets import UNCALCULATED, Cell

_NOT_KNOWN = {"na", "n/a", "n.a.", "#n/a", "nan", "null"}
_NO_VALUE = {"", "-", "--", "---", "‐", "–", "—", "―", "ー", "−", *_NOT_KNOWN}
_IN_BRACKETS = re.compile(r"\( ?(\.?\d[^()]*?) ?\)([^()]*)")
_YES = "true t yes y 1 1.0 ○ 〇 ◯ ● ✓ ✔ ☑ はい 有 有り あり 真 wahr ja vrai oui sí si sim verdadero"
_NO = "false f no n 0 0.0 × ✕ ✗ ✘ ☐ いいえ 無 無し なし 偽 none falsch nein nee faux non não falso"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_NUMBER = re.compile(r"([-+]?) ?((?:\d|[.,]\d)(?:[\d.,]|[ '’](?=\d{3}))*)([eE][-+]?\d+)? ?(.*)")
_MINUS_SIGNS = str.maketrans(dict.fromkeys("−–‐ー▲△", "-"))
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5B) if chr(code).isalnum() or chr(code) == "－"}
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_WITH_DECIMAL = {
    mark: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}([{other} '’])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?")
    for mark, other in (".,", ",.")
}
_GROUND_LEVEL = re.compile(r"(?i)G\.?L\.? ?([-+±]?) ?(?=[\d.])")
_RANGE = re.compile(r"([^-~〜]*\d[^-~〜]*?) ?(?:[-~〜]|to) ?(-?[\d.][^-~〜]*)")
_SPREADSHEET_ERROR = re.compile(r"#(?:DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|#{2,})")


def _parts(cell: str) -> re.Match[str] | None:
    # NFKC would turn 10³ into 103 and ① into 1.
    if not cell.isascii() and re.search(r"\d[²³¹⁰-⁹]|[①-⑳¼-¾]", cell):
        return None
    return _NUMBER.fullmatch(plain(cell).translate(_MINUS_SIGNS)) if len(cell) < 100 else None


def _unbracketed(cell: str) -> str:
    negative = _IN_BRACKETS.fullmatch(plain(cell)) if cell.lstrip().startswith(("(", "（")) else None
    return f"-{negative[1]}{negative[2]}" if negative else cell


def is_number(cell: Cell) -> bool:
    """Brackets may stand for a minus sign, so a row of such numbers is never taken for a header or a note."""
    return isinstance(cell, float) or bool((found := _parts(_unbracketed(cell))) and not found[4])


@dataclass(frozen=True)
class Notation:
    """What a file means by 1.234 and 1,234: the decimal mark to read each with, or nothing where it cannot be told."""

    point: str | None
    comma: str | None
    assumed: bool = False  # nothing but the semicolons shows that the comma is decimal


def notation(cells: Iterable[Cell], delimiter: str) -> Notation:
    """The notation that the file's other numbers show."""
    marks, grouped, doubtful = set(), False, set()
    for cell in cells:
        if isinstance(cell, float) or not (found := _parts(cell)):
            continue
        digits = found[2]
        if _EITHER_WAY.fullmatch(digits):
            doubtful.add(digits[-4])
            continue
        fitting = [mark for mark, pattern in _WITH_DECIMAL.items() if pattern.fullmatch(digits)]
        if len(fitting) == 1:
            marks.add(fitting[0])
            grouped |= fitting[0] == "," and "." in digits
    if marks == {"."}:
        return Notation(".", None if delimiter == ";" else ".")
    if marks == {","}:
        return Notation("," if grouped else None, ",")
    if not marks and delimiter == ";":
        return Notation(None, ",", assumed="," in doubtful)
    return Notation(None if marks else ".", None)


def _number(cell: Cell, style: Notation) -> tuple[float, str]:
    """A number, and the unit written after it."""
    if isinstance(cell, float):
        return cell, ""
    found = _parts(cell)
    if not found or re.match(r"[-/:~\d]", found[4]):
        raise ValueError(f'"{cell[:60]}" is not a number')
    sign, digits, exponent, unit = found.groups("")
    if _EITHER_WAY.fullmatch(digits):
        mark = digits[-4] if exponent else style.point if "." in digits else style.comma
        if mark is None:
            whole, part = digits[:-4], digits[-3:]
            raise ValueError(f'"{cell}" could have decimals or thousands; write {whole}.{part}0 or {whole}{part}')
    elif not (mark := next((mark for mark, pattern in _WITH_DECIMAL.items() if pattern.fullmatch(digits)), None)):
        raise ValueError(f'"{cell}" is not a number')
    return float(sign + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + exponent), unit


def as_text(cell: Cell) -> str:
    """Full-width letters and digits are narrowed, so that Ｓ１ and S1 are one name."""
    return f"{cell:.15g}" if isinstance(cell, float) else unicodedata.normalize("NFC", cell).translate(_NARROW)


def cell_value(cell: Cell, kind: Dimension | str, unit: str, style: Notation) -> str | float | bool | None:
    """The value in kN, m and degrees, or None where there is none. `unit` is the header's."""
    if cell == UNCALCULATED:
        raise ValueError("has a formula with no saved result; open the workbook in a spreadsheet program and save it")
    written = as_text(cell)
    if _SPREADSHEET_ERROR.fullmatch(written):
        raise ValueError(f"holds the spreadsheet error {written}")
    if kind == "text":
        return written or None
    word = plain(written).casefold()
    if word in _NO_VALUE:
        return None
    if kind == "flag":
        if word not in _FLAGS:
            raise ValueError(f'"{written[:60]}" is neither yes nor no; write true or false')
        return _FLAGS[word]
    if isinstance(kind, Dimension) and isinstance(cell, str) and (size := compound_quantity(cell, kind)) is not None:
        return size
    value, own_unit = _number(cell, style)
    if isinstance(kind, Dimension):
        if is_gradient(own_unit or unit, kind):
            return compound_quantity(f"{value:f}%", kind)
        if not (own_unit or unit):
            raise ValueError(f"{written} has no unit; put the one that it was measured in after it, or in the header")
        size = factor(own_unit or unit, kind)
        # Rounding makes 300 mm and 0.3 m the same number.
        value = value if size == 1 else float(f"{value * size:.14g}")
    elif own_unit not in ("", "回", unit):
        raise ValueError(f'"{written}" is not a plain number')
    if not abs(value) < 1e100:
        raise ValueError(f'"{written}" is too large a number')
    return value


def column_value(cell: Cell, column: Column, unit: str, style: Notation) -> object:
    """`cell_value`, with the further forms that this column allows."""
    if cell in column.zero_words:
        return 0.0
    if isinstance(cell, str) and cell.casefold() in column.empty_words:
        return None
    if column.load and isinstance(cell, str):
        if plain(cell).casefold() in _NOT_KNOWN:
            return math.nan
        cell = _unbracketed(cell)
    if not column.below_ground or isinstance(cell, float) or is_number(cell):
        return cell_value(cell, column.kind, unit, style)
    written = plain(cell).translate(_MINUS_SIGNS)
    level = _GROUND_LEVEL.match(written)
    bare = re.sub(r"(?i) ?(?:bgl|bgs)$", "", _GROUND_LEVEL.sub("", written)) if cell != UNCALCULATED else cell
    if column.spans and compound_quantity(bare, Dimension.LENGTH) is None and (ends := _RANGE.fullmatch(bare)):
        # In "1.0-1.45 m" one unit serves both ends.
        unit = "" if compound_quantity(ends[2], Dimension.LENGTH) is not None else _number(ends[2], style)[1] or unit
        return tuple(abs(float(cell_value(end, column.kind, unit, style) or 0)) for end in ends.groups())
    depth = cell_value(bare, column.kind, unit, style)
    return -depth if level and level[1] == "+" and isinstance(depth, float) else depth
