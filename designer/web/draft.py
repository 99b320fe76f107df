"""What the page sends: the project as it stands in the form, and what is chosen beside it."""

import csv
import io
import math
import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, cast

from pydantic import BaseModel, ConfigDict

import designer
from designer import InputError
from designer.web.folder import WorkFolder

if TYPE_CHECKING:
    from designer.project.project import Project

LANGUAGES = ("en", "ja")


class LoadTests(BaseModel):
    """A file in the folder, or else the cells of a grid with the headers first."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    kind: Literal["readings", "capacities"] = "readings"
    file: str | None = None
    cells: list[list[str]] = []

    def as_csv(self) -> bytes:
        written = io.StringIO()
        csv.writer(written).writerows(self.cells)
        return written.getvalue().encode("utf-8-sig")


class Draft(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    name: str
    source: str = ""  # the file's text when it was opened
    seen: str | None = None  # the hash of that file; None for one that was never saved
    tables: dict[str, Any]
    lang: Literal["en", "ja"] = "en"
    options: dict[str, str] = {}  # as typed, under the names of the commands' options
    tests: LoadTests = LoadTests()
    outdated: bool = False  # the tests on the page have been edited since the calibration was made from them

    @property
    def stem(self) -> str:
        return Path(self.name).stem

    @property
    def units(self) -> str:
        return "us" if str(self.tables.get("units")).strip().lower() == "us" else "si"

    def project(self, folder: WorkFolder) -> "Project":
        return designer.load_project(self.tables, name=self.name, folder=cast(Path, folder))

    def option(self, name: str) -> str | None:
        return self.options.get(name, "").strip() or None

    def number(self, name: str) -> float | None:
        if (typed := self.option(name)) is None:
            return None
        try:
            value = float(unicodedata.normalize("NFKC", typed))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise InputError(f"--{name.replace('_', '-')}: must be a plain number")
        return value

    def evidence(self, folder: WorkFolder) -> dict[str, Any]:
        """The keywords that bring in a calibration."""
        name = self.option("calibration")
        if name and self.outdated:
            raise InputError(f"--calibration: {name} is older than the tests on the page")
        return {"calibration": folder / name, "site": self.option("site")} if name else {}

    def files(self, folder: WorkFolder) -> dict[str, str | None]:
        """The hash of the file that each value names, or None, whether or not the project is valid."""
        named = [self.option("calibration"), self.option("update"), self.tests.file]
        for table in self.tables.values():
            named += table.values() if isinstance(table, dict) else ()
        hashes: dict[str, str | None] = {}
        for name in (name for name in named if isinstance(name, str) and name):
            try:
                hashes[name] = folder.digest_of(name)
            except (InputError, OSError):
                hashes[name] = None  # whatever reads it says what is wrong
        return hashes
