"""Edited tables, written into the text that they came from so that its comments and layout stay."""

import math
import tomllib
import unicodedata
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable, Table

from designer import InputError
from designer.project.written import parse_toml

_TYPOGRAPHIC = str.maketrans({"“": '"', "”": '"', "‘": "'", "’": "'", "、": ","})


def tables_of(content: str, name: str) -> dict[str, Any]:
    """As the command line reads them, in the types that JSON has."""

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(plain, value))
        return (
            value if isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)) else str(value)
        )

    return plain(parse_toml(content, Path(name)))


def _same(first: Any, second: Any) -> bool:
    """3 is 3.0, which JSON cannot tell from it, but 1 is not true."""
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        return first.keys() == second.keys() and all(_same(first[key], second[key]) for key in first)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_same, first, second))
    return first == second and isinstance(first, bool) == isinstance(second, bool)


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, Mapping) for row in value)


def _inline(value: Any) -> Any:
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _inline(item) for key, item in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array.multiline(len(value) > 1 and _is_rows(value))
    return value


def _table(values: Mapping[str, Any]) -> Any:
    table = tomlkit.table()
    table.update({key: _inline(value) for key, value in values.items()})
    return table


def _kept_rows(old: list[Any], new: list[Any]) -> dict[int, int]:
    """For each new row that is an old one edited, that one's place. A comment must not pass to another layer."""

    def likeness(before: Mapping[str, Any], after: Mapping[str, Any]) -> float:
        return sum(_same(before[key], after[key]) for key in before.keys() & after.keys()) / max(len(before), 1)

    # The alignment in order with the most likeness: best[j] is that of the rows so far with the first j new ones.
    best: list[tuple[float, dict[int, int]]] = [(0.0, {})] * (len(new) + 1)
    for i, before in enumerate(old):
        row = [best[0]]
        for j, after in enumerate(new):
            options = [best[j + 1], row[j]]
            if (score := likeness(before, after)) > 0 or len(old) == len(new) == 1:
                options.append((best[j][0] + score + 1e-6 * (i == j), best[j][1] | {j: i}))
            row.append(max(options, key=lambda option: option[0]))
        best = row
    return best[-1][1]


def _merge_rows(rows: AoT | Array, old: list[Any], new: list[Any]) -> None:
    kept = _kept_rows(old, new)
    for place in reversed(range(len(old))):
        if place not in kept.values():
            del rows[place]
    for place, row in enumerate(new):
        if place in kept:
            _merge(rows[place], old[kept[place]], row)
        else:
            rows.insert(place, _table(row).add(tomlkit.nl()) if isinstance(rows, AoT) else _inline(row))


def _disown_comment(table: Any) -> None:
    """tomlkit gives a table that has no header the comment of its first row, and repeats it once it has one."""
    if isinstance(table, Table) and table.is_super_table():
        table.trivia.comment = table.trivia.comment_ws = ""


def _merge(table: MutableMapping[str, Any], old: Mapping[str, Any], new: Mapping[str, Any], top: bool = False) -> None:
    for key in old.keys() - new.keys():
        del table[key]
    for key, value in new.items():
        before = old.get(key)
        if _same(before, value):
            continue
        if isinstance(before, Mapping) and isinstance(value, Mapping):
            if isinstance(table[key], InlineTable):
                table[key] = _inline(value)  # it can hold no comments
            else:
                _disown_comment(table[key])
                _merge(table[key], before, value)
        elif _is_rows(before) and _is_rows(value):
            _merge_rows(table[key], old[key], value)
        else:
            if isinstance(before, Mapping) or _is_rows(before):
                del table[key]
            table[key] = _table(value) if top and isinstance(value, Mapping) else _inline(value)


def _afresh(source: str, tables: Mapping[str, Any]) -> str:
    comments = [line[line.index("#") :] for line in source.splitlines() if "#" in line]
    document = tomlkit.document()
    _merge(document, {}, tables, top=True)
    return "\n".join([*comments, "", document.as_string()]).lstrip()


def _with_lost_comments(source: str, content: str) -> str:
    """A comment on a line of its own may be about the next table, so it does not go with one that is removed."""
    lost = [line for line in source.splitlines() if line.lstrip().startswith("#") and line.strip() not in content]
    return "\n".join([content.rstrip(), "", "# From parts that were removed:", *lost, ""]) if lost else content


def written(source: str, tables: Mapping[str, Any]) -> str:
    """`source` with the values of `tables`. What comes out is read back, so that no layout can change a value."""
    for spelling in (source, unicodedata.normalize("NFKC", source).translate(_TYPOGRAPHIC)):
        with suppress(TOMLKitError, ValueError, KeyError, TypeError):
            document = tomlkit.parse(spelling)
            _merge(document, tomllib.loads(spelling), tables, top=True)
            if _same(tomllib.loads(content := _with_lost_comments(spelling, document.as_string())), tables):
                return content
    content = _afresh(source, tables)
    if not _same(tomllib.loads(content), tables):
        raise InputError("these values cannot be written as TOML")
    return content
