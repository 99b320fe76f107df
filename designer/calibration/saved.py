"""A calibration, and the factors that a design takes from it. Imports neither PyMC nor ArviZ."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from designer.calibration.container import Container
from designer.calibration.layout import KIND, TEST_HEADERS, Contents, from_container, to_container
from designer.calibration.load_tests import listing, tidy_name
from designer.calibration.netcdf import write_container
from designer.calibration.posterior import Posterior
from designer.calibration.quantities import AXIAL_MODES, STIFFNESS, mode_of
from designer.core.distributions import Uncertainty
from designer.core.errors import InputError
from designer.core.results import Tabular
from designer.core.wording import joined, named
from pile_models.ground.slope import STEEPEST_SLOPE, TESTED_SLOPE
from pile_models.messages import text

_UNCERTAINTIES = {
    "uplift": "uplift_model",
    "compression": "compression_model",
    "overturning": "overturning_model",
    "lateral": "lateral_load_ratio",
    STIFFNESS: "lateral_model",
}
_FAR_TAIL = -3.7  # a probability of 1e-4
_FEWEST_TAIL_DRAWS = 5


@dataclass(frozen=True, kw_only=True)
class CalibratedFactors:
    uncertainties: dict[str, Uncertainty]
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Calibration(Contents, Tabular):
    """Tests, methods and posteriors, as plain arrays."""

    name: str = "the calibration"  # for messages: its file, once it has one

    @cached_property
    def fingerprint(self) -> str:
        return to_container(self).fingerprint()

    @property
    def sites(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(test.site for test in self.tests))

    def save(self, path: Path) -> None:
        write_container(path, to_container(self))

    def rows(self) -> list[dict[str, Any]]:
        """The tests, with the headers that `calibrate` reads."""
        return [{header: getattr(test, name) for name, header in TEST_HEADERS.items()} for test in self.tests]

    def to_pymc(self) -> Any:
        """The `pymc.Model`, with its priors and its tests."""
        from designer.calibration.plain_model import plain_model  # PyMC takes seconds to import

        return plain_model(self)

    def to_arviz(self) -> Any:
        """The draws, the sampler's statistics and the tests, as ArviZ reads them from the saved file."""
        from designer.calibration.sampling import inference_data  # so does ArviZ

        return inference_data(to_container(self).groups)

    def factors(self, *, site: str | None, slope: float, methods: Mapping[str, str]) -> CalibratedFactors:
        """The whole posterior predictive of one sound pile, for each mode in `methods` that was calibrated.

        `site` is None for an untested site, `slope` is in degrees and loaded downwards, and `methods` gives the design
        method of each mode. The factors include the slope effect and the variability of the soil.
        """
        site = self._known_site(site)
        used = self._posteriors_for(methods)
        if not 0 <= slope <= STEEPEST_SLOPE:
            raise InputError(f"{self.name}: holds for slopes of 0 to {STEEPEST_SLOPE:g} degrees, not {slope:g}")
        warnings = self._check_methods(used, methods)
        if missing := [mode for mode in methods if mode not in self.posteriors]:
            warnings.append(
                text(
                    "The calibration has no {modes} tests: those keep their uncalibrated factors.",
                    modes=joined(map(named, missing)),
                )
            )
        uncertainties = {}
        for posterior in used:
            uncertainty, doubts = self._uncertainty(posterior, site, slope)
            uncertainties[uncertainty.name] = uncertainty
            warnings += doubts
        for posterior in (posterior for posterior in used if posterior.quantity in AXIAL_MODES):
            count = sum(test.defect and test.mode == posterior.quantity for test in self.tests)
            if count and "defect" not in uncertainties:
                source = text(
                    "Calibrated on {count} {mode} tests of defective piles", count=count, mode=named(posterior.quantity)
                )
                uncertainties["defect"] = Uncertainty(
                    name="defect", distribution=posterior.defective_pile(), source=source
                )
        return CalibratedFactors(uncertainties=uncertainties, warnings=tuple(warnings))

    def _known_site(self, site: str | None) -> str | None:
        if site is None or (site := tidy_name(site)) in self.sites:
            return site
        folded = {name.casefold(): name for name in self.sites}
        close = difflib.get_close_matches(site.casefold(), folded, n=1)
        hint = f'did you mean "{folded[close[0]]}"? ' if close else ""
        raise InputError(
            f'{self.name}: has no site "{site}"; {hint}Its sites are {listing(self.sites)}. '
            "Leave the site out for an untested one"
        )

    def _posteriors_for(self, methods: Mapping[str, str]) -> list[Posterior]:
        """Stiffness takes the place of the plain load ratio, which describes the same tests."""
        superseded = "lateral" if STIFFNESS in self.posteriors else None
        needed = set(methods)
        if "lateral" in needed and any(test.feels_strength for test in self.tests):
            needed.add("overturning")  # the stiffness was fitted with this strength, and holds only with it
        used = [
            self.posteriors[quantity]
            for quantity in _UNCERTAINTIES
            if quantity in self.posteriors and mode_of(quantity) in needed and quantity != superseded
        ]
        if not used:
            raise InputError(
                f"{self.name}: calibrates {listing(list(self.methods))}, "
                f"but the project needs {listing(list(methods)) or 'none of these'}"
            )
        return used

    def _check_methods(self, used: list[Posterior], methods: Mapping[str, str]) -> list[str]:
        warnings: list[str] = []
        for mode in sorted({mode_of(posterior.quantity) for posterior in used} & set(methods)):
            recorded = self.methods[mode]
            if recorded is None:
                warnings.append(
                    text(
                        "The calibration does not state its {mode} method. It holds only if the tests were predicted "
                        "by {method}; record that with calibrate --method.",
                        mode=named(mode),
                        method=methods[mode],
                    )
                )
            elif recorded.casefold() != methods[mode].casefold():
                raise InputError(
                    f'{self.name}: {mode} was calibrated for the method "{recorded}", but the project uses '
                    f'"{methods[mode]}". Use the same method, or calibrate again'
                )
        return warnings

    def _uncertainty(self, posterior: Posterior, site: str | None, slope: float) -> tuple[Uncertainty, list[str]]:
        name, mode, warnings = _UNCERTAINTIES[posterior.quantity], mode_of(posterior.quantity), list[str]()
        tests = self.tests_behind(posterior.quantity)
        if site is not None and site not in posterior.sites:
            warnings.append(
                text('Site "{site}" has no {mode} tests, so it counts as untested there.', site=site, mode=named(mode))
            )
            site = None
        if site is None and len(posterior.sites) < 3:
            warnings.append(
                text(
                    "The {mode} tests come from {count} site(s), which says little about an untested one. If the pile "
                    "stands on a tested site, name it with --site.",
                    mode=named(mode),
                    count=len(posterior.sites),
                )
            )
        if all(test.bound for test in tests if site in (None, test.site)):
            warnings.append(
                text(
                    "Every {mode} test used held, so the prior decides how far above the proof load the capacity lies.",
                    mode=named(mode),
                )
            )
        steepest = max((test.slope for test in tests if test.direction == "down"), default=0.0)
        if slope > 0 and steepest == 0:
            warnings.append(
                text(
                    "No {mode} test was loaded on a slope as the design is, so its slope effect is the prior's.",
                    mode=named(mode),
                )
            )
        if slope > max(steepest, TESTED_SLOPE):
            warnings.append(
                text("The {mode} slope effect is extrapolated to {slope:g} degrees.", mode=named(mode), slope=slope)
            )
        predictive = posterior.predictive(site=site, slope=slope)
        if (draws := predictive.draws_behind(_FAR_TAIL)) < _FEWEST_TAIL_DRAWS:
            warnings.append(
                text(
                    "Below a probability of 1e-4, {name} rests on about {draws:.0f} posterior draws. Calibrate with "
                    "more --draws before trusting an index above 3.7.",
                    name=named(name),
                    draws=draws,
                )
            )
        counts = {"tests": len(tests), "sites": len(posterior.sites)}
        if site is None:
            source = text("Calibrated on {tests} tests at {sites} site(s), for an untested site", **counts)
        else:
            source = text('Calibrated on {tests} tests at {sites} site(s), for site "{site}"', site=site, **counts)
        return Uncertainty(name=name, distribution=predictive, source=source), warnings


def calibration_from(container: Container, path: str | PathLike[str]) -> Calibration:
    if container.kind != KIND:
        raise InputError(f'{path}: holds a "{container.kind}" calibration, but a "{KIND}" one is needed here')
    return Calibration(name=str(path), **vars(from_container(container)))
