"""The families of spring curve."""

import math

from pile_models.beam.kernel import layout as at
from pile_models.beam.kernel.flow import Row, Table, each, when, zeros
from pile_models.beam.kernel.lanes import Value, bits, from_bits, in_any_lane, least, most, sqrt, where
from pile_models.springs.curves import SOFTENING_END, SOFTENING_START, TINY, Family

_FOUR_THIRDS_OF_ONE = 0x553EF0FF289DD796  # of the bits of 1.0, less what centres the error
_ROUNDING = 1.5 * 2**52 + 1023  # added to a number, it leaves the exponent of its power of two in the lowest bits


def evaluate(spring: Row, kinds: Table, index: Value, knots: Table, movement: Value) -> tuple[Value, Value]:
    """The secant and tangent stiffness of a spring at a movement."""
    family, modulus, ultimate = kinds[index, at.FAMILY], spring[at.MODULUS], spring[at.ULTIMATE]
    size, slopes = abs(movement) + TINY, zeros(2)
    slopes[0] = slopes[1] = modulus
    with when(family.equals(Family.TANH)):
        x = modulus / (ultimate + TINY * TINY) * size + TINY  # with no strength, no slope even at rest
        grown = _expm1(2.0 * least(x, 20.0))
        scale = modulus / (x * (grown + 2.0) * (grown + 2.0))
        slopes[0], slopes[1] = scale * (grown * (grown + 2.0)), scale * (4.0 * x * (grown + 1.0))
    with when(family.equals(Family.CONIC)):
        slopes[0], slopes[1] = _conic(spring, size)
    with when(family.equals(Family.POLYLINE)):
        x = spring[at.RATE] * size
        for knot in each(kinds[index, at.FIRST_KNOT], kinds[index, at.END_KNOT]):
            slopes.change(x >= knots[knot, 0], {0: knots[knot, 1], 1: knots[knot, 2]})
        slopes[0], slopes[1] = modulus * (slopes[0] / (x + TINY) + slopes[1]), modulus * slopes[1]
    for root, (power, secant_at) in _ROOTS.items():
        with when(family.equals(root)):
            x, form = spring[at.RATE] * size, spring[at.FORM]
            slopes[0] = secant = modulus * secant_at(most(x, form))
            slopes[1] = where(x > form, power * secant, secant)
    with when(~family.equals(Family.TANH)):
        _cap(spring, size, slopes, kinds[index, at.SOFTENS])
    return slopes[0], slopes[1]


def slope_at_rest(spring: Row, kinds: Table, index: Value, knots: Table) -> Value:
    family, slope = kinds[index, at.FAMILY], zeros(1)
    slope[0] = least(spring[at.MODULUS], spring[at.ULTIMATE] * (1 / TINY))
    with when(family.equals(Family.POLYLINE)):
        slope[0] *= knots[kinds[index, at.FIRST_KNOT], 2]
    for root, (_, secant_at) in _ROOTS.items():
        with when(family.equals(root)):
            slope[0] *= secant_at(spring[at.FORM] + TINY)
    return slope[0]


def _cap(spring: Row, size: Value, slopes: Row, softens: Value) -> None:
    """At the ultimate reaction, less what softening has taken."""
    top = zeros(2)
    top[0] = spring[at.ULTIMATE]
    with when(softens > 0):
        x = least(most(spring[at.RATE] * size, SOFTENING_START), SOFTENING_END)
        fall = top[0] * spring[at.LOSS] * (1 / (SOFTENING_END - SOFTENING_START))
        top[0] -= fall * (x - SOFTENING_START)
        top[1] = where((x > SOFTENING_START) & (x < SOFTENING_END), 0.0 - fall * spring[at.RATE], 0.0)
    with when(in_any_lane(yielded := slopes[0] * size > top[0])):
        slopes.change(yielded, {0: top[0] / size, 1: top[1]})


# Processors have no vector exp or cube root, so these two are plain arithmetic.
def _expm1(x: Value) -> Value:
    """exp(x) - 1 for x from 0 to 40: a power of two, times a series for what is left."""
    rounded = x * (1 / math.log(2)) + _ROUNDING
    rest, power = x - (rounded - _ROUNDING) * math.log(2), from_bits(bits(rounded) << 52)
    terms, square = [rest * (1 / math.factorial(n + 1)) + 1 / math.factorial(n) for n in range(1, 12, 2)], rest * rest
    pairs, fourth = [low + square * high for low, high in zip(terms[::2], terms[1::2], strict=True)], square * square
    return power * rest * (pairs[0] + fourth * pairs[1] + fourth * fourth * pairs[2]) + (power - 1.0)


def _cube_root_secant(x: Value) -> Value:
    """x^(-2/3) for x above 0. Its bits are nearly its logarithm, which is good to 4%; each step triples the digits."""
    third = bits(x) >> 2
    for shift in (2, 4, 8):  # 1/4 + 1/16 + 1/64 + ...
        third += third >> shift
    root = from_bits(_FOUR_THIRDS_OF_ONE - third)
    for _ in range(2):
        miss = 1.0 - (x * root) * (root * root)
        root += root * miss * ((1 / 3 + miss * (2 / 9)) + miss * miss * (14 / 81))
    return root * root


def _fourth_root_secant(x: Value) -> Value:
    root = sqrt(x)
    return 1.0 / (root * sqrt(root))


_ROOTS = {
    Family.SQUARE_ROOT: (1 / 2, lambda x: 1.0 / sqrt(x)),
    Family.CUBE_ROOT: (1 / 3, _cube_root_secant),
    Family.FOURTH_ROOT: (1 / 4, _fourth_root_secant),
}


def _conic(spring: Row, size: Value) -> tuple[Value, Value]:
    """Secant and tangent of the conic through (0, 0) and (1, 1), with initial slope k and curvature n."""
    modulus, rate, n = spring[at.MODULUS], spring[at.RATE], spring[at.FORM]
    x, k = least(rate * size + TINY, 1.0), most(modulus / (spring[at.ULTIMATE] * rate + TINY), 1.0)
    b = 2.0 * n * x - (1.0 - n) * (1.0 + k * x)
    c = x * ((1.0 - n) * k - n * x)
    # b^2 - 4ac as a sum of terms that are never negative, so that the corner of a bilinear curve loses no digits.
    gap = (1.0 - n) * (1.0 - k * x)
    root = sqrt(gap * gap + 4.0 * n * (1.0 - n) * (k - 1.0) * x * (1.0 - x) + TINY)
    above, below, under = where(b > 0.0, b + root, 2.0 * c), where(b > 0.0, 4.0 * n - 2.0, root - b), k * x * root
    inverse = 1.0 / (below * under)  # one division serves for two
    y, scale = where(x < 1.0, above * under * inverse, 1.0), modulus * below * inverse
    secant, tangent = y * (root * scale), ((1.0 - n) * k * (1.0 - y) + 2.0 * n * (y - x)) * (x * scale)
    return secant, least(most(tangent, 0.0), secant)
