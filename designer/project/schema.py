"""The JSON Schema of the project file, as it is written."""

from typing import Any

from designer.project.project import PROJECT_FORMAT, Project


def project_schema() -> dict[str, Any]:
    """The JSON Schema of the project file, for editors and forms."""
    schema = _as_written(Project.model_json_schema())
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


def _as_written(node: Any) -> Any:
    """Without defaults, which are in internal units, or nulls, which TOML lacks; and with one value for any pair."""
    if isinstance(node, list):
        return [_as_written(item) for item in node if item != {"type": "null"}]
    if not isinstance(node, dict):
        return node
    node = {key: _as_written(value) for key, value in node.items() if key not in ("default", "title", "discriminator")}
    return {"anyOf": [node["prefixItems"][0], node]} if "prefixItems" in node else node
