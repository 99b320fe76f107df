"""From a table of load tests to a saved calibration and its design factors."""

from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import NormalDist
from typing import TYPE_CHECKING, cast

from designer.assembly.kinds import AXIAL_MODES
from designer.assembly.prediction import design_methods
from designer.calibration.acceptance import acceptances, torque_warnings
from designer.calibration.criticism import contradictions, prior_warnings
from designer.calibration.design_factors import DesignFactors, design_factors
from designer.calibration.load_tests import UNNAMED_SITE, LoadTest, doubts, listing, read_load_tests
from designer.calibration.mechanics import predict
from designer.calibration.methods import combined_methods, modes_of, stated_methods
from designer.calibration.netcdf import read_container
from designer.calibration.prior_choices import keeping_choices, with_file, with_published
from designer.calibration.result import CalibrationResult
from designer.calibration.saved import Calibration, calibration_from
from designer.calibration.updating import merge
from designer.codes import Resistance, code_of
from designer.core.distributions import Distribution, Parametric
from designer.core.errors import ComputationError, InputError
from designer.core.files import require_writable
from designer.core.results import DEFAULT_SEED
from designer.loads.extremes import Product
from designer.loads.structures import load_uncertainties
from designer.project.loading import ProjectSource, as_project
from designer.project.project import Project
from designer.project.settings import Target
from designer.reliability.priors import Belief, Priors, assumed_belief, default_priors
from designer.reliability.quantities import BY_TORQUE, LABELS, MODES, STIFFNESS, mode_of
from designer.tables.sources import Source, TableSource, as_source, only_files
from pile_models.messages import text

if TYPE_CHECKING:
    from designer.calibration.fitting import Fitted

# What --load-dist, --load-mean and --load-cov each change one part of.
WIND_LOAD = Parametric(dist="gumbel", mean=0.8, cov=0.35)
DRAWS = 2000  # in each chain; half as many for a large table
_LARGE_TABLE = 1000
_UNSAFE = 1.0  # an index: one pile in six fails
# Perko's factor gave 0.97 and 1.07, with a COV of 0.15 and 0.19, on 43 wide helices in sand. Ground screws and clay are
# not among them, so this is wider.
_TORQUE_BELIEF = Belief(
    mean=1.0, cov=0.45, doubt=0.2, source=text("Perko's torque factor; its scatter is an assumption")
)


def _new_tests(
    table: Source, project: Project | None, methods: Sequence[str], encoding: str | None, sheet: str | None
) -> tuple[list[LoadTest], dict[str, str], dict[str, Belief], list[str]]:
    """The tests, the method of each mode, the belief in each quantity where the method is ours, and warnings."""
    if project is not None and methods:
        raise InputError(
            "--method: the project makes the predictions, so its methods are recorded; give one or the other"
        )
    tests, warnings = read_load_tests(table, needs_prediction=project is None, encoding=encoding, sheet=sheet)
    if project is None:
        stated, notes = stated_methods(methods)
        beliefs = {mode: assumed_belief(mode) for mode, method in stated.items() if modes_of(method)}
    else:
        (tests, beliefs, notes), stated = predict(project, tests), design_methods(project)
    return tests, stated, beliefs | dict.fromkeys(BY_TORQUE, _TORQUE_BELIEF), warnings + notes


def _priors(
    old: Calibration | None, beliefs: Mapping[str, Belief], published: Sequence[str], path: Path | None
) -> tuple[dict[str, Priors], list[str]]:
    priors = {quantity: default_priors(quantity, beliefs.get(quantity)) for quantity in LABELS}
    for quantity, posterior in old.posteriors.items() if old else ():
        # Defaults that were saved with one scatter for all sites give way to today's.
        saved = posterior.priors
        priors[quantity] = saved if saved.spread else keeping_choices(saved, priors[quantity])
    priors, warnings = with_published(priors, published)
    return (priors if path is None else with_file(priors, path)), warnings


def _design_load(project: Project | None, load: Parametric | None) -> tuple[Parametric | Product, str]:
    if load is not None:
        return load, text("As given")
    if project is not None and (given := project.uncertainty.load) is not None:
        return Parametric(dist=given.dist, mean=given.mean, cov=given.cov), text("The project's uncertainty.load")
    years, wind = (project.target.years, project.wind) if project else (Target().years, None)
    causes = load_uncertainties(
        project.structure if project else None, wind, years, project.origin.folder if project else Path()
    )
    coefficient = cast(Parametric, causes["wind_coefficient"].distribution)
    source = text("The largest wind load in {years:g} years, as a design takes it; partly an assumption", years=years)
    return Product.of("wind", causes["wind"].distribution, coefficient), source


def _design(
    calibration: Calibration, project: Project | None, load: Distribution, beta: float | None
) -> dict[str, dict[str | None, DesignFactors]]:
    target, design = Target() if project is None else project.target, {}
    for quantity, posterior in calibration.posteriors.items():
        if quantity == STIFFNESS:
            continue
        # A load at a given deflection is a matter of service, on which the code puts no factor.
        factor, aim = (
            (1.0, target.service)
            if quantity == "lateral"
            else (
                code_of(project).usual_factor(cast(Resistance, BY_TORQUE.get(quantity, quantity))),
                target.ultimate if beta is None else beta,
            )
        )
        if isinstance(aim, str):
            aim = design_factors(posterior.priors.predictive(), load, beta=0.0, code_factor=factor).code_beta
        design[quantity] = {
            site: design_factors(posterior.predictive(site=site), load, beta=aim, code_factor=factor)
            for site in (None, *posterior.sites)
        }
    return design


def _unsafe_by_the_code(design: Mapping[str, Mapping[str | None, DesignFactors]]) -> Iterator[str]:
    for mode, sites in design.items():
        unsafe = sorted(
            (factors.code_beta, site) for site, factors in sites.items() if site and factors.code_beta < _UNSAFE
        )
        if unsafe and mode in (*AXIAL_MODES, "overturning"):
            yield text(
                "{label}: the code's own safety factor is not safe at {sites}. It gives an index as low as {beta:.2f}: "
                "{chance:.0%} of piles designed to it would fail.",
                label=LABELS[mode],
                sites=listing([site for _, site in unsafe]),
                beta=unsafe[0][0],
                chance=NormalDist().cdf(-unsafe[0][0]),
            )


def _criticism(fitted: "Fitted", tests: Sequence[LoadTest]) -> dict[str, list[str]]:
    """By mode: what every design that uses the file must be told."""
    found = {
        mode_of(quantity): doubts([test for test in tests if test.mode == mode_of(quantity)])
        for quantity in fitted.posteriors
    }
    for criticism in fitted.criticisms:
        for quantity in (quantity for quantity in criticism.quantities if quantity in fitted.posteriors):
            found[mode_of(quantity)] += [*criticism.warnings(), *contradictions(fitted.posteriors[quantity])]
    return found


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
    tests, stated, beliefs, notes = _new_tests(source, project, methods, encoding, sheet)
    chosen, warnings = _priors(old, beliefs, published, priors)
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
        fitted = fit_all(tests, chosen, seed=seed, draws=draws or DRAWS // (2 if len(tests) > _LARGE_TABLE else 1))
    except ComputationError as error:
        advice = "Nothing was saved. Look for a slip in the table, or try more --draws or narrower --priors"
        raise ComputationError(f"{source}: {error}. {advice}", error.partial) from error
    calibration = Calibration(
        tests=tuple(tests),
        methods={mode_of(quantity): recorded.get(mode_of(quantity), "torque") for quantity in fitted.posteriors},
        posteriors=fitted.posteriors,
        seed=seed,
        version=version("pile-designer"),
        updates=() if old is None else (*old.updates, old.fingerprint),
        criticism=_criticism(fitted, tests),
    )
    warnings += fitted.warnings
    for criticism in fitted.criticisms:
        warnings += criticism.warnings()
        for quantity in (quantity for quantity in criticism.quantities if quantity in fitted.posteriors):
            warnings += contradictions(fitted.posteriors[quantity])
            warnings += prior_warnings(fitted.posteriors[quantity], calibration.tests_behind(quantity))
    design_load, load_source = _design_load(project, load)
    design = _design(calibration, project, design_load, beta)
    by_torque = tuple(acceptances(calibration, design, project))
    if out is not None:
        calibration.save(out)
    return CalibrationResult(
        calibration=calibration,
        path=out,
        load=design_load,
        acceptance=by_torque,
        load_source=load_source,
        design=design,
        criticisms=tuple(fitted.criticisms),
        warnings=(*_unsafe_by_the_code(design), *warnings, *torque_warnings(by_torque, project)),
    )
