"""Programs written against any release keep working."""

import json
from pathlib import Path

import pytest

from released_interface import flags, json_keys, parameters, project_keys

RECORDS = [json.loads(path.read_text()) for path in sorted((Path(__file__).parent / "released").glob("*.json"))]
pytestmark = pytest.mark.parametrize("record", RECORDS)


def test_commands_and_flags(record):
    assert "optimize --study" in record["flags"]
    assert set(record["flags"]) - flags() == set()


def test_keys_of_the_project_file(record):
    assert ".ground.layers.n" in record["project"]
    assert set(record["project"]) - project_keys() == set()


def test_python_names_take_the_same_arguments(record):
    for path, then in record["python"].items():
        now = parameters(path)
        in_order = [name for name in then if not name.startswith("*")]
        assert [name.strip("=") for name in now[: len(in_order)]] == [name.strip("=") for name in in_order], path
        assert {name.strip("*=") for name in then} <= {name.strip("*=") for name in now}, path
        required = [{name.strip("*") for name in names if not name.endswith("=")} for names in (now, then)]
        assert required[0] <= required[1], path


def test_json_keys(record):
    now = json_keys()
    assert {line: lost for line, keys in record["json"].items() if (lost := set(keys) - now[line])} == {}
