from contextlib import closing

import pytest

from designer.web.app import create_app
from designer.web.document import tables_of
from designer.web.folder import WorkFolder
from designer.web.templates import template_source
from designer.web.worker import Worker


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "work").mkdir()
    return WorkFolder((tmp_path / "work").resolve())


@pytest.fixture
def client(folder):
    with closing(Worker(folder)) as worker:
        yield create_app(folder, worker).test_client()


@pytest.fixture
def draft():
    """What the page sends for a template: draft("sign", pile={"embedment": "2 m"}). None removes a key."""

    def make(kind="sign", **changes):
        source = template_source(kind)
        tables = tables_of(source, kind)
        for name, keys in changes.items():
            merged = tables.get(name, {}) | keys
            tables[name] = {key: value for key, value in merged.items() if value is not None}
        return {"name": f"{kind}.toml", "source": source, "tables": tables}

    return make
