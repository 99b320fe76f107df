"""The `pile-designer` command. Command modules import the scientific stack only inside their functions."""

import atexit
import gc
import io
import logging
import os
import re
import sys
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from designer.cli.units import SPOKEN_UNITS
from designer.core.errors import ComputationError, InputError
from designer.core.us_units import error_in_units

# Each is a module here with a `command`: a function, or a Typer group.
COMMANDS = (
    "init", "check", "reliability", "optimise", "calibrate", "plan-tests", "loadtest", "site", "backfill", "gravel",
    "batch", "continuum", "fit-springs", "schema", "serve",
)  # fmt: skip

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"pile-designer {version('pile-designer')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Calibrate pile design to load tests, quantify its reliability, and find the shortest safe pile.

    Exit status: 0 done, and the design passes; 1 it fails or none is feasible; 2 bad input; 3 a computation could not
    be trusted.
    """


for _name in COMMANDS:
    _command = import_module(f"designer.cli.{_name.replace('-', '_')}").command
    if isinstance(_command, typer.Typer):
        app.add_typer(_command, name=_name)
    else:
        app.command(_name)(_command)
    if _name == "optimise":
        app.command("optimize", hidden=True)(_command)


def _stop(status: int, message: str) -> None:
    # A message may quote a file, whose text must not act on the terminal.
    print(re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", message), file=sys.stderr)
    sys.exit(status)


class _Notices(logging.Handler):
    """Says each thing once."""

    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (message := record.getMessage()) not in self._said:
            self._said.add(message)
            print(message, file=sys.stderr)


_NOTICES = _Notices()


def main() -> None:
    mechanics = logging.getLogger("pile_models")
    mechanics.addHandler(_NOTICES)
    mechanics.setLevel(logging.INFO)
    mechanics.propagate = False
    # Importing makes a million objects and no garbage; looking for some among them takes a fifth of the start-up.
    gc.set_threshold(250_000)
    atexit.register(gc.freeze)  # and another fifth on the way out
    # Our matrices are small. Threads for them gain nothing, and spin on the cores that the solver wants.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        # A cp932 or cp1252 console cannot show every name that a file may hold.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    SPOKEN_UNITS.set("si")
    try:
        app(prog_name="pile-designer")
    except InputError as error:
        _stop(2, f"Error: {error_in_units(str(error), SPOKEN_UNITS.get())}")
    except ComputationError as error:
        _stop(3, f"Error: {error_in_units(str(error), SPOKEN_UNITS.get())}")
    except Exception as error:
        if os.environ.get("PILE_DESIGNER_DEBUG"):
            raise
        # Python's own status, 1, would read as "the design fails".
        _stop(3, f"Error: a fault in pile-designer ({error!r}). Set PILE_DESIGNER_DEBUG=1 to see where.")
