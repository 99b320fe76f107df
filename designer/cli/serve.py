"""pile-designer serve"""

from pathlib import Path
from typing import Annotated

import typer


def command(
    project_file: Annotated[
        Path | None,
        typer.Argument(metavar="PROJECT", help="The project file to open, or a folder to work in.", show_default=False),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.  [default: 8765, or the next free]"),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the page's address.")] = False,
) -> None:
    """Check, search and use load tests in your browser.

    Only this computer can reach it. It reads and writes only in the folder of PROJECT, or else the working one.
    """
    from designer.web.server import serve

    serve(project_file, port=port, open_browser=not no_browser)
