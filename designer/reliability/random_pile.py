"""A design as a reliability problem."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from heapq import nlargest

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from designer.assembly.design import Design
from designer.assembly.state import Draw, Realisation, State
from designer.checks.limit_state import LimitState
from designer.checks.registry import cases_of
from designer.core.distributions import Parametric
from designer.loads.cases import LoadCase
from designer.reliability.defaults import DefectMixture
from designer.reliability.problem import WHOLE, Band, Branch
from designer.reliability.soil_field import SoilField
from designer.reliability.variables import Variables
from pile_models.arrays import Array, Samples

_CHUNK, _WORTH_SPARING = 8192, 200  # samples
_RIVALS = 3  # load cases that the others are compared with
_SHARPNESS = 10.0
# A margin that is not finite has no slope to follow; this stands for a utilisation of about 5e8.
HOPELESS = -20.0


def margin_of(utilisation: Array) -> Array:
    """Close to -ln(utilisation), which is nearly linear in the normal variables, yet smooth through zero load."""
    return np.maximum(math.asinh(_SHARPNESS) - np.arcsinh(_SHARPNESS * np.maximum(utilisation, -1e6)), HOPELESS)


class _Factors(Mapping[str, Samples]):
    """Each is worked out when it is first read, as a check reads only a few."""

    def __init__(self, names: Collection[str], compute: Callable[[str], Array]) -> None:
        self._names, self._compute, self._known = names, compute, dict[str, Array]()

    def __getitem__(self, name: str) -> Array:
        if name not in self._known:
            self._known[name] = self._compute(name)
        return self._known[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class RandomPile:
    """Maps standard normal variables to draws, and draws to margins. Counts its evaluations."""

    def __init__(self, design: Design, variables: Variables, checks: Sequence[LimitState]) -> None:
        self.design, self.variables, self.evaluations = design, variables, 0
        self.checks = {limit.name: limit for limit in checks}
        self._cases = {limit.name: cases_of(limit, design, sampled_only=True) for limit in checks}
        sampled = (case for case in design.loading.cases if any(case in own for own in self._cases.values()))
        self._heaviest = nlargest(_RIVALS, sampled, key=lambda case: sum(abs(each.horizontal) for each in case.actions))
        uncertainties = variables.uncertainties
        self.columns = ["defect", *(name for name in uncertainties if name != "soil")]
        mixture = uncertainties["defect"].distribution if "defect" in uncertainties else None
        self._defective = mixture.probability if isinstance(mixture, DefectMixture) else 0.0
        self._field = None
        if "soil" in uncertainties and isinstance(soil := uncertainties["soil"].distribution, Parametric):
            self._field = SoilField(design, soil, variables.soil_scale)
            self.columns += ["soil"] * self._field.size
        self.dimension = len(self.columns)
        self._factor_columns = {name: column for column, name in enumerate(self.columns) if column and name != "soil"}

    def uncertainties_of(self, check: str) -> list[str]:
        loads = {name for case in self._cases[check] for action in case.actions for name in action.factors}
        return [
            name
            for name in self.variables.uncertainties
            if name in loads or name in self.checks[check].uses_in(self.design)
        ]

    def _factor(self, u: Array, name: str) -> Array:
        values = self.variables.uncertainties[name].distribution.from_normal(u[:, self._factor_columns[name]])
        if name == "defect" and self._defective:
            values = np.where(u[:, 0] < ndtri(self._defective), values, 1.0)
        # A normal multiplier can be negative: a load then reverses, but a resistance is merely gone.
        return values if name in ("load", "wind") else np.maximum(values, 1e-12)

    def draw(self, u: Array) -> Draw:
        soil = self._field.draw(u[:, -self._field.size :]) if self._field else ()
        return Draw(
            factors=_Factors(self._factor_columns, partial(self._factor, u)),
            soil=soil,
            soil_on=self.variables.soil_on,
            slope_on=self.variables.slope_on,
            calibrated=self.variables.calibrated,
        )

    def margins(self, checks: Sequence[str], u: Array) -> Array:
        self.evaluations += len(u)
        margins = np.full((len(checks), len(u)), np.inf)
        for start in range(0, len(u), _CHUNK):
            found = margins[:, start : start + _CHUNK]
            for state, samples in self._states(checks, u[start : start + _CHUNK]):
                for row, name in zip(found, checks, strict=True):
                    if state.case in self._cases[name]:
                        row[samples] = np.minimum(row[samples], margin_of(self.checks[name].utilisation(state)))
        return margins

    def _states(self, checks: Sequence[str], u: Array) -> Iterator[tuple[State, NDArray[np.intp] | slice]]:
        """Each stage under each load case, for the samples in which no other case is surely worse."""
        for number, stage in enumerate(Realisation(self.design, self.draw(u)).stages):
            heaviest = [State(stage, case) for case in self._heaviest]
            for case in self.design.loading.cases:
                state = State(stage, case)
                lighter = self._outweighed(state, heaviest, checks, len(u))
                if lighter.sum() < max(_WORTH_SPARING, len(u) / 2):
                    yield state, slice(None)
                elif len(rest := np.flatnonzero(~lighter)):
                    yield State(Realisation(self.design, self.draw(u[rest])).stages[number], case), rest

    def _outweighed(self, state: State, rivals: list[State], checks: Sequence[str], count: int) -> NDArray[np.bool_]:
        """The samples in which some rival is surely worse, in every check that takes this state's case."""
        own, lighter = [name for name in checks if state.case in self._cases[name]], np.zeros(count, dtype=bool)
        if count < _WORTH_SPARING or not own or not all(self.checks[name].grows_with_head_loads for name in own):
            return lighter
        for rival in rivals:
            if rival.case is not state.case and all(rival.case in self._cases[name] for name in own):
                lighter |= state.is_lighter_than(rival)
        return lighter

    def branches(self, check: str) -> list[Branch]:
        return [
            Branch(
                margin=partial(self._smooth_margin, self.checks[check], case, stage),
                band=band,
                name=case.name,
                complete=self.checks[check].is_smoothed_well(self.design, case),
            )
            for case in self._cases[check]
            for stage in range(1 + (self.design.before_scour is not None))
            for band in self._bands(self.checks[check])
        ]

    def _smooth_margin(self, limit: LimitState, case: LoadCase, stage: int, u: Array) -> Array:
        self.evaluations += len(u)
        state = State(Realisation(self.design, self.draw(u)).stages[stage], case, smooth=True)
        return np.broadcast_to(margin_of(limit.utilisation(state)), len(u))

    def _bands(self, limit: LimitState) -> list[Band]:
        mixed = 0 < self._defective < 1 and "defect" in limit.uses
        return [(0.0, self._defective), (self._defective, 1.0)] if mixed else [WHOLE]
