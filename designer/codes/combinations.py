"""From the service load cases to a code's combinations of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from designer.loads.cases import LoadCase, Loading
from pile_models.messages import text

_LETTERS = {"dead": "D", "wind": "W", "snow": "S", "quake": "E"}


class Combination(NamedTuple):
    """Factors on the loads as the code gives them."""

    dead: float
    leading: tuple[str, float] | None = None
    companion: tuple[str, float] | None = None  # also tried at zero


def _variable(case: LoadCase) -> str | None:
    return min(case.causes - {"dead"}, default=None)


def combine(
    loading: Loading,
    table: Sequence[Combination],
    shares: Mapping[str, float],
    partial_set: str = "",
    letters: Mapping[str, str] = _LETTERS,
) -> Iterator[LoadCase]:
    """`shares` are the service loads over the code's own. Totals take no companion: theirs is in them already."""

    def factored(case: LoadCase, factors: dict[str, float], other: LoadCase | None) -> LoadCase:
        on_service = {cause: factor / shares.get(cause, 1.0) for cause, factor in factors.items()}
        actions = [action.times(on_service[case.cause_of(action)]) for action in case.actions]
        shown = {
            cause: factor
            for cause, factor in (factors if loading.apart else on_service).items()
            if other or cause in case.causes
        }
        formula = " + ".join(f"{factor:.3g}{letters[cause]}" for cause, factor in shown.items())
        name = text("{case}: {factors}", case=case.name, factors=formula)
        if other:
            added = (action for action in other.actions if other.cause_of(action) != "dead")
            actions += [action.times(on_service[other.cause_of(action)]) for action in added]
            name = text("{case}, with {other}", case=name, other=other.name)
        return replace(case, name=name, actions=tuple(actions), weight_factor=factors["dead"], partial_set=partial_set)

    for case in loading.cases:
        for dead, leading, companion in table:
            if (leading and leading[0]) != _variable(case):
                continue
            factors = {"dead": dead} | dict([leading] if leading else [])
            yield factored(case, factors, None)
            for other in loading.cases if loading.apart and companion else ():
                if companion and other.pile == case.pile and _variable(other) == companion[0]:
                    yield factored(case, factors | dict([companion]), other)
