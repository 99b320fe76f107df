"""The layers that `ground.file` stands for, with the project's own changes to them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from string import ascii_lowercase
from typing import Any

from pydantic import ValidationError

from designer.core.errors import InputError
from designer.core.wording import spans
from designer.project.fields import Block
from designer.project.ground import Investigation
from designer.project.problems import describe_problems
from designer.tables.ground.block import block_values
from designer.tables.ground.borehole import Borehole
from designer.tables.ground.cone_trace import ConeSetting
from designer.tables.site import Site, read_investigation
from designer.tables.sources import Folder, as_source
from pile_models.ground.cone import Trace
from pile_models.messages import text

# Whoever gives a layer its own n or qc does not want it to go on resisting through another of these.
_FROM_TESTS = ("n", "n_cov", "su", "qc", "qt", "fs", "assumed")


@dataclass(frozen=True, kw_only=True)
class FileGround:
    tables: Mapping[str, Any]  # of the project, with the layers written out
    labels: tuple[str, ...] = ()  # of those layers, as `site` shows them
    traces: Mapping[int, Trace] = field(default_factory=dict)  # by the number of each layer made from a cone test
    rivals: tuple[str, ...] = ()  # the holes that were combined
    warnings: tuple[str, ...] = ()

    def relabelled(self, message: str) -> str:
        """With each layer of a file called as it is in the project."""
        if not self.labels:
            return message
        return re.sub(r"ground\.layers\[(\d+)\]", lambda at: f"ground.layers.{self.labels[int(at[1]) - 1]}", message)


class _FileKeys(Block):
    """What must be valid before the file can be read."""

    ground: Investigation


def _as_words(written: object) -> str | list[str]:
    """A hole or a sheet may be called 3."""
    return [str(each) for each in written] if isinstance(written, list | tuple) else str(written)


def read_site_of(ground: Investigation, folder: Folder) -> Site:
    assert ground.file is not None
    setting = ConeSetting(
        water=ground.water,
        unit_weight=ground.unit_weight,
        area_ratio=ground.cone_area_ratio,
        water_unit_weight=ground.water_unit_weight,
    )
    return read_investigation(
        as_source(folder / ground.file, ground.columns),
        ground.borehole,
        combine=ground.combine,
        sheet=ground.sheet,
        encoding=ground.encoding,
        setting=setting,
    )


@dataclass(frozen=True)
class _Layer:
    label: str
    keys: Mapping[str, Any]  # as a project file would have them
    traced: bool


def _is_in(part: str, label: str) -> bool:
    return label in (part, part.rstrip(ascii_lowercase))


def _changed(parts: list[_Layer], label: str, values: Mapping[str, Any]) -> list[_Layer]:
    """The parts of one layer with the project's values. Raises ValueError with the cause."""
    if values.keys() & {"n", "qc"}:
        kept = {key: value for key, value in parts[-1].keys.items() if key not in _FROM_TESTS}
        return [_Layer(label, {**kept, **values}, traced=False)]
    if len(parts) > 1 and any(isinstance(value, list | tuple) for value in values.values()):
        raise ValueError(f"is divided, so a pair needs n beside it, or the name of one part, such as {parts[0].label}")
    above = {key: value for key, value in values.items() if key != "bottom"}
    traced = not values.keys() & {"qt", "fs", "soil"}
    return [
        _Layer(part.label, {**part.keys, **(values if part is parts[-1] else above)}, part.traced and traced)
        for part in parts
    ]


def _with_change(layers: list[_Layer], label: str, values: object) -> list[_Layer]:
    """Raises ValueError with the cause."""
    if not isinstance(values, Mapping):
        raise ValueError("must be a table of keys")
    below = next_label([layer.label for layer in layers])
    if label == below:
        return [*layers, _Layer(label, values, traced=False)]
    if not (places := [place for place, layer in enumerate(layers) if _is_in(layer.label, label)]):
        known = ", ".join(layer.label for layer in layers)
        raise ValueError(f"is not a layer of the file, which has {known}; {below} adds one below them")
    first, end = places[0], places[-1] + 1
    # A last layer with a bottom of its own may go on below the trace.
    parts = [
        replace(part, traced=part.traced and not (end == len(layers) and "bottom" in values))
        for part in layers[first:end]
    ]
    return [*layers[:first], *_changed(parts, label, values), *layers[end:]]


def next_label(labels: Sequence[str]) -> str:
    """Of a layer to add below these."""
    return str(int(labels[-1].rstrip(ascii_lowercase)) + 1)


def ground_of(hole: Borehole, written: Mapping[str, Any], name: str) -> FileGround:
    """The project's tables on this borehole. `[ground.layers.2]` changes its second layer, and `2a` a part of that."""
    ground, block, warnings = written["ground"], block_values(hole), []
    if not isinstance(own := ground.get("layers", {}), Mapping):
        raise InputError(
            f"{name}: ground: give a file or layers, not both. To change layer 2 of the file, write [ground.layers.2]"
        )
    # A cone's unit weights are only estimates.
    estimated = {"unit_weight"} & set(ground)
    layers = [
        _Layer(label, {key: keys[key] for key in keys if not ("qc" in keys and key in estimated)}, bool(hole.cone))
        for label, keys in zip(hole.labels, block["layers"], strict=True)
    ]
    own = {str(label): values for label, values in own.items()}
    for label in sorted(own, key=lambda label: (len(label.rstrip(ascii_lowercase)), label)):
        values = own[label]
        try:
            layers = _with_change(layers, label, values)
        except ValueError as error:
            raise InputError(f"{name}: ground.layers.{label}: {error}") from None
        pairs = zip(hole.labels, hole.design, strict=True)
        if logged := [(each.top, each.bottom) for its, each in pairs if _is_in(its, label)]:
            warnings.append(
                text(
                    "{hole}: layer {label} ({spans} in the file) takes {keys} from the project.",
                    hole=hole.name,
                    label=label,
                    spans=spans(logged),
                    keys=", ".join(values),
                )
            )
    return FileGround(
        tables={**written, "ground": {**block, **ground, "layers": [layer.keys for layer in layers]}},
        labels=tuple(layer.label for layer in layers),
        traces={number: hole.cone.trace for number, layer in enumerate(layers, 1) if hole.cone and layer.traced},
        rivals=hole.rivals,
        warnings=tuple(warnings),
    )


def with_ground_file(written: Mapping[str, Any], name: str, folder: Folder, content: str) -> FileGround:
    """`content` is the project's text, in which the lines of errors are found."""
    ground = written.get("ground")
    if not isinstance(ground, Mapping) or not isinstance(ground.get("file"), str):
        for key in ("borehole", "combine", "columns", "cone_area_ratio"):
            if isinstance(ground, Mapping) and key in ground and "file" not in ground:
                raise InputError(f"{name}: ground.{key}: needs ground.file, the investigation to take it from")
        return FileGround(tables=written)
    ground = {**ground, **{key: _as_words(ground[key]) for key in ("borehole", "sheet", "encoding") if key in ground}}
    own = {"ground": {key: value for key, value in ground.items() if key in Investigation.model_fields}}
    try:
        site = read_site_of(_FileKeys.model_validate(own).ground, folder)
    except ValidationError as error:
        raise InputError(describe_problems(error, _FileKeys, own, name, content)) from None
    found = ground_of(site.only_borehole(), {**written, "ground": ground}, name)
    return replace(found, warnings=(*site.warnings, *found.warnings))
