"""The reliability of a design: each check, the system, and what drives them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from designer.assembly.design import Design
from designer.checks.code_check import FULL_USE, NominalStates, worst_case
from designer.checks.limit_state import LimitState
from designer.checks.notes import Notes, notes_on
from designer.checks.registry import active_checks
from designer.checks.steel import FirstYield, has_plastic_reserve
from designer.core.errors import ComputationError, InputError
from designer.core.results import DEFAULT_SEED, Result
from designer.core.wording import joined, named
from designer.reliability.choosing import Chooser
from designer.reliability.estimate import Estimate
from designer.reliability.methods import BUDGET, SYSTEM, Finding, Progress, importance_sampling, monte_carlo, subsets
from designer.reliability.quantities import MULTIPLIERS, mode_of
from designer.reliability.random_pile import RandomPile
from designer.reliability.variables import Evidence, Variables
from pile_models.arrays import one
from pile_models.messages import text

# Each method's default for `samples`.
METHODS = {"importance-sampling": BUDGET, "monte-carlo": 1_000_000, "subset-simulation": 4000}
MOST_SAMPLES = {"importance-sampling": 500_000, "monte-carlo": 2_000_000_000, "subset-simulation": 500_000}
_BESIDE = 2500  # evaluations for an index that is only shown
_MOST_UNKNOWN, _WIDE_INTERVAL = 0.01, 0.1


@dataclass(frozen=True, kw_only=True)
class LimitReliability(Estimate):
    """The reliability of one check."""

    target: float
    case: str | None  # the load case in which it most likely fails
    design_point: dict[str, float]  # each multiplier at the most probable failure; the soil's is its mean over depth
    importance: dict[str, float]  # each uncertainty's share, largest first
    evidence: str | None = None  # the load tests behind its model of the ground; None where it has none
    fails_code: bool = False  # where that too is asked of it: see `held_to_code`

    @property
    def passed(self) -> bool:
        """Judged on the lower end of the interval."""
        return self.beta_low >= self.target and not self.fails_code

    def contents(self) -> dict[str, Any]:
        return {**super().contents(), "passed": self.passed}


@dataclass(frozen=True, kw_only=True)
class ReliabilityResult(Result):
    """Probabilities of failure over `years`. They are as good as the distributions behind them, and no better."""

    design: Design
    limit_states: dict[str, LimitReliability]
    system: Estimate  # any check fails, of service or ultimate
    variables: Variables
    evaluations: int
    seed: int
    notes: Notes

    @property
    def years(self) -> float:
        return self.design.project.target.years

    @property
    def passed(self) -> bool:
        return all(limit.passed for limit in self.limit_states.values())

    @property
    def governing(self) -> str:
        """The check with the least to spare over its target."""
        limits = self.limit_states
        return min(limits, key=lambda name: (limits[name].passed, limits[name].beta - limits[name].target))

    @cached_property
    def first_yield(self) -> Estimate | None:
        """That the steel yields at all, where its own check goes on to the plastic moment."""
        if "steel_stress" not in self.limit_states or not has_plastic_reserve(self.design):
            return None
        limit, rng = FirstYield(), np.random.default_rng([self.seed, 4])
        pile = RandomPile(self.design, self.variables, [limit])
        return importance_sampling(pile, {limit.name: -np.inf}, rng, _BESIDE)[limit.name].estimate

    def rows(self) -> list[dict[str, Any]]:
        keys = ("beta", "beta_low", "beta_high", "bound", "pf", "target", "passed", "case", "evidence")
        return [
            {"check": name, **{key: getattr(limit, key) for key in keys}, "years": self.years}
            for name, limit in self.limit_states.items()
        ]

    def contents(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "governing": self.governing,
            "years": self.years,
            "design": self.design.contents(),
            "limit_states": {name: limit.contents() for name, limit in self.limit_states.items()},
            "first_yield": self.first_yield and self.first_yield.contents(),
            "system": self.system.contents(),
            "uncertainties": {
                name: {"distribution": self.variables.describe(name), "source": item.source}
                for name, item in self.variables.uncertainties.items()
            },
            "coverage": {item.factor: item.contents() for item in self.variables.coverage},
            "evaluations": self.evaluations,
            "seed": self.seed,
            **self.notes.contents(),
        }


def target_of(limit: LimitState, design: Design) -> float:
    target = design.project.target
    assert not isinstance(target.ultimate, str), "the search layer works it out first"
    return target.service if limit.service else target.ultimate


def held_to_code(limit: LimitState, design: Design, variables: Variables) -> bool:
    """A target taken from the code's pile may be low. Only a check that tests bear on may go below the code."""
    counting = {item.factor for item in variables.coverage if item.weight >= 0.5}
    tested = {mode_of(quantity) for quantity, name in MULTIPLIERS.items() if name in counting}
    return design.project.origin.code_target and not limit.service and tested.isdisjoint(limit.tested_by)


def analyse(
    design: Design,
    calibrations: Sequence[Evidence] = (),
    site: str | None = None,
    *,
    method: str = "importance-sampling",
    samples: int | None = None,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
    only: Collection[str] | None = None,
) -> ReliabilityResult:
    """With `only`, those checks alone, each as it comes out beside the others; the system may then be a mere bound."""
    if method not in METHODS:
        raise InputError(f'--method: "{method}" is not one of {", ".join(METHODS)}')
    if samples is not None and not 1 <= samples <= MOST_SAMPLES[method]:
        raise InputError(f"--samples: must be from 1 to {MOST_SAMPLES[method]:,} for {method}")
    notes, checks = notes_on(design), active_checks(design)
    variables = Chooser(design.project, calibrations, site).variables(design, checks)
    pile, rng, count = RandomPile(design, variables, checks), np.random.default_rng(seed), samples or METHODS[method]
    targets = {limit.name: target_of(limit, design) for limit in checks if only is None or limit.name in only}
    if method == "monte-carlo":
        findings = monte_carlo(pile, list(targets), rng, count, progress)
    elif method == "subset-simulation":
        findings = subsets(pile, list(targets), rng, count)
    else:
        findings = importance_sampling(pile, targets, rng, count, overlap=only is None)
    limits = {name: _describe(findings[name], target, pile, name) for name, target in targets.items()}
    doubts = [note for name, limit in limits.items() for note in _doubts(name, limit, findings[name].unknown)]
    result = ReliabilityResult(
        design=design,
        limit_states=limits,
        system=findings[SYSTEM].estimate,
        variables=variables,
        evaluations=pile.evaluations,
        seed=seed,
        notes=notes,
        warnings=(*notes.warnings, *variables.warnings, *doubts),
    )
    for name in targets:
        if findings[name].unknown > _MOST_UNKNOWN:
            share = f"{findings[name].unknown:.0%}"
            cause = f"the solver did not converge on {share} of the samples that decide the {name} check"
            raise ComputationError(f"{design.project.origin.name}: {cause}", partial=result)
    return result


def _describe(finding: Finding, target: float, pile: RandomPile, check: str) -> LimitReliability:
    felt, limit, design = pile.uncertainties_of(check), pile.checks[check], pile.design
    point, importance = {}, {}
    if finding.point is not None:
        draw = pile.draw(finding.point[None, :])
        point = {name: one(values) for name, values in draw.factors.items() if name in felt}
        if draw.soil and "soil" in felt:
            share = "all" if "all" in draw.soil_on.values() else "excess"
            total = sum(part.stratum.thickness * one(getattr(part, share)) for part in draw.soil)
            point["soil"] = total / draw.soil[-1].stratum.bottom
    if finding.centre is not None:
        # How far each variable lies from its median, on average, when the rarer outcome happens.
        shifts = {name: float((finding.centre[np.array(pile.columns) == name] ** 2).sum()) for name in felt}
        total = sum(shifts.values()) or 1.0
        importance = {name: shifts[name] / total for name in sorted(shifts, key=shifts.__getitem__, reverse=True)}
    return LimitReliability(
        **vars(finding.estimate),
        target=target,
        case=finding.case,
        design_point=point,
        importance=importance,
        evidence=_evidence(limit, pile.variables),
        fails_code=held_to_code(limit, design, pile.variables)
        and worst_case(limit, NominalStates(design))[0] > FULL_USE,
    )


def _evidence(limit: LimitState, variables: Variables) -> str | None:
    names = [name for quantity, name in MULTIPLIERS.items() if mode_of(quantity) in limit.tested_by]
    if "lateral_load_ratio" in variables.uncertainties:
        names = [name for name in names if name != "lateral_model"]
    found = [variables.uncertainties[name] for name in names if name in variables.uncertainties]
    if len(found) > 1:
        return joined(text("{group}: {label}", group=named(item.name), label=item.evidence) for item in found)
    return found[0].evidence if found else None


def _doubts(name: str, limit: LimitReliability, unknown: float) -> list[str]:
    doubts = []
    if unknown:
        doubts.append(text("{check}: a few samples did not converge, and count as failures.", check=named(name)))
    if limit.beta_low < limit.target <= limit.beta_high:
        doubts.append(
            text(
                "{check}: the samples cannot tell whether the target is met, so it counts as missed.", check=named(name)
            )
        )
    elif not limit.bound and limit.half_width > _WIDE_INTERVAL and abs(limit.beta - limit.target) < 2:
        doubts.append(text("{check}: the sampling interval is wide; more --samples will narrow it.", check=named(name)))
    return list(doubts)
