"""The netCDF file of a calibration. It holds only arrays and JSON, and needs neither PyMC, ArviZ nor xarray."""

import json
from collections.abc import Mapping
from pathlib import Path

import h5netcdf
import h5py
import numpy as np

from designer.calibration.container import PROGRAM, Container, Variable
from designer.core.errors import InputError
from designer.core.files import replacing

NEWEST_FORMAT = 2


def _write_group(group: h5netcdf.Group, variables: Mapping[str, Variable]) -> None:
    sizes = {dim: size for dims, values in variables.values() for dim, size in zip(dims, values.shape, strict=True)}
    group.dimensions = sizes
    numbering = {dim: Variable((dim,), np.arange(size)) for dim, size in sizes.items()}
    for name, (dims, values) in {**numbering, **variables}.items():
        if values.dtype.kind in "UO":
            group.create_variable(name, dims, dtype=h5py.string_dtype(), data=values.astype(object))
        elif values.dtype.kind == "b":
            group.create_variable(name, dims, data=values.astype(np.int8)).attrs["dtype"] = "bool"
        else:
            group.create_variable(name, dims, data=values, **({"compression": "gzip"} if values.size > 1e5 else {}))


def write_container(path: Path, container: Container) -> None:
    with replacing(path) as temporary, h5netcdf.File(temporary, "w") as file:
        file.attrs.update(
            program=PROGRAM,
            format=container.format,
            kind=container.kind,
            version=container.version,
            seed=container.seed,
            metadata=json.dumps(container.metadata, allow_nan=False),
            fingerprint=container.fingerprint(),
        )
        for name, variables in container.groups.items():
            _write_group(file.create_group(name), variables)


def _read_variable(variable: h5netcdf.Variable) -> Variable:
    values = variable[...]
    if values.dtype.kind == "O":
        words = [item.decode() if isinstance(item, bytes) else item for item in values.ravel()]
        values = np.array(words, dtype=object).reshape(values.shape)
    elif variable.attrs.get("dtype") == "bool":
        values = values.astype(bool)
    return Variable(tuple(variable.dimensions), values)


def _read(path: Path, file: h5netcdf.File) -> Container:
    attributes = file.attrs
    if attributes.get("program") != PROGRAM:
        raise InputError(f"{path}: is not a calibration saved by {PROGRAM}")
    if int(attributes["format"]) > NEWEST_FORMAT:
        raise InputError(
            f"{path}: has format {attributes['format']}, from a newer {PROGRAM}; this one reads up to {NEWEST_FORMAT}"
        )
    container = Container(
        kind=str(attributes["kind"]),
        format=int(attributes["format"]),
        seed=int(attributes["seed"]),
        version=str(attributes["version"]),
        metadata=json.loads(attributes["metadata"]),
        groups={
            name: {key: _read_variable(variable) for key, variable in group.variables.items()}
            for name, group in file.groups.items()
        },
    )
    if container.fingerprint() != attributes["fingerprint"]:
        raise InputError(f"{path}: is damaged or was edited: its contents do not match its checksum")
    return container


def read_container(path: Path) -> Container:
    """Raises InputError for a file that is missing, damaged, foreign or newer."""
    try:
        stream = path.open("rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    try:
        # Opened by h5py first: h5netcdf, failing halfway through opening, prints a traceback when it is collected.
        with stream, h5py.File(stream, "r") as raw:
            dict(raw.attrs)
            with h5netcdf.File(raw, "r") as file:
                return _read(path, file)
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, OverflowError) as error:
        raise InputError(f"{path}: is damaged, or is not a calibration (netCDF) file saved by {PROGRAM}") from error
