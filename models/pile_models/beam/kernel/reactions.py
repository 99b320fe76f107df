"""The families of spring curve."""

from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.beam.kernel import layout as at
from pile_models.beam.kernel.lanes import LANES, Lanes, Row, least, most, rough_inverse_cube_root, row, sqrt, where
from pile_models.compiling import entry, inner
from pile_models.springs.curves import SOFTENING_END, SOFTENING_START, TINY, Family

STRAIGHT, SQUARE_ROOT, CUBE_ROOT, FOURTH_ROOT, TANH, CONIC, POLYLINE = (int(family) for family in Family)


@inner
def evaluate(spring: Row, kinds: NDArray, index: int, knots: Array, movement: Lanes) -> tuple[Lanes, Lanes]:
    """The secant and tangent stiffness of a spring at a movement."""
    family, modulus, ultimate = kinds[index, at.FAMILY], spring[at.MODULUS], spring[at.ULTIMATE]
    rate, form, size = spring[at.RATE], spring[at.FORM], abs(movement) + TINY
    x = rate * size
    secant = tangent = modulus
    if family == TANH:
        x = modulus * size / (ultimate + TINY) + TINY
        grown = _expm1(2.0 * least(x, 20.0))
        scale = modulus / (x * (grown + 2.0) * (grown + 2.0))
        return scale * grown * (grown + 2.0), scale * 4.0 * x * (grown + 1.0)
    if family == CONIC:
        secant, tangent = _conic(x, most(modulus / (ultimate * rate + TINY), 1.0), form)
        secant, tangent = modulus * secant, modulus * tangent
    elif family == POLYLINE:
        intercept = modulus
        for knot in range(kinds[index, at.FIRST_KNOT], kinds[index, at.END_KNOT]):
            short = x < knots[knot, 0]
            intercept, tangent = where(short, intercept, knots[knot, 1]), where(short, tangent, knots[knot, 2])
        secant, tangent = modulus * (intercept / (x + TINY) + tangent), modulus * tangent
    elif family != STRAIGHT:
        beyond = most(x, form)
        if family == SQUARE_ROOT:
            secant, power = modulus / sqrt(beyond), 1 / 2
        elif family == CUBE_ROOT:
            root = _inverse_cube_root(beyond)
            secant, power = modulus * root * root, 1 / 3
        else:
            root = sqrt(beyond)
            secant, power = modulus / (root * sqrt(root)), 1 / 4
        tangent = where(x > form, power * secant, secant)
    x = least(most(rate * size, SOFTENING_START), SOFTENING_END)
    fall = ultimate * spring[at.LOSS] * (1 / (SOFTENING_END - SOFTENING_START))
    limit = (ultimate - fall * (x - SOFTENING_START)) / size
    falling = where((x > SOFTENING_START) & (x < SOFTENING_END), -fall * rate, 0.0)
    return least(secant, limit), where(secant > limit, falling, tangent)


@entry
def evaluate_each(parameters: Array, kinds: NDArray, knots: Array, values: Array, spring: Array) -> None:
    """Turn `values` (springs, samples) from movements into reactions. `parameters` is (parameter, springs, samples)."""
    lanes = row(spring, 0)
    for index in range(len(kinds)):
        for first in range(0, values.shape[1], LANES):
            used = min(LANES, values.shape[1] - first)
            for lane in range(used):
                spring[at.MOVED, lane] = values[index, first + lane]
                for parameter in range(len(parameters)):
                    spring[parameter, lane] = parameters[parameter, index, first + lane]
            lanes[at.REACTION] = evaluate(lanes, kinds, index, knots, lanes[at.MOVED])[0] * lanes[at.MOVED]
            for lane in range(used):
                values[index, first + lane] = spring[at.REACTION, lane]


# Processors have no vector exp or cube root, so these two are plain arithmetic.
@inner
def _expm1(x: Lanes) -> Lanes:
    """exp(x) - 1 for x from 0 to 40: a series at x / 256, doubled eight times."""
    t = x * (1 / 256)
    square = t * t
    tail = (1 / 24 + t * (1 / 120)) + square * ((1 / 720 + t * (1 / 5040)) + square * (1 / 40320))
    grown = t + square * ((0.5 + t * (1 / 6)) + square * tail)
    for _ in range(8):
        grown *= grown + 2.0
    return grown


@inner
def _inverse_cube_root(x: Lanes) -> Lanes:
    """x^(-1/3) for x above 0. Each step triples the digits."""
    root = rough_inverse_cube_root(x)
    for _ in range(3):
        miss = 1.0 - x * root * root * root
        root += root * miss * (1 / 3 + miss * (2 / 9))
    return root


@inner
def _conic(x: Lanes, k: Lanes, n: Lanes) -> tuple[Lanes, Lanes]:
    """Secant and tangent, over the initial slope k, of the conic through (0, 0) and (1, 1) with curvature n."""
    x = least(x + TINY, 1.0)
    b = 2.0 * n * x - (1.0 - n) * (1.0 + k * x)
    c = x * ((1.0 - n) * k - n * x)
    # b^2 - 4ac as a sum of terms that are never negative, so that the corner of a bilinear curve loses no digits.
    gap = (1.0 - n) * (1.0 - k * x)
    root = sqrt(gap * gap + 4.0 * n * (1.0 - n) * (k - 1.0) * x * (1.0 - x) + TINY)
    y = where(b > 0.0, b + root, 2.0 * c) / where(b > 0.0, 4.0 * n - 2.0, root - b)
    y = where(x < 1.0, y, 1.0)
    secant = y / (k * x)
    tangent = ((1.0 - n) * k * (1.0 - y) + 2.0 * n * (y - x)) / (k * root)
    return secant, least(most(tangent, 0.0), secant)
