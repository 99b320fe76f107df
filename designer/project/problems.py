"""Validation errors as an engineer needs them: the line, the key, the cause, and a likely fix."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from designer.core.wording import spelling_hint

_MOST_SHOWN = 30
_CAUSES = {
    "missing": "is missing",
    "float_parsing": "must be a plain number, with no unit",
    "float_type": "must be a plain number",
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
    "string_type": "must be text in quotes",
    "tuple_type": "must be a list in square brackets",
    "model_type": "must be a table of keys",
    "model_attributes_type": "must be a table of keys",
    "too_short": "cannot be empty",
}

Place = tuple[str | int, ...]


def _blocks(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _blocks(argument)


def _known_keys(root: type[BaseModel], parent: Place) -> list[str]:
    blocks = [root]
    for key in parent:
        fields = [block.model_fields[key] for block in blocks if isinstance(key, str) and key in block.model_fields]
        blocks = [inner for field in fields for inner in _blocks(field.annotation)] or blocks
    return list(dict.fromkeys(key for block in blocks for key in block.model_fields))


def _place(location: Sequence[str | int], tables: Any, missing: bool) -> Place:
    """The location without the steps that pydantic adds for unions and pairs."""
    place: list[str | int] = []
    for index, key in enumerate(location):
        if (isinstance(tables, Mapping) and key in tables) or (isinstance(tables, list) and isinstance(key, int)):
            place.append(key)
            tables = tables[key]  # type: ignore[index]
        elif missing and index == len(location) - 1:
            place.append(key)
    return tuple(place)


def _lines(content: str) -> dict[Place, int]:
    lines: dict[Place, int] = {}
    table: Place = ()
    seen: Counter[Place] = Counter()
    for number, line in enumerate(content.split("\n"), start=1):
        if header := re.match(r"\s*(\[\[?)\s*([\w.]+)", line):
            table = tuple(header[2].split("."))
            if header[1] == "[[":
                seen[table] += 1
                table = (*table, seen[table] - 1)
            lines[table] = number
        elif key := re.match(r"\s*([\w.-]+)\s*[=＝]", line):
            lines[(*table, *key[1].split("."))] = number
    return lines


def _cause(problem: ErrorDetails, root: type[BaseModel], place: Place) -> str:
    context = problem.get("ctx", {})
    if problem["type"] == "extra_forbidden":
        return f"is not a known key; {spelling_hint(str(place[-1]), _known_keys(root, place[:-1]))}"
    if problem["type"] in ("literal_error", "union_tag_invalid"):
        written = context.get("tag", problem["input"])
        options = re.findall(r"'([^']*)'", str(context.get("expected") or context.get("expected_tags")))
        return f'"{written}" is not known; {spelling_hint(str(written), options)}'
    if problem["type"] == "union_tag_not_found":
        return f"{context['discriminator']} is missing"
    if problem["type"] == "too_long":
        return f"has more than the limit of {context['max_length']:,} entries"
    plain = problem["msg"].removeprefix("Value error, ").replace("Input should", "must")
    return _CAUSES.get(problem["type"], plain)


def describe_problems(
    error: ValidationError, root: type[BaseModel], tables: Mapping[str, Any], name: str, content: str
) -> str:
    lines, found = _lines(content), {}
    problems = [(_place(item["loc"], tables, item["type"] == "missing"), item) for item in error.errors()]
    for place, problem in problems:
        # A list whose every entry is wrong is also reported as empty.
        if problem["type"] == "too_short" and problem["input"]:
            continue
        line = next((lines[place[:end]] for end in range(len(place), 0, -1) if place[:end] in lines), 0)
        key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")
        found[
            ": ".join(filter(None, (f"{name}, line {line}" if line else name, key, _cause(problem, root, place))))
        ] = line
    messages = sorted(found, key=found.__getitem__)
    if len(messages) == 1:
        return messages[0]
    more = [f"and {len(messages) - _MOST_SHOWN} more"] if len(messages) > _MOST_SHOWN else []
    return "\n  ".join([f"{len(messages)} problems", *messages[:_MOST_SHOWN], *more])
