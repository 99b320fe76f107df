"""The three ways to estimate the probability of failure of each check and of the system."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from designer.reliability.estimate import Estimate, at_least, at_most, from_count, from_rare_event
from designer.reliability.form import HORIZON, DesignPoint
from designer.reliability.guidance import SCOUTS, Guidance, design_points, draw_scouts, guide
from designer.reliability.importance import METHOD, Pool, Proposal, Tally
from designer.reliability.problem import Problem
from designer.reliability.subset import subset_simulation
from pile_models.arrays import Array

SYSTEM = "system"
BUDGET = 20_000  # model evaluations for each check
TOLERANCE = 0.017  # half the 95% interval of beta at which sampling stops
# Claimed where the search for a design point ran out to 8.5 and no scout failed.
NO_FAILURE_BOUND = 7.0
# Had failure lain behind a plane this near, some scout would have crossed it, 997 times in 1,000.
SCOUTED_BOUND = 5.0
_FIRST_BATCH, _FEWEST_EFFECTIVE, _PLAIN_CHUNK = 1500, 30, 32_768
_OVERLAP_SAMPLES = 1500  # of a check as weak as the weakest, to see how many of its failures are its own

Progress: TypeAlias = Callable[[int, int], None]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """An estimate, and where in the space of variables its rarer outcome lies."""

    estimate: Estimate
    centre: Array | None = None  # the mean of those samples
    point: Array | None = None  # the most probable point among them
    case: str | None = None
    unknown: float = 0.0  # the share of failures that are really samples with no answer


def _events(checks: list[str]) -> dict[str, list[str]]:
    return {**{check: [check] for check in checks}, SYSTEM: checks}


def importance_sampling(
    problem: Problem,
    targets: Mapping[str, float],
    rng: np.random.Generator,
    budget: int = BUDGET,
    *,
    overlap: bool = True,
) -> dict[str, Finding]:
    """Sample until each index is known to TOLERANCE and is clear of its target, or its budget is spent.

    Each check has its own random numbers, so it gets the same answer alone as beside others. Without `overlap`, the
    system is only bounded, by the sum of their probabilities.
    """
    entropy, findings, tallies = int(rng.integers(2**63)), dict[str, Finding](), dict[str, Tally]()
    scouts = draw_scouts(problem.dimension, rng)
    for (check, target), failed in zip(targets.items(), ~(problem.margins([*targets], scouts) >= 0), strict=True):
        own, start = np.random.default_rng([entropy, *check.encode()]), problem.evaluations
        guidance = guide(problem, check, design_points(problem, check), scouts[failed], own)
        if guidance.centres is not None:
            most = budget - SCOUTS - (problem.evaluations - start)
            tallies[check] = _sampled(
                Pool(problem, check, Proposal.around(guidance.centres, problem.dimension)), target, most, own
            )
        findings[check] = _conclude(tallies.get(check), guidance, failed)
    return findings | {SYSTEM: Finding(estimate=_system(problem, findings, tallies) if overlap else _added(findings))}


def _sampled(pool: Pool, target: float, most: int, rng: np.random.Generator) -> Tally:
    tally = pool.add(_FIRST_BATCH, rng)
    while (more := min(_more_samples(tally, target, len(pool)), most - len(pool))) > 1:
        tally = pool.add(more, rng)
    return tally


def _more_samples(tally: Tally, target: float, so_far: int) -> int:
    if (estimate := tally.estimate) is None:
        return 0 if tally.survival else so_far
    if estimate.beta_low < target < estimate.beta_high:
        return so_far
    # Far above any target, a wider interval changes no decision.
    tolerance = TOLERANCE if estimate.beta < 6 else 3 * TOLERANCE
    shortfall = (estimate.half_width / tolerance) ** 2
    return 0 if shortfall <= 1 else int(np.clip(so_far * (1.1 * shortfall - 1), 500, 3 * so_far))


def _conclude(tally: Tally | None, guidance: Guidance, scouts_failed: NDArray[np.bool_]) -> Finding:
    subset = guidance.subset
    if tally is None or tally.estimate is None:
        if tally and tally.survival:
            # Scouts are more widely spread than real piles, so more of them survive.
            seen = from_count(int(scouts_failed.sum()), len(scouts_failed)).beta_high
            bound = -SCOUTED_BOUND if scouts_failed.all() else min(seen, 0.0)
            return Finding(estimate=at_most(bound, METHOD), unknown=tally.unknown)
        if subset and subset.estimate.bound and not scouts_failed.any():
            return Finding(estimate=at_least(max(subset.estimate.beta, SCOUTED_BOUND), METHOD))
        return Finding(estimate=subset.estimate if subset else at_least(NO_FAILURE_BOUND, METHOD))
    estimate = tally.estimate
    if subset and tally.effective < _FEWEST_EFFECTIVE and subset.estimate.beta_low < estimate.beta_low:
        estimate = subset.estimate
    point = _likeliest(guidance.points)
    return Finding(
        estimate=estimate,
        centre=tally.centre,
        point=point.u if point else tally.likeliest,
        case=(point and point.branch.name) or None,
        unknown=tally.unknown,
    )


def _likeliest(points: list[DesignPoint]) -> DesignPoint | None:
    found = [point for point in points if point.direction.any() and abs(point.beta) < HORIZON]
    return max(found, key=lambda point: (point.probability, -point.beta), default=None)


def _added(findings: Mapping[str, Finding]) -> Estimate:
    return at_least(float(-ndtri(min(sum(ndtr(-each.estimate.beta_low) for each in findings.values()), 1.0))), METHOD)


def _system(problem: Problem, findings: Mapping[str, Finding], tallies: Mapping[str, Tally]) -> Estimate:
    """The union: each check adds those of its failures that no weaker check has."""
    order = sorted(findings, key=lambda check: findings[check].estimate.beta)
    weakest = findings[order[0]].estimate
    if weakest.bound or len(order) == 1 or not (order[0] in tallies and tallies[order[0]].probability):
        return weakest

    def passing(tally: Tally, checks: list[str], count: int) -> tuple[float, float]:
        """The share of a tally's samples that pass these checks, and its variance."""
        share = float((problem.margins(checks, tally.resampled(count)) >= 0).all(axis=0).mean())
        return share, share * (1 - share) / min(count, tally.effective)

    if (first := tallies[order[0]]).survival:
        share, variance = passing(first, order[1:], _OVERLAP_SAMPLES)
        if not share:
            return at_most(weakest.beta_high, METHOD)
        cov = math.sqrt(first.cov**2 + variance / share**2)
        return from_rare_event(first.probability * share, cov, METHOD, survival=True)
    total, total_variance = weakest.pf, (weakest.pf * weakest.cov) ** 2
    for rank, check in enumerate(order[1:], start=1):
        if not (estimate := findings[check].estimate).bound:
            count = int(_OVERLAP_SAMPLES * estimate.pf / weakest.pf)
            # One that adds too little to be worth sampling counts in full.
            sampled = count > 3 and check in tallies and tallies[check].probability and not tallies[check].survival
            share, variance = passing(tallies[check], order[:rank], max(count, 50)) if sampled else (1.0, 0.0)
            total += estimate.pf * share
            total_variance += estimate.pf**2 * (variance + (share * estimate.cov) ** 2)
    return from_rare_event(total, math.sqrt(total_variance) / total, METHOD)


def monte_carlo(
    problem: Problem, checks: list[str], rng: np.random.Generator, samples: int, progress: Progress | None = None
) -> dict[str, Finding]:
    """Exactly `samples` plain samples, a chunk at a time so that memory stays flat."""
    events = list(_events(checks))
    counts, unknown = np.zeros(len(events), dtype=int), np.zeros(len(events), dtype=int)
    sums, likeliest = np.zeros((len(events), problem.dimension)), np.full((len(events), problem.dimension), np.inf)
    for start in range(0, samples, _PLAIN_CHUNK):
        u = rng.standard_normal((problem.dimension, min(_PLAIN_CHUNK, samples - start))).T
        margins = problem.margins(checks, u)
        for row, values in enumerate([*margins, margins.min(axis=0)]):
            failures = u[~(values >= 0)]
            counts[row] += len(failures)
            unknown[row] += np.isnan(values).sum()
            sums[row] += failures.sum(axis=0)
            candidates = np.vstack([likeliest[row], failures])
            likeliest[row] = candidates[np.argmin((candidates**2).sum(axis=1))]
        if progress:
            progress(start + len(u), samples)
    return {
        name: Finding(
            estimate=from_count(int(count), samples),
            centre=sums[row] / count if 0 < count < samples else None,
            point=likeliest[row] if 0 < count < samples / 2 and name != SYSTEM else None,
            unknown=unknown[row] / max(count, 1),
        )
        for row, (name, count) in enumerate(zip(events, counts, strict=True))
    }


def subsets(problem: Problem, checks: list[str], rng: np.random.Generator, samples: int) -> dict[str, Finding]:
    """Subset simulation alone, with `samples` a level."""
    findings: dict[str, Finding] = {}
    for name, members in _events(checks).items():
        if name == SYSTEM and len(checks) == 1:
            findings[name] = findings[checks[0]]
            continue
        run = subset_simulation(problem, members, samples, rng)
        findings[name] = Finding(estimate=run.estimate)
        if len(run.failures):
            unknown = np.isnan(problem.margins(members, run.failures)).any(axis=0).mean()
            findings[name] = Finding(estimate=run.estimate, centre=run.failures.mean(axis=0), unknown=float(unknown))
    return findings
