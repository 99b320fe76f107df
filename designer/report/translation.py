"""The program's own words in the language of the report.

A catalogue is the folder `locales/LANG`. Each TOML file in it maps English templates to their translations.
"""

import re
import tomllib
from functools import cache
from importlib.resources import files

from designer.report.page import Translate
from pile_models.messages import Message

_NAME = re.compile(r"[a-z]{2,}(?:_[a-z]{2,})+")
# Keys that sentences mention as things, and never as something to edit.
_AS_A_THING = re.compile(r"(?<![\w.{])(?:skin_friction|end_bearing)(?!\w)", re.ASCII)


@cache
def catalogue(lang: str) -> dict[str, str]:
    """Empty for English, in which the templates are written."""
    if lang == "en":
        return {}
    entries: dict[str, str] = {}
    for file in (files("designer.report") / "locales" / lang).iterdir():
        if file.name.endswith(".toml"):
            entries |= tomllib.loads(file.read_text(encoding="utf-8"))
    return entries


def _for_print(template: str) -> str:
    """Without the marks of a terminal: a name that stands alone loses its underscores, and a command its backticks."""
    return template.replace("_", " ") if _NAME.fullmatch(template) else re.sub("`([^`]*)`", r"“\1”", template)


def translator(lang: str) -> Translate:
    """Translates a Message and the Messages among its values. Plain strings and unknown templates stay as they are."""
    entries = catalogue(lang)

    def translate(words: str) -> str:
        if not isinstance(words, Message):
            return words
        values = {name: translate(value) for name, value in words.values.items()}
        template = _AS_A_THING.sub(
            lambda key: _for_print(entries.get(key[0], key[0])), entries.get(words.template, words.template)
        )
        return _for_print(template).format(**values)

    return translate
