"""One function for each command. A project may be loaded, the path of its file, or its tables in a dictionary.

`calibrate`, `plan_tests` and `design_zones` take their commands' options as they are, and stay with their jobs.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from designer.assembly.design import Design
from designer.calibration.code_tests import site_tests
from designer.calibration.loading import Calibrations, load_evidence
from designer.checks.code_check import CheckResult, check_design
from designer.checks.exports import export_lateral
from designer.core.errors import InputError
from designer.core.files import require_writable, write_text
from designer.core.results import DEFAULT_SEED
from designer.core.units import Dimension, Quantity, positive, quantity
from designer.core.wording import spelling_hint
from designer.gravel.design import GravelResult, design_gravel_piles
from designer.gravel.inputs import GravelInputs
from designer.gravel.saving import with_saving
from designer.loadtest.curve_file import read_details
from designer.loadtest.curves import CurveResult, read_capacities
from designer.project.loading import ProjectSource, as_project
from designer.reliability.analysis import ReliabilityResult, analyse
from designer.search.both_bases import with_other_basis
from designer.search.code_target import with_code_target
from designer.search.optimiser import SearchResult, find_best
from designer.search.pairs import with_each_of_a_pair
from designer.tables.ground.cone_trace import ConeSetting
from designer.tables.site import Site, read_investigation, write_block
from designer.tables.sources import Source, TableSource, as_source, only_files
from designer.tables.springs import spring_sheet
from designer.tables.writing import write_table
from pile_models.springs.family import SpringFamily

if TYPE_CHECKING:
    from designer.backfill.assess import BackfillResult
    from designer.continuum.analysis import ContinuumResult
    from designer.continuum.family import FamilyResult
    from designer.continuum.spring_fit import SpringFitResult
    from designer.loadtest.gauges import GaugeResult


_File: TypeAlias = str | PathLike[str] | None


def _outputs(outputs: Iterable[_File], inputs: Iterable[Source]) -> list[Path | None]:
    paths = [None if output is None else Path(output) for output in outputs]
    require_writable(paths, only_files(inputs))
    return paths


def init_project(kind: str, file: _File = None) -> Path:
    """Write a commented project file that runs as it is, by default as KIND.toml. It never replaces a file."""
    templates = {item.name.removesuffix(".toml"): item for item in (files("designer.project") / "templates").iterdir()}
    if kind not in templates:
        raise InputError(f'"{kind}" is not a template; {spelling_hint(kind, sorted(templates))}')
    path = Path(file or f"{kind}.toml")
    if path.exists():
        raise InputError(f"{path}: already exists; give another name")
    require_writable([path])
    write_text(path, templates[kind].read_text(encoding="utf-8"))
    return path


def check(
    project: ProjectSource,
    *,
    calibration: Calibrations = None,
    site: str | None = None,
    profile: _File = None,
    load_curve: _File = None,
    springs: _File = None,
) -> CheckResult:
    """The utilisation of every check by the project's code, with its own rule for any load tests.

    The last three keywords write tables.
    """
    loaded = as_project(project)
    paths = _outputs([profile, load_curve, springs], loaded.input_files)
    design = replace(Design.of(loaded), tests=site_tests(loaded, load_evidence(calibration), site))
    return export_lateral(with_saving(check_design(design)), *paths)


def assess_reliability(
    project: ProjectSource,
    *,
    calibration: Calibrations = None,
    site: str | None = None,
    method: str = "importance-sampling",
    samples: int | None = None,
    seed: int = DEFAULT_SEED,
    progress: Callable[[int, int], None] | None = None,
) -> ReliabilityResult:
    """The reliability index of every check and of the system.

    `method` is "importance-sampling", "monte-carlo" or "subset-simulation". `samples` is, in turn, the most evaluations
    for each check, the exact number of samples, or the number in each level.
    """
    design = Design.of(with_code_target(as_project(project), seed))
    return analyse(
        design, load_evidence(calibration), site, method=method, samples=samples, seed=seed, progress=progress
    )


def optimise(
    project: ProjectSource,
    *,
    calibration: Calibrations = None,
    site: str | None = None,
    basis: str = "reliability",
    objective: str | None = None,
    study: _File = None,
    seed: int = DEFAULT_SEED,
    progress: Callable[[int, int], None] | None = None,
) -> SearchResult:
    """The shortest pile that meets every reliability target or, with `basis="code"`, every code check.

    `objective` may be "mass" or "cost". With `study`, the search is saved in that file and resumes from it.
    """
    loaded = as_project(project)
    (journal,) = _outputs([study], loaded.input_files)
    evidence, aimed = load_evidence(calibration), with_code_target(loaded, seed) if basis == "reliability" else loaded
    result = find_best(
        aimed, evidence, site, basis=basis, objective=objective, study=journal, seed=seed, progress=progress
    )
    if isinstance(family := loaded.origin.curves, SpringFamily) and len(family.members) > 1:
        from designer.continuum.confirmation import confirm_in_continuum  # brings numba and scipy.linalg

        result = confirm_in_continuum(result, family, progress)
    result = with_each_of_a_pair(with_other_basis(result, evidence, site, seed), evidence, site, seed)
    if isinstance(result.assessment, CheckResult):
        return replace(result, assessment=with_saving(result.assessment))
    return result


def solve_continuum(
    project: ProjectSource,
    *,
    load: str | None = None,
    to: Quantity | None = None,
    mesh: str | None = None,
    out: _File = None,
    family: bool = False,
    vtk: _File = None,
    profile: _File = None,
    load_curve: _File = None,
    progress: Callable[[int, int], None] | None = None,
) -> "ContinuumResult | FamilyResult":
    """The pile in a 3D model of its ground, on two meshes. `out` writes its four reaction curves as a table.

    `load` is "lateral", "axial" or "uplift", and `to` a movement or a rotation of the load point. With `family`, a few
    piles that span `[search]` are run, and `optimise` interpolates between their curves.
    """
    from designer.continuum.solve import solve_project  # brings numba and scipy.linalg

    loaded = as_project(project)
    paths = _outputs([out, vtk, profile, load_curve], loaded.input_files)
    return solve_project(loaded, load=load, to=to, mesh=mesh, family=family, paths=paths, progress=progress)


def fit_springs(project: ProjectSource, *, out: _File = None) -> "SpringFitResult":
    """The PISA conic fitted to the project's tabulated springs. `out` writes the fitted curves as a table."""
    from designer.continuum.spring_fit import fit_project_springs  # brings numba and scipy.optimize

    loaded = as_project(project)
    (path,) = _outputs([out], loaded.input_files)
    result = fit_project_springs(loaded)
    if path is not None:
        write_table(path, *spring_sheet(result.curves))
    return result


def read_site(
    table: TableSource,
    borehole: str | Sequence[str] | None = None,
    *,
    combine: str | None = None,
    water: Quantity | None = None,
    unit_weight: Quantity | None = None,
    cone_area_ratio: float | None = None,
    out: _File = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Site:
    """The boreholes of a ground investigation: boring XML, AGS, GEF, BRO XML or a table.

    `combine` is "weakest" or "lowest". `water` outranks the file's. `unit_weight` and `cone_area_ratio` are for cones.
    `out` writes the `[ground]` block.
    """
    source = as_source(table, columns)
    (path,) = _outputs([out], [source])
    setting = ConeSetting.of(water, unit_weight, cone_area_ratio)
    site = read_investigation(source, borehole, combine=combine, encoding=encoding, sheet=sheet, setting=setting)
    if path is not None:
        write_block(site, path)
    return site


def loadtest_curve(
    table: TableSource,
    *,
    criterion: str | None = None,
    displacement: Quantity | None = None,
    rezero: bool = False,
    out: _File = None,
    keep_extrapolated: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    **details: Quantity | None,
) -> CurveResult:
    """The capacity that each load-displacement curve shows. `to_frame` and `out` give the table for `calibrate`.

    `details` fill in what the table leaves out, under the command's names: `diameter="76 mm"`, `site="A"`.
    """
    source = as_source(table, columns)
    (path,) = _outputs([out], [source])
    return read_capacities(
        source,
        criterion=criterion,
        details=read_details(details),
        displacement=quantity(displacement, Dimension.LENGTH, "displacement"),
        rezero=rezero,
        out=path,
        keep_extrapolated=keep_extrapolated,
        encoding=encoding,
        sheet=sheet,
    )


def loadtest_gauges(
    table: TableSource,
    *,
    embedment: Quantity,
    height: Quantity,
    spacing: Quantity,
    inertia: Quantity | None = None,
    diameter: Quantity | None = None,
    thickness: Quantity | None = None,
    modulus: Quantity = "205 GPa",
    yield_strength: Quantity = "235 MPa",
    dial_height: Quantity = "0 m",
    centre_from: Quantity | None = None,
    centre_to: Quantity | None = None,
    out: _File = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> "GaugeResult":
    """Moment and soil reaction from the strain gauges of a lateral test. `out` writes p-y curves.

    Give the section's `inertia`, or a tube's `diameter` and `thickness`. `spacing` is across a pair of gauges.
    """
    from designer.loadtest.gauges import fit_gauges, gauged_pile  # brings scipy.optimize

    source = as_source(table, columns)
    (path,) = _outputs([out], [source])
    youngs = positive(modulus, Dimension.PRESSURE, "modulus")
    return fit_gauges(
        source,
        gauged_pile(embedment, height, dial_height, youngs, inertia, diameter, thickness),
        spacing=positive(spacing, Dimension.LENGTH, "spacing"),
        yield_strain=positive(yield_strength, Dimension.PRESSURE, "yield_strength") / youngs,
        centre_range=(
            quantity(centre_from, Dimension.LENGTH, "centre_from"),
            quantity(centre_to, Dimension.LENGTH, "centre_to"),
        ),
        out=path,
        encoding=encoding,
        sheet=sheet,
    )


def assess_backfill(
    table: TableSource,
    *,
    rule_only: bool = False,
    out: _File = None,
    seed: int = DEFAULT_SEED,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> "BackfillResult":
    """Design values from samples of backfill. `out` saves the Bayesian estimate, which `rule_only` leaves out."""
    from designer.backfill.assess import assess_samples  # brings HDF5

    source = as_source(table, columns)
    (path,) = _outputs([out], [source])
    return assess_samples(source, bayesian=not rule_only, out=path, seed=seed, encoding=encoding, sheet=sheet)


def design_gravel(**options: Any) -> GravelResult:
    """The density that gravel piles give, or the piles that a target needs. The keywords are the command's options."""
    return design_gravel_piles(GravelInputs.from_options(options))
