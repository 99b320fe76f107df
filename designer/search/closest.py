"""When no pile is safe: the one that misses by least, and what would have to change."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache

import numpy as np

from designer.assembly.design import Design
from designer.checks.code_check import CheckResult
from designer.checks.limit_state import LimitState
from designer.checks.registry import LIMIT_STATES, active_checks
from designer.core.errors import InputError
from designer.core.wording import figure, named
from designer.search.embedment import Outcome, is_ruled_out
from designer.search.judges import Assessment, CodeJudge, Judge
from designer.search.space import Option, Space
from pile_models.messages import text

_SECTIONS, _COARSE = 3, 9
_AS_GOOD = 0.01  # of slack: a shorter pile within this of the best is as close
_HOPELESS = -6.0
_STILL_GAINING = 0.03  # of slack, over the last tenth of the length


def _slack(judge: Judge, design: Design, limit: LimitState) -> float:
    """Far below its target an index no longer tells two piles apart, and their utilisations do."""
    slack = judge.slack(design, limit)
    return slack if slack > _HOPELESS else _HOPELESS + min(CodeJudge().slack(design, limit), 0)


def closest_pile(space: Space, judge: Judge, outcomes: Mapping[str, Outcome]) -> Design:
    """The pile whose worst check is least bad. The search gave up on each at its first miss, so this looks again."""
    tried = [option for option in space.options if (known := outcomes.get(option.name)) and known.nearest]
    if not tried:
        raise InputError(next(known.out_of_range for known in outcomes.values() if known.out_of_range))
    nearest = sorted(tried, key=lambda option: (outcomes[option.name].nearest or (0, 0))[1])[-_SECTIONS:]
    stoutest = [
        max(tried, key=lambda option: getattr(option.section, size)) for size in ("inertia", "shaft_perimeter", "area")
    ]
    posts = [option for option in tried if option.post and option.section is stoutest[0].section]
    stoutest += [max(posts, key=lambda option: (option.post or option.section).inertia)] if posts else []
    best = -np.inf

    @cache
    def worst(option: Option, index: int) -> float:
        nonlocal best
        design, least = space.design(option, index), np.inf
        if is_ruled_out(design):
            return -np.inf
        for limit in active_checks(design):
            if (least := min(least, _slack(judge, design, limit))) < best - 1:
                break
        best = max(best, least)
        return least

    coarse = np.unique(np.linspace(0, len(space.lengths) - 1, _COARSE).round().astype(int))[::-1].tolist()
    piles = [(option, index) for option in dict.fromkeys([*stoutest, *nearest]) for index in coarse]
    piles += [(option, (outcomes[option.name].nearest or (0, 0))[0]) for option in nearest]
    option, index = max(piles, key=lambda pile: worst(*pile))
    stride = len(space.lengths) // _COARSE + 1
    around = range(max(index - stride, 0), min(index + stride + 1, len(space.lengths)))
    index = max(around, key=lambda near: worst(option, near))
    goal = worst(option, index) - _AS_GOOD
    return space.design(option, min(near for near in (*coarse, *around, index) if worst(option, near) >= goal))


def remedies(space: Space, judge: Judge, assessment: Assessment) -> Iterator[str]:
    """For each check that the closest pile misses."""
    design = assessment.design
    judged = assessment.checks if isinstance(assessment, CheckResult) else assessment.limit_states
    shorter = replace(design, embedment=0.9 * design.embedment)
    comparable = shorter.embedment > space.lengths[0] and not is_ruled_out(shorter)
    for name in (name for name, check in judged.items() if not check.passed):
        limit, check = LIMIT_STATES[name], named(name)
        gaining = not comparable or _slack(judge, design, limit) - _slack(judge, shorter, limit) > _STILL_GAINING
        if gaining and design.embedment > 0.95 * space.lengths[-1]:
            yield text(
                "{check}: let the search go deeper than {length:g} m, or try a wider section.",
                check=check,
                length=space.lengths[-1],
            )
        elif gaining:
            yield text(
                "{check}: a longer pile would help, but then does worse in another check; try a stouter section.",
                check=check,
            )
        else:
            yield text("{check}: more length does not help; it takes a stouter section or a smaller load.", check=check)
        if (
            limit.service
            and isinstance(assessment, CheckResult)
            and np.isfinite(demand := assessment.checks[name].demand)
        ):
            yield text("{check}: or allow {amount}.", check=check, amount=figure(np.ceil(demand * 1e4) / 10, "mm"))
