"""JSON that keeps the templates of its messages, so that a later report can still translate them."""

import json
import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from designer.core.results import plain
from pile_models.messages import Message


def with_templates(value: Any) -> Any:
    """`value` in the types of JSON, without losing what a report needs to translate its messages."""
    if isinstance(value, Message):
        return {"message": json.dumps([str(value), value.template, with_templates(value.values)], default=str)}
    if isinstance(value, Mapping):
        return {name: with_templates(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [with_templates(item) for item in value]
    return value if isinstance(value, float) and not math.isfinite(value) else plain(value)


@lru_cache(maxsize=4096)
def _message(written: str) -> Message:
    """Many say the same thing, and share one copy."""
    words, template, values = read_json(written)
    message = Message(words)
    message.template, message.values = template, values
    return message


def read_json(written: str) -> Any:
    return json.loads(written, object_hook=lambda item: _message(item["message"]) if [*item] == ["message"] else item)
