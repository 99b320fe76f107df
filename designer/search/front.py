"""The trade-off between length and steel, and the piles that it rules out without trying them."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from designer.assembly.design import Design
from designer.search.embedment import Outcome
from designer.search.space import Option, Space


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """A section at its shortest safe embedment."""

    design: Design
    option: Option
    index: int
    amount: float  # of steel, or of money where cost is the objective
    limited_by: str | None  # the check that one step shorter misses; None at the shortest length searched

    @property
    def cost(self) -> float | None:
        return None if self.option.price is None else self.option.price * self.design.length

    def contents(self) -> dict[str, Any]:
        return {**self.design.contents(), "cost": self.cost, "limited_by": self.limited_by}


def pareto_front(space: Space, outcomes: Mapping[str, Outcome]) -> list[Candidate]:
    """The piles than which none is both as short and as light, shortest first."""
    safe = [
        (
            outcome.shortest,
            space.amount(option, outcome.shortest),
            order,
            option,
            outcome,
        )
        for order, option in enumerate(space.options)
        if (outcome := outcomes.get(option.name)) and outcome.shortest is not None
    ]
    front: list[Candidate] = []
    for index, amount, _, option, outcome in sorted(safe, key=lambda row: row[:3]):
        if not front or amount < front[-1].amount * (1 - 1e-12):
            design = space.design(option, index)
            front.append(
                Candidate(design=design, option=option, index=index, amount=amount, limited_by=outcome.limited_by)
            )
    return front


def first_beaten(space: Space, option: Option, front: list[Candidate]) -> int:
    """The index from which this section would be neither shorter nor lighter than a pile already found."""
    stop = len(space.lengths)
    for rival in front:
        if rival.option is not option:
            as_heavy = bisect_left(
                space.lengths, (rival.amount - space.besides(option)) / space.rate(option) - space.above_ground - 1e-9
            )
            stop = min(stop, max(rival.index, as_heavy))
    return stop
