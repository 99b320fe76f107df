"""A 3D result as files: tables for a spreadsheet, and the ground for a VTK viewer."""

from pathlib import Path

import numpy as np

from designer.continuum.analysis import ContinuumResult
from designer.core.errors import InputError
from designer.core.files import replacing
from designer.tables.writing import write_table

_VTK_FORMATS = {".vtu": "vtu", ".vtk": "vtk42"}


def require_vtk_name(path: Path | None) -> None:
    if path is not None and path.suffix.lower() not in _VTK_FORMATS:
        raise InputError(f"{path}: a VTK file's name ends in .vtu or .vtk")


def write_vtk(path: Path, result: ContinuumResult) -> None:
    """The half model at the last step. A brick has the mean of its Gauss points; compression is positive."""
    import meshio

    mesh, field = result.finer.response.layout.mesh, result.finer.response.field
    stress = field.stress.mean(axis=1)
    by_brick = {
        f"stress_{name}_kPa": stress[:, index] for index, name in enumerate(("xx", "yy", "zz", "xy", "yz", "zx"))
    }
    by_brick |= {"strength_used": field.strength_used.mean(axis=1), "in_tension": field.in_tension.mean(axis=1)}
    grid = meshio.Mesh(
        mesh.nodes - [0.0, 0.0, result.model.ground.surface],
        [("hexahedron20", mesh.bricks)],
        point_data={"displacement_m": field.movement},
        cell_data={name: [np.ascontiguousarray(values)] for name, values in by_brick.items()},
    )
    with replacing(path) as temporary:
        meshio.write(temporary, grid, file_format=_VTK_FORMATS[path.suffix.lower()])


def write_profile(path: Path, result: ContinuumResult) -> None:
    columns = result.profile_columns()
    write_table(path, [name.replace("_per_", "/") for name in columns], zip(*columns.values(), strict=True))


def write_load_curve(path: Path, result: ContinuumResult) -> None:
    rows = result.rows()
    write_table(path, list(rows[0]), (list(row.values()) for row in rows))
