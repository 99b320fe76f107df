"""The logs in an investigation file. Its content tells the format, whatever the file is called."""

import re
from functools import lru_cache
from hashlib import sha256
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from designer.core.errors import InputError
from designer.tables.formats import is_binary, is_workbook, read_sheets
from designer.tables.ground.ags import read_ags
from designer.tables.ground.ags_records import is_ags_text, is_ags_workbook, text_records, workbook_records
from designer.tables.ground.boring_xml import read_boring_xml
from designer.tables.ground.cone_files import is_gef, read_bro, read_gef
from designer.tables.ground.cone_table import CONE_COLUMNS, RESISTANCES, cone_logs
from designer.tables.ground.log import MAX_DEPTH, Log, require_room
from designer.tables.ground.table import LOG_COLUMNS, RESULTS, table_logs
from designer.tables.ground.title_block import WATER, add_title_block
from designer.tables.headers import Matcher
from designer.tables.reading import read_headers, read_table
from designer.tables.sources import Source, labels_of
from designer.tables.text import decode, read_bytes

MAX_XML_TAGS = 500_000


def _xml_logs(content: str, path: Source) -> list[Log]:
    if content.count("<") > MAX_XML_TAGS:
        raise InputError(f"{path}: is past the limit of {MAX_XML_TAGS:,} XML tags")
    try:
        # The text is decoded already, and the encoding that it declares is often wrong.
        root = fromstring(re.sub(r"\A(\s*)<\?xml[^>]*\?>", r"\1", content))
    except DefusedXmlException:
        raise InputError(f"{path}: declares XML entities, which are never expanded; remove them") from None
    except ParseError as error:
        raise InputError(f"{path}: is not well-formed XML: {error}") from None
    logs = read_boring_xml(root, path) if root.tag == "ボーリング情報" else read_bro(root, path)
    if not logs:
        tag = root.tag.rpartition("}")[2][:60]
        raise InputError(
            f"{path}: is XML, but not a boring log (<ボーリング情報>) or a BRO cone test: its root is <{tag}>"
        )
    return logs


def _table_logs(path: Source, encoding: str | None, sheet: str | None) -> tuple[list[Log], list[str]]:
    headers = read_headers(path, (*LOG_COLUMNS, *CONE_COLUMNS), encoding=encoding, sheet=sheet)

    def has(matcher: Matcher) -> bool:
        return any((match := matcher.match(header.written)) and match.rank < 2 for header in headers)

    logs: list[Log] = []
    if has(Matcher(RESISTANCES, labels_of(path))):
        table = read_table(path, CONE_COLUMNS, encoding=encoding, sheet=sheet, aside=WATER)
        # A cone's table may have an N worked out from qc, and that of an SPT or a sounding a qc worked out from N.
        logs = cone_logs(table, only_if_dense=has(Matcher(RESULTS, labels_of(path))))
    if not logs:
        table = read_table(path, LOG_COLUMNS, encoding=encoding, sheet=sheet, keep_bad_rows=True, aside=WATER)
        logs = table_logs(table)
    return logs, [*table.warnings, *add_title_block(table, logs)]


def _logs(path: Source, encoding: str | None, sheet: str | None) -> tuple[list[Log], list[str]]:
    data = read_bytes(path)
    if is_workbook(data) and is_ags_workbook(sheets := read_sheets(path, encoding, sheet)):
        return read_ags(workbook_records(sheets), path)
    content = "" if is_binary(data) else decode(data, path, encoding)
    start = content.lstrip()[:5000]
    if re.match(r"<(?:[?!]|ボーリング情報|[\w:]+ xmlns)", start) or (
        start[:1] == "<" and path.suffix.lower() == ".xml"
    ):
        return _xml_logs(content, path), []
    if is_gef(start):
        return read_gef(content, path), []
    if is_ags_text(start):
        return read_ags(text_records(content), path)
    return _table_logs(path, encoding, sheet)


@lru_cache(maxsize=2)
def _remembered(path: Source, _contents: bytes, encoding: str | None, sheet: str | None) -> tuple[list[Log], list[str]]:
    logs, warnings = _logs(path, encoding, sheet)
    if not any(log.layers or log.readings or log.cone.rows or log.problems for log in logs):
        causes = [*warnings, *(line for log in logs for line in log.warnings)][:3]
        raise InputError("\n".join([f"{path}: holds no layers and no tests", *causes]))
    for log in logs:
        require_room(path, log.name, holes=len(logs), layers=len(log.layers), tests=len(log.readings))
        depths = [*(layer.bottom for layer in log.layers), *(reading.depth for reading in log.readings)]
        deepest = max([0, *depths, *(row[0] for row in log.cone.rows)])
        if deepest > MAX_DEPTH:
            log.problems.append(f"{path}: borehole {log.name} is {deepest:g} m deep; the limit is {MAX_DEPTH:g} m")
    return logs, warnings


def read_logs(path: Source, encoding: str | None, sheet: str | None) -> tuple[list[Log], list[str]]:
    """The logs, which are shared and must not be changed, and the warnings about the file as a whole.

    Each change to a project reads its file again, so the last files are remembered by their contents.
    """
    return _remembered(path, sha256(read_bytes(path)).digest(), encoding, sheet)
