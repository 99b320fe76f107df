"""The exact finite pile on layered linear springs: the multiple-reflection method of Miura et al.

Each layer obeys EI y'''' + k D y = 0. The paper joins the layers in one matrix whose growing exponentials overflow.
Here the 2 x 2 stiffness of everything below a depth is carried up from the free toe, with each layer's solution divided
by exp(beta h). Both growing waves grow at that same rate, so nothing overflows or cancels at any length.
"""

import math

import numpy as np

from pile_models.arrays import Array
from pile_models.problem import DepthProfile, HeadLoads, LateralPile, LateralResponse, Outcome
from pile_models.springs import LAWS

_PROFILE_STEPS = 80


def is_exact(pile: LateralPile) -> bool:
    """Whether the closed form covers this pile: an Euler beam on linear springs that are constant in each stratum."""
    return not pile.timoshenko and all(
        LAWS[stratum.springs].linear and np.array_equal(*stratum.properties["n"]) for stratum in pile.strata
    )


def _steps(pile: LateralPile, longest: float) -> tuple[Array, Array]:
    """Depths, and the spring modulus (steps, samples) between them. Steps only serve to find the largest moment."""
    depths, moduli = [0.0], []
    for stratum in pile.strata:
        modulus = LAWS[stratum.springs].modulus(pile, stratum, np.array([stratum.top]))[:, 0]
        while depths[-1] < stratum.bottom:
            step = min(max(pile.section.width, 0.25 * (depths[-1] - stratum.top)), longest)
            depths.append(stratum.bottom if depths[-1] + 1.3 * step > stratum.bottom else depths[-1] + step)
            moduli.append(modulus)
    return np.array(depths), np.array(np.broadcast_arrays(*moduli))


def _krylov(kappa: Array, h: Array) -> tuple[Array, ...]:
    """The four fundamental solutions of y'''' + kappa y = 0 at h, each times exp(-beta h), and that factor."""
    t = np.sqrt(np.sqrt(kappa / 4)) * h
    decay = np.exp(-t)
    cosh, sinh, cos, sin = (1 + decay**2) / 2, (1 - decay**2) / 2, np.cos(t), np.sin(t)
    # The closed forms are 0/0 without springs, so thin or soft steps take the series.
    small, fourth = t < 0.05, 4 * t**4
    t = np.where(small, 1.0, t)
    return (
        cosh * cos,
        h * np.where(small, decay * (1 - fourth / 120), (cosh * sin + sinh * cos) / (2 * t)),
        h**2 * np.where(small, decay * (1 - fourth / 360) / 2, sinh * sin / (2 * t * t)),
        h**3 * np.where(small, decay * (1 - fourth / 840) / 6, (cosh * sin - sinh * cos) / (4 * t * t * t)),
        decay,
    )


def _sweep_up(kappa: Array, h: Array) -> tuple[list[tuple[Array, ...]], list[tuple[Array, ...]]]:
    """From the ground down: matrices from (y, y') to (y'', y''') at each depth, and to (y, y') at the next."""
    zero = np.zeros(kappa.shape[1])
    stiffness: list[tuple[Array, ...]] = [(zero, zero, zero, zero)]
    carry: list[tuple[Array, ...]] = []
    for k, f0, f1, f2, f3, decay in zip(*(part[::-1] for part in (kappa, *_krylov(kappa, h[:, None]))), strict=True):
        z11, z12, z21, z22 = stiffness[-1]
        a11, a12 = f0 + f2 * z11 - f3 * z21, -f1 + f2 * z12 - f3 * z22
        a21, a22 = k * f3 - f1 * z11 + f2 * z21, f0 - f1 * z12 + f2 * z22
        b11, b12 = -k * f2 + f0 * z11 - f1 * z21, k * f3 + f0 * z12 - f1 * z22
        b21, b22 = k * f1 + k * f3 * z11 + f0 * z21, -k * f2 + k * f3 * z12 + f0 * z22
        determinant = a11 * a22 - a12 * a21
        i11, i12, i21, i22 = a22 / determinant, -a12 / determinant, -a21 / determinant, a11 / determinant
        stiffness.append((b11 * i11 + b12 * i21, b11 * i12 + b12 * i22, b21 * i11 + b22 * i21, b21 * i12 + b22 * i22))
        carry.append((decay * i11, decay * i12, decay * i21, decay * i22))
    return stiffness[::-1], carry[::-1]


def _peak(values: Array, upper: Array, lower: Array) -> Array:
    """The largest magnitude, by a cubic through each step's end values and their slopes, per length of the step."""
    rise = values[1:] - values[:-1]
    square, cube = 3 * rise - 2 * upper - lower, upper + lower - 2 * rise
    peak = np.abs(values).max(axis=0)
    pivot = -(square + np.copysign(np.sqrt(np.maximum(square**2 - 3 * cube * upper, 0)), square))
    for numerator, denominator in ((upper, pivot), (pivot, 3 * cube)):
        s = np.clip(np.divide(numerator, denominator, out=np.zeros_like(pivot), where=denominator != 0), 0, 1)
        peak = np.maximum(peak, np.abs(values[:-1] + s * (upper + s * (square + s * cube))).max(axis=0))
    return peak


def solve_exact(pile: LateralPile, loads: HeadLoads, *, profile: bool = False) -> LateralResponse:
    """Deflections and the largest moment, to first order: `loads.compression` has no effect."""
    rigidity, height, upper = pile.rigidity, pile.height, pile.post_rigidity or pile.rigidity
    depths, moduli = _steps(pile, pile.embedment / _PROFILE_STEPS if profile else math.inf)
    h = np.diff(depths)
    stiffness, carry = _sweep_up(moduli / rigidity, h)
    z11, z12, z21, z22 = stiffness[0]
    determinant = z11 * z22 - z12 * z21
    force, head_moment, held = np.broadcast_arrays(loads.horizontal, loads.moment, determinant > 0)
    determinant = rigidity * np.where(determinant > 0, determinant, 1.0)
    if pile.fixed_head:
        turn_by_force = (z21 * height - z11) / determinant + height**2 / (2 * upper)
        head_moment = -force * turn_by_force / np.where(held, z21 / determinant + height / upper, 1.0)
    ground_moment = head_moment + force * height
    y = [(z22 * ground_moment - z12 * force) / determinant]
    slope = [(z11 * force - z21 * ground_moment) / determinant]
    for c11, c12, c21, c22 in carry:
        y, slope = [*y, c11 * y[-1] + c12 * slope[-1]], [*slope, c21 * y[-1] + c22 * slope[-1]]
    deflection, rotation, matrices = np.array(y), -np.array(slope), rigidity * np.array(stiffness)
    moment = matrices[:, 0] * deflection - matrices[:, 1] * rotation
    shear = matrices[:, 2] * deflection - matrices[:, 3] * rotation

    def post(x: float | Array) -> tuple[Array, Array]:
        turn = rotation[0] + (ground_moment * x - force * x**2 / 2) / upper
        return deflection[0] + rotation[0] * x + (ground_moment * x**2 / 2 - force * x**3 / 6) / upper, turn

    top = height if pile.top is None else pile.top
    moved, turned = post(min(top, height))
    in_ground, springs = _peak(moment, shear[:-1] * h[:, None], shear[1:] * h[:, None]), moduli * h[:, None]
    along = None
    if profile:
        x = np.linspace(height, 0, 20 if height > 0 else 0, endpoint=False)[:, None]
        above = (*post(x), ground_moment - force * x, force + 0 * x, 0 * force * x)
        below = (deflection, rotation, moment, shear, np.vstack([moduli, moduli[-1:]]) * deflection)
        names = ("deflection", "rotation", "moment", "shear", "reaction")
        columns = {name: np.vstack(parts).T for name, *parts in zip(names, above, below, strict=True)}
        along = DepthProfile(depth=np.concatenate([-x[:, 0], depths]), **columns)
    return LateralResponse(
        outcome=np.where(held, Outcome.SOLVED, Outcome.NO_EQUILIBRIUM).astype(np.int8),
        ground_deflection=np.where(held, deflection[0], np.inf),
        ground_rotation=np.where(held, rotation[0], np.inf),
        top_deflection=np.where(held, moved + turned * max(top - height, 0), np.inf),
        max_moment=np.where(held, np.maximum(in_ground, np.abs(head_moment)), np.inf),
        max_shear=np.where(held, _peak(shear, -springs * deflection[:-1], -springs * deflection[1:]), np.inf),
        profile=along,
    )
