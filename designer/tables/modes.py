"""The words for the ways in which a pile is tested."""

import re

from designer.tables.headers import key

MODES = {
    "uplift": (
        "tension",
        "tensile",
        "pull out",
        "pull",
        "pull up",
        "引抜",
        "引抜き",
        "引き抜き",
        "引張",
        "引張り",
        "引っ張り",
    ),
    "compression": ("compressive", "push", "push down", "downward", "押込", "押込み", "押し込み", "圧縮"),
    "lateral": ("horizontal", "水平"),
    "overturning": ("転倒",),
}
_AROUND = re.compile(r"^(?:static|axial|静的|鉛直)+|(?:load(?:ing)?|test|試験|載荷|方向)+$")


def mode_named(written: str) -> str | None:
    """The mode in words such as "Pull-out test" or 引抜き試験."""
    word = _AROUND.sub("", key(written))
    return next((mode for mode, others in MODES.items() if word in map(key, (mode, *others))), None)


def mode_in_header(header: str) -> str | None:
    """The mode that a header such as "Uplift load" or 沈下量 shows."""
    if re.search("settlement|沈下", key(header)):
        return "compression"
    return next(
        (mode for mode, others in MODES.items() if key(header).startswith(tuple(map(key, (mode, *others))))), None
    )
