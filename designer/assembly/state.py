"""A design with values drawn for its uncertainties, and how it responds to one load case.

The code check is the same path with one nominal draw, so the commands cannot disagree about the mechanics.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from designer.assembly.design import Design
from designer.assembly.ground import STIFFNESSES, STRENGTHS, varied
from designer.assembly.post import further_at_top, post_rigidity
from designer.loads.cases import Action, LoadCase
from pile_models.arrays import Array, Samples
from pile_models.ground.strata import Stratum, clip_strata
from pile_models.lateral.overturning import Collapse, PlasticSoil
from pile_models.lateral.solve import solve_lateral
from pile_models.problem import HeadLoads, LateralPile, LateralResponse, Outcome
from pile_models.springs import LAWS

_CLEARLY_LESS = 0.8
# Of the soil's scatter, what acts on a resistance: all, what a layer has beyond the usual, or none.
SoilShare: TypeAlias = Literal["all", "excess", "none"]


class SoilPart(NamedTuple):
    """One of the design's strata, or a part of one, with its multipliers."""

    stratum: Stratum
    all: Samples
    excess: Samples


@dataclass(frozen=True, kw_only=True)
class Draw:
    """One value per sample of each random multiplier. With no arguments, everything is nominal."""

    factors: Mapping[str, Samples] = field(default_factory=dict)
    soil: Sequence[SoilPart] = ()
    # A model factor from load tests holds the soil's usual scatter, which counts only once. The default is "all".
    soil_on: Mapping[str, SoilShare] = field(default_factory=dict)
    # For each model factor, the power of the "slope" multiplier that tests on slopes leave; the default is 1.
    slope_on: Mapping[str, float] = field(default_factory=dict)
    calibrated: frozenset[str] = frozenset()

    def __getitem__(self, name: str) -> Samples:
        return self.factors[name] if name in self.factors else 1.0  # noqa: SIM401 (`get` would hide a fault in drawing)


@dataclass(frozen=True, eq=False)
class Realisation:
    """The pile and its ground under a draw, whatever the load."""

    design: Design
    draw: Draw = Draw()

    def strata(self, varying: Mapping[str, frozenset[str]]) -> tuple[Stratum, ...]:
        """The ground at its drawn values. `varying` gives the properties that each model factor stands behind."""
        shares = [(self.draw.soil_on.get(model, "all"), names) for model, names in varying.items()]
        shares = [(share, names) for share, names in shares if share != "none"]
        if not (self.draw.soil and shares):
            return self.design.strata
        strata = []
        for part in self.draw.soil:
            stratum = part.stratum
            for share, names in shares:
                stratum = varied(stratum, getattr(part, share), names)
            strata.append(stratum)
        return tuple(strata)

    @property
    def stages(self) -> tuple["Realisation", ...]:
        """With scour, the ground before it as well: the pile must stand in both."""
        if (before := self.design.before_scour) is None:
            return (self,)
        soil = [
            part._replace(stratum=same)
            for part in self.draw.soil
            for same in clip_strata(before.strata, part.stratum.top, part.stratum.bottom)
        ]
        return self, Realisation(before, replace(self.draw, soil=soil))

    def slope_factor(self, quantity: str, model: str) -> Samples:
        nominal = self.design.slope_factors[quantity]
        return nominal * self.draw["slope"] ** self.draw.slope_on.get(model, 1.0) if nominal < 1 else nominal

    @cached_property
    def lateral_pile(self) -> LateralPile:
        draw = self.draw
        return self.pile_in(
            self.strata({"lateral_model": STIFFNESSES, "overturning_model": STRENGTHS}),
            stiffness=draw["lateral_model"] * self.slope_factor("stiffness", "lateral_model"),
            strength=draw["overturning_model"] * self.slope_factor("pressure", "overturning_model"),
        )

    @cached_property
    def plastic_soil(self) -> PlasticSoil:
        return PlasticSoil(self.lateral_pile)

    def pile_in(self, strata: Sequence[Stratum], *, stiffness: Samples = 1.0, strength: Samples = 1.0) -> LateralPile:
        """The lateral model. Its depths and heights are measured from the surface that is left after scour."""
        design, method, scour = self.design, self.design.project.method, self.design.project.ground.scour
        group = design.group_factor

        def factored(stratum: Stratum) -> Stratum:
            top, bottom = stratum.top - scour, stratum.bottom - scour
            if stratum.ignored:
                return replace(stratum, top=top, bottom=bottom) if scour else stratum
            stiffer = stratum.stiffness * (1.0 if LAWS[stratum.springs].scales_with_strength else group) * stiffness
            return replace(
                stratum, top=top, bottom=bottom, stiffness=stiffer, strength=stratum.strength * group * strength
            )

        return LateralPile(
            section=design.section,
            modulus=design.modulus,
            strata=tuple(map(factored, clip_strata(strata, scour, design.embedment))),
            top=design.loading.top + scour,
            fixed_head=design.fixed_head,
            timoshenko=method.beam == "timoshenko",
            cyclic=method.cyclic,
            scour=scour,
            reference_deflection=method.reference_deflection,
        )

    @cached_property
    def memo(self) -> dict[object, object]:
        """For results that limit states share between load cases."""
        return {}


@dataclass(frozen=True, eq=False)
class State:
    """A realisation under one load case."""

    realisation: Realisation
    case: LoadCase
    allowable: bool = False  # the code check: resistances are divided by their safety factors
    smooth: bool = False  # the search for a design point: what makes a margin jump is estimated smoothly

    @property
    def design(self) -> Design:
        return self.realisation.design

    @property
    def draw(self) -> Draw:
        return self.realisation.draw

    def load(self, component: str) -> Array:
        """One field of the case's actions."""
        return self.summed(attrgetter(component))

    def multiplier(self, action: Action) -> Array:
        return np.atleast_1d(math.prod(self.draw[name] for name in action.factors))

    def summed(self, effect: Callable[[Action], float]) -> Array:
        """An effect of each action, times its own uncertainties."""
        total = np.zeros(1)
        for action in self.case.actions:
            if value := effect(action):
                total = total + value * self.multiplier(action)
        return total

    @property
    def free_length(self) -> float:
        """From the load point down to the surface of the lateral model."""
        return self.case.height + self.design.project.ground.scour

    @cached_property
    def pile(self) -> LateralPile:
        return self.loaded(self.realisation.lateral_pile)

    def loaded(self, pile: LateralPile) -> LateralPile:
        """With its post, up to this case's load point."""
        return replace(pile, height=self.free_length, post_rigidity=post_rigidity(self.design, self.case.height))

    @property
    def further_at_top(self) -> Array:
        return self.summed(lambda action: further_at_top(self.design, action, self.case.height))

    @cached_property
    def head_loads(self) -> HeadLoads:
        compression = np.maximum(self.load("axial"), 0) if self.design.second_order else 0.0
        return HeadLoads(horizontal=self.load("horizontal"), moment=self.load("moment"), compression=compression)

    def is_lighter_than(self, other: "State") -> NDArray[np.bool_]:
        """In which samples it has clearly less force and moment, at one height, and no more compression.

        A moment that opposes its force can hide it, so neither case may have one.
        """
        own, its = self.head_loads, other.head_loads
        alike = (own.horizontal * own.moment >= 0) & (its.horizontal * its.moment >= 0)
        less = np.abs(own.horizontal) < _CLEARLY_LESS * np.abs(its.horizontal)
        less = less & (np.abs(own.moment) <= _CLEARLY_LESS * np.abs(its.moment)) & (own.compression <= its.compression)
        return np.atleast_1d(alike & less & (self.case.height == other.case.height))

    @cached_property
    def response(self) -> LateralResponse:
        return solve_lateral(self.pile, self.head_loads)

    @cached_property
    def collapse(self) -> Collapse:
        return self.realisation.plastic_soil.collapse(self.head_loads, self.free_length)


def where_known(response: LateralResponse, values: Array) -> Array:
    """`values`, with NaN where the solver gave no answer. No equilibrium is an answer, and stays infinite."""
    return np.where(response.outcome == Outcome.NOT_CONVERGED, np.nan, values)
