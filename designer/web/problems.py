"""An error's message, taken apart so that each problem can stand at its field."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from designer.report.translation import translator
from designer.web.draft import LANGUAGES, Draft
from designer.web.folder import WorkFolder
from pile_models.messages import text

_KEY = r"[a-z_][\w.\[\]]*"
_AT_KEYS = re.compile(rf"({_KEY}(?:, {_KEY})*)(?:: | (?=is ))(.*)", re.DOTALL)
_AT_OPTION = re.compile(r"--([a-z-]+)(?: \w+)?: (.*)", re.DOTALL)
# Errors are in English. These are the ones that typing in a form brings about.
_REWORDED: dict[str, Callable[..., str]] = {
    r"is missing": lambda: text("is missing"),
    r"is missing; only `optimise` can do without": lambda: text("is missing; only the search can do without"),
    r"must be greater than zero": lambda: text("must be greater than zero"),
    r"cannot be negative": lambda: text("cannot be negative"),
    r"must be a plain number.*": lambda: text("must be a plain number, with no unit"),
    r"(.+) is outside (\S+) to (.+); is the unit right\?": lambda value, low, high: text(
        "{value} is outside {low} to {high}; is the unit right?", value=value, low=low, high=high
    ),
    r"(\S+) is outside (\S+) to (\S+)": lambda value, low, high: text(
        "{value} is outside {low} to {high}", value=value, low=low, high=high
    ),
    r'(.+) (?:is not a number with a unit, such as|has no unit; write it in quotes like) "(.+)"': lambda typed, like: (
        text("{typed} is not a number with a unit, such as {like}", typed=typed, like=like)
    ),
    r'(".*") is not a (?:known unit; write it like|unit of [\w ]+, as in) "([^"]+)"': lambda unit, like: text(
        "{unit} is not a unit for this; write it like {like}", unit=unit, like=like
    ),
    r"(.+) goes below the last layer, which ends at (.+)": lambda length, depth: text(
        "{length} goes below the last layer, which ends at {depth}", length=length, depth=depth
    ),
    r"the bottom of layer (\d+) .* is not below that of layer (\d+) .*": lambda lower, upper: text(
        "the bottom of layer {lower} is not below that of layer {upper}; give depths, not thicknesses",
        lower=lower,
        upper=upper,
    ),
    r"(.+) is older than the tests on the page": lambda name: text(
        "The load tests have been edited since {name} was made from them. Calibrate again, or clear them.", name=name
    ),
    r".*: has several boreholes; .*": lambda: text("has several boreholes: choose one, or how to combine them"),
}


def in_each_language(words: str) -> dict[str, str]:
    return {lang: str(translator(lang)(words)) for lang in LANGUAGES}


def _reworded(cause: str) -> str:
    for pattern, reword in _REWORDED.items():
        if found := re.fullmatch(pattern, cause, re.DOTALL):
            return reword(*found.groups())
    return cause


def _dotted(key: str) -> str:
    """Rows count from 1, as `Project.changed` counts them."""
    return re.sub(r"\[(\d+)\]", r".\1", key)


def _file_keys(tables: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for name, table in tables.items():
        for key, value in table.items() if isinstance(table, dict) else ():
            if isinstance(value, str) and value:
                yield f"{name}.{key}", value


def _placed(line: str, draft: Draft) -> tuple[list[str], str]:
    if found := _AT_OPTION.fullmatch(line):
        return [f"option.{found[1].replace('-', '_')}"], found[2]
    cause = line.removeprefix(f"{draft.name}: ")
    for key, name in (*_file_keys(draft.tables), ("option.calibration", draft.option("calibration"))):
        if cause.startswith((f"{name}: ", f"{name}, ")):
            return [key], cause
    if (found := _AT_KEYS.fullmatch(cause)) and (cause != line or found[1].partition(".")[0] in draft.tables):
        return list(map(_dotted, found[1].split(", "))), found[2]
    return [], cause


def problems_in(error: Exception, draft: Draft, folder: WorkFolder) -> list[dict[str, Any]]:
    message = folder.shorten(str(error))
    first, *others = message.split("\n  ")
    lines = others if re.fullmatch(r"\d+ problems", first) else [message]
    placed = (_placed(line, draft) for line in lines)
    return [{"keys": keys, "cause": in_each_language(_reworded(cause))} for keys, cause in placed]


def fault_in(error: BaseException) -> list[dict[str, Any]]:
    said = text("A fault in pile-designer stopped this, so there is no result: {error}", error=repr(error))
    return [{"keys": [], "cause": in_each_language(said)}]
