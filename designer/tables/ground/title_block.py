"""What a sheet says around its table: the water level, the hole's name, and facts about a cone."""

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile, takewhile
from typing import NamedTuple

from designer.core.units import Dimension, parse_quantity
from designer.tables.cells import as_text
from designer.tables.columns import Table
from designer.tables.ground.log import Log
from designer.tables.headers import is_unit, plain
from pile_models.messages import text

WATER = re.compile(
    r"(?i)(?:孔内|地下|自然)?水位|\b(?:ground ?)?water ?(?:level|table|depth|strike)|\bground ?water\b|\bdepth to water"
    r"|\bG\.?W\.?[LT]\b\.?|grondwaterstand|grundwasser(?:stand)?|(?-i:\b(?:[SR]\.?)?W\.?L(?![A-Za-z])\.?)|地下水|湧水"
    r"|^water(?= ?(?:[:=(\[\d]|$))|\bwater(?= (?:@|(?:at|struck|encountered|seepage|inflow|standing|rose)\b))"
    r"|\b(?:static|standing|rest|piezometric|phreatic) (?:water(?: level)?|level|surface)"
)
_NAME = re.compile(
    r"(?i)^(?:測点|孔|ボーリング|調査地点|(?:bore)?hole|boring|sounding|cpt) ?(?:番号|名|no\b\.?|id\b|name\b)"
)
_AREA_RATIO = re.compile(r"(?i)area ratio|area quotient|有効面積比")
_PREDRILLED = re.compile(r"(?i)pre-? ?(?:drill|bor|excavat)\w*(?: depth)?")
_MOST_READINGS = 30  # cells beside a label, or under it
_DEPTH_COLUMNS = ("depth", "top", "bottom", "length")
_DRY = re.compile(r"(?i)なし|無(?!水掘)|ず|不明|\b(?:dry|none|not?|n/?[aem]|nil|unknown)\b")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_WHEN = re.compile(
    r"(?i)\d{4}[-/年]\d\d?[-/月]\d\d?日?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|(?<=/)\d\d)|\d\d?\.\d\d?\.\d\d|\d\d?月\d\d?日"
    rf"|\d\d?:\d\d(?![.,]?\d)|(?<![\d.,])\d\d?[- ]{_MONTH}(?:[- ]\d\d(?:\d\d)?(?![.,]?\d| ?(?:m|cm|ft)\b))?"
    r"|\d+(?:\.\d+)? ?(?:(?:h|hrs?|hours?|mins?|minutes?|days?)\b|時間|[分日])"
)
_DATUM = re.compile(r"(?i)標高|(?<![a-z])(?:EL|T\.?P|m?A?OD|m?ASL|NAP|RL|elev\w*)(?![a-z])")
_NUMBER = r"(?:\d+(?:[.,]\d+)?|\.\d+)"
_UNIT = r"""(?:'|ft)[- ]?\d+ ?(?:"|in)|(?:mm|cm|m|ft|feet|met(?:re|er)s?|inch(?:es)?)(?=bg[ls]|[^a-z]|$)|'|\""""
_LENGTH = re.compile(
    rf"(?i)(?P<ground>G\.?L\.? ?)?(?P<sign>[-+−±]?) ?(?<![A-KM-Z\d/#])(?<!\d[.,])(?P<number>{_NUMBER})(?![.,]?\d|/)"
    rf"(?: ?(?P<unit>{_UNIT})|(?P<word> ?(?!bg[ls]|below|(?:-|to )[\d.])[^\W\d]| ?[%:])|)(?P<above> ?(?:above|agl))?"
)
_RANGE = re.compile(rf"(?i)({_NUMBER}) ?(?:[-~〜–]|to) ?({_NUMBER}) ?({_UNIT})")
# Lengths that stand beside a water level and are not one.
_OTHER_LENGTH = re.compile(
    r"(?i)(?:casing|cased|dia(?:meter|\.)?|[φø]|(?:hole|total|final) depth|(?:dry|encountered|observed) to|孔径|掘進長)"
    rf"[ :=]*(?:at |to )?{_NUMBER} ?(?:{_UNIT})?"
)
_RISE = re.compile(rf"(?i)\b(?:rose|ris(?:e|es|en|ing)) (?:by |of )?{_NUMBER} ?(?:{_UNIT})?")
# A cell with other words than these begins another entry of the title block.
_OF_A_READING = re.compile(
    r"(?i)\b(?:initial|final(?! depth)|first|second|after|before|during|while|next|overnight|morning|completion|ris\w+"
    r"|rose|standing|static|stabili\w+|str[iu]c?ke?|perched|highest|lowest|max|min)\b|初期|翌[朝日]|安定|回目|[無泥清]水|[前後]"
)
_FILLER = re.compile(
    r"(?i)\b(?:at|of|on|to|and|approx|about|below|above|ground|level|surface|bg[ls]|G\.?L|mm|cm|m|ft|feet)\b"
    r"|約|深さ|深度|付近|[\W\d]"
)


class _Entry(NamedTuple):
    """A label, and the places for its value."""

    row: int
    label: str  # the whole cell
    rest: str  # of that cell
    beside: list[str]
    below: list[str]
    before: str  # the cell to its left

    @property
    def places(self) -> list[str]:
        """For a value that fills one cell."""
        return [re.sub(r"^(?:\s|[:=]|\([^()]*\)|\[[^\[\]]*\])*", "", self.rest), *self.beside[:1], *self.below[:1]]


def _entries(table: Table, label: re.Pattern[str]) -> Iterator[_Entry]:
    rows = [(number, [plain(as_text(cell))[:200] for cell in cells]) for number, cells in table.surroundings]
    for index, (number, cells) in enumerate(rows):
        for place, cell in enumerate(cells):
            if found := label.search(cell):
                under = enumerate(rows[index + 1 : index + 1 + _MOST_READINGS], start=number + 1)
                below = ["".join(row[place : place + 1]) for wanted, (line, row) in under if line == wanted]
                beside = [other for other in cells[place + 1 :] if other][:_MOST_READINGS]
                yield _Entry(number, cell, cell[found.end() :], beside, below, cells[place - 1] if place else "")


def _is_reading(cell: str) -> bool:
    words = _FILLER.sub("", _LENGTH.sub(lambda found: f" {found['word'] or ''}", _WHEN.sub(" ", cell)))
    return not words or bool(_OF_A_READING.search(cell) or _DRY.search(cell))


def _lengths(table: Table, label: str, cells: Sequence[str]) -> tuple[list[float], bool]:
    """The depths in some cells, and whether they hold what may be another.

    A bare number is in the unit of its label or of the table's depths. Before a word it counts something else, and so
    does a whole number among words, beside a plainer length.
    """
    units = [*re.findall(r"\b(?:mm|cm|m|ft)\b", " ".join((*cells, label))), *map(table.units.get, _DEPTH_COLUMNS)]
    usual = next((re.sub("(?i)GL-?|bgl", "", unit) for unit in units if unit and is_unit(unit, Dimension.LENGTH)), "m")
    plainly: list[float] = []
    perhaps: list[float] = []
    doubt = False
    for cell in cells:
        words, rises = _RISE.subn(" ", _OTHER_LENGTH.sub(" ", _WHEN.sub(" ", cell)))
        doubt |= bool(rises)
        for found in _LENGTH.finditer(_RANGE.sub(r"\1 \3; \2 \3", words)):
            number, unit = found["number"].replace(",", "."), (found["unit"] or usual).lower()
            if _DATUM.search(f"{label} {cell}") or (found["word"] and not found["ground"]):
                doubt |= not number.isdigit() or not found["word"]
                continue
            unit = "m" if unit.startswith("met") else "in" if unit.startswith(("inch", '"')) else unit
            depth = parse_quantity(f"{float(number):f}".rstrip("0").rstrip(".") + unit, Dimension.LENGTH)
            marked = found["unit"] or found["ground"] or not number.isdigit() or words.strip(" :=-") == number
            (plainly if marked else perhaps).append(-depth if found["sign"] == "+" or found["above"] else depth)
    return plainly or perhaps, doubt


def _depths(table: Table, entry: _Entry) -> tuple[list[float], bool]:
    """Those after a label or, failing that, under it."""
    depths, doubt = _lengths(table, entry.label, [entry.rest, *takewhile(_is_reading, entry.beside)])
    if depths or doubt:
        return depths, doubt
    return _lengths(table, entry.label, list(takewhile(lambda cell: cell and _is_reading(cell), entry.below)))


def hole_name(table: Table) -> str:
    """From the title block, or else the file's own name."""
    places = ([entry.places[0], *entry.beside[:1]] for entry in _entries(table, _NAME))
    return next((words for each in places for words in each if 0 < len(words) <= 20), table.path.stem)


def add_title_block(table: Table, logs: list[Log]) -> list[str]:
    """Give every log what the sheet says of the water and the cone. The warnings are about what was not understood."""
    warnings: list[str] = []
    for entry in _entries(table, WATER):
        lengths, doubt = _depths(table, entry)
        depths = [depth for depth in lengths if abs(depth) < 99]
        for log in logs:
            log.water.extend(depth for depth in dict.fromkeys(depths) if depth not in log.water)
        said = " ".join([entry.places[0], *entry.beside[:1]])
        stray = not said.strip() and re.search(r"(?i)\d ?(?:m|cm|ft)\b", entry.before)
        silent = not depths and not _DRY.search(said) and (lengths or stray or said.strip("-ー―–— "))
        # Under a heading that is not known, a shallower length in the row may be the water too.
        further = [cell for cell in dropwhile(_is_reading, entry.beside) if re.search(r"\d\.\d|\d ?(?:m|ft)\b", cell)]
        shallower = depths and min(_lengths(table, entry.label, further)[0], default=99) < min(depths)
        if doubt or silent or shallower:
            warnings.append(
                text(
                    '{path}, row {row}: "{words}" speaks of water, but not all of it can be read. Give water.',
                    path=table.path.name,
                    row=entry.row,
                    words=" ".join([entry.label, *entry.beside[:4]])[:60],
                )
            )
    ratios = (
        re.match(r"[a=\s]*(0[.,]\d+|1)", words) for entry in _entries(table, _AREA_RATIO) for words in entry.places
    )
    ratio = next((float(found[1].replace(",", ".")) for found in ratios if found), None)
    predrilled = [depth for entry in _entries(table, _PREDRILLED) for depth in _depths(table, entry)[0]]
    for log in logs:
        log.cone.area_ratio, log.cone.predrilled = ratio, max(predrilled, default=0.0)
    return warnings
