"""What `continuum` does with its options."""

from pathlib import Path

from designer.assembly.design import Design
from designer.continuum.analysis import Analysis, ContinuumResult, Progress, run_all
from designer.continuum.exports import require_vtk_name, write_load_curve, write_profile, write_vtk
from designer.continuum.family import FamilyResult, run_family
from designer.continuum.loading import choose_push, goals_of
from designer.continuum.model import PileModel
from designer.continuum.soils import settings_of
from designer.core.errors import InputError
from designer.core.units import Quantity
from designer.core.wording import spelling_hint
from designer.project.continuum import MESHES
from designer.project.project import Project
from designer.tables.springs import spring_sheet
from designer.tables.writing import write_table


def solve_project(
    project: Project,
    *,
    load: str | None,
    to: Quantity | None,
    mesh: str | None,
    family: bool,
    paths: list[Path | None],
    progress: Progress | None,
) -> ContinuumResult | FamilyResult:
    """`paths` are those of the springs, the VTK file, the profile and the load curve."""
    out, vtk, *tables = paths
    mesh = mesh or settings_of(project).mesh
    if mesh not in MESHES:
        raise InputError(f'--mesh: "{mesh}" is not known; {spelling_hint(mesh, MESHES)}')
    require_vtk_name(vtk)
    if (out or family) and load not in (None, "lateral"):
        raise InputError("--out and --family give the springs of a lateral load, so they take no other --load")
    if family:
        if out is None or vtk or any(tables):
            raise InputError("--family needs --out for its springs, and takes no --vtk, --profile or --load-curve")
        runs = run_family(project, mesh, to, progress)
        write_table(out, *spring_sheet(runs.family))
        return runs

    design = Design.of(project)
    push = choose_push(design, "lateral" if out else load)
    analysis = Analysis.of(PileModel(design, push, mesh), *goals_of(design, push, to, bool(out)), springs=bool(out))
    (result,) = run_all([analysis], progress)
    if out and result.springs:
        write_table(out, *spring_sheet(result.springs.family))
    for path, write in zip((vtk, *tables), (write_vtk, write_profile, write_load_curve), strict=True):
        if path:
            write(path, result)
    return result
