"""Serving the page on loopback until the user stops it."""

import os
import signal
import socket
import threading
import webbrowser
from contextlib import closing
from pathlib import Path

from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from designer import InputError
from designer.tables.text import read_text
from designer.web.app import answer_now, create_app
from designer.web.document import tables_of
from designer.web.draft import Draft
from designer.web.folder import WorkFolder, plain_name
from designer.web.templates import template_source
from designer.web.worker import Worker

LOOPBACK = "127.0.0.1"
# A browser keeps unsaved work by port, so the same ones are tried each time.
_USUAL_PORTS = range(8765, 8785)


class _Quiet(WSGIRequestHandler):
    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Every keystroke is a request."""


def _listen(port: int | None) -> socket.socket:
    for each in _USUAL_PORTS if port is None else [port]:
        try:
            return socket.create_server((LOOPBACK, each))
        except OSError as error:
            cause = os.strerror(error.errno or 0)
    raise InputError(f"--port: cannot listen on port {each}: {cause}; choose another")


def bound_server(folder: WorkFolder, worker: Worker, opened: str | None, port: int | None) -> BaseWSGIServer:
    # Given a socket, werkzeug neither looks up a host name nor ends the process over a port that is taken.
    with _listen(port) as listening:
        app, taken = create_app(folder, worker, opened), listening.getsockname()[1]
        return make_server(LOOPBACK, taken, app, threaded=True, request_handler=_Quiet, fd=listening.fileno())


def _place(project: Path | None) -> tuple[WorkFolder, str | None]:
    if project is None or project.is_dir():
        return WorkFolder((project or Path()).resolve()), None
    tables_of(read_text(project), str(project))  # what cannot be opened is said here, and not in an empty page
    path = project.resolve()
    return WorkFolder(path.parent), plain_name(path.name, (".toml",))


def _warm_up(folder: WorkFolder, worker: Worker) -> None:
    """Load the solver in both processes, and on the first run compile it, while the user is still choosing."""
    draft = Draft(name="sign.toml", tables=tables_of(template_source("sign"), "sign"))
    answer_now("check", draft, folder)
    worker.submit("reliability", draft)


def serve(project: Path | None, *, port: int | None, open_browser: bool) -> None:
    folder, opened = _place(project)
    with closing(Worker(folder)) as worker:
        server = bound_server(folder, worker, opened, port)
        address = f"http://{LOOPBACK}:{server.port}/"
        print(f"The page is at {address}\nIt works in {folder.root}. Press Ctrl+C to stop.", flush=True)
        threading.Thread(target=_warm_up, args=(folder, worker), daemon=True).start()
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the worker ends too
        server.serve_forever()
