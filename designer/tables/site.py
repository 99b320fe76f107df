"""What ground an investigation file describes."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean
from typing import Any

from designer.core.errors import InputError
from designer.core.files import write_text
from designer.core.results import Result
from designer.tables.ground.block import block_text
from designer.tables.ground.borehole import N_CAP, Borehole, DesignLayer, FieldTest, Layer, Pair, hole_names
from designer.tables.ground.combined import combine as combine_holes
from designer.tables.ground.cone_trace import Cone, ConeSetting
from designer.tables.ground.files import read_logs
from designer.tables.ground.log import Log
from designer.tables.ground.profile import design_profile
from designer.tables.headers import key
from designer.tables.reading import refusal
from designer.tables.sources import Source
from designer.tables.text import read_text


def _layer_json(layer: Layer | DesignLayer) -> dict[str, Any]:
    count, n = (
        (len(layer.tests), layer.n) if isinstance(layer, Layer) else (layer.test_count, layer.n and fmean(layer.n))
    )
    return {
        "top_m": layer.top,
        "bottom_m": layer.bottom,
        "name": layer.name,
        "soil": layer.soil,
        "guessed": layer.guessed,
        "caution": layer.caution,
        "test_count": count,
        "n": n,
        "n_cov": layer.n_cov,
        "su_kPa": layer.su,
        "unit_weight_kN_m3": layer.unit_weight,
    }


def _design_json(label: str, layer: DesignLayer) -> dict[str, Any]:
    def ends(name: str, pair: Pair | None, size: float = 1.0) -> dict[str, float | None]:
        return {name.format(end): pair and pair[place] / size for place, end in enumerate(("top", "bottom"))}

    varying = ends("n_{}", layer.n) | ends("qc_{}_MPa", layer.qc, 1000)
    return {"layer": label, **_layer_json(layer), **varying, "assumed": layer.assumed}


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
            raise InputError(
                f"{self.path}: has several boreholes; name the one to use: {hole_names(self.boreholes)}. "
                "Or give combine: weakest or lowest"
            )
        if self.boreholes[0].problems:
            raise refusal(self.boreholes[0].problems)
        if not self.boreholes[0].layers:
            raise InputError(f"{self.path}: borehole {self.boreholes[0].name} has no layers and no tests")
        return self.boreholes[0]

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"borehole": hole.name, **_design_json(label, layer), "water_m": hole.water}
            for hole in self.boreholes
            for label, layer in zip(hole.labels, hole.design, strict=True)
        ]

    def contents(self) -> dict[str, Any]:
        boreholes = [
            {
                "name": hole.name,
                "water_m": hole.water,
                "water_readings_m": hole.water_readings,
                "layers": [_layer_json(layer) for layer in hole.layers],
                "design_layers": [_design_json(*each) for each in zip(hole.labels, hole.design, strict=True)],
                "tests": [_test_json(test) for test in hole.tests],
                "cone": hole.cone and _cone_json(hole.cone),
            }
            for hole in self.boreholes
        ]
        return {"boreholes": boreholes, "n_cap": N_CAP, "ground_toml": self.block}


def _chosen(path: Source, logs: list[Log], name: str) -> Log:
    named = [log for log in logs if log.name == name] or [log for log in logs if key(log.name) == key(name)]
    if len(named) != 1:
        raise InputError(f'{path}: has no borehole "{name}"; it has {hole_names(logs)}')
    return named[0]


def read_investigation(
    path: Source,
    borehole: str | Sequence[str] | None = None,
    *,
    combine: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    setting: ConeSetting | None = None,
) -> Site:
    """Every borehole of an investigation file, or only those named. `combine` makes one cautious hole of them."""
    (logs, warnings), setting = read_logs(path, encoding, sheet), setting or ConeSetting()
    if names := [borehole] if isinstance(borehole, str) else borehole:
        logs = list({log.name: log for log in (_chosen(path, logs, name) for name in names)}.values())
    if (any if combine else all)(log.problems for log in logs):
        raise refusal([problem for log in logs for problem in log.problems])
    holes = tuple(design_profile(log, setting) for log in logs)
    if combine:
        levels = sorted({level for hole in holes for level in hole.water_readings or [hole.water] if level is not None})
        holes = (combine_holes([design_profile(replace(log, water=levels), setting) for log in logs], combine),)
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
