"""A whole project: the validated file, and what was read from the files it points at."""

import copy
import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, PrivateAttr, ValidationError, model_validator

from designer.core.errors import InputError
from designer.core.us_units import error_in_units
from designer.project.backfill import BackfillTable
from designer.project.code import Code, TitleBlock
from designer.project.continuum import Continuum
from designer.project.doubts import doubts_about
from designer.project.fields import Block, one_of
from designer.project.ground import Ground
from designer.project.ground_file import with_ground_file
from designer.project.improvement import Improvement
from designer.project.member import Post
from designer.project.pile import Pile
from designer.project.problems import describe_problems
from designer.project.search import Search
from designer.project.settings import Checks, Loads, Method, Target
from designer.project.structure import Structure, Wind
from designer.project.uncertainty import Uncertainties
from designer.project.written import file_hashes, with_changes, with_frames_named
from designer.tables.sources import Folder, only_files
from designer.tables.springs import read_spring_table
from pile_models.ground.cone import Trace
from pile_models.springs.table import SpringSource

PROJECT_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Origin:
    """Where a project came from."""

    name: str = "project"  # begins every error message
    folder: Folder = field(default_factory=Path)  # that file names in it are relative to
    written: Mapping[str, Any] = field(default_factory=dict)  # the tables as the user wrote them
    files: Mapping[str, str] = field(default_factory=dict)  # each file it names, and the hash of its contents
    labels: tuple[str, ...] = ()  # of the layers, where they come from a file
    curves: SpringSource | None = None
    traces: Mapping[int, Trace] = field(default_factory=dict)  # by the number of each layer made from a cone test
    rivals: tuple[str, ...] = ()  # the boreholes that `ground.combine` made one of
    warnings: tuple[str, ...] = ()
    code_target: bool = False  # the ultimate target was written as "code", and has been worked out


class Project(Block):
    """A pile-designer project. Quantities are held in kN, m and degrees."""

    format: int
    name: str | None = None
    units: Annotated[str, one_of(("si", "us"))] = "si"
    """Of the terminal, reports and tables. JSON is always SI."""
    code: Code = Code()
    report: TitleBlock = TitleBlock()
    pile: Pile = Field(default_factory=Pile, json_schema_extra={"default": {}})
    post: Post | None = None
    """Left out: the pile goes on up."""
    ground: Ground
    backfill: BackfillTable | None = None
    improvement: Improvement | None = None
    loads: Loads | None = None
    structure: Structure | None = None
    wind: Wind | None = None
    method: Method = Method()
    checks: Checks = Checks()
    uncertainty: Uncertainties = Uncertainties()
    target: Target = Target()
    search: Search = Search()
    continuum: Continuum | None = None

    _origin: Origin = PrivateAttr(default_factory=Origin)

    @model_validator(mode="before")
    @classmethod
    def _asce_wind_brings_its_code(cls, tables: Any) -> Any:
        """It is at strength level, for which the default code has no factors."""
        match tables:
            case {"wind": {"standard": str(standard)}} if standard.strip().casefold() == "asce7-22":
                if isinstance(code := tables.get("code", {}), Mapping):
                    return {**tables, "code": {"name": "us-asd", **code}}
        return tables

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        if self.loads is not None and self.structure is not None:
            raise ValueError("give [loads] or [structure], not both")
        if self.wind is not None and self.structure is None and self.loads is None:
            raise ValueError("[wind] needs a [structure] to blow on, or [loads] that it causes")
        if self.structure is not None and self.uncertainty.load and self.uncertainty.wind:
            raise ValueError("uncertainty.load and uncertainty.wind both describe the wind; give one")
        if self.search.post and self.post is None:
            raise ValueError("search.post needs a [post], with its steel grade at least")
        wind = self.wind
        if wind and wind.speed and self.code.name != "japan" and "standard" not in wind.model_fields_set:
            raise ValueError(
                f"wind.standard is missing: under {self.code.name}, say whose speed and terrain these are, such "
                'as "asce7-22" or "en1991"'
            )
        for member in filter(None, (self.pile, self.post)):
            member._in_inches = self.units == "us"
        return self

    @property
    def origin(self) -> Origin:
        return self._origin

    @property
    def input_files(self) -> list[Path]:
        """The other files that this project reads."""
        return only_files(self.origin.folder / name for name in self.origin.files)

    def layer_label(self, number: int) -> str:
        """What a user calls the layer of this number, counting from 1: "2b" may be part of a file's second."""
        return self.origin.labels[number - 1] if self.origin.labels else str(number)

    def error(self, key: str, cause: str) -> InputError:
        return InputError(f"{self.origin.name}: {key}: {error_in_units(cause, self.units)}")

    def fingerprint(self, *ignoring: str) -> str:
        """A hash of what was written and of the files it names, apart from the top-level tables in `ignoring`."""
        written = {key: value for key, value in self.origin.written.items() if key not in ignoring}
        # How a file becomes layers may differ from one version to the next.
        read = [[layer.model_dump(exclude_unset=True) for layer in self.ground.layers]] if self.ground.file else []
        return hashlib.sha256(json.dumps([written, self.origin.files, *read], sort_keys=True).encode()).hexdigest()

    def changed(self, changes: Mapping[str, Any]) -> "Project":
        """A copy with other values, written as in the file: `{"pile.embedment": "3 m"}`. None removes a key."""
        origin = self.origin
        return validate_project(with_changes(origin.written, changes, origin.name), origin.name, origin.folder)


def validate_project(written: Mapping[str, Any], name: str, folder: Folder, content: str = "") -> Project:
    """`name` begins every error, and `content` is the file's text, in which the errors' lines are found."""
    version = written.get("format")
    if version is None:
        raise InputError(f"{name}: format: is missing; begin a project file with format = {PROJECT_FORMAT}")
    if isinstance(version, bool) or version != PROJECT_FORMAT:
        hint = "; a newer pile-designer may read it" if isinstance(version, int) and version > PROJECT_FORMAT else ""
        hint = "; write the number without quotes" if isinstance(version, str) else hint
        raise InputError(f"{name}: format: is {version!r}, and this version reads format = {PROJECT_FORMAT}{hint}")
    written, folder = with_frames_named(written, folder)
    read = with_ground_file(written, name, folder, content)
    tables, warnings = read.tables, read.warnings
    try:
        project = Project.model_validate(tables)
    except ValidationError as error:
        problems = read.relabelled(describe_problems(error, Project, tables, name, content))
        raise InputError(error_in_units(problems, written.get("units"))) from None
    except InputError as error:
        raise InputError(f"{name}: {error_in_units(str(error), written.get('units'))}") from None
    curves = None
    if "table" in (project.method.lateral, *(layer.springs for layer in project.ground.layers)):
        if project.method.curves is None:
            raise InputError(f'{name}: method.curves: is missing; the "table" springs need a file of curves')
        curves, table_warnings = read_spring_table(folder / project.method.curves)
        warnings += table_warnings
    project._origin = Origin(
        name=name,
        folder=folder,
        written=copy.deepcopy(written),
        files=file_hashes(written, folder),
        curves=curves,
        labels=read.labels,
        traces=read.traces,
        rivals=read.rivals,
        warnings=warnings + doubts_about(project.ground, project.structure),
    )
    return project
