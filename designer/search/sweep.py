"""How each check of one section changes with embedment."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from designer.assembly.design import Design
from designer.assembly.ground import ignored_depth
from designer.checks.code_check import NominalStates, worst_case
from designer.checks.registry import active_checks
from designer.core.errors import ComputationError
from designer.reliability.analysis import ReliabilityResult
from designer.reliability.estimate import Estimate
from designer.reliability.methods import importance_sampling
from designer.reliability.random_pile import RandomPile
from designer.search.embedment import fault_of

_SHORTEST, _LONGEST = 0.6, 1.5  # times the design's embedment
_NOMINAL_POINTS = 37
_SAMPLED_SHARES = (_SHORTEST, 0.75, 0.9, 1.1, 1.25, _LONGEST)
_SAMPLES = 2000  # for each check: enough to draw a curve, not to accept a pile
_HAIR = 1e-3  # m


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """Values by check, one for each embedment. NaN is where the pile could not be analysed."""

    embedments: tuple[float, ...]  # rising, with the design's own among them
    values: dict[str, tuple[float, ...]]


def _neighbours(design: Design, embedments: Iterable[float]) -> Iterator[Design]:
    """The same pile at those other embedments that reach resisting ground and stay within the layers."""
    ground = design.project.ground
    for embedment in sorted({round(min(embedment, ground.depth), 6) for embedment in embedments}):
        if embedment > ignored_depth(ground) + _HAIR and abs(embedment - design.embedment) > _HAIR / 2:
            yield design.at_depth(embedment)


def _collect(points: dict[float, dict[str, float]], checks: Iterable[str]) -> Sweep:
    embedments = tuple(sorted(points))
    values = {name: tuple(points[embedment].get(name, np.nan) for embedment in embedments) for name in checks}
    return Sweep(embedments=embedments, values=values)


def _utilisations(design: Design) -> dict[str, float]:
    if fault_of(design):
        return {}
    states, found = NominalStates(design), {}
    for limit in active_checks(design):
        with suppress(ComputationError):
            found[limit.name] = worst_case(limit, states)[0]
    return found


def utilisation_sweep(design: Design) -> Sweep:
    even = (design.embedment * np.linspace(_SHORTEST, _LONGEST, _NOMINAL_POINTS)).tolist()
    # The tip resistance can jump at the bottom of a layer or of an old hole.
    backfill = design.project.backfill
    ends = [layer.bottom for layer in design.project.ground.layers]
    ends += [hole.depth for hole in backfill.holes] if backfill else []
    jumps = [end + side for end in ends if even[0] < end < even[-1] for side in (-_HAIR, _HAIR)]
    points = {other.embedment: _utilisations(other) for other in (design, *_neighbours(design, even + jumps))}
    return _collect(points, (limit.name for limit in active_checks(design)))


def _indices(design: Design, result: ReliabilityResult) -> dict[str, float]:
    if fault_of(design):
        return {}
    checks = [limit for limit in active_checks(design) if limit.name in result.limit_states]
    targets = {limit.name: result.limit_states[limit.name].target for limit in checks}
    pile, rng = RandomPile(design, result.variables, checks), np.random.default_rng([result.seed, 2])
    findings = importance_sampling(pile, targets, rng, _SAMPLES)
    return {name: _index(findings[name].estimate) for name in targets if findings[name].unknown < 0.01}


def _index(estimate: Estimate) -> float:
    """A bound is not an index, so it is off the chart."""
    return {None: estimate.beta, "lower": np.inf, "upper": -np.inf}[estimate.bound]


def index_sweep(result: ReliabilityResult) -> Sweep:
    """Infinite where no sample failed, or none survived. The design's own indices are those of `result`."""
    design = result.design
    others = _neighbours(design, (share * design.embedment for share in _SAMPLED_SHARES))
    points = {other.embedment: _indices(other, result) for other in others}
    points[design.embedment] = {name: _index(limit) for name, limit in result.limit_states.items()}
    return _collect(points, result.limit_states)
