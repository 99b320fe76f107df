"""A polynomial through measured bending moments, and what follows from it.

With depth z downwards and the signs of `pile_models.problem`: shear = M', reaction = -M'', EI y'' = M and
rotation = -y'. The method is that of Matsumoto, Nakamura, Kai, Iida and Ishihara, after Li, Zhu and Yang (2017).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from scipy.optimize import minimize_scalar, nnls

from pile_models.arrays import Array

LEAST_SECTIONS = 4  # one more than the unknowns, so that there is a residual to judge by
_DEGREE = 4
_CENTRES_TRIED = 41
_AS_EQUALITY = 1e5
_LEAST_MOVEMENT, _LEAST_RISE = 1e-6, 1.01


@dataclass(frozen=True, kw_only=True)
class GaugedPile:
    """A free-headed pile, in kN and m."""

    embedment: float
    rigidity: float
    height: float  # of the load
    dial_height: float = 0.0  # where displacement and rotation are measured


@dataclass(frozen=True, kw_only=True)
class LoadStep:
    load: float
    displacement: float  # at the dial
    rotation: float | None  # at the dial, in radians
    depth: Array  # increasing, at or below the ground
    moment: Array


@dataclass(frozen=True, kw_only=True)
class MomentFit:
    """Polynomials in depth, which hold from the ground to the toe."""

    moment: Polynomial
    deflection: Polynomial
    centre: float | None  # the first depth of zero deflection
    misfit: float  # standard error of the measured moments about the fit, over the largest of them

    @property
    def shear(self) -> Polynomial:
        return self.moment.deriv()

    @property
    def reaction(self) -> Polynomial:
        return -self.moment.deriv(2)

    @property
    def rotation(self) -> Polynomial:
        return -self.deflection.deriv()


def _applied_moment(pile: GaugedPile, step: LoadStep) -> Polynomial:
    return Polynomial([step.load * pile.height, step.load])


def _bending(pile: GaugedPile, moment: Polynomial) -> Polynomial:
    """Deflection from the tangent at the ground."""
    return moment.integ(2) / pile.rigidity


def _tangent_at_dial(pile: GaugedPile, step: LoadStep) -> float:
    """The measured displacement less the bending of the pile above the ground."""
    return step.displacement - float(_bending(pile, _applied_moment(pile, step))(-pile.dial_height))


def measured_ground_rotation(pile: GaugedPile, step: LoadStep) -> float | None:
    """The measured rotation less the bending of the pile above the ground."""
    if step.rotation is None:
        return None
    return step.rotation + float(_bending(pile, _applied_moment(pile, step)).deriv()(-pile.dial_height))


def _deflection(pile: GaugedPile, step: LoadStep, moment: Polynomial, ground_rotation: float) -> Polynomial:
    at_ground = _tangent_at_dial(pile, step) - ground_rotation * pile.dial_height
    return _bending(pile, moment) + Polynomial([at_ground, -ground_rotation])


def _misfit(step: LoadStep, moment: Polynomial, unknowns: int) -> float:
    squares = np.sum((moment(step.depth) - step.moment) ** 2)
    return float(np.sqrt(squares / (len(step.depth) - unknowns)) / np.abs(step.moment).max())


def _moment_about(centre: float, pile: GaugedPile, step: LoadStep) -> Polynomial:
    """The best fit whose reaction is (centre - z) times a straight line that is nowhere negative on the pile."""
    applied, toe = _applied_moment(pile, step), pile.embedment
    shapes = [(Polynomial([centre, -1]) * Polynomial(line)).integ(2) for line in ([toe, -1], [0, 1])]
    matrix, target = np.column_stack([shape(step.depth) for shape in shapes]), applied(step.depth) - step.moment
    weights = nnls(matrix, target)[0]
    deepest = step.depth[-1]
    relief, gain = np.array([shape(toe) - shape(deepest) for shape in shapes]), applied(toe) - applied(deepest)
    if relief @ weights < gain:
        # The moment may not grow from the deepest gauge to the toe, so the best fit lies on that bound.
        weights = nnls(np.vstack([matrix, _AS_EQUALITY * relief]), np.append(target, _AS_EQUALITY * gain))[0]
    return applied - weights[0] * shapes[0] - weights[1] * shapes[1]


def constrained_fit(pile: GaugedPile, step: LoadStep, centre_range: tuple[float, float]) -> MomentFit:
    """The quartic that balances the load at the ground, with reaction and deflection zero at one depth.

    It suits short, stiff piles. A small `misfit` does not prove the reaction, which is a second derivative.
    """
    if len(step.depth) < LEAST_SECTIONS:
        raise ValueError(f"the fit needs working gauges at {LEAST_SECTIONS} depths or more, not {len(step.depth)}")

    def misfit(centre: float) -> float:
        return _misfit(step, _moment_about(centre, pile, step), LEAST_SECTIONS - 1)

    tried = np.linspace(*centre_range, _CENTRES_TRIED)
    best = int(np.argmin([misfit(centre) for centre in tried]))
    bracket = tried[max(best - 1, 0)], tried[min(best + 1, len(tried) - 1)]
    found = minimize_scalar(misfit, bounds=bracket, method="bounded", options={"xatol": 1e-7})
    centre = float(found.x)
    moment = _moment_about(centre, pile, step)
    rotation = (_tangent_at_dial(pile, step) + float(_bending(pile, moment)(centre))) / (centre + pile.dial_height)
    deflection = _deflection(pile, step, moment, rotation)
    return MomentFit(moment=moment, deflection=deflection, centre=centre, misfit=float(found.fun))


def free_fit(pile: GaugedPile, step: LoadStep, ground_rotation: float) -> MomentFit | None:
    """An unconstrained quartic, integrated from the ground. None with too few gauges to leave a residual."""
    if len(step.depth) <= _DEGREE + 1:
        return None
    moment = Polynomial.fit(step.depth, step.moment, _DEGREE).convert()
    deflection = _deflection(pile, step, moment, ground_rotation)
    roots = [z.real for z in map(complex, deflection.roots().tolist()) if not z.imag and 0 < z.real <= pile.embedment]
    return MomentFit(
        moment=moment, deflection=deflection, centre=min(roots, default=None), misfit=_misfit(step, moment, _DEGREE + 1)
    )


def spring_curve(fits: Sequence[MomentFit], depth: float) -> tuple[Array, Array]:
    """Movement and reaction at one depth over rising load steps, as magnitudes from the origin.

    Movement rises strictly. Near the rotation centre, steps in which the pile moved the other way or moved back are
    left out, so the curve may be the origin alone.
    """
    side = np.sign(fits[-1].deflection(depth))
    points: list[tuple[float, float]] = []
    for fit in reversed(fits):
        movement, reaction = float(side * fit.deflection(depth)), float(side * fit.reaction(depth))
        if movement > _LEAST_MOVEMENT and reaction >= 0 and (not points or movement * _LEAST_RISE < points[-1][0]):
            points.append((movement, abs(reaction)))
    movements, reactions = np.array([(0.0, 0.0), *reversed(points)]).T
    return movements, reactions
