"""Japanese boring exchange XML (ボーリング交換用データ), from DTD 1.10 on."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element

from designer.core.errors import InputError
from designer.core.wording import joined
from designer.tables.ground.log import (
    Log,
    LoggedLayer,
    field_number,
    inclined,
    spt,
    total,
    unit_weight,
    unreadable,
    unused,
)
from designer.tables.headers import plain
from designer.tables.sources import Source
from pile_models.messages import text

# By the DTD's major version: the layer element, the ends of its depth and name children, and metres per unit of
# penetration.
_VERSIONS = {
    "1": ("地質区分", "深度", "地質名称1", 0.01),
    "2": ("土質岩種区分", "下端深度", "土質岩種区分1", 0.01),
    "3": ("岩石土区分", "下端深度", "岩石土名", 0.01),
    "4": ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名", 0.001),
}
_NO_WATER_LEVELS = {99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99}
_NO_WATER_CODE = "91"
_NEWEST = 4
_NOT_USED = {
    "孔内載荷試験": text("pressuremeter tests"),
    "孔内水平載荷試験": text("pressuremeter tests"),
    "S波試験": text("shear-wave speeds"),
    "その他原位置試験": text("other tests in the hole"),
    "RQD": "RQD",
}


def _child(element: Element, ending: str) -> str:
    return (element.findtext(f"{element.tag}_{ending}") or "").strip()


def _number(element: Element, ending: str, *, signed: bool = False) -> float | None:
    return field_number(_child(element, ending), f"<{element.tag}_{ending}>", signed=signed)


def _depth(element: Element, ending: str) -> float | None:
    """None for an element left wholly blank, as writers do where there is nothing to record."""
    depth = _number(element, ending)
    if depth is None and "".join(element.itertext()).strip():
        raise ValueError(f"a <{element.tag}> has no <{element.tag}_{ending}>")
    return depth


def _total(test: Element, ending: str) -> float | None:
    """The total as stated, or else the sum of the increments."""
    stated = _number(test, f"合計{ending}")
    if stated is not None:
        return stated
    return total([field_number(part.text or "", f"<{part.tag}>") for part in test if part.tag.endswith(ending)])


@contextmanager
def _or_left_out(log: Log, place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        log.warnings.append(unreadable(log.name, place, str(error)))


def _add_test(log: Log, test: Element, unit: float) -> None:
    if (depth := _depth(test, "開始深度")) is None:
        return
    reading = spt(depth, None, None)  # the lost test may have been a weak one, so its depth counts as untested
    with _or_left_out(log, text("the test at {depth:g} m", depth=depth)):
        blows, penetration = _total(test, "打撃回数"), _total(test, "貫入量")
        reading = spt(depth, blows, penetration and round(penetration * unit, 6), remark=_child(test, "備考"))
    log.readings.append(reading)


def _water(reading: Element) -> float | None:
    kind = _child(reading, "水位種別コード") or _child(reading, "水位種別")
    if kind == _NO_WATER_CODE or re.search("無し|なし", _child(reading, "孔内水位")):
        return None
    level = _number(reading, "孔内水位", signed=True)
    # Some writers put 0.00 beside the remark that there is no water.
    if (
        level is None
        or abs(level) in _NO_WATER_LEVELS
        or (level == 0 and re.search("水位(無|なし)", "".join(reading.itertext())))
    ):
        return None
    return level


def _log(root: Element, version: str, name: str) -> Log:
    tag, depth_ending, name_ending, unit = _VERSIONS[version]
    log = Log(name=name)
    for layer in root.iter(tag):
        if len(layer) and (bottom := _depth(layer, depth_ending)) is not None:
            log.layers.append(LoggedLayer(bottom=bottom, name=_child(layer, name_ending)))
    if not log.layers and any(
        root.find(f".//{other[0]}/*") is not None for other in _VERSIONS.values() if other[0] != tag
    ):
        raise ValueError("its layers are not those of its DTD_version, so the unit of penetration cannot be told")
    for test in root.iter("標準貫入試験"):
        with _or_left_out(log, "<標準貫入試験>"):
            _add_test(log, test, unit)
    for reading in (element for element in root.iter("孔内水位") if len(element)):
        with _or_left_out(log, "<孔内水位>"):
            log.water.extend(level for level in [_water(reading)] if level is not None)
    for sample in root.iter("土質試験結果"):
        with _or_left_out(log, "<土質試験結果>"):
            density, depth = _number(sample, "湿潤密度", signed=True), _number(sample, "上端深度")
            if density and depth is not None:
                log.unit_weights.append(((depth + (_number(sample, "下端深度") or depth)) / 2, unit_weight(density)))
    angle = plain(root.findtext(".//掘進角度") or root.findtext(".//角度") or "")
    log.warnings.extend([inclined(name, angle)] if re.search("[1-9]", angle) else [])
    held = {
        words: None
        for tag, words in _NOT_USED.items()
        if any(re.search("[1-9]", "".join(element.itertext())) for element in root.iter(tag))
    }
    log.warnings.extend([unused(name, joined(held))] if held else [])
    return log


def read_boring_xml(root: Element, path: Source) -> list[Log]:
    version = plain(root.get("DTD_version", ""))
    if not (major := re.match(r"[1-9]\d?(?=\.|$)", version)):
        raise InputError(f'{path}: DTD_version is "{version}"; versions from 1.10 on can be read')
    name = plain(root.findtext(".//ボーリング名") or "") or path.stem
    try:
        log = _log(root, str(min(int(major[0]), _NEWEST)), name)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    if int(major[0]) > _NEWEST:
        log.warnings.append(
            text("{hole}: DTD version {version} is read as 4.00, with penetration in mm.", hole=name, version=version)
        )
    return [log]
