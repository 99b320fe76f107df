"""Fit the PISA conic and its depth functions to tabulated curves: a parametric model from a non-parametric one."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import least_squares

from pile_models.arrays import Array
from pile_models.beam.bed import reactions_of
from pile_models.beam.export import MOVEMENTS
from pile_models.problem import LateralPile
from pile_models.springs.curves import ROTATIONAL, Spring
from pile_models.springs.pisa import DIAMETER_POWER, ROUNDEST, Conic
from pile_models.springs.table import SpringTable

Reference = Literal["su", "stress"] | None


@dataclass(frozen=True, kw_only=True)
class SpringFit:
    """One spring's conic at its first and last tabulated depths. Between them k and n are linear and xu is constant.

    yu goes from one end to the other as expm1(bend t) / expm1(bend), with t from 0 to 1: linear where `bend` is zero.
    Errors are shares of the largest reaction on the same curve.
    """

    spring: Spring
    depths: tuple[float, float]
    top: Conic
    bottom: Conic
    bend: float
    rms_error: float
    largest_error: float


@dataclass(frozen=True, kw_only=True)
class ConicFit:
    """The fitted springs, and their curves at the tabulated depths as a table that the solver can run."""

    springs: tuple[SpringFit, ...]
    table: SpringTable


def fit_conics(
    table: SpringTable, pile: LateralPile, reference: Reference = None, *, cut_short: bool = False
) -> ConicFit:
    """Fit each spring of a table by least squares, all its depths at once and each curve with equal weight.

    `reference` normalises the curves with the pile's g0 and its "su" (as in the clay model) or "stress" (sand).
    With None they are normalised by the width alone, and the parameters carry units of kPa.
    `cut_short` is for the curves of one push, which near the centre of rotation end almost at once. Their errors are
    then shares of the median peak, where their own is less.
    """
    fits, names, rows = [], [], []
    for spring, curves in table.by_spring.items():
        depths = np.array(list(curves))
        stress, g0 = (_property(pile, name, depths) for name in (reference, reference and "g0"))
        length = 1.0 if spring in ROTATIONAL else pile.section.width
        # Where there is no stress, as at the surface of sand, there is no curve either.
        per_movement = np.divide(g0, stress * length, out=np.zeros_like(g0), where=stress > 0)
        scales = per_movement, stress * pile.section.width ** DIAMETER_POWER[spring]
        exponential = spring == "lateral" and reference != "stress" and len(depths) > 2
        fit, values = _fit(spring, curves, scales, exponential, cut_short)
        movement = np.tile(length * MOVEMENTS, (len(depths), 1))
        reaction = _reactions(values, depths, scales, movement)
        fits.append(fit)
        names += [spring] * movement.size
        rows.append(np.array([depths.repeat(len(MOVEMENTS)), movement.ravel(), reaction.ravel()]))
    return ConicFit(springs=tuple(fits), table=SpringTable(names, *np.hstack(rows)))


def _property(pile: LateralPile, name: str | None, depths: Array) -> Array:
    values = np.ones((len(depths), 1))
    if name is None:
        return values
    for value, depth in zip(values, depths, strict=True):
        stratum = next((stratum for stratum in pile.strata if depth < stratum.bottom), pile.strata[-1])
        if name not in stratum.properties:
            raise ValueError(f"normalising the curve at {depth:g} m needs {name} of the ground there")
        value[:] = stratum.at(name, min(depth, pile.embedment))[0]
    return values


def _reactions(values: Array, depths: Array, scales: tuple[Array, Array], movement: Array) -> Array:
    """Reactions for the unknowns: ln xu, then ln k, n and ln yu at each end, then the bend."""
    t = ((depths - depths[0]) / (np.ptp(depths) or 1.0))[:, None]
    bent = np.expm1(values[7] * t) / np.expm1(values[7]) if values[7] else t
    top, bottom = _ends(values)
    k, n = top.k + (bottom.k - top.k) * t, top.n + (bottom.n - top.n) * t
    conic = Conic(top.xu, k, n, top.yu + (bottom.yu - top.yu) * bent)
    return reactions_of(conic.curves(per_movement=scales[0], reaction=scales[1]), movement)


def _ends(values: Array) -> tuple[Conic, Conic]:
    xu, k0, k1, _, _, yu0, yu1, _ = np.exp(values).tolist()
    return Conic(xu, k0, float(values[3]), yu0), Conic(xu, k1, float(values[4]), yu1)


def _fit(
    spring: Spring, curves: dict[float, Array], scales: tuple[Array, Array], exponential: bool, cut_short: bool
) -> tuple[SpringFit, Array]:
    depths, counts = np.array(list(curves)), np.array([len(curve) - 1 for curve in curves.values()])
    index = np.arange(1, counts.max() + 1)
    points = np.array([curve.take(index, axis=0, mode="clip") for curve in curves.values()])
    movement, reaction, real = points[..., 0], points[..., 1], index <= counts[:, None]
    peak = reaction.max(axis=1, keepdims=True)
    usable = ((peak > 0) & (scales[0] > 0))[:, 0]
    if not usable.any():
        raise ValueError(f"the {spring} curves have no reaction to fit")
    peak = np.maximum(np.where(peak > 0, peak, peak.max()), cut_short * np.median(peak))
    x, y = (movement * scales[0])[usable], reaction[usable] / scales[1][usable]
    xu, k, yu = np.log([np.median(x.max(axis=1)), np.median((y / x).max(axis=1)), np.median(y.max(axis=1))])

    # PISA's distributed moment is bilinear, and a single depth has nothing to vary with.
    varies, curved = len(depths) > 1, spring != "moment"
    free = np.array([curved, True, varies, curved, curved and varies, True, varies, exponential])
    lower = np.array([xu - 10, k - 15, k - 15, 0, 0, yu - 15, yu - 15, -20])
    upper = np.array([xu + 3, k + 8, k + 8, ROUNDEST, ROUNDEST, yu + 5, yu + 5, 20])

    def complete(unknowns: Array) -> Array:
        values = np.array([xu if curved else -np.inf, k, k, 0, 0, yu, yu, 0])
        values[free] = unknowns
        if not varies:
            values[[2, 4, 6]] = values[[1, 3, 5]]
        return values

    def errors(unknowns: Array) -> Array:
        return (_reactions(complete(unknowns), depths, scales, movement) - reaction) / peak * real

    def residuals(unknowns: Array) -> Array:
        return (errors(unknowns) / np.sqrt(counts[:, None]))[real]

    starts = (np.array([xu, k, k, n, n, yu, yu, -0.5])[free] for n in (0.2, 0.9))
    tries = [least_squares(residuals, start, bounds=(lower[free], upper[free])) for start in starts]
    best = min(tries, key=lambda result: result.cost).x
    values, error = complete(best), errors(best)
    mean_square = (error**2).sum(axis=1) / counts
    top, bottom = _ends(values)
    fit = SpringFit(
        spring=spring,
        depths=(float(depths[0]), float(depths[-1])),
        top=top,
        bottom=bottom,
        bend=float(values[7]),
        rms_error=float(np.sqrt(mean_square.mean())),
        largest_error=float(np.abs(error).max()),
    )
    return fit, values
