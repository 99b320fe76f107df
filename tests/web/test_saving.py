"""What is saved has the form's values and the user's comments, and replaces nothing unasked."""

import copy
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import designer
from designer.web.document import tables_of, written
from designer.web.templates import template_cards, template_source

KINDS = [card["kind"] for card in template_cards(str)]
LAYERS = """format = 1  # mine
[[ground.layers]]  # the fill
bottom = "1 m"
soil = "sand"

[[ground.layers]]  # the clay
bottom = "4 m"
soil = "clay"  # from the log

[[ground.layers]]  # the gravel
bottom = "9 m"
soil = "gravel"
"""


def comments(content):
    return [line[line.index("#") :] for line in content.splitlines() if "#" in line]


@pytest.mark.parametrize("kind", KINDS)
def test_an_edit_changes_only_its_own_line(kind):
    source = template_source(kind)
    tables = tables_of(source, kind)
    assert written(source, tables) == source

    tables["pile"]["embedment"] = "7.25 m"
    pairs = zip(source.splitlines(), written(source, tables).splitlines(), strict=True)
    assert [new for old, new in pairs if old != new] == ['embedment = "7.25 m"']


@pytest.mark.parametrize("kind", KINDS)
def test_new_keys_tables_and_rows_leave_every_comment_where_it_was(kind):
    source = template_source(kind)
    tables = tables_of(source, kind) | {"name": "杭 A", "units": "us", "improvement": {"depth": "2 m"}}
    tables["ground"] |= {"water": "1 m", "frost": {"depth": "1 m"}}
    tables["ground"]["layers"].append({"bottom": "99 m", "soil": "rock", "n": [50, 60]})
    content = written(source, tables)
    assert tomllib.loads(content) == tables
    assert comments(content) == comments(source)
    assert content.count("[pile]  ") == 1


def test_a_comment_stays_with_its_layer():
    tables = tables_of(LAYERS, "a.toml")
    _, clay, gravel = tables["ground"]["layers"]
    tables["ground"]["layers"] = [clay | {"bottom": "5 m"}, {"bottom": "6 m", "soil": "rock"}, gravel]
    content = written(LAYERS, tables)
    assert tomllib.loads(content) == tables
    assert '# the clay\nbottom = "5 m"\nsoil = "clay"  # from the log' in content
    assert '# the gravel\nbottom = "9 m"' in content and "the fill" not in content


@pytest.mark.parametrize("kind", KINDS)
def test_a_file_takes_the_place_of_the_layers(kind):
    source = template_source(kind)
    tables = tables_of(source, kind)
    tables["ground"] |= {"file": "b1.xml", "layers": {"2a": {"n": 5}}}
    content = written(source, tables)
    assert tomllib.loads(content) == tables
    assert content.count("[pile]  ") == 1


def test_a_comment_on_its_own_line_outlives_the_table_above_it():
    source = "[loads]\nuplift = '3 kN'\n\n# Agreed with the client\n[target]\nyears = 20\n"
    assert comments(written(source, {"target": {"years": 20}}))[-1] == "# Agreed with the client"


def test_what_a_japanese_keyboard_typed_is_saved_as_toml():
    source = "format ＝ 1  # 形式\nname = “A”\n"
    assert written(source, tables_of(source, "a.toml") | {"name": "B"}) == 'format = 1  # 形式\nname = "B"\n'


VALUES = st.recursive(
    st.text(max_size=8) | st.booleans() | st.integers(-9, 9) | st.floats(-9, 9),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["n", "soil", "a b"]), inner),
    max_leaves=6,
)


@settings(max_examples=20)
@given(st.sampled_from(KINDS), st.sampled_from(["pile", "ground", "search"]), st.data())
def test_whatever_is_typed_is_read_back(kind, table, data):
    source = template_source(kind)
    tables = copy.deepcopy(tables_of(source, kind))
    tables[table][data.draw(st.sampled_from([*tables[table], "other"]))] = data.draw(VALUES)
    assert tomllib.loads(written(source, tables)) == tables


def test_the_command_line_reads_what_was_saved(client, folder, draft):
    client.post("/api/project", json=draft(pile={"embedment": "2.4 m"}))
    assert designer.load_project(folder.root / "sign.toml").pile.embedment == 2.4
    assert [path.name for path in folder.root.iterdir()] == ["sign.toml"]


def test_a_file_is_replaced_only_if_it_is_the_one_that_was_opened(client, folder, draft):
    path = folder.root / "sign.toml"
    seen = client.post("/api/project", json=draft()).json["seen"]
    assert client.get("/api/project?name=sign.toml").json["seen"] == seen
    assert client.post("/api/project", json=draft()).status_code == 409

    path.write_text("format = 1  # edited elsewhere\n")
    path.chmod(0o640)
    refused = client.post("/api/project", json=draft() | {"seen": seen})
    assert (refused.status_code, path.read_text()) == (409, "format = 1  # edited elsewhere\n")

    assert client.post("/api/project", json=draft() | {"seen": refused.json["found"]}).status_code == 200
    assert (path.read_text(encoding="utf-8"), path.stat().st_mode & 0o777) == (template_source("sign"), 0o640)


def test_a_project_that_is_not_toml_is_refused_in_words(client, folder, cli):
    (folder.root / "bad.toml").write_text("embedment = 3 m\n")
    assert client.get("/api/project?name=bad.toml").json["error"].startswith("bad.toml: is not valid TOML")
    assert cli("serve", folder.root / "bad.toml", "--no-browser").status == 2
