"""What every limit state offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Literal, TypeAlias

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import State
from designer.codes import Purpose
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Needs

LATERAL_UNCERTAINTIES = ("lateral_model", "overturning_model", "soil", "slope")
# How safety changes with embedment: it never falls, it may fall gradually, or it may change from step to step.
Trend: TypeAlias = Literal["rising", "smooth", "any"]


class LimitState(ABC):
    """One way for a pile to fail."""

    name: str
    service = False  # judged against `target.service`, and not `target.ultimate`
    purpose: Purpose = "ground"  # which of the code's load cases it takes
    unit: tuple[str, float]  # in which demand and capacity are shown, and the factor to it
    uses: tuple[str, ...]  # the uncertainties that it reads, besides those of the loads
    tested_by: tuple[str, ...] = ()  # the modes of load test whose calibration bears on it
    grows_with_head_loads = False  # it reads no other load, so a case with less of each cannot govern
    # A limit state that fails only if this one fails at every embedment. It spares the search hopeless sections.
    floor: "LimitState | None" = None

    @abstractmethod
    def applies(self, design: Design, case: LoadCase) -> bool:
        """Whether the case loads the pile in this way."""

    def by_default(self, design: Design) -> bool:
        """Whether it is checked without being listed in `checks.only`."""
        return True

    def trend(self, design: Design) -> Trend:
        return "rising"

    def is_smoothed_well(self, design: Design, case: LoadCase) -> bool:
        """Whether a smooth state fails about where the real one does."""
        return True

    def uses_in(self, design: Design) -> tuple[str, ...]:
        """Those of `uses` that it reads for this design."""
        return self.uses

    def shuns(self, design: Design) -> bool:
        """Whether a search must pass over this pile, whatever the check says of it."""
        return False

    def needs(self, design: Design) -> Needs:
        return ()

    def needs_when_sampled(self, design: Design) -> Needs:
        """What reliability needs besides."""
        return ()

    def purpose_in(self, design: Design) -> Purpose:
        return self.purpose

    def assumptions(self, design: Design) -> Iterable[str]:
        return ()

    def warnings(self, design: Design) -> Iterable[str]:
        return ()

    @abstractmethod
    def compare(self, state: State) -> tuple[Samples, Samples]:
        """Demand and capacity. Demand is infinite without equilibrium, and NaN only if a solver gave no answer."""

    @abstractmethod
    def steps(self, state: State) -> list[Step]:
        """The working of a nominal state."""

    def shown(self, state: State) -> tuple[float, float, str]:
        """Of a nominal state: the demand, what is allowed, and their unit."""
        (demand, capacity), (unit, factor) = self.compare(state), self.unit
        return max(one(demand), 0.0) * factor, one(capacity) * factor, unit

    def in_proportion(self, state: State, load: Samples, unit: str) -> tuple[float, float, str]:
        """For an interaction: its leading load, and the most of it that would pass with the others in proportion."""
        use = one(self.utilisation(state))
        return abs(one(load)), abs(one(load)) / use if use > 0 else np.inf, unit

    def utilisation(self, state: State) -> Array:
        """Demand over capacity: above 1 is failure. It is negative where the load acts the other way."""
        demand, capacity = self.compare(state)
        with np.errstate(over="ignore"):
            ratio = np.atleast_1d(demand / np.maximum(capacity, 1e-300))
        return np.where(ratio > 1e200, np.inf, ratio)


def acts(case: LoadCase, *components: str) -> bool:
    return any(getattr(action, component) for action in case.actions for component in components)


def bends(case: LoadCase) -> bool:
    return acts(case, "horizontal", "moment")


def lifts(case: LoadCase) -> bool:
    return any(action.axial < 0 for action in case.actions)


def presses(case: LoadCase) -> bool:
    return any(action.axial > 0 for action in case.actions)
