"""Which quantities of a design are random, with what distribution, and on whose authority."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from designer.assembly.design import Design
from designer.assembly.kinds import CHANGE_WITH_LENGTH, counted_already, kind_of, nearness, stronger_ground_warning
from designer.assembly.prediction import design_methods
from designer.assembly.state import SoilShare
from designer.checks.limit_state import LimitState
from designer.checks.registry import cases_of
from designer.core.distributions import Distribution, Parametric, Scaled, Uncertainty, median_of
from designer.core.errors import InputError
from designer.core.wording import joined, named, tidy_name
from designer.loads.derivation import GIVEN
from designer.loads.structures import load_uncertainties
from designer.project.project import Project
from designer.project.uncertainty import Multiplier
from designer.reliability.backfill import fit_to_project
from designer.reliability.defaults import DEFAULT_DEFECT, default_uncertainties, defect_uncertainty
from designer.reliability.evidence import published_belief
from designer.reliability.priors import untested
from designer.reliability.quantities import LOAD_EXPONENT, MULTIPLIERS, is_axial, mode_of
from designer.reliability.soil_field import USUAL_SOIL_COV
from designer.reliability.tested import Coverage, Faded, Tested, unknown_aspects
from designer.reliability.variables import Evidence, Variables, refuse_twice
from pile_models.messages import text

DEFAULT_SOIL_SCALE = 1.0
_QUANTITIES = {name: quantity for quantity, name in MULTIPLIERS.items()}
_OWN_DISTRIBUTION = text("not known: the project gives its own distribution")


@dataclass(frozen=True, kw_only=True)
class _Model:
    """The factor on one method, and what else must act beside it."""

    uncertainty: Uncertainty | None
    soil: SoilShare
    slope: float = 1.0
    coverage: Coverage | None = None
    warnings: tuple[str, ...] = ()


class Chooser:
    """The defaults, overridden by the project, overridden by the calibrations. One serves every pile of a search."""

    def __init__(self, project: Project, calibrations: Sequence[Evidence] = (), site: str | None = None) -> None:
        if site is not None and not any(calibration.sites for calibration in calibrations):
            raise InputError("--site names a site in a calibration of load tests, so it needs --calibration with one")
        self.project, self.calibrations, self.site = project, calibrations, site
        self._stated = self._from_project()
        self._measurements: dict[tuple[frozenset[str], float], tuple[dict[str, Uncertainty], list[str]]] = {}

    def _from_project(self) -> dict[str, Uncertainty]:
        project, chosen = self.project, dict[str, Uncertainty]()
        if project.uncertainty.defaults:
            chosen |= load_uncertainties(project.structure, project.wind, project.target.years, project.origin.folder)
            chosen |= {item.name: item for item in default_uncertainties(project)}
        for name, value in project.uncertainty:
            if isinstance(value, Multiplier):
                if name == "load" and project.structure is not None:
                    # It stands for the whole uncertainty of the wind load.
                    name = "wind"
                    chosen.pop("wind_coefficient", None)
                distribution = Parametric(dist=value.dist, mean=value.mean, cov=value.cov)
                evidence = _OWN_DISTRIBUTION if name in _QUANTITIES else ""
                chosen[name] = Uncertainty(name=name, distribution=distribution, source=GIVEN, evidence=evidence)
        return chosen

    def _measured(self, modes: frozenset[str], slope: float) -> tuple[dict[str, Uncertainty], list[str]]:
        """What the calibrations give for these modes of load, and their warnings."""
        if (modes, slope) in self._measurements:
            return self._measurements[modes, slope]
        methods = {mode: method for mode, method in design_methods(self.project).items() if mode in modes}
        knowing = [item for item in self.calibrations if tidy_name(self.site) in item.sites]
        measured: dict[str, Uncertainty] = {}
        warnings: list[str] = []
        for calibration in self.calibrations:
            # A site that no calibration knows is for the first to refuse.
            site = self.site if not knowing or calibration in knowing else None
            factors = calibration.factors(site=site, slope=slope, methods=methods)
            refuse_twice(factors.uncertainties.keys() & measured.keys() - {"defect"})
            measured = factors.uncertainties | measured
            warnings += factors.warnings
        tested = {mode_of(_QUANTITIES[name]) for name in measured if name in _QUANTITIES}
        if tested and (missing := [mode for mode in methods if mode not in tested]):
            warnings.append(
                text(
                    "The calibration has no {modes} tests: those keep their uncalibrated factors.",
                    modes=joined(map(named, missing)),
                )
            )
        warnings += fit_to_project(measured, self.project.backfill)
        self._measurements[modes, slope] = measured, warnings
        return measured, warnings

    def variables(self, design: Design, checks: Sequence[LimitState], *, hopeful: bool = False) -> Variables:
        """Only those that a check reads. `hopeful` lets tests count at any length, which bounds a search."""
        project, given = self.project, self.project.uncertainty
        for limit in checks:
            design.require(limit.needs_when_sampled(design), f"the reliability of {limit.name}")
        modes = frozenset(mode for limit in checks for mode in limit.tested_by)
        measured, warnings = self._measured(modes, project.ground.slope)
        used = _read_by(design, checks)
        models = {name: self._model(design, name, modes, hopeful) for name in _QUANTITIES if name in used}
        chosen = {name: item for name, item in (self._stated | measured).items() if name not in ("defect", *models)}
        chosen |= {name: model.uncertainty for name, model in models.items() if model.uncertainty}
        if defect := self._defect(measured.get("defect")):
            chosen["defect"] = defect
        scattered = any((layer.n_cov or 0) > USUAL_SOIL_COV for layer in project.ground.layers)
        soil_on = {
            name: "none" if model.soil == "excess" and not scattered else model.soil for name, model in models.items()
        }
        acting = [name for name in models if name != "lateral_load_ratio" or name in measured]
        if all(soil_on[name] == "none" for name in acting):
            used.discard("soil")
        if not any(models[name].slope for name in acting):
            used.discard("slope")
        uncertainties = {name: item for name, item in chosen.items() if name in used}
        if not uncertainties:
            raise project.error(
                "uncertainty", "nothing that the checks read is random; list something, or set defaults = true"
            )
        notes = [*warnings, *(line for model in models.values() for line in model.warnings)]
        return Variables(
            uncertainties=uncertainties,
            soil_scale=given.soil.scale if given.soil else DEFAULT_SOIL_SCALE,
            soil_on=soil_on,
            slope_on={name: model.slope for name, model in models.items()},
            calibrated=frozenset(measured),
            coverage=tuple(model.coverage for model in models.values() if model.coverage),
            warnings=tuple(dict.fromkeys([*notes, *self._set_aside(uncertainties, measured, models)])),
        )

    def _defect(self, measured: Uncertainty | None) -> Uncertainty | None:
        given = self.project.uncertainty
        defect = given.defect or (DEFAULT_DEFECT if given.defaults else None)
        if not defect or not defect.probability:
            return None
        if measured and not defect.model_fields_set & {"low", "high"}:
            return defect_uncertainty(defect, measured.source, measured.distribution)
        source = GIVEN if given.defect else text("0.6 to 0.8 measured (NEDO 2023); the share of piles is an assumption")
        return defect_uncertainty(defect, source, None)

    def _model(self, design: Design, name: str, modes: frozenset[str], hopeful: bool) -> _Model:
        given, quantity = self.project.uncertainty, _QUANTITIES[name]
        tested, own = self._measured(modes, self.project.ground.slope)[0].get(name), self._stated.get(name)
        if tested is None and (own or not given.defaults or quantity == "lateral"):
            return _Model(uncertainty=own, soil="all")
        belief, tests = published_belief(design, quantity)
        default = Uncertainty(name=name, distribution=untested(belief), source=belief.source, evidence=tests)
        soil: SoilShare = "all" if given.soil else "excess"
        if tested is None:
            return _Model(uncertainty=default, soil=soil)
        if not isinstance(tested, Tested):
            tested = Tested(**vars(tested), slope=self.project.ground.slope, at_site=True)
        distribution, slope, warnings = self._on_the_slope(design, tested, modes)
        if given.defaults and not own and belief.median < (tested.prior_median or 0):
            # The calibration did not know that piles like this one fall short of their prediction.
            distribution = Scaled(distribution, (belief.median / (tested.prior_median or 1)) ** tested.prior_share)
        coverage = self._coverage(design, tested, hopeful)
        if coverage.weight < 1:
            distribution = Faded(distribution, (own or default).distribution, coverage.weight)
            evidence = text("{tests}, which count {weight:.0%}", tests=tested.evidence, weight=coverage.weight)
            tested, warnings = replace(tested, evidence=evidence), [*warnings, coverage.warning]
        if not hopeful:
            if coverage.weight and (already := counted_already(design, mode_of(quantity), tested.kinds)) > 1:
                gain = median_of(distribution) / median_of((own or default).distribution)
                distribution = Scaled(distribution, 1 / max(min(already, gain), 1))
            warnings += stronger_ground_warning(design, mode_of(quantity), tested.kinds)
        if unknown := unknown_aspects(tested.kinds):
            warnings.append(
                text(
                    "The calibration does not record the {aspects} of its test piles, so they are taken as like this "
                    "one. Calibrate with --project, or add those columns, to have that checked.",
                    aspects=unknown,
                )
            )
        return _Model(
            uncertainty=replace(tested, distribution=distribution),
            soil="none" if tested.at_site and coverage.weight == 1 else soil,
            slope=1 - coverage.weight * (1 - slope),
            coverage=coverage,
            warnings=tuple(warnings),
        )

    def _coverage(self, design: Design, tested: Tested, hopeful: bool) -> Coverage:
        if not tested.kinds:
            return Coverage(factor=tested.name, weight=1.0, differs=())
        kind, kinds = kind_of(design, mode_of(_QUANTITIES[tested.name])), tested.kinds
        if kind.shape == "helical" and design.axial_method.name != self.project.method.axial:
            # Tests that do not say so were not predicted by plates, as this pile is.
            kinds = tuple(replace(test, shape=test.shape or "round") for test in kinds)
        ignoring = (*self.project.uncertainty.extend_tests, *(CHANGE_WITH_LENGTH if hopeful else ()))
        recorded = any(test.length is not None or test.soil is not None for test in kinds)
        weight, differs = nearness(kind, kinds, ignoring)
        return Coverage(factor=tested.name, weight=round(weight, 2), differs=differs, recorded=recorded)

    def _on_the_slope(
        self, design: Design, tested: Tested, modes: frozenset[str]
    ) -> tuple[Distribution, float, list[str]]:
        """The factor over the design's own slope factor, the share of that one's doubt that is left, and warnings."""
        ground, quantity = self.project.ground, _QUANTITIES[tested.name]
        key = "friction" if is_axial(quantity) else "pressure" if quantity == "overturning" else "stiffness"
        nominal = design.slope_factors[key] ** (LOAD_EXPONENT if quantity == "lateral" else 1.0)
        if quantity == "compression" and nominal < 1 and tested.slope:
            # The design's factor leaves its tip alone, so less is given back of the loss that the tests show.
            tip = kind_of(design, quantity).tip or 0.0
            nominal /= (1 - tip + tip * nominal) ** (tested.slope / ground.slope if ground.slope else 1.0)
        by_tests = tested.distribution if nominal == 1 else Scaled(tested.distribution, 1 / nominal)
        left = 1 - tested.slope / ground.slope if ground.slope else 1.0
        if not (getattr(ground, f"slope_{key}") or (key == "pressure" and ground.slope_stiffness)):
            return by_tests, left, []
        level = self._measured(modes, 0.0)[0][tested.name].distribution
        if not tested.slope:
            return level, 1.0, []
        if median_of(level) <= median_of(by_tests):
            said = text(
                "The slope factor given in [ground] is below what the tests on slopes show, and is used for {name}.",
                name=named(tested.name),
            )
            return level, 1.0, [said]
        said = text(
            "The tests on slopes show less than the slope factor given in [ground], so they are used for {name}.",
            name=named(tested.name),
        )
        return by_tests, left, [said]

    def _set_aside(
        self, used: dict[str, Uncertainty], measured: dict[str, Uncertainty], models: dict[str, _Model]
    ) -> Iterator[str]:
        """What the project gives that does not act as its writer may think."""
        project, given = self.project, self.project.uncertainty
        for name, value in given:
            acts_as = "wind" if name == "load" and project.structure else name
            if name == "defect" and value and name in measured and value.model_fields_set & {"low", "high"}:
                yield text(
                    "The low and high of uncertainty.defect are used in place of the calibration's defect factor."
                )
            elif isinstance(value, Multiplier) and name in measured:
                yield text("uncertainty.{name} is replaced by the calibration.", name=name)
            elif name == "soil" and value and name not in used and measured:
                yield text(
                    "The tests contain the soil's scatter, so uncertainty.soil and n_cov do not act on what they "
                    "calibrate."
                )
            elif (
                name not in ("defaults", "extend_tests")
                and value
                and acts_as not in used
                and getattr(value, "probability", 1)
            ):
                yield text("uncertainty.{name} has no effect: nothing that is checked depends on it.", name=name)
        if given.wind and project.loads and "wind" in used:
            yield text(
                "uncertainty.wind multiplies the short-term [loads], and wind_coefficient comes on top of it. To give "
                "their whole uncertainty, use uncertainty.load."
            )
        if given.extend_tests and not any(model.coverage for model in models.values()):
            yield text("uncertainty.extend_tests has no effect without a calibration of load tests.")
        if (
            "soil" in used
            and given.soil
            and any(name not in self._stated and model.uncertainty for name, model in models.items())
        ):
            yield text(
                "The default model factors hold the soil's usual scatter already; uncertainty.soil comes on top."
            )
        if "soil" not in self._stated and any(layer.n_cov for layer in project.ground.layers):
            yield text("n_cov has no effect, because uncertainty.defaults is false and soil is not listed.")


def _read_by(design: Design, checks: Sequence[LimitState]) -> set[str]:
    cases = [case for limit in checks for case in cases_of(limit, design, sampled_only=True)]
    used = {name for limit in checks for name in limit.uses_in(design)}
    used |= {name for case in cases for action in case.actions for name in action.factors}
    if all(factor == 1 for factor in design.slope_factors.values()):
        used.discard("slope")
    if design.project.backfill is None:
        used -= {"backfill", "backfill_tip"}
    if design.project.improvement is None:
        used.discard("improvement")
    return used
