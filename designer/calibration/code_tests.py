"""From calibrations to the load tests that a code check counts on. It takes their ratios, and not the posterior."""

from collections import Counter
from collections.abc import Sequence

from designer.assembly.kinds import fading
from designer.assembly.prediction import design_methods
from designer.assembly.site_tests import SiteTests
from designer.calibration.load_tests import UNNAMED_SITE, LoadTest, listing
from designer.core.errors import InputError
from designer.core.wording import named, tidy_name
from designer.project.project import Project
from designer.reliability.quantities import default_slope_factor
from designer.reliability.tested import unknown_aspects
from designer.reliability.variables import Evidence, refuse_twice
from pile_models.messages import text

_NEAR, _FAR = 0.01, 0.05  # movements in diameters: an assumption


def require_load_tests(calibrations: Sequence[Evidence], site: str | None) -> None:
    if not all(calibration.sites for calibration in calibrations):
        raise InputError(
            "--calibration: the code check takes load tests; for backfill it takes the values in [backfill]"
        )
    if site is not None and not calibrations:
        raise InputError("--site names a site in a calibration of load tests, so it needs --calibration with one")


def _ratio(test: LoadTest, slope: float) -> float:
    """As on level ground. A test is credited only with the loss that the design's own slope factor takes again."""
    loss = 1 - default_slope_factor(test.mode, min(test.slope, slope))
    if test.mode == "compression":  # a slope takes nothing from the tip
        loss *= 0.0 if test.kind.tip is None else 1 - test.kind.tip
    return test.measured / test.predicted / (1 - loss)


def _as_pushed(test: LoadTest) -> float:
    return _ratio(test, test.slope if test.direction == "down" else 0.0)


def _ceilings(tests: Sequence[LoadTest], site: str | None) -> dict[str, float]:
    """By mode, the lowest ratio among results that are no evidence of strength, but are of weakness."""
    exact = [test for test in tests if not test.bound]
    found = [(test.mode, _as_pushed(test)) for test in exact if test.slope and test.direction != "down"]
    if not any(test.mode == "overturning" and test.site == site for test in exact):
        shown = (_as_pushed(test) ** _of_strength(test) for test in exact if test.mode == "lateral")
        found += [("overturning", ratio) for ratio in shown if ratio < 1]
    return {mode: min(ratio for its, ratio in found if its == mode) for mode in dict(found)}


def _of_strength(test: LoadTest) -> float:
    """How far a lateral test shows the soil's strength and not its stiffness, from 0 to 1."""
    if test.displacement is None:
        return 1.0
    return 1 - fading(test.displacement / test.kind.diameter, _NEAR, _FAR) if test.kind.diameter else 0.0


def site_tests(project: Project, calibrations: Sequence[Evidence], site: str | None) -> SiteTests | None:
    require_load_tests(calibrations, site)
    if not calibrations:
        return None
    from designer.calibration.saved import Calibration  # it brings HDF5

    saved = [calibration for calibration in calibrations if isinstance(calibration, Calibration)]
    counts = Counter(mode for calibration in saved for mode in {test.mode for test in calibration.tests})
    refuse_twice([mode for mode, count in counts.items() if count > 1])
    sites = {name for calibration in saved for name in calibration.sites}
    site = UNNAMED_SITE if site is None and sites == {UNNAMED_SITE} else site and tidy_name(site)
    if site is not None and site not in sites:
        saved[0].known_site(site)
    methods, warnings = design_methods(project), list[str]()
    for calibration in saved:
        warnings += calibration.check_methods(calibration.methods, methods)
    here = [test for calibration in saved for test in calibration.tests if site in (None, test.site)]
    # Loads reverse, so a push up or across a slope shows nothing that a design can use.
    tests = [test for test in here if not test.slope or test.direction == "down"]
    by_mode = {
        mode: [test for test in tests if test.mode == mode] for mode in dict.fromkeys(test.mode for test in tests)
    }
    if len(tests) < len(here):
        warnings.append(text("Tests pushed up or across a slope count in the code check only where they failed."))
    for mode, ceiling in (ceilings := _ceilings(here, site)).items():
        if ceiling < 1:
            said = text(
                "Sideways tests gave way at {ratio:.2f} of their prediction, so the {mode} check takes no more.",
                ratio=ceiling,
                mode=named(mode),
            )
            warnings.append(said)
    if site is None:
        warnings.append(
            text(
                "No site is named, so the tests count only where they show less than is predicted. If the pile stands "
                "on a tested site ({sites}), name it with --site.",
                sites=listing(sorted(sites)),
            )
        )
    elif unknown := unknown_aspects(tuple(test.kind for test in tests)):
        warnings.append(
            text("The tests do not record their {aspects}, so they are taken as like this pile.", aspects=unknown)
        )
    if extrapolated := [mode for mode, found in by_mode.items() if any(test.extrapolated for test in found)]:
        warnings.append(
            text(
                "A {mode} capacity was extrapolated. Codes accept only a load that was reached.",
                mode=named(extrapolated[0]),
            )
        )
    ground = project.ground
    slope = 0.0 if ground.slope_friction or ground.slope_pressure or ground.slope_stiffness else ground.slope
    return SiteTests(
        site=site,
        ratios={mode: tuple(_ratio(test, slope) for test in found) for mode, found in by_mode.items()},
        failures={
            mode: tuple(_ratio(test, slope) for test in found if not test.bound) for mode, found in by_mode.items()
        },
        kinds={mode: tuple(test.kind for test in found) for mode, found in by_mode.items()},
        ceilings=ceilings,
        warnings=tuple(warnings),
    )
