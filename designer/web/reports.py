"""The calculation report of a result on the page: the one that its command writes."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from designer.core.results import DEFAULT_SEED
from designer.report.html import render
from designer.report.provenance import file_hashes
from designer.web.computing import Progress, compute
from designer.web.document import written
from designer.web.draft import Draft
from designer.web.folder import WorkFolder, digest
from pile_models.messages import text

_BEFORE_AN_INPUT = ("calibrate", "curve", "--calibration", "--update")


def _project_hash(draft: Draft, folder: WorkFolder) -> str:
    """Never that of a file on disk which holds other values than the form."""
    content, on_disk = written(draft.source, draft.tables), folder.digest_of(draft.name)
    if on_disk and on_disk == draft.seen and content == draft.source:
        return f"SHA-256 {on_disk}"
    return text("Not saved when this report was made. Saved, it has SHA-256 {hash}", hash=digest(content.encode()))


def report(kind: str, draft: Draft, folder: WorkFolder, progress: Progress) -> dict[str, Any]:
    computed = compute(kind, draft, folder, progress)
    page, hashes = replace(computed.page, units=draft.units), dict[Path, str]()
    if kind != "curves":
        project = draft.project(folder)
        page = replace(page, heading=project.report)
        hashes = {folder / draft.name: _project_hash(draft, folder), **file_hashes(project.input_files)}
    hashes |= file_hashes(folder / name for flag, name in pairwise(computed.arguments) if flag in _BEFORE_AN_INPUT)
    html = render(
        page,
        lang=draft.lang,
        hashes=hashes,
        seed=None if kind in ("check", "curves") else DEFAULT_SEED,
        arguments=[*computed.arguments, "--lang", draft.lang],
    )
    return {"files": computed.files, "name": f"{draft.stem}-{kind}.html", "html": html}
