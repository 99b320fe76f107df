"""What a sheet says around its table: the water level, the hole's name, and facts about a cone."""

import re
from collections.abc import Iterator

from designer.core.units import Dimension, parse_quantity
from designer.tables.cells import as_text
from designer.tables.columns import Table
from designer.tables.ground.log import Log
from designer.tables.headers import is_unit, plain
from pile_models.messages import text

WATER = re.compile(
    r"(?i)(?:孔内|地下|自然)?水位|\b(?:ground ?)?water ?(?:level|table|depth|strike)|\bground ?water\b|\bdepth to water"
    r"|\bG\.?W\.?[LT]\b\.?|grondwaterstand|grundwasser(?:stand)?"
)
_NAME = re.compile(
    r"(?i)^(?:測点|孔|ボーリング|調査地点|(?:bore)?hole|boring|sounding|cpt) ?(?:番号|名|no\b\.?|id\b|name\b)"
)
_AREA_RATIO = re.compile(r"(?i)area ratio|area quotient|有効面積比")
_PREDRILLED = re.compile(r"(?i)pre-? ?(?:drill|bor|excavat)\w*(?: depth)?")
_DEPTH_COLUMNS = ("depth", "top", "bottom", "length")
_DRY = re.compile(r"(?i)なし|無|ず|不明|\b(?:dry|none|not?|n/?[aem]|nil|unknown)\b|^[-ー―–—\s]*$")
_DATE = re.compile(r"\d{4}[-/年]\d\d?[-/月]\d\d?日?|\d\d?[/.]\d\d?[/.]\d{2,4}|\d\d?月\d\d?日|\d\d?:\d\d")
_DATUM = re.compile(r"(?i)標高|(?<![a-z])(?:EL|T\.?P|m?A?OD|m?ASL|NAP|RL|elev\w*)(?![a-z])")
_DEPTH = re.compile(
    r"(?i)(?:at|of|約|深さ|深度|approx\.?|[-~ ])*?(?:G\.?L\.? ?)?([-+−±]?) ?(\d+(?:[.,]\d+)?) ?"
    r"""((?:'|ft)[- ]?\d+(?:"|in)|mm|cm|m|ft|feet|')?(?![\d/:])"""
)


def _after(table: Table, label: re.Pattern[str]) -> Iterator[tuple[int, str, list[str]]]:
    """Each row with the label, the label's cell, and the places for its value: that cell, the next, the one below."""
    rows = [(number, [plain(as_text(cell)) for cell in cells]) for number, cells in table.surroundings]
    for index, (number, cells) in enumerate(rows):
        for place, cell in enumerate(cells):
            if found := label.search(cell[:200]):
                rest = re.sub(r"^(?:\s|[:=]|\([^()]*\)|\[[^\[\]]*\])*", "", cell[found.end() : 200])
                beside = [other for other in cells[place + 1 :] if other][:2]
                below = [
                    "".join(row[place : place + 1]) for line, row in rows[index + 1 : index + 2] if line == number + 1
                ]
                # A unit may have a cell of its own, before or after the value.
                beside = beside[::-1] if beside and not beside[0].strip("()[]mft") else beside
                beside = (
                    beside if len(beside) > 1 and re.match(r"(?i)\(?(?:m|cm|ft|GL|\d)\b", beside[1]) else beside[:1]
                )
                yield (
                    number,
                    cell,
                    [_DATE.sub("", words).strip() for words in (rest, " ".join(beside), *below)],
                )


def _depth(table: Table, label: str, places: list[str]) -> float | None:
    """In the unit after it, or else in that of its label or of the table's depths."""
    for words in places:
        if (found := _DEPTH.match(words)) and not _DATUM.search(f"{label} {words}"):
            others = [*re.findall(r"\b(?:mm|cm|m|ft)\b", f"{words} {label}"), *map(table.units.get, _DEPTH_COLUMNS)]
            unit = found[3] or next((other for other in others if other and is_unit(other, Dimension.LENGTH)), "m")
            depth = parse_quantity(f"{found[2].replace(',', '.')}{re.sub('(?i)GL-?|bgl', '', unit)}", Dimension.LENGTH)
            return -depth if found[1] == "+" else depth
    return None


def hole_name(table: Table) -> str:
    """From the title block, or else the file's own name."""
    names = (words for _, _, places in _after(table, _NAME) for words in places[:2] if 0 < len(words) <= 20)
    return next(names, table.path.stem)


def add_title_block(table: Table, logs: list[Log]) -> list[str]:
    """Give every log what the sheet says of the water and the cone. The warnings are about what was not understood."""
    warnings: list[str] = []
    for number, label, places in _after(table, WATER):
        depth = _depth(table, label, places)
        if depth is not None and abs(depth) < 99:
            for log in logs:
                log.water.extend([depth] if depth not in log.water else [])
        elif not all(_DRY.search(words) for words in places[:2]) and not any(w and _DRY.search(w) for w in places[:2]):
            warnings.append(
                text(
                    '{path}, row {row}: "{words}" speaks of water, but gives no depth that can be read. Give water.',
                    path=table.path.name,
                    row=number,
                    words=f"{label} {places[1]}".strip()[:60],
                )
            )
    ratios = (
        re.match(r"[a=\s]*(0[.,]\d+|1)", words) for _, _, places in _after(table, _AREA_RATIO) for words in places
    )
    ratio = next((float(found[1].replace(",", ".")) for found in ratios if found), None)
    predrilled = [_depth(table, label, places) or 0.0 for _, label, places in _after(table, _PREDRILLED)]
    for log in logs:
        log.cone.area_ratio, log.cone.predrilled = ratio, max(predrilled, default=0.0)
    return warnings
