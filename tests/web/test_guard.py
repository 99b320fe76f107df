"""The server answers only its own page, and touches only its own folder."""

import os
import socket
from contextlib import closing

import pytest

from designer import InputError
from designer.tables.text import MAX_FILE_BYTES
from designer.web.server import bound_server
from designer.web.worker import Worker

OCTETS = "application/octet-stream"


def upload(client, name, data=b"a,b\n"):
    return client.post("/api/file", query_string={"name": name}, data=data, content_type=OCTETS)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "localhost.other.example"},
        {"Host": "localhost:1"},
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_stranger_is_refused(client, folder, draft, headers):
    own = {"SERVER_PORT": "80"}
    assert client.get("/api/projects", headers=headers, environ_overrides=own).status_code == 403
    assert client.post("/api/project", json=draft(), headers=headers, environ_overrides=own).status_code == 403
    assert list(folder.root.iterdir()) == []


def test_the_page_itself_is_answered_and_may_load_nothing_from_elsewhere(client):
    response = client.get("/api/projects", headers={"Origin": "http://localhost", "Sec-Fetch-Site": "same-origin"})
    policy = response.headers["Content-Security-Policy"]
    assert response.status_code == 200
    assert "default-src 'none'" in policy and "http" not in policy and "*" not in policy


def test_a_plain_form_cannot_post(client):
    assert client.post("/api/file?name=a.csv", data="a", content_type="text/plain").status_code == 415


def test_it_listens_on_loopback_and_says_when_its_port_is_taken(folder):
    with closing(Worker(folder)) as worker, bound_server(folder, worker, None, 0) as server:
        assert server.socket.getsockname()[0] == "127.0.0.1"
        with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="--port"):
            bound_server(folder, worker, None, taken.getsockname()[1])


@pytest.mark.parametrize(
    "name", ["../a.csv", "a/b.csv", "..\\a.csv", ".a.csv", "numpy.py", "a.html", "nul.csv", "a\0.csv"]
)
def test_an_upload_needs_the_plain_name_of_an_input(client, folder, name):
    assert upload(client, name).status_code == 400
    assert list(folder.root.parent.rglob("*")) == [folder.root]


def test_an_upload_has_the_limit_of_the_readers(client, folder):
    response = upload(client, "large.csv", bytes(MAX_FILE_BYTES + 1))
    assert (response.status_code, response.json["error"]) == (413, "larger than the limit of 50 MB")
    assert list(folder.root.iterdir()) == []


def test_an_upload_never_replaces_a_file(client, folder):
    names = [upload(client, "log.csv", data).json["name"] for data in (b"one", b"two", b"one", b"two")]
    assert names == ["log.csv", "log-2.csv", "log.csv", "log-2.csv"]
    assert {path.name: path.read_bytes() for path in folder.root.iterdir()} == {"log.csv": b"one", "log-2.csv": b"two"}


@pytest.fixture
def outside(folder):
    path = folder.root.parent / "outside.csv"
    path.write_text("depth_m,n,soil\n1,10,sand\n9,10,sand\n")
    (folder.root / "link.csv").symlink_to(path)
    (folder.root / "up").symlink_to(folder.root.parent)
    return path


@pytest.mark.parametrize("spelling", ["../outside.csv", "{absolute}", "link.csv", "up/outside.csv"])
@pytest.mark.parametrize(
    ("kind", "table", "key", "others"),
    [
        ("sign", "ground", "file", {"layers": None}),
        ("sign", "search", "catalogue", {}),
        ("sign", "method", "curves", {"lateral": "table"}),
        ("us-tracker", "structure", "table", {"cases": None}),
        ("solar", "wind", "station", {}),
    ],
)
def test_a_project_cannot_name_a_file_outside(client, draft, outside, spelling, kind, table, key, others):
    name = spelling.format(absolute=outside)
    answer = client.post("/api/live/check", json=draft(kind, **{table: {key: name, **others}})).json
    ((problem,), hashes) = answer["problems"], answer["files"]
    assert problem["keys"] == [f"{table}.{key}"] and "outside the folder" in problem["cause"]["en"]
    assert hashes[name] is None


def test_nor_can_the_choices_beside_it(client, draft, outside):
    asked = {
        "check": draft() | {"options": {"calibration": "link.csv"}},
        "curves": draft() | {"tests": {"file": "../outside.csv"}},
        "ground": draft(ground={"file": "link.csv"}),
    }
    for kind, body in asked.items():
        assert "outside the folder" in client.post(f"/api/live/{kind}", json=body).json["problems"][0]["cause"]["en"]


def test_a_link_that_leaves_the_folder_is_not_listed_read_or_written(client, folder, draft, outside):
    before = outside.read_bytes()
    for name in ("sign.toml", "fit.nc"):
        (folder.root / name).symlink_to(outside)
    (folder.root / "new.csv").symlink_to(folder.root.parent / "new.csv")

    assert client.get("/api/projects").json == []
    assert client.get("/api/project?name=sign.toml").status_code == 400
    assert client.get("/api/calibration?name=fit.nc").status_code == 400
    assert client.post("/api/project", json=draft()).status_code == 400
    assert upload(client, "new.csv").json == {"name": "new-2.csv"}
    assert outside.read_bytes() == before and not (folder.root.parent / "new.csv").exists()


def test_a_file_in_a_subfolder_is_read_but_a_pipe_is_not(client, folder, draft, outside):
    (folder.root / "logs").mkdir()
    (folder.root / "logs/b1.csv").write_bytes(outside.read_bytes())
    os.mkfifo(folder.root / "pipe.csv")

    def check(name):
        return client.post("/api/live/check", json=draft(ground={"file": name, "layers": None})).json

    assert check("logs/b1.csv")["view"]["passed"]
    assert "not an ordinary file" in check("pipe.csv")["problems"][0]["cause"]["en"]
