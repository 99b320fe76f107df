"""Tabulated curves that know which pile they were derived for, and the curves of any pile between several such."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from pile_models.arrays import Array
from pile_models.springs.curves import AT_BASE, ROTATIONAL, SPRINGS, Spring
from pile_models.springs.table import SpringSource, SpringTable

# At a given share of the diameter, or a given rotation, each reaction goes as this power of the diameter.
_POWER = {"lateral": 1, "moment": 2, "base_shear": 2, "base_moment": 3}
_SAME_SIZE = 1e-6
_MOVEMENTS_FOR_EACH_TENFOLD = 8


@dataclass(frozen=True, kw_only=True)
class MadeFor:
    """A pile and its load, in kN and m. The embedment and the height are from the surface left after any scour."""

    diameter: float
    embedment: float
    height: float  # of the line of the load; infinite for a moment alone
    rigidity: float
    deflection: float  # at the ground, where the curves end
    fixed_head: bool = False
    ground: str = ""  # a mark that changes when the ground does; empty if it is not known
    slope: float = 0.0  # degrees
    gap: bool = True  # the soil could part from the pile
    failure: bool = True  # all the soil round the pile could fail


@dataclass(frozen=True, eq=False)
class SpringFamily(SpringSource):
    """Curves for every pairing of some diameters and embedments, or for one pile. Beyond them the nearest hold."""

    members: Mapping[MadeFor, SpringTable]

    def __post_init__(self) -> None:
        for pair in product(self.diameters, self.embedments):
            if (count := sum((pile.diameter, pile.embedment) == pair for pile in self.members)) != 1:
                raise ValueError(
                    f"there are {count} sets of curves for a diameter of {pair[0]:g} m and an embedment of {pair[1]:g} "
                    "m; every pairing needs exactly one"
                )

    @cached_property
    def diameters(self) -> list[float]:
        return sorted({pile.diameter for pile in self.members})

    @cached_property
    def embedments(self) -> list[float]:
        return sorted({pile.embedment for pile in self.members})

    @cached_property
    def springs(self) -> tuple[Spring, ...]:
        return tuple(spring for spring in SPRINGS if any(spring in table.springs for table in self.members.values()))

    def weights(self, diameter: float, embedment: float) -> dict[MadeFor, float]:
        across, along = _between(self.diameters, diameter), _between(self.embedments, embedment)
        return {
            pile: across[pile.diameter] * along[pile.embedment]
            for pile in self.members
            if pile.diameter in across and pile.embedment in along
        }

    def made_for(self, diameter: float, embedment: float) -> MadeFor:
        """The pile that the curves of `for_pile` belong to: this one, or the nearest within the family."""
        weights = self.weights(diameter, embedment)

        def mean(name: str) -> float:
            return sum(weight * getattr(pile, name) for pile, weight in weights.items())

        return replace(
            next(iter(weights)),
            diameter=mean("diameter"),
            embedment=mean("embedment"),
            height=mean("height"),
            rigidity=float(np.prod([pile.rigidity**weight for pile, weight in weights.items()])),
            deflection=mean("deflection"),
            failure=all(pile.failure for pile in weights),
        )

    def for_pile(self, diameter: float, embedment: float) -> SpringTable:
        return _blend(self, diameter, embedment)


def _between(sizes: list[float], size: float) -> dict[float, float]:
    position = float(np.interp(size, sizes, np.arange(len(sizes))))
    if abs(position - round(position)) < _SAME_SIZE:
        return {sizes[round(position)]: 1.0}
    return {sizes[int(position)]: 1 - position % 1, sizes[int(position) + 1]: position % 1}


@lru_cache(maxsize=256)
def _blend(family: SpringFamily, diameter: float, embedment: float) -> SpringTable:
    """The members' reactions are mixed at equal shares of the embedment, which keeps toe with toe."""
    weights, pile = family.weights(diameter, embedment), family.made_for(diameter, embedment)
    if len(weights) == 1 and (table := family.members[next(iter(weights))]).springs == family.springs:
        return table
    names: list[str] = []
    columns = []
    for spring in family.springs:
        curves = {member: family.members[member].by_spring.get(spring, {}) for member in weights}
        length = {each: 1.0 if spring in ROTATIONAL else each.diameter for each in (pile, *weights)}
        ends = [curve[[1, -1], 0] / length[member] for member in weights for curve in curves[member].values()]
        first, last = (np.median(ends, axis=0)[0], np.max(ends)) if ends else (1.0, 1.0)
        movements = np.geomspace(first, last, 1 + int(np.ceil(_MOVEMENTS_FOR_EACH_TENFOLD * np.log10(last / first))))
        shares = np.unique(np.round([depth / each.embedment for each in weights for depth in curves[each]], 4))
        shares = np.ones(1) if spring in AT_BASE or not ends else shares
        reactions = np.zeros((len(shares), len(movements)))
        for member, weight in weights.items():
            if curves[member]:
                scale = weight * (pile.diameter / member.diameter) ** _POWER[spring]
                reactions += scale * _read(curves[member], shares * member.embedment, movements * length[member])
        names += [spring] * reactions.size
        depths, moved = np.meshgrid(shares * pile.embedment, movements * length[pile], indexing="ij")
        columns.append(np.array([depths.ravel(), moved.ravel(), reactions.ravel()]))
    return SpringTable(names, *np.hstack(columns))


def _read(curves: dict[float, Array], depths: Array, movements: Array) -> Array:
    listed = np.array([np.interp(movements, *curve.T) for curve in curves.values()])
    return np.column_stack([np.interp(depths, list(curves), column) for column in listed.T])
