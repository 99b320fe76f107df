"""The JSON Schema of the project file, as it is written."""

import ast
import inspect
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any

from designer.project.fields import Block
from designer.project.project import PROJECT_FORMAT, Project


def project_schema() -> dict[str, Any]:
    """The JSON Schema of the project file, for editors and forms."""
    schema = Project.model_json_schema()
    tables = {table["title"]: table for table in (schema, *schema["$defs"].values())}
    for block in _kinds_of(Block):
        keys = tables.get(block.__name__, {}).get("properties", {})
        for key in keys.keys() & _descriptions(block).keys():
            keys[key] = dict(sorted((keys[key] | {"description": _descriptions(block)[key]}).items()))
    schema = _as_written(schema)
    schema["properties"]["format"] = {"const": PROJECT_FORMAT}
    ground = schema["$defs"]["Ground"]
    del ground["required"]
    # Beside a file, the layers are changes to its own, by their numbers.
    changes = {key: value for key, value in schema["$defs"]["Layer"].items() if key != "required"}
    numbered = {"type": "object", "propertyNames": {"pattern": "^[1-9][0-9]*[a-z]*$"}, "additionalProperties": changes}
    ground["properties"]["layers"] = {"anyOf": [ground["properties"]["layers"], numbered]}
    ground["oneOf"] = [
        {"required": ["layers"], "properties": {"layers": {"type": "array"}}, "not": {"required": ["file"]}},
        {"required": ["file"], "properties": {"layers": {"type": "object"}}},
    ]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **schema,
        "description": "A pile-designer project",
    }


def _kinds_of(block: type[Block]) -> Iterator[type[Block]]:
    for kind in block.__subclasses__():
        yield from (kind, *_kinds_of(kind))


@cache
def _descriptions(block: type) -> dict[str, str]:
    """The docstring under each key. Pydantic can read these itself, but would do so whenever the program starts."""
    if block is Block or not issubclass(block, Block):
        return {}
    inherited = {key: words for base in block.__bases__ for key, words in _descriptions(base).items()}
    if "[" in block.__name__:  # a generic one, given its type
        return inherited
    match ast.parse(inspect.getsource(block)).body:
        case [ast.ClassDef(body=body)]:
            for pair in pairwise(body):
                match pair:
                    case ast.AnnAssign(target=ast.Name(id=key)), ast.Expr(value=ast.Constant(value=str(words))):
                        inherited[key] = inspect.cleandoc(words)
    return inherited


def _as_written(node: Any) -> Any:
    """Without defaults, which are in internal units, or nulls, which TOML lacks; and with one value for any pair."""
    if isinstance(node, list):
        return [_as_written(item) for item in node if item != {"type": "null"}]
    if not isinstance(node, dict):
        return node
    node = {key: _as_written(value) for key, value in node.items() if key not in ("default", "title", "discriminator")}
    return {"anyOf": [node["prefixItems"][0], node]} if "prefixItems" in node else node
