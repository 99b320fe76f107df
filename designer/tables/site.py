"""What ground an investigation file describes."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from designer.core.errors import InputError
from designer.core.files import write_text
from designer.core.results import Result
from designer.tables.formats import is_binary
from designer.tables.ground.ags import read_ags
from designer.tables.ground.block import block_text
from designer.tables.ground.borehole import N_CAP, Borehole, FieldTest, Layer
from designer.tables.ground.boring_xml import read_boring_xml
from designer.tables.ground.cone_table import CONE_COLUMNS, RESISTANCES, cone_logs
from designer.tables.ground.cone_trace import Cone, ConeSetting
from designer.tables.ground.log import MAX_DEPTH, Log
from designer.tables.ground.profile import design_profile
from designer.tables.ground.table import LOG_COLUMNS, table_logs
from designer.tables.headers import Matcher, key
from designer.tables.reading import read_headers, read_table
from designer.tables.sources import Source
from designer.tables.text import decode, read_bytes, read_text

MAX_BOREHOLES = 5_000
MAX_LAYERS = 1_000  # in one borehole


def _layer_json(layer: Layer) -> dict[str, Any]:
    return {
        "top_m": layer.top,
        "bottom_m": layer.bottom,
        "name": layer.name,
        "soil": layer.soil,
        "guessed": layer.guessed,
        "caution": layer.caution,
        "test_count": len(layer.tests),
        "n": layer.n,
        "n_cov": layer.n_cov,
        "su_kPa": layer.su,
        "unit_weight_kN_m3": layer.unit_weight,
    }


def _test_json(test: FieldTest) -> dict[str, Any]:
    reading = test.reading
    screw = {"wsw_kN": reading.load, "nsw_per_m": reading.half_turns, "su_kPa": test.su}
    return {
        "depth_m": reading.depth,
        "method": reading.method,
        "blows": reading.blows,
        "penetration_mm": None if reading.penetration is None else 1000 * reading.penetration,
        **(screw if reading.method == "screw weight" else {}),
        "n": test.n,
        "n_used": test.n_used,
        "outcome": test.outcome,
    }


def _cone_json(cone: Cone) -> dict[str, Any]:
    trace = cone.trace
    return {
        "readings": cone.readings,
        "largest_qc_MPa": trace.qc.max() / 1000,
        "depth_m": trace.depth,
        "qc_MPa": trace.qc / 1000,
        "qt_MPa": trace.qt / 1000,
        "fs_kPa": trace.fs,
        "ic": trace.ic,
        "filled": trace.filled,
        "friction_filled": trace.friction_filled,
    }


def _names(holes: tuple[Borehole, ...] | list[Log]) -> str:
    return ", ".join(hole.name for hole in holes[:30]) + (", ..." if len(holes) > 30 else "")


@dataclass(frozen=True, kw_only=True)
class Site(Result):
    path: Source
    boreholes: tuple[Borehole, ...]

    @property
    def block(self) -> str | None:
        """The [ground] block as TOML, where there is one borehole and it has layers."""
        single = len(self.boreholes) == 1 and self.boreholes[0].layers
        return block_text(self.boreholes[0], self.path.name) if single else None

    def only_borehole(self) -> Borehole:
        if len(self.boreholes) > 1:
            raise InputError(f"{self.path}: has several boreholes; name the one to use: {_names(self.boreholes)}")
        if not self.boreholes[0].layers:
            raise InputError(f"{self.path}: borehole {self.boreholes[0].name} has no layers and no tests")
        return self.boreholes[0]

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"borehole": hole.name, **_layer_json(layer), "water_m": hole.water}
            for hole in self.boreholes
            for layer in hole.layers
        ]

    def contents(self) -> dict[str, Any]:
        boreholes = [
            {
                "name": hole.name,
                "water_m": hole.water,
                "water_readings_m": hole.water_readings,
                "layers": [_layer_json(layer) for layer in hole.layers],
                "tests": [_test_json(test) for test in hole.tests],
                "cone": hole.cone and _cone_json(hole.cone),
            }
            for hole in self.boreholes
        ]
        return {"boreholes": boreholes, "n_cap": N_CAP, "ground_toml": self.block}


def _read_logs(path: Source, encoding: str | None, sheet: str | None) -> tuple[list[Log], tuple[str, ...]]:
    """The content tells the format, whatever the file is called."""
    data = read_bytes(path)
    content = "" if is_binary(data) else decode(data, path, encoding)
    start = content.lstrip()[:5000]
    if re.match(r"<(?:[?!]|ボーリング情報)", start) or (start.startswith("<") and path.suffix.lower() == ".xml"):
        return read_boring_xml(content, path), ()
    if re.search(r'(?m)^"?\*\*\??[A-Z]{4}"?,*\s*$', start):
        raise InputError(f"{path}: is an AGS3 file, which cannot be read; ask for it as AGS4, or convert it")
    if re.search(r'(?mi)^"?GROUP"?, ?"?\w{4}"?[, ]*\s+"?HEADING', start):
        return read_ags(content, path), ()
    headers, cones = (
        read_headers(path, (*LOG_COLUMNS, *CONE_COLUMNS), encoding=encoding, sheet=sheet),
        Matcher(RESISTANCES),
    )
    columns, logs = (
        (CONE_COLUMNS, cone_logs) if any(cones.match(h.written) for h in headers) else (LOG_COLUMNS, table_logs)
    )
    table = read_table(path, columns, encoding=encoding, sheet=sheet)
    return logs(table), table.warnings


def _require_limits(path: Source, logs: list[Log]) -> None:
    if not any(log.layers or log.readings or log.cone.rows for log in logs):
        raise InputError(f"{path}: holds no layers and no tests")
    if len(logs) > MAX_BOREHOLES:
        raise InputError(f"{path}: has {len(logs):,} boreholes; the limit is {MAX_BOREHOLES:,}")
    for log in logs:
        if len(log.layers) > MAX_LAYERS:
            raise InputError(f"{path}: borehole {log.name} has {len(log.layers):,} layers; the limit is {MAX_LAYERS:,}")
        depths = [*(layer.bottom for layer in log.layers), *(reading.depth for reading in log.readings)]
        deepest = max([0, *depths, *(row[0] for row in log.cone.rows)])
        if deepest > MAX_DEPTH:
            raise InputError(f"{path}: borehole {log.name} is {deepest:g} m deep; the limit is {MAX_DEPTH:g} m")


def read_investigation(
    path: Source,
    borehole: str | None = None,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    setting: ConeSetting | None = None,
) -> Site:
    """Every borehole of a boring exchange XML file, an AGS4 file or a table, or only the one named."""
    logs, warnings = _read_logs(path, encoding, sheet)
    _require_limits(path, logs)
    if borehole is not None:
        named = [log for log in logs if log.name == borehole] or [log for log in logs if key(log.name) == key(borehole)]
        if len(named) != 1:
            raise InputError(f'{path}: has no borehole "{borehole}"; it has {_names(logs)}')
        logs = named
    holes = tuple(design_profile(log, setting or ConeSetting()) for log in logs)
    return Site(path=path, boreholes=holes, warnings=(*warnings, *(line for hole in holes for line in hole.warnings)))


def write_block(site: Site, path: Path) -> None:
    """Write the [ground] block, but never over a file that holds anything else."""
    content = block_text(site.only_borehole(), site.path.name)
    try:
        other = path.exists() and not set(tomllib.loads(read_text(path))) <= {"ground"}
    except tomllib.TOMLDecodeError:
        other = True
    if other:
        raise InputError(f"{path}: holds more than a [ground] block, which would be lost; choose another name")
    write_text(path, content)
