"""A calibration, and the factors that a design takes from it. Imports neither PyMC nor ArviZ."""

import difflib
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import chdtrc

from designer.assembly.kinds import AXIAL_MODES
from designer.calibration.container import Container
from designer.calibration.layout import KIND, TEST_HEADERS, Contents, from_container, to_container
from designer.calibration.load_tests import LoadTest, listing
from designer.calibration.netcdf import write_container
from designer.calibration.observations import observe
from designer.calibration.posterior import Posterior
from designer.calibration.prior_choices import is_chosen
from designer.core.distributions import Uncertainty
from designer.core.errors import InputError
from designer.core.predictive import Predictive
from designer.core.results import Tabular
from designer.core.wording import named, tidy_name
from designer.reliability.quantities import MULTIPLIERS, STIFFNESS, default_slope_factor, mode_of
from designer.reliability.tested import Tested
from pile_models.ground.slope import STEEPEST_SLOPE
from pile_models.messages import text

_FAR_TAIL = -3.7  # a probability of 1e-4
_FEWEST_TAIL_DRAWS = 5
_LIGHT_PROOF = 2 / 3  # of the lowest ratio that failed, or else the highest that held: an assumption
_CLEARLY = 0.01  # the chance of so wide a scatter at a site that has the common one


@dataclass(frozen=True, kw_only=True)
class CalibratedFactors:
    uncertainties: dict[str, Uncertainty]
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Calibration(Contents, Tabular):
    """Tests, methods and posteriors, as plain arrays."""

    name: str = "the calibration"  # for messages: its file, once it has one
    stored: Container | None = None  # that file as it was read, whose checksum a saved search knows it by

    @property
    def _container(self) -> Container:
        return self.stored or to_container(self)

    @cached_property
    def fingerprint(self) -> str:
        return self._container.fingerprint()

    @property
    def sites(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(test.site for test in self.tests))

    def save(self, path: Path) -> None:
        write_container(path, self._container)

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

        return inference_data(self._container.groups)

    def factors(self, *, site: str | None, slope: float, methods: Mapping[str, str]) -> CalibratedFactors:
        """The whole posterior predictive of one sound pile, for each mode in `methods` that was calibrated.

        `site` is None for an untested site, `slope` is in degrees and loaded downwards, and `methods` gives the design
        method of each mode. The factors include the slope effect and the variability of the soil.
        """
        site = self.known_site(site)
        used = self._posteriors_for(methods)
        if not 0 <= slope <= STEEPEST_SLOPE:
            raise InputError(f"{self.name}: holds for slopes of 0 to {STEEPEST_SLOPE:g} degrees, not {slope:g}")
        warnings = self.check_methods([mode_of(posterior.quantity) for posterior in used], methods)
        warnings += self._criticism_of(used)
        uncertainties: dict[str, Uncertainty] = {}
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

    def _criticism_of(self, used: list[Posterior]) -> list[str]:
        if self.criticism is None:
            return [
                text(
                    "This calibration is of format 1: it has one scatter for all its sites, and keeps none of the "
                    "warnings of calibrate. Calibrate again from the table to have both."
                )
            ]
        lines = (line for posterior in used for line in self.criticism.get(mode_of(posterior.quantity), ()))
        return [text("From the calibration: {warning}", warning=line) for line in dict.fromkeys(lines)]

    def known_site(self, site: str | None) -> str | None:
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
            for quantity in MULTIPLIERS
            if quantity in self.posteriors and mode_of(quantity) in needed and quantity != superseded
        ]
        if not used:
            raise InputError(
                f"{self.name}: calibrates {listing(list(self.methods))}, "
                f"but the project needs {listing(list(methods)) or 'none of these'}"
            )
        return used

    def check_methods(self, modes: Iterable[str], methods: Mapping[str, str]) -> list[str]:
        warnings: list[str] = []
        for mode in sorted(set(modes) & set(methods)):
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
        name, mode, warnings = MULTIPLIERS[posterior.quantity], mode_of(posterior.quantity), list[str]()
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
        predictive, reached = on_the_slope(posterior, tests, site, slope)
        if reached < slope:
            warnings.append(
                text(
                    "The {mode} tests reach a slope of {reached:g} degrees. From there to {slope:g} the loss is that "
                    "of an untested design.",
                    mode=named(mode),
                    reached=reached,
                    slope=slope,
                )
            )
        if site is not None and not posterior.priors.spread:
            predictive = _with_own_scatter(predictive, posterior, tests, site)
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
        evidence = text("your {tests} tests at {sites} site(s)", **counts)
        if site is not None and len(posterior.sites) > 1:
            evidence = text(
                "{tests}, {here} of them here", tests=evidence, here=sum(test.site == site for test in tests)
            )
        tested = Tested(
            name=name,
            distribution=predictive,
            source=source,
            evidence=evidence,
            kinds=tuple(test.kind for test in _telling([test for test in tests if site in (None, test.site)])),
            slope=reached,
            at_site=site is not None,
            prior_median=None if is_chosen(posterior.priors.mu) else math.exp(posterior.priors.mu.mean),
            prior_share=posterior.prior_share(site),
        )
        return tested, warnings


def _telling(tests: list[LoadTest]) -> list[LoadTest]:
    """Without light proof tests: the factor is that of the other piles, and they cannot vouch for it on their own."""
    ratios = [test.measured / test.predicted for test in tests]
    shown = min((ratio for ratio, test in zip(ratios, tests, strict=True) if not test.bound), default=max(ratios))
    return [test for ratio, test in zip(ratios, tests, strict=True) if ratio >= _LIGHT_PROOF * shown]


def on_the_slope(
    posterior: Posterior, tests: list[LoadTest], site: str | None, slope: float
) -> tuple[Predictive, float]:
    """The factor on a slope, and how much of the slope the tests speak for.

    Steeper than any test, it loses what an untested design does. Flatter than any, it gains nothing.
    """
    steepest = max((test.slope for test in tests if test.direction == "down"), default=0.0)
    flattest = min(test.slope if test.direction == "down" else 0.0 for test in tests if site in (None, test.site))
    reached = min(slope, steepest)
    predictive = posterior.predictive(site=site, slope=max(reached, flattest))
    further = default_slope_factor(posterior.quantity, slope) / default_slope_factor(posterior.quantity, reached)
    return replace(predictive, means=predictive.means + math.log(further)), reached


def _with_own_scatter(predictive: Predictive, posterior: Posterior, tests: list[LoadTest], site: str) -> Predictive:
    """Where one scatter served all sites, a site whose own tests scatter clearly more takes theirs."""
    seen = observe([posterior.quantity], tests)
    here = (seen.site == seen.sites.index(site)) & ~seen.bound
    if posterior.quantity == STIFFNESS or here.sum() < 3 or any(test.feels_strength for test in tests):
        return predictive
    own = (seen.value - seen.centres(posterior, slice(None, None, 20)).mean(axis=0))[here].std(ddof=1)
    widening, freedom = own / np.median(predictive.sds), here.sum() - 1
    if chdtrc(freedom, freedom * widening**2) > _CLEARLY:
        return predictive
    centre = predictive.means.mean()
    return Predictive(means=centre + (predictive.means - centre) * widening, sds=predictive.sds * widening)


def calibration_from(container: Container, path: str | PathLike[str]) -> Calibration:
    if container.kind != KIND:
        raise InputError(f'{path}: holds a "{container.kind}" calibration, but a "{KIND}" one is needed here')
    return Calibration(name=str(path), stored=container, **vars(from_container(container)))
