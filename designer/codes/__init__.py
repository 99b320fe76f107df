"""Design codes. A new one is one file with a `DesignCode` in it, one line here, and its name in `project/code.py`."""

from typing import cast

from designer.assembly.design import Design
from designer.codes.code import PURPOSES, DesignCode, Purpose, Resistance
from designer.codes.eurocode import Eurocode
from designer.codes.japan import Japan
from designer.codes.us_asd import UsAsd
from designer.codes.us_lrfd import UsLrfd
from designer.loads.cases import LoadCase
from designer.project.code import Code
from designer.project.project import Project

__all__ = ["CODES", "PURPOSES", "DesignCode", "Purpose", "Resistance", "code_cases", "code_of"]

CODES: dict[str, type[DesignCode]] = {code.name: code for code in (Japan, UsAsd, UsLrfd, Eurocode)}


def code_of(project: Project | None) -> DesignCode:
    if project is None:
        return Japan(Code())
    try:
        return CODES[project.code.name](project.code)
    except ValueError as error:
        raise project.error("code.factors", str(error)) from None


def code_cases(design: Design, purpose: Purpose) -> tuple[LoadCase, ...]:
    """The load cases of the code check, with their factors."""
    if purpose == "service":
        return design.loading.cases
    if (key := (DesignCode, purpose)) not in design.memo:
        design.memo[key] = tuple(dict.fromkeys(code_of(design.project).cases(design, purpose)))
    return cast(tuple[LoadCase, ...], design.memo[key])
