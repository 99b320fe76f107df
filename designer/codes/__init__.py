"""Design codes. A new one is one file with a `DesignCode` in it, and one line here."""

from designer.codes.code import DesignCode, Resistance
from designer.codes.japan import Japan
from designer.project.project import Project

__all__ = ["CODES", "DesignCode", "Resistance", "code_of"]

CODES: dict[str, DesignCode] = {code.name: code for code in (Japan(),)}


def code_of(project: Project | None) -> DesignCode:
    """The code that a project is checked by. The project file cannot name another yet."""
    return CODES[Japan.name]
