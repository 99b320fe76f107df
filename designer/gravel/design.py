"""The density that gravel piles give, and the piles that a target needs."""

from dataclasses import dataclass
from typing import Any

from designer.assembly.gravel_range import range_warnings
from designer.assembly.gravel_tests import gain_error
from designer.core.errors import InputError
from designer.core.results import Result
from designer.gravel.inputs import Deposit, GravelInputs, describe_deposit
from pile_models.arrays import Samples
from pile_models.ground.gravel import Pattern, density_for_n, n_at_density, pile_spacing, touching_ratio
from pile_models.messages import text

PATTERNS: tuple[Pattern, ...] = ("square", "triangular")


@dataclass(frozen=True, kw_only=True)
class Treatment:
    """The sand at one area ratio, by the formula. `low` and `high` are its 5% and 95% points with the model error."""

    ratio: float
    spacing: dict[Pattern, float | None]
    density: float
    low: float
    high: float
    void_ratio: float
    n: float | None
    safety_factor: float | None
    chance: float | None  # of reaching the target

    def contents(self) -> dict[str, Any]:
        return {
            "relative_density": self.density,
            "relative_density_q05": self.low,
            "relative_density_q95": self.high,
            "void_ratio": self.void_ratio,
            "n": self.n,
            "liquefaction_safety_factor": self.safety_factor,
            "area_ratio": self.ratio,
            "spacing_m": self.spacing,
            "probability": self.chance,
        }


@dataclass(frozen=True, kw_only=True)
class GravelResult(Result):
    """It proves nothing about the field: the model error is that of four laboratory tests."""

    inputs: GravelInputs
    deposit: Deposit
    before: Treatment
    after: Treatment  # with the given piles, or with those that just reach the target
    target_density: float | None
    reliable: Treatment | None  # reaches the target with `inputs.probability`
    passed: bool | None  # only where both the piles and a target were given

    @property
    def relative_density(self) -> float:
        return self.after.density

    def rows(self) -> list[dict[str, Any]]:
        rows = []
        for state, sand in {"before": self.before, "after": self.after, "with_probability": self.reliable}.items():
            if sand:
                rows.append({"state": state, **sand.contents()})
                rows[-1] |= {f"{pattern}_spacing_m": gap for pattern, gap in rows[-1].pop("spacing_m").items()}
        return rows

    def contents(self) -> dict[str, Any]:
        before, error = self.before.contents(), gain_error()
        return {
            **self.after.contents(),
            "passed": self.passed,
            "before": {
                key: before[key] for key in ("relative_density", "void_ratio", "n", "liquefaction_safety_factor")
            },
            "target_relative_density": self.target_density,
            "with_probability": self.reliable and self.reliable.contents(),
            "model_error": {"median": error.quantile(0.5), "q05": error.quantile(0.05), "q95": error.quantile(0.95)},
            "assumptions": self.deposit.assumptions,
        }


def compression(given: GravelInputs, ratio: Samples) -> Samples:
    return ratio * given.penetration + given.surface_strain


def _treat(given: GravelInputs, deposit: Deposit, ratio: float, squeeze: float, target: float | None) -> Treatment:
    sand, error = deposit.sand, gain_error()
    density, n, chance = float(sand.density_after(squeeze)), None, None
    low, high = sorted(min(float(sand.density_after(squeeze * error.quantile(p))), 1.0) for p in (0.05, 0.95))
    if deposit.n is not None and deposit.stress is not None:
        n = float(n_at_density(deposit.n, density, deposit.stress, deposit.fines))
    if target is not None:
        needed = float(sand.compression_for(target))
        chance = error.chance_above(needed / squeeze) if squeeze > 0 else float(needed <= 0)
    return Treatment(
        ratio=ratio,
        spacing={
            pattern: float(pile_spacing(given.diameter, ratio, pattern))
            if given.diameter and 0 < ratio <= touching_ratio(pattern)
            else None
            for pattern in PATTERNS
        },
        density=density,
        low=low,
        high=high,
        void_ratio=float(sand.void_ratio(density)),
        n=n,
        safety_factor=float(deposit.shaking.safety_factor(n)) if deposit.shaking and n is not None else None,
        chance=chance,
    )


def _target_density(given: GravelInputs, deposit: Deposit) -> float | None:
    target = deposit.shaking.n_for(given.target_fl) if deposit.shaking and given.target_fl else given.target_n
    if target is None or deposit.n is None or deposit.stress is None:
        return given.target_dr
    if target <= deposit.n:
        return float(deposit.sand.density)
    density = float(density_for_n(deposit.n, target, deposit.stress, deposit.fines))
    if density > 1:
        flag = "--target-fl" if given.target_fl else "--target-n"
        most = n_at_density(deposit.n, 1.0, deposit.stress, deposit.fines)
        raise InputError(
            f"{flag}: the target is impossible. It needs N = {target:.1f}, "
            f"and this sand reaches only N = {most:.1f} at its densest (emin)"
        )
    return density


def _ratio_for(given: GravelInputs, deposit: Deposit, target: float, factor: float) -> float:
    """The area ratio that reaches the target when the real gain is `factor` times the calculated one."""
    needed = float(deposit.sand.compression_for(target))
    return max((needed / factor - given.surface_strain) / given.penetration, 0.0) if needed > 0 else 0.0


def design_gravel_piles(given: GravelInputs) -> GravelResult:
    """The sand after the given piles, or the piles that reach the target. An impossible target is an InputError."""
    deposit = describe_deposit(given)
    target, ratio, reliable = _target_density(given, deposit), given.area_ratio, None
    warnings: list[str] = []
    if target is not None:
        if ratio is None:
            ratio = _ratio_for(given, deposit, target, 1.0)
        if ratio > touching_ratio(given.pattern):
            raise InputError(
                f"the target is impossible: at the area ratio it needs, {ratio:.0%}, the piles would overlap"
            )
        closer = _ratio_for(given, deposit, target, float(gain_error().quantile(1 - given.probability)))
        if closer <= touching_ratio(given.pattern):
            reliable = _treat(given, deposit, closer, float(compression(given, closer)), target)
        else:
            warnings.append(text("No spacing reaches the target with a probability of {p:.1%}.", p=given.probability))
    assert ratio is not None
    squeeze = float(compression(given, ratio))
    if squeeze < 0 < ratio:
        raise InputError("--settlement: the ground cannot heave by more than the volume of the gravel")
    after = _treat(given, deposit, ratio, max(squeeze, 0.0), target)
    if after.void_ratio <= 0:
        raise InputError("the gravel and the settlement together exceed all the voids in the sand; check their units")
    built = reliable if reliable and given.area_ratio is None else after
    warnings += range_warnings(
        ratio=built.ratio, penetration=given.penetration, density=built.density, fines=deposit.fines
    )
    if given.settlement > 0 and target is not None:
        warnings.append(
            text("The design counts on the surface settling. Shingu and Otsuka take the settlement as zero in design.")
        )
    judged = target is not None and given.area_ratio is not None
    return GravelResult(
        inputs=given,
        deposit=deposit,
        before=_treat(given, deposit, 0.0, 0.0, target),
        after=after,
        target_density=target,
        reliable=reliable,
        passed=after.density >= (target or 0) - 1e-12 if judged else None,
        warnings=tuple(warnings),
    )
