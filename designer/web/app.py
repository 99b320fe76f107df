"""The routes of the page."""

import mimetypes
import threading
from typing import Any

from flask import Flask, Response, abort, request, send_file
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from designer import DesignerError, InputError
from designer.report.translation import translator
from designer.tables.text import MAX_FILE_BYTES, decode, read_bytes
from designer.web import live
from designer.web.document import tables_of, written
from designer.web.draft import LANGUAGES, Draft
from designer.web.folder import ConflictError, WorkFolder, digest, plain_name
from designer.web.form import project_form
from designer.web.guard import refuse_strangers, with_headers
from designer.web.jobs import JOBS
from designer.web.options import option_fields
from designer.web.problems import fault_in
from designer.web.templates import template_cards, template_source
from designer.web.words import WORDS
from designer.web.worker import Worker

_LIVE = {"check": live.check, "ground": live.ground, "curves": live.curves}
# matplotlib's styles are global, so answers are made one at a time.
_answering = threading.Lock()


def answer_now(kind: str, draft: Draft, folder: WorkFolder) -> dict[str, Any]:
    with _answering:
        try:
            return _LIVE[kind](draft, folder)
        except Exception as error:
            return {"problems": fault_in(error)}


def _draft() -> Draft:
    try:
        return Draft.model_validate_json(request.get_data())
    except ValidationError:
        abort(400)


def _in_language(lang: str) -> dict[str, Any]:
    say = translator(lang)
    words = {key: say(each) for key, each in WORDS.items()}
    return {"words": words, "form": project_form(lang), "options": option_fields(say), "templates": template_cards(say)}


def _add_files(app: Flask, folder: WorkFolder, opened: str | None) -> None:
    @app.get("/api/start")
    def start() -> dict[str, Any]:
        languages = {lang: _in_language(lang) for lang in LANGUAGES}
        return {"folder": str(folder.root), "opened": opened, "languages": languages, "mostBytes": MAX_FILE_BYTES}

    @app.get("/api/projects")
    def projects() -> list[str]:
        return folder.names(".toml")

    @app.get("/api/template")
    def template() -> dict[str, Any]:
        source = template_source(kind := request.args["kind"])
        return {"source": source, "tables": tables_of(source, kind)}

    @app.get("/api/project")
    def project() -> dict[str, Any]:
        data = read_bytes(folder / (name := plain_name(request.args["name"], (".toml",))))
        source = decode(data, folder / name)
        return {"source": source, "seen": digest(data), "tables": tables_of(source, name)}

    @app.post("/api/project")
    def save() -> dict[str, Any]:
        draft = _draft()
        source = written(draft.source, draft.tables)
        return {"source": source, "seen": folder.save(draft.name, source, draft.seen)}

    @app.post("/api/file")
    def upload() -> dict[str, Any]:
        data = request.get_data()
        return {"name": folder.keep(request.args["name"], lambda path: path.write_bytes(data))}

    @app.get("/api/calibration")
    def calibration() -> Response:
        path = folder / plain_name(request.args["name"], (".nc",))
        return send_file(path, "application/octet-stream", as_attachment=True) if path.is_file() else abort(404)


def _add_jobs(app: Flask, folder: WorkFolder, worker: Worker) -> None:
    @app.post("/api/live/disk")
    def disk() -> dict[str, Any]:
        return live.on_disk(_draft(), folder)

    @app.post("/api/live/<kind>")
    def follow(kind: str) -> dict[str, Any]:
        return answer_now(kind, _draft(), folder) if kind in _LIVE else abort(404)

    @app.post("/api/start/<kind>")
    def submit(kind: str) -> dict[str, Any]:
        return {"id": worker.submit(kind, _draft())} if kind in JOBS else abort(404)

    @app.get("/api/job/<name>")
    def status(name: str) -> dict[str, Any]:
        return worker.status(name)

    @app.post("/api/cancel/<name>")
    def cancel(name: str) -> dict[str, Any]:
        worker.cancel(name)
        return worker.status(name)


def create_app(folder: WorkFolder, worker: Worker, opened: str | None = None) -> Flask:
    """`opened` names the project that the page starts with."""
    # Some Windows registries call a script plain text, which a browser then refuses to run.
    mimetypes.add_type("text/javascript", ".js")
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_FILE_BYTES
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.before_request(refuse_strangers)
    app.after_request(with_headers)
    app.add_url_rule("/", "page", lambda: app.send_static_file("index.html"))
    _add_files(app, folder, opened)
    _add_jobs(app, folder, worker)

    @app.errorhandler(DesignerError)
    def refused(error: InputError) -> tuple[dict[str, Any], int]:
        if isinstance(error, ConflictError):
            return {"error": str(error), "found": error.found}, 409
        return {"error": folder.shorten(str(error))}, 400

    @app.errorhandler(HTTPException)
    def failed(error: HTTPException) -> tuple[dict[str, Any], int]:
        large = isinstance(error, RequestEntityTooLarge)
        cause = f"larger than the limit of {MAX_FILE_BYTES // 1_000_000} MB" if large else error.name
        return {"error": cause}, error.code or 500

    return app
