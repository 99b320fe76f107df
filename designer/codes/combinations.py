"""From the service load cases to a code's combinations of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from designer.core.wording import named
from designer.loads.cases import Action, LoadCase, Loading
from pile_models.messages import text


class Combination(NamedTuple):
    """Factors on the loads as the code gives them."""

    dead: float
    leading: tuple[str, float] | None = None
    companion: tuple[str, float] | None = None  # also tried at zero


def _variable(case: LoadCase) -> str | None:
    return min(case.causes - {"dead"}, default=None)


def _sum_of(terms: Sequence[tuple[float, str]]) -> str:
    words = [load if factor == 1 else text("{factor:.3g} {load}", factor=factor, load=load) for factor, load in terms]
    return reduce(lambda first, second: text("{first} + {second}", first=first, second=second), words)


def combine(
    loading: Loading,
    table: Sequence[Combination],
    shares: Mapping[str, float],
    partial_set: str = "",
    helping: float = 1.0,
) -> Iterator[LoadCase]:
    """`shares` are the service loads over the code's own, and `helping` the largest factor on a weight that helps.

    Totals take no companion: theirs is in them already.
    """

    def factored(case: LoadCase, factors: dict[str, float], other: LoadCase | None = None) -> LoadCase:
        parts = [(case.cause_of(action), action) for action in case.actions]
        parts += (
            [(cause, action) for action in other.actions if (cause := other.cause_of(action)) != "dead"]
            if other
            else []
        )
        held_down = min(factors["dead"], helping)
        # A weight does not grow with a permanent uplift that it resists.
        lifted = any(cause == "dead" and action.axial < 0 for cause, action in parts)
        lifted &= sum(action.axial for _, action in parts) < 0

        def factor(cause: str, action: Action) -> float:
            holds = lifted and cause == "dead" and action.axial > 0 and not (action.horizontal or action.moment)
            return held_down if holds else factors[cause]

        def on_service(cause: str, action: Action) -> float:
            return factor(cause, action) / shares.get(cause, 1.0)

        combined = replace(
            case,
            actions=tuple(action.times(on_service(cause, action)) for cause, action in parts),
            weight_factor=factors["dead"],
            helping_factor=held_down,
            partial_set=partial_set,
        )
        if loading.apart:
            return combined.named(_sum_of([(factor(cause, action), action.name) for cause, action in parts]))
        terms = _sum_of([(on_service(cause, action), named(cause)) for cause, action in parts])
        return combined.named(text("{case}: {factors}", case=case.name, factors=terms))

    for case in loading.cases:
        for dead, leading, companion in table:
            if (leading and leading[0]) != _variable(case):
                continue
            factors = {"dead": dead} | dict([leading] if leading else [])
            yield factored(case, factors)
            for other in loading.cases if loading.apart else ():
                if companion and other.pile == case.pile and _variable(other) == companion[0]:
                    yield factored(case, factors | dict([companion]), other)
