"""A borehole as the [ground] block of a project file."""

import json
import re
from typing import Any

from designer.tables.ground.borehole import Borehole, Layer, short_name

_NAME_WIDTH = 80
_CAUTIONS = {
    "fill": "FILL: do not rely on it without checking",
    "organic": "PEAT OR ORGANIC SOIL: set n = 0 unless it is shown to carry load",
}


def _one_line(name: str) -> str:
    return short_name(re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", name), _NAME_WIDTH)


def _metres(depth: float) -> str:
    return f"{round(depth, 3):.10g} m"


def _keys(layer: Layer) -> dict[str, Any]:
    keys = {
        "name": _one_line(layer.name) or None,
        "bottom": _metres(layer.bottom),
        "soil": layer.soil,
        "n": None if layer.n is None else round(layer.n, 1),
        "n_cov": round(layer.n_cov or 0, 2) or None,
        "su": f"{layer.su:.1f} kPa" if layer.su else None,
        "unit_weight": f"{layer.unit_weight:.1f} kN/m3" if layer.unit_weight else None,
    }
    return {key: value for key, value in keys.items() if value is not None}


def block_values(hole: Borehole) -> dict[str, Any]:
    """The contents of [ground]."""
    water = {} if hole.water is None else {"water": _metres(max(0.0, hole.water))}
    return {**water, "layers": [_keys(layer) for layer in hole.layers]}


def block_text(hole: Borehole, source: str) -> str:
    """The same as TOML, with comments on whatever needs the engineer's eye."""
    values = block_values(hole)
    lines = [f"# From {_one_line(source)}, borehole {_one_line(hole.name)}", "[ground]"]
    lines.append(
        f'water = "{values["water"]}"  # the shallowest reading' if "water" in values else "# no water recorded"
    )
    for layer, keys in zip(hole.layers, values["layers"], strict=True):
        lines += ["", "[[ground.layers]]" + (f"  # {_CAUTIONS[layer.caution]}" if layer.caution else "")]
        comments = {
            "soil": "guessed" if layer.guessed else "",
            "n": f"mean of {len(layer.tests)} tests" if len(layer.tests) > 1 else "one test",
        }
        for key, value in keys.items():
            comment = f"  # {comments[key]}" if comments.get(key) else ""
            lines.append(f"{key} = {json.dumps(value, ensure_ascii=False)}{comment}")
        if layer.n is None:
            lines.append("# No test lies in this layer: give n, or its strength.")
    return "\n".join(lines) + "\n"
