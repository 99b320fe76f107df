"""From calibrations to the load tests that a code check counts on. It takes their ratios, and not the posterior."""

from collections.abc import Sequence

from designer.assembly.prediction import design_methods
from designer.assembly.site_tests import SiteTests
from designer.calibration.load_tests import UNNAMED_SITE, LoadTest, listing
from designer.core.errors import InputError
from designer.core.wording import named, tidy_name
from designer.project.project import Project
from designer.reliability.quantities import default_slope_factor
from designer.reliability.tested import unknown_aspects
from designer.reliability.variables import Evidence
from pile_models.messages import text


def require_load_tests(calibrations: Sequence[Evidence], site: str | None) -> None:
    if not all(calibration.sites for calibration in calibrations):
        raise InputError(
            "--calibration: the code check takes load tests; for backfill it takes the values in [backfill]"
        )
    if site is not None and not calibrations:
        raise InputError("--site names a site in a calibration of load tests, so it needs --calibration with one")


def _ratio(test: LoadTest, slope: float) -> float:
    """As on level ground. A test is credited only with the loss that the design's own slope factor takes again."""
    return test.measured / test.predicted / default_slope_factor(test.mode, min(test.slope, slope))


def site_tests(project: Project, calibrations: Sequence[Evidence], site: str | None) -> SiteTests | None:
    require_load_tests(calibrations, site)
    if not calibrations:
        return None
    from designer.calibration.saved import Calibration  # it brings HDF5

    saved = [calibration for calibration in calibrations if isinstance(calibration, Calibration)]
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
        warnings.append(text("Tests pushed up or across a slope are left out of the code check."))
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
    stated = ground.slope_friction or ground.slope_pressure or ground.slope_stiffness
    return SiteTests(
        site=site,
        ratios={
            mode: tuple(_ratio(test, 0.0 if stated else ground.slope) for test in found)
            for mode, found in by_mode.items()
        },
        kinds={mode: tuple(test.kind for test in found) for mode, found in by_mode.items()},
        warnings=tuple(warnings),
    )
