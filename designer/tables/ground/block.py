"""A borehole as the [ground] block of a project file."""

import json
import re
from typing import Any

from designer.tables.ground.borehole import Borehole, DesignLayer, Pair, short_name

_NAME_WIDTH = 80
_CAUTIONS = {
    "fill": "FILL: do not rely on it without checking",
    "organic": "PEAT OR ORGANIC SOIL: set n = 0 unless it is shown to carry load",
}


def _one_line(name: str) -> str:
    return short_name(re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", name), _NAME_WIDTH)


def _metres(depth: float) -> str:
    return f"{round(depth, 3):.10g} m"


def _varying(pair: Pair | None, unit: str = "", size: float = 1.0) -> Any:
    if pair is None:
        return None
    upper, lower = (f"{round(end, 1) / size:.4g} {unit}" if unit else round(end, 1) for end in pair)
    return upper if upper == lower else [upper, lower]


def _keys(layer: DesignLayer) -> dict[str, Any]:
    qc, qt = _varying(layer.qc, "MPa", 1e3), _varying(layer.qt, "MPa", 1e3)
    keys = {
        "name": _one_line(layer.name) or None,
        "bottom": _metres(layer.bottom),
        "soil": layer.soil,
        "n": None if qc else _varying(layer.n),
        "qc": qc,
        "qt": None if qt == qc else qt,
        "fs": _varying(layer.fs, "kPa"),
        "n_cov": round(layer.n_cov or 0, 2) or None,
        "su": f"{layer.su:.1f} kPa" if layer.su else None,
        "unit_weight": f"{layer.unit_weight:.1f} kN/m3" if layer.unit_weight else None,
        "assumed": layer.assumed or None,
    }
    return {key: value for key, value in keys.items() if value is not None}


def block_values(hole: Borehole) -> dict[str, Any]:
    """The contents of [ground]."""
    water = {} if hole.water is None else {"water": _metres(max(0.0, hole.water))}
    recorded = min(hole.water_readings, default=0.0)
    if hole.water is not None and recorded > max(0.0, hole.water):
        water["tested_water"] = _metres(recorded)
    return {**water, "layers": [_keys(layer) for layer in hole.design]}


def block_text(hole: Borehole, source: str) -> str:
    """The same as TOML, with comments on whatever needs the engineer's eye."""
    values = block_values(hole)
    lines = [f"# From {_one_line(source)}, borehole {_one_line(hole.name)}"]
    if hole.cone:
        lines.append("# These lines are fitted to the cone's trace. To use the trace itself, give ground.file instead.")
    remark = "  # the shallowest reading" if hole.water == min(hole.water_readings, default=None) else ""
    lines += ["[ground]", f'water = "{values["water"]}"{remark}' if "water" in values else "# no water recorded"]
    if "tested_water" in values:
        lines.append(f'tested_water = "{values["tested_water"]}"  # as the investigation found it')
    for layer, keys in zip(hole.design, values["layers"], strict=True):
        lines += ["", "[[ground.layers]]" + (f"  # {_CAUTIONS[layer.caution]}" if layer.caution else "")]
        comments = {
            "soil": "guessed" if layer.guessed else "",
            "n": {0: "", 1: "one test"}.get(layer.test_count, f"mean of {layer.test_count} tests"),
            "assumed": "NOT TESTED: a cautious value",
        }
        for key, value in keys.items():
            comment = f"  # {comments[key]}" if comments.get(key) else ""
            lines.append(f"{key} = {json.dumps(value, ensure_ascii=False)}{comment}")
        if layer.n is None:
            lines.append("# No test lies in this layer: give n, or its strength.")
    return "\n".join(lines) + "\n"
