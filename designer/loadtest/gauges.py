"""Moment, shear, soil reaction and movement down a pile, from the strain gauges of a lateral test."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from designer.core.errors import ComputationError, InputError
from designer.core.results import Result
from designer.core.units import Dimension, Quantity, positive, quantity
from designer.loadtest.gauge_file import FACES, read_gauges
from designer.tables.sources import Source
from designer.tables.writing import write_table
from pile_models.arrays import Array
from pile_models.messages import text
from pile_models.records.moment_fit import (
    GaugedPile,
    LoadStep,
    MomentFit,
    constrained_fit,
    free_fit,
    measured_ground_rotation,
    spring_curve,
)
from pile_models.records.strains import bending_strains
from pile_models.sections.shapes import tube

# Assumptions, listed in docs/methods/load-tests.md.
CENTRE_RANGE = (0.2, 0.95)  # of the embedment
DOUBTFUL_MISFIT, UNUSABLE_MISFIT = 0.03, 0.05
YIELD_STRAIN = 235 / 205e3
_DISAGREEMENT, _TOE_SHARE = 0.1, 0.15
_SPRING_DEPTHS, _SEARCHED_DEPTHS = 21, 1001


@dataclass(frozen=True, kw_only=True)
class FittedStep:
    readings: LoadStep
    constrained: MomentFit
    free: MomentFit | None
    max_moment: float
    max_moment_depth: float
    yielded: bool

    @property
    def usable(self) -> bool:
        """Whether its reactions may become springs."""
        return self.constrained.misfit <= UNUSABLE_MISFIT and not self.yielded


@dataclass(frozen=True, kw_only=True)
class Spring:
    depth: float
    movement: Array
    reaction: Array


@dataclass(frozen=True, kw_only=True)
class DeadGauge:
    depth: float
    column: str
    loads: tuple[float, ...]  # of the steps in which it was not used


@dataclass(frozen=True, kw_only=True)
class GaugeResult(Result):
    pile: GaugedPile
    spacing: float
    steps: tuple[FittedStep, ...]
    dead: tuple[DeadGauge, ...]
    springs: tuple[Spring, ...]

    def rows(self) -> list[dict[str, Any]]:
        return [
            {key: value for key, value in step.items() if key not in ("profile", "free", "gauges")}
            for step in self.contents()["steps"]
        ]

    def contents(self) -> dict[str, Any]:
        depth = np.linspace(0, self.pile.embedment, _SPRING_DEPTHS)
        return {
            "steps": [
                {
                    "load_kN": step.readings.load,
                    "max_moment_kNm": step.max_moment,
                    "max_moment_depth_m": step.max_moment_depth,
                    "usable": step.usable,
                    **_fit_contents(step.constrained, depth),
                    "free": step.free and _fit_contents(step.free, depth),
                    "gauges": {"depth_m": step.readings.depth, "moment_kNm": step.readings.moment},
                }
                for step in self.steps
            ],
            "dead_gauges": [{"depth_m": one.depth, "column": one.column, "loads_kN": one.loads} for one in self.dead],
            "springs": [
                {"depth_m": one.depth, "movement_mm": one.movement * 1e3, "reaction_kN_per_m": one.reaction}
                for one in self.springs
            ],
        }


def _fit_contents(fit: MomentFit, depth: Array) -> dict[str, Any]:
    return {
        "rotation_centre_depth_m": fit.centre,
        "ground_deflection_mm": fit.deflection(0) * 1e3,
        "ground_rotation_mrad": fit.rotation(0) * 1e3,
        "misfit": fit.misfit,
        "profile": {
            "depth_m": depth,
            "moment_kNm": fit.moment(depth),
            "shear_kN": fit.shear(depth),
            "reaction_kN_per_m": fit.reaction(depth),
            "rotation_mrad": fit.rotation(depth) * 1e3,
            "deflection_mm": fit.deflection(depth) * 1e3,
        },
    }


def _inertia(inertia: Quantity | None, diameter: Quantity | None, thickness: Quantity | None) -> float:
    if inertia and not (diameter or thickness):
        return positive(inertia, Dimension.INERTIA, "inertia")
    if inertia or not (diameter and thickness):
        raise InputError('give either --inertia, as in "0.062 m4", or the --diameter and --thickness of a tube')
    sizes = positive(diameter, Dimension.LENGTH, "diameter"), positive(thickness, Dimension.LENGTH, "thickness")
    try:
        return tube(*sizes).inertia
    except ValueError as error:
        raise InputError(f"--diameter and --thickness: {error}") from error


def gauged_pile(
    embedment: Quantity, height: Quantity, dial_height: Quantity, modulus: float, *section: Quantity | None
) -> GaugedPile:
    """From the command's options. `section` is the inertia, the diameter and the thickness."""
    return GaugedPile(
        embedment=positive(embedment, Dimension.LENGTH, "embedment"),
        rigidity=modulus * _inertia(*section),
        height=quantity(height, Dimension.LENGTH, "height") or 0.0,
        dial_height=quantity(dial_height, Dimension.LENGTH, "dial_height") or 0.0,
    )


def fit_gauges(
    path: Source,
    pile: GaugedPile,
    *,
    spacing: float,
    yield_strain: float = YIELD_STRAIN,
    centre_range: tuple[float | None, float | None] = (None, None),
    out: Path | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> GaugeResult:
    """Fit every first-loading step, and with `out` write p-y curves for the `table` springs.

    `spacing` is the distance across the pile between the two gauges of a pair.
    """
    shallowest, deepest = (
        share * pile.embedment if given is None else given
        for given, share in zip(centre_range, CENTRE_RANGE, strict=True)
    )
    if not 0 < shallowest < deepest <= pile.embedment:
        raise InputError("--centre-from and --centre-to: must be two increasing depths between the ground and the toe")
    if not 0 <= pile.dial_height <= pile.height:
        raise InputError("--height and --dial-height: the dial must be between the ground and the load")
    record = read_gauges(path, pile.embedment, encoding=encoding, sheet=sheet)
    loads, moment_per_strain = np.array([head.load for head in record.heads]), 2 * pile.rigidity / spacing
    bending = bending_strains(
        record.depth,
        record.strain,
        zero=record.zero,
        ground_strain=loads * pile.height / moment_per_strain,
        embedment=pile.embedment,
    )
    steps = []
    for head, strain in zip(record.heads, bending.strain, strict=True):
        used = np.isfinite(strain) & (record.depth >= 0)
        readings = LoadStep(
            load=head.load,
            displacement=head.displacement,
            rotation=head.rotation,
            depth=record.depth[used],
            moment=strain[used] * moment_per_strain,
        )
        try:
            steps.append(_fit_step(pile, readings, (shallowest, deepest), yield_strain * moment_per_strain))
        except ValueError as error:
            raise InputError(f"{path}, row {head.line}, step at {head.load:g} kN: {error}") from error
    dead = tuple(
        DeadGauge(depth=float(record.depth[at]), column=FACES[face], loads=tuple(loads[bending.dead[:, at, face]]))
        for at, face in np.argwhere(bending.dead.any(axis=0))
    )
    warnings = (
        *record.warnings,
        *_above_ground(pile, loads[-1], record.depth, bending.strain[-1] * moment_per_strain),
        *_doubts(pile, steps, (shallowest, deepest), yield_strain),
    )
    springs = _springs(pile, steps)
    result = GaugeResult(pile=pile, spacing=spacing, steps=tuple(steps), dead=dead, springs=springs, warnings=warnings)
    if out is not None:
        _write(out, result)
    return result


def _fit_step(pile: GaugedPile, readings: LoadStep, centres: tuple[float, float], yield_moment: float) -> FittedStep:
    fit = constrained_fit(pile, readings, centres)
    rotation = measured_ground_rotation(pile, readings)
    depth = np.linspace(0, pile.embedment, _SEARCHED_DEPTHS)
    largest = depth[np.argmax(fit.moment(depth))]
    return FittedStep(
        readings=readings,
        constrained=fit,
        free=free_fit(pile, readings, float(fit.rotation(0)) if rotation is None else rotation),
        max_moment=float(fit.moment(largest)),
        max_moment_depth=float(largest),
        yielded=bool(np.abs(readings.moment).max() > yield_moment),
    )


def _springs(pile: GaugedPile, steps: Sequence[FittedStep]) -> tuple[Spring, ...]:
    fits = [step.constrained for step in steps if step.usable]
    curves = {
        float(depth): spring_curve(fits, depth) for depth in np.linspace(0, pile.embedment, _SPRING_DEPTHS) if fits
    }
    return tuple(Spring(depth=depth, movement=y, reaction=p) for depth, (y, p) in curves.items() if len(y) > 1)


def _write(out: Path, result: GaugeResult) -> None:
    if not result.springs:
        reasons = " ".join(result.warnings)
        raise ComputationError(f"{out} was not written: no load step can be trusted to give springs. {reasons}", result)
    rows = [
        ["lateral", *(float(f"{value:.6g}") for value in (spring.depth, movement * 1e3, reaction))]
        for spring in result.springs
        for movement, reaction in zip(spring.movement, spring.reaction, strict=True)
    ]
    write_table(out, ["spring", "depth_m", "movement_mm", "reaction_kN/m"], rows)


def _above_ground(pile: GaugedPile, load: float, depth: Array, moment: Array) -> Iterator[str]:
    """Above the ground the moment is known, so gauges there test the rigidity, the spacing and the height."""
    known = np.isfinite(moment) & (depth <= 0) & (depth > -pile.height)
    if known.any():
        ratio = moment[known].sum() / (load * (pile.height + depth[known])).sum()
        if abs(ratio - 1) > _DISAGREEMENT:
            yield text(
                "The gauges at or above the ground show {ratio:.2f} times the applied moment. Check the rigidity, the "
                "gauge spacing and the height of the load.",
                ratio=ratio,
            )


def _rotation_disagrees(pile: GaugedPile, step: FittedStep) -> bool:
    measured = measured_ground_rotation(pile, step.readings)
    return measured is not None and abs(float(step.constrained.rotation(0)) - measured) > _DISAGREEMENT * abs(measured)


def _doubts(
    pile: GaugedPile, steps: Sequence[FittedStep], centres: tuple[float, float], yield_strain: float
) -> Iterator[str]:
    def at(*flags: Any) -> str:
        return ", ".join(f"{step.readings.load:g}" for step, flag in zip(steps, flags, strict=True) if flag)

    fits, toe = [step.constrained for step in steps], pile.embedment
    if loads := at(*(fit.misfit > DOUBTFUL_MISFIT for fit in fits)):
        worst = max(steps, key=lambda step: step.constrained.misfit)
        residuals = np.abs(worst.constrained.moment(worst.readings.depth) - worst.readings.moment)
        yield text(
            "At {loads} kN the polynomial misses the measured moments by up to {misfit:.0%}, most at {depth:g} m, so "
            "the reactions and deflections are doubtful. It cannot follow a long flexible pile or strong layering; a "
            "faulty gauge, noise at a small load, or a wrong rigidity, spacing or strain unit looks the same.",
            loads=loads,
            misfit=worst.constrained.misfit,
            depth=worst.readings.depth[residuals.argmax()],
        )
    if loads := at(*(step.yielded for step in steps)):
        yield text(
            "At {loads} kN the strain passes yield ({strain:.0f} microstrain; set --yield-strength), so the moments "
            "are overstated.",
            loads=loads,
            strain=yield_strain * 1e6,
        )
    if loads := at(*(not step.usable for step in steps)):
        yield text("The steps at {loads} kN are left out of the p-y curves.", loads=loads)
    if loads := at(*(np.isclose(fit.centre or 0.0, centres, rtol=1e-3).any() for fit in fits)):
        yield text("At {loads} kN the rotation centre is at an end of the range searched.", loads=loads)
    if loads := at(*(_rotation_disagrees(pile, step) for step in steps)):
        yield text(
            "At {loads} kN the fitted rotation is more than {share:.0%} from the measured one, so the rotation centre "
            "and the deflections are doubtful.",
            loads=loads,
            share=_DISAGREEMENT,
        )
    if loads := at(*(abs(step.constrained.moment(toe)) > _TOE_SHARE * step.max_moment for step in steps)):
        yield text(
            "At {loads} kN the fit leaves more than {share:.0%} of the largest moment at the toe. Lateral springs "
            "alone will not reproduce the test.",
            loads=loads,
            share=_TOE_SHARE,
        )
    if sum(step.usable for step in steps) == 1:
        yield text("One load step gives one point on each p-y curve, which says nothing of its shape.")
