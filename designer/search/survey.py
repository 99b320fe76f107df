"""A coarse grid of sections and lengths around a search's answer, each judged as the search judges."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np

from designer.checks.registry import LIMIT_STATES, active_checks
from designer.core.errors import ComputationError
from designer.search.embedment import is_ruled_out
from designer.search.front import first_beaten
from designer.search.optimiser import SearchResult
from designer.search.space import Option

_MOST_SECTIONS, _MOST_LENGTHS = 9, 13
_SHORTER, _LONGER = 0.6, 1.25  # times the shortest and the longest pile of the trade-off
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Cell:
    state: Literal["chosen", "safe", "fails", "unknown"]
    check: str | None = None  # that it misses by most


@dataclass(frozen=True, kw_only=True)
class Survey:
    options: tuple[Option, ...]  # widest first
    indices: tuple[int, ...]  # into the space's lengths, rising
    cells: tuple[tuple[Cell, ...], ...]  # a row for each option


def _spread(items: Sequence[_Item], count: int) -> list[_Item]:
    return [items[place] for place in np.linspace(0, len(items) - 1, min(count, len(items))).round().astype(int)]


def _size(option: Option) -> tuple[float, ...]:
    return option.section.width, option.section.mass_per_metre, option.post.mass_per_metre if option.post else 0


def _options(result: SearchResult) -> list[Option]:
    front = _spread([pile.option for pile in result.pareto], _MOST_SECTIONS - 3)
    others = sorted((option for option in result.space.options if option not in front), key=_size, reverse=True)
    return sorted([*front, *_spread(others, _MOST_SECTIONS - len(front))], key=_size, reverse=True)


def _indices(result: SearchResult) -> list[int]:
    lengths = result.space.lengths
    if result.best is None:
        return _spread(range(len(lengths)), _MOST_LENGTHS)
    low, high = _SHORTER * result.pareto[0].design.embedment, _LONGER * result.pareto[-1].design.embedment
    near = [index for index, length in enumerate(lengths) if low <= length <= high]
    stride = -(-len(near) // _MOST_LENGTHS)
    return [index for index in near if (index - result.best.index) % stride == 0]


def _cell(result: SearchResult, option: Option, index: int) -> Cell:
    own = next((pile for pile in result.pareto if pile.option is option), None)
    if own and own.index == index:
        return Cell("chosen" if own is result.best else "safe")
    design = result.space.design(option, index)
    if is_ruled_out(design):
        return Cell("unknown")
    try:
        slacks = {limit.name: result.judge.slack(design, limit) for limit in active_checks(design)}
    except ComputationError:
        return Cell("unknown")
    if missed := [name for name in slacks if slacks[name] < 0]:
        # Without equilibrium every deflection is infinite, so an ultimate check is the cause.
        return Cell("fails", min(missed, key=lambda name: (LIMIT_STATES[name].service, slacks[name])))
    # One that would beat the search's own piles has passed by luck: it failed its confirmation, or was never tried.
    lucky = index < (own.index if own else first_beaten(result.space, option, list(result.pareto)))
    return Cell("unknown" if lucky else "safe")


def survey(result: SearchResult, progress: Callable[[int, int], None]) -> Survey:
    options, indices, cells = _options(result), _indices(result), []
    for row, option in enumerate(options):
        found = []
        for column, index in enumerate(indices):
            found.append(_cell(result, option, index))
            progress(row * len(indices) + column + 1, len(options) * len(indices))
        cells.append(tuple(found))
    return Survey(options=tuple(options), indices=tuple(indices), cells=tuple(cells))
