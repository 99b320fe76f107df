"""From a table of load tests to a saved calibration and its design factors."""

from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path

from designer.assembly.prediction import design_methods
from designer.calibration.criticism import prior_warnings
from designer.calibration.design_factors import DesignFactors, design_factors
from designer.calibration.load_tests import UNNAMED_SITE, LoadTest, doubts, read_load_tests
from designer.calibration.mechanics import predict
from designer.calibration.methods import combined_methods, stated_methods
from designer.calibration.netcdf import read_container
from designer.calibration.prior_choices import with_file, with_published
from designer.calibration.priors import Priors, default_priors
from designer.calibration.quantities import LABELS, MODES, STIFFNESS, mode_of
from designer.calibration.result import CalibrationResult
from designer.calibration.saved import Calibration, calibration_from
from designer.calibration.updating import merge
from designer.codes import code_of
from designer.core.distributions import Parametric
from designer.core.errors import ComputationError, InputError
from designer.core.files import require_writable
from designer.core.results import DEFAULT_SEED
from designer.project.loading import ProjectSource, as_project
from designer.project.project import Project
from designer.project.settings import Target
from designer.tables.sources import Source, TableSource, as_source, only_files
from pile_models.messages import text

WIND_LOAD = Parametric(dist="gumbel", mean=0.8, cov=0.35)
_LARGE_TABLE = 1000


def _new_tests(
    table: Source, project: Project | None, methods: Sequence[str], encoding: str | None, sheet: str | None
) -> tuple[list[LoadTest], dict[str, str], list[str]]:
    if project is not None and methods:
        raise InputError(
            "--method: the project makes the predictions, so its methods are recorded; give one or the other"
        )
    tests, warnings = read_load_tests(table, needs_prediction=project is None, encoding=encoding, sheet=sheet)
    if project is None:
        stated, notes = stated_methods(methods)
    else:
        (tests, notes), stated = predict(project, tests), design_methods(project)
    return tests, stated, warnings + notes


def _priors(
    old: Calibration | None, published: Sequence[str], path: Path | None
) -> tuple[dict[str, Priors], list[str]]:
    priors = {quantity: default_priors(quantity) for quantity in LABELS}
    if old is not None:
        priors |= {quantity: posterior.priors for quantity, posterior in old.posteriors.items()}
    priors, warnings = with_published(priors, published)
    return (priors if path is None else with_file(priors, path)), warnings


def _design_load(project: Project | None, load: Parametric | None) -> tuple[Parametric, str]:
    if load is not None:
        return load, text("As given")
    if project is not None and (given := project.uncertainty.load) is not None:
        return Parametric(dist=given.dist, mean=given.mean, cov=given.cov), text("The project's uncertainty.load")
    return WIND_LOAD, text("Assumption: the largest wind load in 50 years, after the JCSS model code")


def _design(
    calibration: Calibration, project: Project | None, load: Parametric, beta: float | None
) -> dict[str, dict[str | None, DesignFactors]]:
    target = Target() if project is None else project.target
    ultimate = (target.ultimate if beta is None else beta, code_of(project).test_factor)
    # A load at a given deflection is a matter of service, on which the code puts no factor.
    aims = {"uplift": ultimate, "compression": ultimate, "overturning": ultimate, "lateral": (target.service, 1.0)}
    return {
        mode: {
            site: design_factors(posterior.predictive(site=site), load, beta=aims[mode][0], code_factor=aims[mode][1])
            for site in (None, *posterior.sites)
        }
        for mode, posterior in calibration.posteriors.items()
        if mode != STIFFNESS
    }


def calibrate(
    table: TableSource,
    out: Path | str | None = None,
    *,
    project: ProjectSource | None = None,
    methods: Sequence[str] = (),
    update: Path | str | None = None,
    all_new: bool = False,
    published: Sequence[str] = (),
    priors: Path | str | None = None,
    beta: float | None = None,
    load: Parametric | None = None,
    draws: int | None = None,
    seed: int = DEFAULT_SEED,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> CalibrationResult:
    """Fit measured over predicted resistance, and save it to `out`. The arguments are the command's options.

    Raises InputError for bad input, and ComputationError, saving nothing, if the fit cannot be trusted.
    """
    project = None if project is None else as_project(project)
    out, update, priors = (None if path is None else Path(path) for path in (out, update, priors))
    source = as_source(table, columns)
    require_writable([out], [*only_files([source]), update, priors, *(project.input_files if project else ())])
    if beta is not None and not 0 <= beta <= 6:
        raise InputError(f"--beta: {beta:g} is outside 0 to 6")
    if all_new and update is None:
        raise InputError("--all-new: applies only with --update")
    old = None if update is None else calibration_from(read_container(update), update)
    chosen, warnings = _priors(old, published, priors)
    tests, stated, notes = _new_tests(source, project, methods, encoding, sheet)
    tested = [
        mode for mode in MODES if any(t.mode == mode or (mode == "overturning" and t.feels_strength) for t in tests)
    ]
    recorded, method_notes = combined_methods(old.methods if old else {}, stated, tested, str(update))
    warnings += notes + method_notes
    if old is not None:
        if UNNAMED_SITE in old.sites and any(test.site == UNNAMED_SITE for test in tests):
            warnings.append(text("The old and new tests that have no site are taken as one site."))
        tests, notes = merge(old.tests, tests, all_new=all_new)
        warnings += notes
    warnings += doubts(tests)

    from designer.calibration.fitting import fit_all  # PyMC takes seconds to import, so bad input is refused first

    try:
        fitted = fit_all(tests, chosen, seed=seed, draws=draws or (1000 if len(tests) > _LARGE_TABLE else 2000))
    except ComputationError as error:
        advice = "Nothing was saved. Look for a slip in the table, or try more --draws or narrower --priors"
        raise ComputationError(f"{source}: {error}. {advice}", error.partial) from error
    calibration = Calibration(
        tests=tuple(tests),
        methods={mode_of(quantity): recorded[mode_of(quantity)] for quantity in fitted.posteriors},
        posteriors=fitted.posteriors,
        seed=seed,
        version=version("pile-designer"),
        updates=() if old is None else (*old.updates, old.fingerprint),
    )
    warnings += fitted.warnings
    for criticism in fitted.criticisms:
        warnings += criticism.warnings()
        for quantity in (quantity for quantity in criticism.quantities if quantity in fitted.posteriors):
            warnings += prior_warnings(fitted.posteriors[quantity], calibration.tests_behind(quantity))
    load, load_source = _design_load(project, load)
    design = _design(calibration, project, load, beta)
    if out is not None:
        calibration.save(out)
    return CalibrationResult(
        calibration=calibration,
        path=out,
        load=load,
        load_source=load_source,
        design=design,
        criticisms=tuple(fitted.criticisms),
        warnings=tuple(warnings),
    )
