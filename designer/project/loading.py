"""From a project file, or the same tables in a dictionary, to a validated project."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from designer.project.project import Project, validate_project
from designer.project.written import parse_toml
from designer.tables.sources import Folder
from designer.tables.text import read_text


def load_project(
    source: str | PathLike[str] | Mapping[str, Any], *, name: str = "project", folder: Folder | None = None
) -> Project:
    """Read a project file, or a dictionary with the same tables. Raises InputError with everything that is wrong.

    A dictionary is called `name` in messages, and the files that it names are in `folder`, or else the working one.
    """
    if isinstance(source, Mapping):
        return validate_project(source, name, folder or Path())
    path = Path(source)
    content = read_text(path)
    return validate_project(parse_toml(content, path), str(path), path.parent, content)


ProjectSource: TypeAlias = Project | str | PathLike[str] | Mapping[str, Any]


def as_project(project: ProjectSource) -> Project:
    return project if isinstance(project, Project) else load_project(project)
