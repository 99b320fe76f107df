"""The shortest embedment at which one section meets every check.

Longer is not always safer: a tip can leave a bearing layer, and a longer pile can bend more. So only the checks that
never worsen with length are bisected, and the others are tried upwards from there, one step at a time.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import zip_longest

from designer.assembly.design import Design
from designer.checks.limit_state import LimitState
from designer.checks.notes import spring_warnings
from designer.checks.registry import active_checks
from designer.core.errors import ComputationError, InputError
from designer.search.judges import CodeJudge, Judge
from designer.search.space import Option, Space

# How far ahead to look when a smooth check is missed, as a ratio of lengths.
_STRIDE = 1.3


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What is known of one section. Lengths are indices into the space's."""

    shortest: int | None  # None: nothing from `start` up to, not including, `stop` is safe
    start: int
    stop: int
    limited_by: str | None  # the check that the last shorter candidate missed
    nearest: tuple[int, float] | None = None  # the unsafe length that came closest, and its slack
    out_of_range: str | None = None  # why longer piles could not be analysed


class EmbedmentSearch:
    def __init__(self, space: Space, judge: Judge, suspect: LimitState | None = None) -> None:
        """`suspect` is a guess at the governing check. It is tried first, which spares bisecting the others."""
        self.space, self.judge = space, judge
        # The check that failed last comes first, as it will likely fail again.
        self._suspects = [suspect] if suspect else []

    def run(self, option: Option, start: int, stop: int) -> Outcome:
        design_at = partial(self.space.design, option)
        fault = cache(lambda index: fault_of(design_at(index)))
        last = _last_usable(fault, start, stop)
        out_of_range = fault(last + 1) if last + 1 < stop else None
        misses: dict[int, tuple[float, str]] = {}

        @cache
        def hope(limit: LimitState, index: int) -> float | None:
            return None if fault(index) else self.judge.hope(design_at(index), limit)

        @cache
        def slack(limit: LimitState, index: int, hopeful: bool = False) -> float:
            if fault(index) or limit.shuns(design_at(index)):
                value = -99.0
            elif not hopeful or (value := hope(limit, index)) is None:  # type: ignore[assignment]
                value = self.judge.slack(design_at(index), limit)
            if value < 0:
                misses[index] = min(misses.get(index, (0.0, "")), (value, limit.name))
                self._suspects = [limit, *(other for other in self._suspects if other is not limit)]
            return value

        shortest = self._find(design_at(last), slack, hope, start, last) if last >= start else None
        nearest = max(misses, key=lambda index: (misses[index][0], index), default=None)
        before = nearest if shortest is None else max((index for index in misses if index < shortest), default=None)
        return Outcome(
            shortest=shortest,
            start=start,
            stop=stop,
            limited_by=None if before is None else misses[before][1],
            nearest=None if nearest is None else (nearest, misses[nearest][0]),
            out_of_range=out_of_range,
        )

    def _in_turn(self, limits: list[LimitState]) -> list[LimitState]:
        return [limit for limit in self._suspects if limit in limits] + [
            limit for limit in limits if limit not in self._suspects
        ]

    def _find(
        self,
        longest: Design,
        slack: Callable[..., float],
        hope: Callable[[LimitState, int], float | None],
        start: int,
        last: int,
    ) -> int | None:
        checks, bound = active_checks(longest), partial(slack, hopeful=True)
        rising = [limit for limit in checks if limit.trend(longest) == "rising"]
        floors = [limit.floor for limit in checks if limit.floor]
        # Most sections fail even at their longest, so try that first with the checks that have failed before.
        screens = [limit for limit in self._in_turn(rising + floors) if limit in self._suspects[:3] or limit in floors]
        if any(bound(limit, last) < 0 for limit in screens):
            return None
        index = start
        if not set(self._suspects) & set(rising):
            # The check with least to spare likely governs. Once it is bisected, the others seldom need to be.
            rising.sort(key=lambda limit: bound(limit, last))
        queue = self._in_turn(rising)
        for limit, rival in zip_longest(queue, queue[1:]):
            if index and bound(limit, index) >= 0:
                continue
            if bound(limit, last) < 0:
                return None
            for passing in _closing_in(partial(bound, limit), self.space.lengths, index, last):
                index = passing
                if rival and passing < last and bound(rival, passing) < 0:
                    break  # the rival needs a longer pile, so this check's own answer no longer matters
        others = [limit for limit in checks if limit not in rising or hope(limit, index) is not None]
        lengths = self.space.lengths
        while index <= last:
            missed = next((limit for limit in self._in_turn(others) if slack(limit, index) < 0), None)
            if missed is None:
                return index
            ahead = min(bisect_left(lengths, lengths[index] * _STRIDE), last)
            hopeless = missed.trend(longest) != "any" and _misses_between(slack(missed, index), slack(missed, ahead))
            index = max(ahead, index + 1) if hopeless else index + 1
        return None


def likely_governing(space: Space, judge: Judge) -> LimitState | None:
    """The ultimate check with least to spare by the code, in a pile of middling length, to spare a slower judge."""
    if isinstance(judge, CodeJudge):
        return None
    design = space.design(space.options[-1], len(space.lengths) // 4)
    with suppress(ComputationError, InputError):
        ultimate = [limit for limit in active_checks(design) if not limit.service and limit.trend(design) == "rising"]
        return None if fault_of(design) else min(ultimate, key=partial(CodeJudge().slack, design), default=None)
    return None


def _misses_between(first: float, second: float) -> bool:
    """A smooth check that misses at two lengths, by more than it changes between them, misses in between too."""
    return max(first, second) < -min(abs(first - second), 0.5)


def is_ruled_out(design: Design) -> bool:
    """It cannot be analysed, or a search must pass over it."""
    return bool(fault_of(design)) or any(limit.shuns(design) for limit in active_checks(design))


def fault_of(design: Design) -> str | None:
    """Why a candidate cannot be analysed: its layers lack an input, or its springs have no meaning."""
    try:
        active_checks(design)
        spring_warnings(design)
    except InputError as error:
        return str(error)
    return None


def _last_usable(fault: Callable[[int], str | None], start: int, stop: int) -> int:
    usable, unusable = stop - 1, stop
    while usable >= start and fault(usable):
        usable, unusable = min(usable - 1, start + (usable - start) * 3 // 4), usable
    if usable < start:
        return start - 1
    return usable + bisect_left(range(usable + 1, unusable), True, key=lambda index: bool(fault(index)))


def _closing_in(slack: Callable[[int], float], lengths: Sequence[float], low: int, high: int) -> Iterator[int]:
    """Ever lower indices at which a rising slack is not negative, from `high` to the first. Any `low` but 0 fails."""
    yield high
    failing, known = low - (low == 0), {index: slack(index) for index in (low, high) if index}
    # A range that another pile has cut short most likely ends near this one's answer.
    stride, gaps = 1 if high < len(lengths) - 1 and not low else len(lengths), [math.inf] * 3
    while (gap := high - failing) > 1:
        guess = max(high - stride, (failing + high) // 2)
        nearest = sorted([*known.items(), (0, math.inf)], key=lambda pair: abs(pair[1]))
        (first, at_first), (second, at_second) = nearest[:2]
        if abs(at_second) < 3 and abs(at_second - at_first) > 0.03 and gap <= gaps[-3] / 2:
            # Near the target the slack is nearly straight in ln(length).
            crossing = lengths[first] * (lengths[second] / lengths[first]) ** max(
                min(at_first / (at_first - at_second), 9), -9
            )
            guess = min(max(bisect_left(lengths, crossing), failing + 1), high - 1)
        known[guess] = slack(guess)
        failing, high, stride = (failing, guess, 2 * stride) if known[guess] >= 0 else (guess, high, len(lengths))
        gaps.append(gap)
        if high == guess:
            yield high
