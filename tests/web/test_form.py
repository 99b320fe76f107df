"""The form follows the schema, and the page has its words in each language."""

import re
from pathlib import Path

import pytest

import designer
from designer.core.units import Dimension, unit_factor
from designer.web import essentials
from designer.web.form import descriptions, project_form
from designer.web.templates import template_cards, template_source
from designer.web.words import WORDS

SCRIPTS = "\n".join(path.read_text(encoding="utf-8") for path in Path(essentials.__file__).parent.glob("static/*.js"))


def every_field(fields, above=""):
    for field in fields:
        yield above + field["key"], field
        for inner in (field.get("fields", []), *field.get("variants", {}).values()):
            yield from every_field(inner, f"{above}{field['key']}.")


def properties():
    schema = designer.project_schema()
    return [pair for table in (schema, *schema["$defs"].values()) for pair in table["properties"].items()]


def test_every_key_of_the_schema_has_a_field():
    keys = {field["key"] for _, field in every_field(project_form("en"))}
    assert keys == {key for key, _ in properties()} - {"format", "kind"}


def test_a_new_key_needs_no_second_definition(monkeypatch):
    schema = designer.project_schema()
    schema["$defs"]["Pile"]["properties"]["grout"] = {"examples": ["20 kPa"], "type": "string", "description": "New."}
    monkeypatch.setattr(designer, "project_schema", lambda: schema)
    field = dict(every_field(project_form("ja")))["pile.grout"]
    assert (field["type"], field["units"], field["help"]) == ("quantity", {"si": "kPa", "us": "psf"}, "New.")
    assert not field["shown"]


def test_each_unit_that_a_bare_number_is_given_is_of_the_right_kind(monkeypatch):
    offered = {key: field["units"] for key, field in every_field(project_form("en")) if "units" in field}
    monkeypatch.setattr("designer.web.form.usual_units", lambda key, example: example)
    examples = {key: field.get("units") for key, field in every_field(project_form("en"))}
    dimensions = {dimension.example: dimension for dimension in Dimension}
    assert len(offered) > 100
    for key, units in offered.items():
        assert all(unit_factor(unit, dimensions[examples[key]]) > 0 for unit in units.values())


def test_the_keys_that_are_singled_out_exist():
    keys = [key for key, _ in every_field(project_form("en"))]
    named = {*essentials._SHOWN, *essentials.FILES, *essentials._LABELS, *essentials.SUGGESTIONS}
    assert [name for name in named if not any(f".{key}".endswith(f".{name}") for key in keys)] == []


def test_no_translated_description_is_stale():
    assert descriptions("ja")
    assert descriptions("ja").keys() - {node.get("description") for _, node in properties()} == set()


def test_the_scripts_and_the_words_agree():
    calls = " ".join(re.findall(r"say\(([^{\n]*?)[,)]", SCRIPTS))
    assert set(re.findall(r'(?<!== )"(\w+)"', calls)) - {"check", "reliability"} - WORDS.keys() == set()
    assert [key for key in WORDS if f'"{key}"' not in SCRIPTS] == []


@pytest.mark.parametrize("card", template_cards(str), ids=lambda card: card["kind"])
def test_each_template_is_that_of_init(card, tmp_path):
    path = designer.init_project(card["kind"], tmp_path / "a.toml")
    assert path.read_text(encoding="utf-8") == template_source(card["kind"])
    assert card["about"] and card["code"] == designer.load_project(path).code.name
