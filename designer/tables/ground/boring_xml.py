"""Japanese boring exchange XML (ボーリング交換用データ), DTD 1.10 to 4.00."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from designer.core.errors import InputError
from designer.tables.ground.log import Log, LoggedLayer, Reading, field_number, spt, total, unit_weight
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


def _parse(content: str, path: Source) -> Element:
    try:
        # The text is decoded already, and the encoding that it declares is often wrong.
        return fromstring(re.sub(r"\A(\s*)<\?xml[^>]*\?>", r"\1", content))
    except DefusedXmlException:
        raise InputError(f"{path}: declares XML entities, which are never expanded; remove them") from None
    except ParseError as error:
        raise InputError(f"{path}: is not well-formed XML: {error}") from None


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


def _reading(test: Element, depth: float, unit: float) -> Reading:
    try:
        blows, penetration = _total(test, "打撃回数"), _total(test, "貫入量")
    except ValueError as error:
        raise ValueError(f"test at {depth:g} m: {error}") from None
    return spt(depth, blows, None if penetration is None else round(penetration * unit, 6), remark=_child(test, "備考"))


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
        if (depth := _depth(test, "開始深度")) is not None:
            log.readings.append(_reading(test, depth, unit))
    log.water.extend(level for level in map(_water, root.iterfind(".//孔内水位")) if level is not None)
    for sample in root.iter("土質試験結果"):
        density, depth = _number(sample, "湿潤密度", signed=True), _number(sample, "上端深度")
        if density and depth is not None:
            log.unit_weights.append(((depth + (_number(sample, "下端深度") or depth)) / 2, unit_weight(density)))
    angle = plain(root.findtext(".//掘進角度") or root.findtext(".//角度") or "")
    if re.search("[1-9]", angle):
        log.warnings.append(
            text(
                "{hole}: the hole is logged at {angle} degrees. Depths are along it, not corrected.",
                hole=name,
                angle=angle,
            )
        )
    return log


def read_boring_xml(content: str, path: Source) -> list[Log]:
    root = _parse(content, path)
    if root.tag != "ボーリング情報":
        raise InputError(f"{path}: is XML, but not a boring log: its root is <{root.tag[:60]}>, not <ボーリング情報>")
    version = plain(root.get("DTD_version", ""))
    if version.partition(".")[0] not in _VERSIONS:
        raise InputError(f'{path}: DTD_version is "{version}"; versions 1.10 to 4.00 can be read')
    try:
        return [_log(root, version[0], plain(root.findtext(".//ボーリング名") or "") or path.stem)]
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
