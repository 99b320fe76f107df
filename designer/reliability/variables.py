"""Which quantities of a design are random, with what distribution, and on whose authority."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from designer.assembly.design import Design
from designer.assembly.gravel_tests import gain_error
from designer.assembly.prediction import design_methods
from designer.assembly.state import calibration_holds_slope
from designer.checks.limit_state import LimitState
from designer.checks.registry import cases_of
from designer.core.distributions import Distribution, Parametric, Uncertainty
from designer.core.errors import InputError
from designer.loads.derivation import GIVEN
from designer.loads.structures import load_uncertainties
from designer.project.project import Project
from designer.project.uncertainty import Defect, Multiplier
from designer.reliability.backfill import backfill_defaults, fit_to_project
from pile_models.arrays import Array
from pile_models.ground.slope import TESTED_SLOPE
from pile_models.messages import text
from pile_models.sections.steel import GRADES

DEFAULT_SOIL_SCALE = 1.0
DEFAULT_DEFECT = Defect(probability=0.05)
_MODELS = frozenset({"uplift_model", "compression_model", "lateral_model", "overturning_model"})
_TESTED = _MODELS | {"lateral_load_ratio"}


class Factors(Protocol):
    @property
    def uncertainties(self) -> dict[str, Uncertainty]: ...

    @property
    def warnings(self) -> tuple[str, ...]: ...


class Evidence(Protocol):
    """A calibration of any kind."""

    @property
    def fingerprint(self) -> str: ...

    @property
    def sites(self) -> Sequence[str]: ...

    def factors(self, *, site: str | None, slope: float, methods: dict[str, str]) -> Factors: ...


@dataclass(frozen=True, kw_only=True)
class DefectMixture:
    """A share of piles is defective, and keeps `severity` of its friction. `RandomPile` draws which piles those are."""

    probability: float
    severity: Distribution

    def from_normal(self, u: Array) -> Array:
        return self.severity.from_normal(u)

    def describe(self) -> str:
        low, high = self.severity.from_normal(np.array([-2.6, 2.6]))
        return text(
            "{share:.3g}% of piles keep {low:.2f} to {high:.2f}", share=100 * self.probability, low=low, high=high
        )


@dataclass(frozen=True, kw_only=True)
class Variables:
    """The uncertainties of a project, the same for every candidate pile."""

    uncertainties: dict[str, Uncertainty]
    soil_scale: float | None = None  # of fluctuation; None: one factor for the whole depth
    calibrated: frozenset[str] = frozenset()
    warnings: tuple[str, ...] = ()

    def describe(self, name: str) -> str:
        law = self.uncertainties[name].distribution.describe()
        if name == "soil" and self.soil_scale:
            return text("{law}, scale of fluctuation {scale:g} m", law=law, scale=self.soil_scale)
        return law


def _lognormal(name: str, cov: float, source: str, mean: float = 1.0) -> Uncertainty:
    return Uncertainty(name=name, distribution=Parametric(dist="lognormal", mean=mean, cov=cov), source=source)


def _defaults(project: Project) -> list[Uncertainty]:
    # With the soil's own scatter this comes near 0.49, the scatter over sites of 48 published tests in clay.
    axial = text("Assumption; published axial methods have a COV of 0.25 to 0.57 (Lehane et al. 2020, 2022)")
    grade, deviation = GRADES[project.pile.steel], 0.28
    # The largest of a Gumbel load grows with the logarithm of the period. The floor keeps it from reversing.
    load_mean = max(0.8 + deviation * math.sqrt(6) / math.pi * math.log(project.target.years / 50), 0.4)
    return [
        Uncertainty(
            name="load",
            distribution=Parametric(dist="gumbel", mean=load_mean, cov=deviation / load_mean),
            source=text("Assumption: [loads] are 50-year wind loads, with the bias and scatter of the JCSS model code"),
        ),
        _lognormal("uplift_model", 0.45, axial),
        _lognormal("compression_model", 0.45, axial),
        _lognormal("lateral_model", 0.4, text("Assumption")),
        _lognormal("overturning_model", 0.25, text("Assumption")),
        _lognormal("settlement_model", 0.4, text("Assumption")),
        *(backfill_defaults(project.backfill) if project.backfill else ()),
        Uncertainty(
            name="improvement",
            distribution=gain_error(),
            source=text("Four model tests by Shingu and Otsuka; it acts on the axial resistance only"),
        ),
        _lognormal(
            "soil", 0.3, text("SPT N: COV 0.25 to 0.5 (Phoon, Kulhawy 1999); scale about 1 m (Cami et al. 2020)")
        ),
        _lognormal(
            "steel",
            math.hypot(0.07, 0.05),
            text("JCSS model code: yield stress and bending model together"),
            mean=1.04 * min(grade.minimum_yield / grade.design_strength, 1.0),
        ),
        _lognormal(
            "slope",
            0.25 * project.ground.slope / TESTED_SLOPE,
            text("Assumption: COV 0.25 at 30 degrees, as NEDO (2023) had too few piles to confirm its factors"),
        ),
    ]


def _defect(defect: Defect, source: str, severity: Distribution | None) -> Uncertainty:
    mean = (defect.low + defect.high) / 2
    uniform = Parametric(dist="uniform", mean=mean, cov=(defect.high - defect.low) / math.sqrt(12) / mean)
    mixture = DefectMixture(probability=defect.probability, severity=severity or uniform)
    return Uncertainty(name="defect", distribution=mixture, source=source)


def choose_variables(
    design: Design, checks: Sequence[LimitState], calibrations: Sequence[Evidence] = (), site: str | None = None
) -> Variables:
    """The defaults, overridden by the project, overridden by the calibrations; only those that a check reads."""
    project, given = design.project, design.project.uncertainty
    if site is not None and not any(calibration.sites for calibration in calibrations):
        raise InputError("--site names a site in a calibration of load tests, so it needs --calibration with one")
    used = {name for limit in checks for name in limit.uses}
    cases = [case for limit in checks for case in cases_of(limit, design, sampled_only=True)]
    used |= {name for case in cases for action in case.actions for name in action.factors}
    if all(factor == 1 for factor in design.slope_factors.values()):
        used.discard("slope")
    if project.backfill is None:
        used -= {"backfill", "backfill_tip"}
    if project.improvement is None:
        used.discard("improvement")

    chosen: dict[str, Uncertainty] = {}
    if given.defaults:
        if project.structure is not None:
            chosen |= load_uncertainties(project.structure, project.wind, project.target.years, project.origin.folder)
        chosen |= {item.name: item for item in _defaults(project)}
    for name, value in given:
        if isinstance(value, Multiplier):
            distribution = Parametric(dist=value.dist, mean=value.mean, cov=value.cov)
            if name == "load" and project.structure is not None:
                # It stands for the whole uncertainty of the wind load.
                name = "wind"
                chosen.pop("wind_coefficient", None)
            chosen[name] = Uncertainty(name=name, distribution=distribution, source=GIVEN)

    measured, warnings = _calibrated(project, checks, calibrations, site)
    if given.defect and given.defect.model_fields_set & {"low", "high"} and measured.pop("defect", None):
        warnings.append(
            text("The low and high of uncertainty.defect are used in place of the calibration's defect factor.")
        )
    severity = measured.get("defect")
    chosen |= {name: item for name, item in measured.items() if name != "defect"}
    defect = given.defect or (DEFAULT_DEFECT if given.defaults else None)
    if defect and defect.probability > 0:
        source = GIVEN if given.defect else text("0.6 to 0.8 measured (NEDO 2023); the share of piles is an assumption")
        chosen["defect"] = _defect(
            defect, severity.source if severity else source, severity.distribution if severity else None
        )
    warnings += [
        text("uncertainty.{name} is replaced by the calibration.", name=name)
        for name in measured
        if name != "defect" and getattr(given, name, None) is not None
    ]
    if "soil" not in chosen and "soil" in used and any(layer.n_cov for layer in project.ground.layers):
        warnings.append(text("n_cov has no effect, because uncertainty.defaults is false and soil is not listed."))
    warnings += _set_aside(design, measured)
    models = used & _MODELS
    if models and models <= measured.keys():
        used -= {"soil", "slope"} if all(calibration_holds_slope(project, name) for name in models) else {"soil"}
    variables = Variables(
        uncertainties={name: item for name, item in chosen.items() if name in used},
        soil_scale=given.soil.scale if given.soil else DEFAULT_SOIL_SCALE,
        calibrated=frozenset(measured),
    )
    if not variables.uncertainties:
        raise project.error(
            "uncertainty", "nothing that the checks read is random; list something, or set defaults = true"
        )
    return replace(variables, warnings=tuple(warnings))


def _set_aside(design: Design, measured: dict[str, Uncertainty]) -> Iterator[str]:
    """What the user must know is not applied, because the tests contain it already."""
    project, tested = design.project, [name for name in measured if name in _TESTED]
    if tested and (project.uncertainty.soil or any(layer.n_cov for layer in project.ground.layers)):
        yield text(
            "The tests contain the soil's scatter, so uncertainty.soil and n_cov do not act on what they calibrate."
        )
    if project.ground.slope and any(calibration_holds_slope(project, name) for name in tested):
        yield text(
            "On what the tests calibrate, their own slope effect takes the place of the assumed slope factors and of "
            "uncertainty.slope."
        )
    if not all(calibration_holds_slope(project, name) for name in tested):
        yield text("The slope factors given in [ground] are used in place of the calibration's slope effect.")


def _calibrated(
    project: Project, checks: Sequence[LimitState], calibrations: Sequence[Evidence], site: str | None
) -> tuple[dict[str, Uncertainty], list[str]]:
    modes = {mode for limit in checks for mode in limit.tested_by}
    methods = {mode: method for mode, method in design_methods(project).items() if mode in modes}
    measured: dict[str, Uncertainty] = {}
    warnings: list[str] = []
    for calibration in calibrations:
        factors = calibration.factors(site=site, slope=project.ground.slope, methods=methods)
        found = dict(factors.uncertainties)
        if own := [name for name in found if name in _TESTED and not calibration_holds_slope(project, name)]:
            level = calibration.factors(site=site, slope=0.0, methods=methods).uncertainties
            found |= {name: level[name] for name in own}
        if twice := sorted(found.keys() & measured.keys()):
            raise InputError(f"two calibrations give {', '.join(twice)}; combine their tests with calibrate --update")
        measured |= found
        warnings += factors.warnings
    warnings += fit_to_project(measured, project.backfill)
    return measured, warnings
