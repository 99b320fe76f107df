"""The fields of the form, made from the project's schema. A new key appears here by itself, folded away."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

import designer
from designer.report.translation import translator
from designer.web.essentials import ALIASES, FILES, SUGGESTIONS, choice_label, label, prominence, usual_units

Schema = dict[str, Any]
Field = dict[str, Any]
Key = tuple[str, ...]


@cache
def descriptions(lang: str) -> dict[str, str]:
    """Translations of the schema's descriptions, which are docstrings and so in no catalogue of messages."""
    file = files("designer.report") / "locales" / lang / "schema" / "descriptions.toml"
    return tomllib.loads(file.read_text(encoding="utf-8")) if file.is_file() else {}


class _Builder:
    def __init__(self, schema: Schema, lang: str) -> None:
        self.definitions, self.lang, self.say = schema["$defs"], lang, translator(lang)

    def _forms(self, node: Schema) -> list[Schema]:
        """Each way in which a key may be written."""
        if "$ref" in node:
            return [self.definitions[node["$ref"].rpartition("/")[2]]]
        options = [] if "properties" in node else node.get("anyOf") or node.get("oneOf")
        return [form for option in options for form in self._forms(option)] if options else [node]

    def members(self, key: Key, table: Schema) -> list[Field]:
        required = table.get("required", ())
        return [
            self.field((*key, name), node) | {"required": name in required}
            for name, node in table["properties"].items()
            if "const" not in node
        ]

    def _choices(self, key: Key, words: list[str]) -> list[tuple[str, str]]:
        return [(word, self.say(choice_label(key, word))) for word in words]

    def _value(self, key: Key, forms: list[Schema]) -> Field:
        """What is typed in one box."""
        first = forms[0]
        if first.get("type") == "array":
            item = self._value(key, self._forms(first["items"]))
            words = [word for word, _ in item.pop("choices", ())]
            return item | {"list": "always"} | ({"type": "text", "suggestions": words} if words else {})
        field: Field
        if words := [first["const"]] if "const" in first else first.get("enum", []):
            field = {"type": "choice", "choices": self._choices(key, words)}
        elif "examples" in first:
            field = {"type": "quantity", "units": usual_units(key, first["examples"][0])}
        else:
            kinds = {"number": "number", "integer": "number", "boolean": "flag", "object": "mapping"}
            field = {"type": kinds.get(first.get("type", ""), "text")}
        for other in forms[1:]:
            if "prefixItems" in other:
                field["pair"] = True
            elif other.get("type") == "array":
                field["list"] = "several"
            elif "const" in other:
                field["suggestions"] = [other["const"]]
        return field

    def _shape(self, key: Key, forms: list[Schema]) -> Field:
        tables, others = [form for form in forms if "properties" in form], [f for f in forms if "properties" not in f]
        if len(tables) > 1:
            kinds = {table["properties"]["kind"]["const"]: table for table in tables}
            variants = {kind: self.members(key, table) for kind, table in kinds.items()}
            return {"type": "kinds", "choices": self._choices(key, list(kinds)), "variants": variants}
        if tables:
            instead = {"instead": self._value(key, others)} if others else {}
            return {"type": "table", "fields": self.members(key, tables[0]), **instead}
        if "items" in forms[0] and "properties" in (row := self._forms(forms[0]["items"])[0]):
            return {"type": "rows", "fields": self.members(key, row)}
        return self._value(key, forms)

    def field(self, key: Key, node: Schema) -> Field:
        dotted, described = ".".join(key), node.get("description", "")
        extras = {"file": dotted in FILES, "suggestions": SUGGESTIONS.get(dotted)}
        return {
            "key": key[-1],
            "label": self.say(label(key)),
            "help": (descriptions(self.lang).get(described) or described).replace("`", ""),
            "headers": [key[-1], label(key), translator("ja")(label(key)), *ALIASES.get(key[-1], ())],
            **prominence(key),
            **{name: value for name, value in extras.items() if value},
            **self._shape(key, self._forms(node)),
        }


def project_form(lang: str) -> list[Field]:
    schema = designer.project_schema()
    return _Builder(schema, lang).members((), schema)
