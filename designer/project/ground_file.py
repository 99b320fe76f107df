"""The layers that `ground.file` stands for, with the project's own changes to them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from designer.core.errors import InputError
from designer.project.ground import Investigation
from designer.tables.ground.block import block_values
from designer.tables.ground.borehole import Borehole
from designer.tables.ground.cone_trace import ConeSetting
from designer.tables.site import Site, read_investigation
from designer.tables.sources import Folder
from pile_models.ground.cone import Trace
from pile_models.messages import text

# Whoever gives a layer its own n or qc does not want it to go on resisting through another of these.
_FROM_TESTS = ("n", "n_cov", "su", "qc", "qt", "fs", "assumed")


@dataclass(frozen=True, kw_only=True)
class FileGround:
    tables: Mapping[str, Any]  # of the project, with the layers written out
    traces: Mapping[int, Trace] = field(default_factory=dict)  # by the number of each layer made from a cone test
    warnings: tuple[str, ...] = ()


def read_site_of(ground: Investigation, folder: Folder, borehole: str | None) -> Site:
    assert ground.file is not None
    setting = ConeSetting(
        water=ground.water,
        unit_weight=ground.unit_weight,
        area_ratio=ground.cone_area_ratio,
        water_unit_weight=ground.water_unit_weight,
    )
    return read_investigation(
        folder / ground.file, borehole, sheet=ground.sheet, encoding=ground.encoding, setting=setting
    )


def _numbered(own: object, hole: Borehole, name: str) -> dict[int, Mapping[str, Any]]:
    if not isinstance(own, Mapping):
        raise InputError(
            f"{name}: ground: give a file or layers, not both. To change layer 2 of the file, write [ground.layers.2]"
        )
    numbered, count = {}, len(hole.design)
    for key, values in sorted(own.items(), key=lambda item: (len(str(item[0])), str(item[0]))):
        if str(key) not in map(str, range(1, count + 2)):
            raise InputError(
                f"{name}: ground.layers.{key}: is not a layer of {hole.name}, which has 1 to {count}; "
                f"{count + 1} adds one below them"
            )
        if not isinstance(values, Mapping):
            raise InputError(f"{name}: ground.layers.{key}: must be a table of keys")
        numbered[int(key)], count = values, max(count, int(key))
    return numbered


def ground_of(hole: Borehole, written: Mapping[str, Any], name: str) -> FileGround:
    """The project's tables on this borehole. `[ground.layers.2]` changes its second layer."""
    ground, block, warnings = written["ground"], block_values(hole), []
    layers = block["layers"]
    traces = dict.fromkeys(range(1, len(layers) + 1), hole.cone.trace) if hole.cone else {}
    if hole.cone and "unit_weight" in ground:
        layers = [{key: value for key, value in layer.items() if key != "unit_weight"} for layer in layers]
    for number, values in _numbered(ground.get("layers", {}), hole, name).items():
        if number > len(hole.design):
            layers.append(dict(values))
            continue
        kept, logged = layers[number - 1], hole.design[number - 1]
        if values.keys() & {"n", "qc", "qt"}:
            kept = {key: value for key, value in kept.items() if key not in _FROM_TESTS}
        # A last layer with a bottom of its own may go on below the trace.
        if values.keys() & {"n", "qc", "qt", "fs", "soil"} or ("bottom" in values and logged is hole.design[-1]):
            traces.pop(number, None)
        layers[number - 1] = {**kept, **values}
        warnings.append(
            text(
                "{hole}: layer {number} ({top:g}-{bottom:g} m in the file) takes {keys} from the project.",
                hole=hole.name,
                number=number,
                top=logged.top,
                bottom=logged.bottom,
                keys=", ".join(values),
            )
        )
    tables = {**written, "ground": {**block, **ground, "layers": layers}}
    return FileGround(tables=tables, traces=traces, warnings=tuple(warnings))


def _investigation(ground: Mapping[str, Any]) -> Investigation:
    """Without the keys that are wrong, which the whole project's validation then reports with their lines."""
    keys = {key: value for key, value in ground.items() if key in Investigation.model_fields}
    try:
        return Investigation.model_validate(keys)
    except ValidationError as error:
        wrong = {problem["loc"][0] for problem in error.errors()}
        return Investigation.model_validate({key: value for key, value in keys.items() if key not in wrong})


def with_ground_file(written: Mapping[str, Any], name: str, folder: Folder) -> FileGround:
    ground = written.get("ground")
    if not isinstance(ground, Mapping) or not isinstance(ground.get("file"), str):
        if isinstance(ground, Mapping) and "borehole" in ground and "file" not in ground:
            raise InputError(f"{name}: ground.borehole: needs ground.file, the investigation to take it from")
        return FileGround(tables=written)
    ground = {**ground, **{key: str(ground[key]) for key in ("borehole", "sheet", "encoding") if key in ground}}
    keys = _investigation(ground)
    site = read_site_of(keys, folder, keys.borehole)
    found = ground_of(site.only_borehole(), {**written, "ground": ground}, name)
    return FileGround(tables=found.tables, traces=found.traces, warnings=(*site.warnings, *found.warnings))
