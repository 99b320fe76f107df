"""A zone's project as plain data, which a worker with no access to our files can load."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from designer.core.errors import DesignerError, InputError
from designer.core.program import digest
from designer.core.wording import spelling_hint
from designer.project.ground_file import ground_of, read_site_of
from designer.project.loading import load_project
from designer.project.project import Project
from designer.project.written import with_changes
from designer.tables.headers import key
from designer.tables.site import Site
from designer.tables.text import read_bytes

# What a search never reads, and so may change without anything being redone.
_UNREAD: dict[str, Any] = {"name": True, "pile": {"embedment"}}
_OF_THE_FILE = ("file", "borehole", "combine", "columns", "cone_area_ratio")


@dataclass(frozen=True, kw_only=True)
class ZoneInputs:
    tables: str  # as JSON, with the layers written out
    files: tuple[str, ...]  # the files that they name
    fingerprint: str  # of the values, whatever their units, and of those files

    @contextmanager
    def project(self, contents: Mapping[str, bytes]) -> Iterator[Project]:
        """The project, reading its own copies of the files."""
        if not self.files:
            yield load_project(json.loads(self.tables))
            return
        with TemporaryDirectory(prefix="pile-designer-") as folder:
            # A name may be absolute, or climb out of its folder, so only its last part is kept.
            copies = {name: Path(folder, str(number), Path(name).name) for number, name in enumerate(self.files)}
            for name, copy in copies.items():
                copy.parent.mkdir()
                copy.write_bytes(contents[name])

            def moved(table: dict[str, Any]) -> dict[str, Any]:
                return table | {k: str(copies[v]) for k, v in table.items() if isinstance(v, str) and v in copies}

            try:
                yield load_project(json.loads(self.tables, object_hook=moved))
            except DesignerError as error:
                message = str(error)
                for copy in copies.values():
                    message = message.replace(f"{copy.parent}{os.sep}", "")
                raise type(error)(message) from None


class Packer:
    """Applies each zone's changes to a project. The investigation is read once, however many boreholes it has."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.contents: dict[str, bytes] = {}  # of every file that a zone names

    @cached_property
    def _site(self) -> Site:
        return read_site_of(
            self.project.ground.model_copy(update=dict.fromkeys(("borehole", "combine"))), self.project.origin.folder
        )

    @cached_property
    def _file_warnings(self) -> tuple[str, ...]:
        of_holes = {line for hole in self._site.boreholes for line in hole.warnings}
        return tuple(line for line in self._site.warnings if line not in of_holes)

    def _ground(self, borehole: str | None, own: Mapping[str, Any]) -> tuple[dict[str, Any], tuple[str, ...]]:
        """The changes that write a borehole's layers out, with a zone's `own` to [ground]; and its warnings."""
        ground = self.project.ground
        if ground.file is None:
            if borehole is not None:
                raise self.project.error("ground.file", f'is missing; it must name the file with borehole "{borehole}"')
            return dict(own), ()
        if ground.combine and borehole is None:
            return dict(own), ()
        holes = self._site.boreholes
        usual = next(iter(ground.borehole), None) if isinstance(ground.borehole, tuple) else ground.borehole
        if name := borehole or usual:
            named = [hole for hole in holes if hole.name == name] or [h for h in holes if key(h.name) == key(name)]
            if len(named) != 1:
                hint = spelling_hint(name, [hole.name for hole in holes[:30]])
                raise InputError(f'{ground.file}: has no borehole "{name}"; {hint}')
            holes = tuple(named)
        hole = replace(self._site, boreholes=holes).only_borehole()
        elsewhere = len(self._site.boreholes) > 1 and (ground.combine or key(hole.name) != key(str(usual)))
        if borehole and elsewhere and "layers" in self.project.origin.written["ground"]:
            raise self.project.error("ground.layers", f'changes the layers of one borehole, and so not of "{borehole}"')
        if hole.cone:
            # The trace cannot be written out, so the file goes with the zone, which then gives its own warnings.
            return {
                **own,
                "ground.borehole": hole.name if len(self._site.boreholes) > 1 else None,
                "ground.combine": None,
            }, ()
        origin = self.project.origin
        found = ground_of(hole, with_changes(origin.written, own, origin.name), origin.name)
        changes = {f"ground.{name}": value for name, value in found.tables["ground"].items()}
        warnings = (*self._file_warnings, *hole.warnings, *found.warnings)
        return changes | dict.fromkeys(f"ground.{name}" for name in _OF_THE_FILE), warnings

    def pack(self, borehole: str | None, changes: Mapping[str, Any]) -> tuple[ZoneInputs, tuple[str, ...]]:
        """The inputs of one zone, and the warnings about its borehole. Raises InputError."""
        own = {name: value for name, value in changes.items() if name.startswith("ground.")}
        ground, warnings = self._ground(borehole, own)
        project = self.project.changed({name: value for name, value in changes.items() if name not in own} | ground)
        origin = project.origin
        for name in origin.files.keys() - self.contents.keys():
            self.contents[name] = read_bytes(origin.folder / name)
        # Which values were given matters as well as what they are: the assumptions listed depend on it.
        values = project.model_dump(mode="json", exclude_unset=True, exclude=_UNREAD, warnings=False)
        inputs = ZoneInputs(
            tables=json.dumps(origin.written), files=tuple(origin.files), fingerprint=digest([values, origin.files])
        )
        return inputs, warnings
