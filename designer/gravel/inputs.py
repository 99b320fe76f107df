"""What the user says of the sand, the gravel piles and the target, checked and completed. Units: kN, m, kPa."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, get_args

from designer.core.errors import InputError
from designer.core.units import Dimension, quantity
from designer.core.wording import spelling_hint
from pile_models.ground.gravel import (
    Pattern,
    Sand,
    area_ratio,
    meyerhof_density,
    meyerhof_n,
    touching_ratio,
    void_ratio_limits,
)
from pile_models.ground.liquefaction import DEEPEST, Shaking
from pile_models.messages import text

WATER_UNIT_WEIGHT = 9.81
ASSUMED_UNIT_WEIGHT = 18.0
_FRACTION = "; give a fraction, such as 0.4 for 40%"
# Wide limits: a value outside them is impossible or a slip of units.
_LIMITS = {
    "dr": (0, 1, _FRACTION),
    "ratio": (0, 1, _FRACTION),
    "target_dr": (0, 1, "; sand cannot be made denser than emin (1)"),
    "probability": (0.5, 0.999, ""),
    "emax": (0.1, 5, ""),
    "emin": (0.1, 5, ""),
    "n": (0, 100, ""),
    "fines": (0, 100, " per cent"),
    "length": (0.01, 100, " m"),
    "depth": (0.01, 100, " m"),
    "settlement": (-10, 10, " m"),
    "diameter": (0.005, 5, " m"),
    "spacing": (0.005, 100, " m"),
    "water": (0, 1000, " m"),
    "test_depth": (0.01, 100, " m"),
    "unit_weight": (10, 30, " kN/m3"),
    "kh": (0.01, 2, ""),
    "target_n": (0, 1000, ""),
    "target_fl": (0.1, 10, ""),
}


_DIMENSIONS = {
    **dict.fromkeys(("diameter", "spacing", "length", "depth", "settlement", "water", "test_depth"), Dimension.LENGTH),
    "unit_weight": Dimension.UNIT_WEIGHT,
}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class GravelInputs:
    """The options of `gravel`, under the same names."""

    dr: float | None = None
    n: float | None = None
    fines: float | None = None
    emax: float | None = None
    emin: float | None = None
    ratio: float | None = None
    diameter: float | None = None
    spacing: float | None = None
    pattern: Pattern = "square"
    length: float | None = None
    depth: float | None = None
    settlement: float = 0.0
    test_depth: float | None = None
    water: float | None = None
    unit_weight: float | None = None
    kh: float | None = None
    inland: bool = False
    target_dr: float | None = None
    target_n: float | None = None
    target_fl: float | None = None
    probability: float = 0.9

    @classmethod
    def from_options(cls, options: Mapping[str, Any]) -> "GravelInputs":
        """Quantities may be text with their unit. An option that is None is left out."""
        known = [field.name for field in fields(cls)]
        if unknown := next((name for name in options if name not in known), None):
            raise InputError(f"{unknown}: is not an option of gravel; {spelling_hint(unknown, known)}")
        given = {name: value for name, value in options.items() if value is not None}
        given |= {name: quantity(given[name], kind, name) for name, kind in _DIMENSIONS.items() if name in given}
        return cls(**given)

    def __post_init__(self) -> None:
        if self.pattern not in get_args(Pattern):
            raise InputError(f'--pattern: "{self.pattern}" is not one of {", ".join(get_args(Pattern))}')
        for name, (low, high, hint) in _LIMITS.items():
            value = getattr(self, name)
            if value is not None and not low <= value <= high:
                raise InputError(f"{_flag(name)}: {value:g} is outside {low:g} to {high:g}{hint}")
        for rivals in (("dr", "n"), ("ratio", "spacing"), ("target_dr", "target_n", "target_fl")):
            if len(given := self._given(*rivals)) > 1:
                raise InputError(f"{' and '.join(given)}: give only one of them")
        if not self._given("dr", "n"):
            raise InputError("give the sand's initial state: --dr, or --n with --fines")
        if not self._given("ratio", "spacing", "target_dr", "target_n", "target_fl"):
            raise InputError(
                "give the piles (--ratio or --spacing) or a target (--target-dr, --target-n or --target-fl)"
            )
        for name, needs in (("spacing", "diameter"), ("emax", "emin"), ("emin", "emax"), ("target_fl", "kh")):
            self._require(name, needs)
        for name in ("n", "target_n", "kh"):
            self._require(name, "fines", "water")
        if self.inland and self.kh is None:
            raise InputError("--inland needs --kh")
        if not self._given("emax", "fines"):
            raise InputError("give --emax and --emin, or --fines to estimate them")
        self._check_geometry()

    def _given(self, *names: str) -> list[str]:
        return [_flag(name) for name in names if getattr(self, name) is not None]

    def _require(self, name: str, *needs: str) -> None:
        missing = [_flag(need) for need in needs if getattr(self, need) is None]
        if self._given(name) and missing:
            raise InputError(f"{_flag(name)} needs {' and '.join(missing)}")

    def _check_geometry(self) -> None:
        if self.emax is not None and self.emin is not None and self.emin >= self.emax:
            raise InputError(f"--emin: {self.emin:g} must be less than --emax, {self.emax:g}")
        if self.length and self.depth and self.length > self.depth:
            raise InputError("--length: the piles are longer than --depth; give only their length within the sand")
        if self.settlement and not self.bed_depth:
            raise InputError("--settlement needs --depth")
        if self.test_depth and self.bed_depth and self.test_depth > self.bed_depth:
            raise InputError(
                f"--test-depth: {self.test_depth:g} m is below the treated sand, {self.bed_depth:g} m deep"
            )
        if (self.area_ratio or 0) > touching_ratio(self.pattern):
            raise InputError(f"{self._given('ratio', 'spacing')[0]}: the piles would overlap on a {self.pattern} grid")

    @property
    def bed_depth(self) -> float | None:
        return self.depth or self.length

    @property
    def penetration(self) -> float:
        """h / Z."""
        return self.length / self.depth if self.length and self.depth else 1.0

    @property
    def surface_strain(self) -> float:
        return self.settlement / self.bed_depth if self.bed_depth else 0.0

    @property
    def area_ratio(self) -> float | None:
        return area_ratio(self.diameter, self.spacing, self.pattern) if self.diameter and self.spacing else self.ratio


@dataclass(frozen=True, kw_only=True)
class Deposit:
    """The sand before treatment. `n` and `stress` are None where no water table was given."""

    sand: Sand
    fines: float
    n: float | None
    stress: float | None  # effective, at the test depth
    shaking: Shaking | None
    assumptions: tuple[str, ...]


def _stresses(given: GravelInputs, water: float, assumptions: list[str]) -> tuple[float, float, float]:
    """The test depth, and the total and effective stress there."""
    depth = given.test_depth or (given.bed_depth or 0) / 2
    if not depth:
        raise InputError("N depends on the overburden: give --test-depth, or --depth to take the middle of the sand")
    if given.test_depth is None:
        assumptions.append(text("N is taken at the middle of the sand, {depth:.3g} m down.", depth=depth))
    if given.unit_weight is None:
        assumptions.append(text("The sand is assumed to weigh {weight:g} kN/m3.", weight=ASSUMED_UNIT_WEIGHT))
    total = (given.unit_weight or ASSUMED_UNIT_WEIGHT) * depth
    return depth, total, total - WATER_UNIT_WEIGHT * max(depth - water, 0)


def describe_deposit(given: GravelInputs) -> Deposit:
    assumptions: list[str] = []
    fines, density, n, stress, shaking = given.fines or 0.0, given.dr or 0.0, given.n, None, None
    emax, emin = (given.emax, given.emin) if given.emax and given.emin else void_ratio_limits(fines)
    if given.emax is None:
        assumptions.append(text("emax and emin are estimated from the fines (method C for sand compaction piles)."))
    if given.water is not None and given.fines is not None:
        depth, total, stress = _stresses(given, given.water, assumptions)
        n = float(meyerhof_n(density, stress)) if n is None else n
        density = float(meyerhof_density(n, stress))
        if density > 1 and not math.isclose(density, 1):
            raise InputError(f"--n: N = {n:g} at {depth:g} m is already denser than emin, so gravel piles add nothing")
        assumptions.append(
            text("N and relative density are linked by Meyerhof's formula, and fines reduce the gain in N (method C).")
        )
        if given.kh is not None:
            if not given.water <= depth <= DEEPEST:
                raise InputError(
                    f"--test-depth: liquefaction is judged between the water table ({given.water:g} m) and "
                    f"{DEEPEST:g} m, not at {depth:g} m"
                )
            shaking = Shaking(
                depth=depth, total_stress=total, effective_stress=stress, fines=fines, kh=given.kh, inland=given.inland
            )
    sand = Sand(density=density, emax=emax, emin=emin)
    return Deposit(sand=sand, fines=fines, n=n, stress=stress, shaking=shaking, assumptions=tuple(assumptions))
