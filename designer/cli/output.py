"""How every command starts and ends."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from designer.cli.units import SPOKEN_UNITS
from designer.core.errors import InputError
from designer.core.files import require_writable
from designer.core.results import Result
from designer.report.page import Page
from designer.report.provenance import file_hashes

if TYPE_CHECKING:
    from designer.project.project import Project


class Output:
    """Make one before computing: it refuses at once an output that cannot be written or would replace an input."""

    def __init__(
        self,
        *,
        as_json: bool,
        report: Path | None,
        lang: str,
        inputs: Iterable[Path | None],
        outputs: Iterable[Path | None] = (),
        seed: int | None = None,
        units: str,
    ) -> None:
        self.units = str(units)
        SPOKEN_UNITS.set(self.units)
        self.as_json, self.report, self.lang, self.seed = as_json, report, str(lang), seed
        read = [path for path in inputs if path is not None]
        require_writable([report, *outputs], read)
        # Hashed now, because an input may be edited during a long run.
        self.hashes = file_hashes(read) if report else {}

    def finish(self, result: Result, page: Page, project: "Project | None" = None) -> None:
        """Write the report, print the result, and exit with status 1 if the design fails."""
        page = replace(page, units=self.units, heading=page.heading if project is None else project.report)
        if self.report is not None:
            from designer.report.html import write_report

            write_report(self.report, page, lang=self.lang, hashes=self.hashes, seed=self.seed)
        with printing():
            if self.as_json:
                print(json.dumps(result.to_json(), indent=2, allow_nan=False))
            else:
                from designer.report.terminal import show

                show(page)
        if page.passed is False:
            raise typer.Exit(1)


@contextmanager
def printing() -> Iterator[None]:
    """A reader that stops early, such as `head`, changes neither the files written nor the exit status."""
    try:
        yield
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"standard output cannot be written: {error.strerror}") from error


@contextmanager
def progress(task: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on standard error, where that is a terminal. Yields a function of (done, total)."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        handle = bar.add_task(task, total=None)
        yield lambda done, total: bar.update(handle, completed=done, total=total)
