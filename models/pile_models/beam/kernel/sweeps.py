"""One Newton iteration: condense the pile from the toe up, then pass the step back down."""

from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.beam.kernel import layout as at
from pile_models.beam.kernel.lanes import Lanes, Row, least, most, row, where
from pile_models.beam.kernel.layout import BELOW, BENT, CARRIED, FORCE, MATRIX, OWN, POSITION, STEP
from pile_models.beam.kernel.reactions import evaluate
from pile_models.compiling import inner
from pile_models.springs.curves import TINY

# A yielded spring keeps this share of its secant in the matrix, so that the matrix stays regular near collapse.
LEAST_TANGENT = 1e-10
FIRST_SECANT = 2.0  # the most that the first step takes, times a spring's modulus


@inner
def start_element(element: Row, beams: Array, index: int, pile: Row) -> None:
    """Start an element's force and matrix with the second-order effect of the compression."""
    h, g22 = beams[index, at.SPAN], beams[index, at.GEOMETRIC]
    g23, g33 = beams[index, at.GEOMETRIC + 1], beams[index, at.GEOMETRIC + 2]
    lean = 1.0 if h > 0 else 0.0  # the base springs sit on an element of no length
    for coordinate in range(POSITION, POSITION + 4):
        element[coordinate] = where(pile[at.STARTED] > 0.0, element[coordinate], 0.0)
    q1, q2, q3, tension = element[POSITION + 1], element[POSITION + 2], element[POSITION + 3], -pile[at.COMPRESSION]
    element[FORCE] = 0.0
    element[FORCE + 1] = tension * (h * q1 + q2)
    element[FORCE + 2] = tension * (lean * q1 + g22 * q2 + g23 * q3)
    element[FORCE + 3] = tension * (g23 * q2 + g33 * q3)
    for entry, value in enumerate((0.0, 0.0, 0.0, 0.0, 0.0, h, lean, 0.0, 0.0, lean, g22, g23, 0.0, 0.0, g23, g33)):
        pile[MATRIX + entry] = tension * value


@inner
def add_spring(
    springs: Array, index: int, places: Array, kinds: NDArray, knots: Array, element: Row, pile: Row
) -> None:
    """Add one spring's force and stiffness to its element's."""
    spring = row(springs, index)
    shape = (places[index, 0], places[index, 1], places[index, 2], places[index, 3])
    movement = (shape[0] * element[POSITION] + shape[1] * element[POSITION + 1]) + (
        shape[2] * element[POSITION + 2] + shape[3] * element[POSITION + 3]
    )
    secant, tangent = evaluate(spring, kinds, index, knots, movement)
    # Plain Newton oscillates where a steep curve passes through zero. So the stiffness moves from the tangent to the
    # secant as the reaction that the last step expected falls short of the real one (a primal-dual step).
    reaction = secant * movement
    expected = spring[at.REACTION] + spring[at.STIFFNESS] * (movement - spring[at.MOVED])
    doubt = least(most(1.0 - expected * reaction / (reaction * reaction + TINY * TINY), LEAST_TANGENT), 1.0)
    # A root curve starts almost vertically, and the first step goes further from a secant at a usual movement.
    start = where(pile[at.STARTED] < 0.0, secant, least(secant, FIRST_SECANT * spring[at.MODULUS]))
    stiffness = where(pile[at.STARTED] > 0.0, tangent + doubt * (secant - tangent), start)
    spring[at.MOVED], spring[at.REACTION], spring[at.STIFFNESS] = movement, reaction, stiffness
    reaction, stiffness = reaction * places[index, at.WEIGHT], stiffness * places[index, at.WEIGHT]
    partner = kinds[index, at.PARTNER]
    if partner >= 0:
        lateral = row(springs, partner)
        following = where(lateral[at.REACTION] < 0.0, -reaction, reaction) * lateral[at.STIFFNESS]
        for upper in range(4):
            for lower in range(4):
                pile[MATRIX + 4 * upper + lower] += following * (shape[upper] * places[partner, lower])
        reaction, stiffness = reaction * abs(lateral[at.REACTION]), stiffness * abs(lateral[at.REACTION])
    for first in range(4):
        element[FORCE + first] += reaction * shape[first]
        for second in range(4):
            pile[MATRIX + 4 * first + second] += stiffness * (shape[first] * shape[second])


@inner
def _factors(a00: Lanes, a01: Lanes, a10: Lanes, a11: Lanes, pile: Row) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """The inverse pivots and the multipliers of a 2 x 2 matrix.

    A negative pivot is noted and used by its size, so that the step still runs downhill when the pile is unstable.
    """
    first = 1.0 / (abs(a00) + TINY)
    pivot = a11 - a10 * first * a01
    pile[at.LEAST_PIVOT] = least(pile[at.LEAST_PIVOT], least(a00, pivot))
    return first, 1.0 / (abs(pivot) + 1e-15 * abs(a11) + TINY), a10 * first, a01 * first


@inner
def _solved(factors: tuple[Lanes, Lanes, Lanes, Lanes], upper: Lanes, lower: Lanes) -> tuple[Lanes, Lanes]:
    first, second, down, up = factors
    last = (lower - down * upper) * second
    return upper * first - up * last, last


@inner
def condense(element: Row, beams: Array, index: int, pile: Row) -> None:
    """Join an element to the pile below it, and eliminate its departure from rigid movement."""
    h, k22 = beams[index, at.SPAN], beams[index, at.BENDING]
    k23, k33 = beams[index, at.BENDING + 1], beams[index, at.BENDING + 2]
    q2, q3, f0, f1 = element[POSITION + 2], element[POSITION + 3], element[FORCE], element[FORCE + 1]
    f2, f3 = element[FORCE + 2] + (k22 * q2 + k23 * q3), element[FORCE + 3] + (k23 * q2 + k33 * q3)
    element[BENT], element[BENT + 1] = f2, f3
    pile[at.SLOPE] += f0 * element[STEP] + f1 * element[STEP + 1] + f2 * element[STEP + 2] + f3 * element[STEP + 3]
    s00, s01, s10, s11 = pile[BELOW], pile[BELOW + 1], pile[BELOW + 2], pile[BELOW + 3]
    r0, r1 = pile[at.BELOW_FORCE], pile[at.BELOW_FORCE + 1]
    t0, t1, u0, u1 = h * s00 + s10, h * s01 + s11, h * s00 + s01, h * s10 + s11
    a02, a03, a12, a13 = pile[MATRIX + 2] + s00, pile[MATRIX + 3] + s01, pile[MATRIX + 6] + t0, pile[MATRIX + 7] + t1
    a22, a23 = pile[MATRIX + 10] + s00 + k22, pile[MATRIX + 11] + s01 + k23
    factors = _factors(a22, a23, pile[MATRIX + 14] + s10 + k23, pile[MATRIX + 15] + s11 + k33, pile)
    f2, f3 = f2 + r0, f3 + r1
    element[OWN], element[OWN + 1] = x0, x1 = _solved(factors, f2, f3)
    c00, c10 = _solved(factors, pile[MATRIX + 8] + s00, pile[MATRIX + 12] + s10)
    c01, c11 = _solved(factors, pile[MATRIX + 9] + u0, pile[MATRIX + 13] + u1)
    element[CARRIED], element[CARRIED + 1], element[CARRIED + 2], element[CARRIED + 3] = c00, c01, c10, c11
    pile[BELOW] = pile[MATRIX] + s00 - (a02 * c00 + a03 * c10)
    pile[BELOW + 1] = pile[MATRIX + 1] + u0 - (a02 * c01 + a03 * c11)
    pile[BELOW + 2] = pile[MATRIX + 4] + t0 - (a12 * c00 + a13 * c10)
    pile[BELOW + 3] = pile[MATRIX + 5] + h * t0 + t1 - (a12 * c01 + a13 * c11)
    pile[at.BELOW_FORCE] = f0 + r0 - (a02 * x0 + a03 * x1)
    pile[at.BELOW_FORCE + 1] = f1 + h * r0 + r1 - (a12 * x0 + a13 * x1)


@inner
def solve_head(head: Row, fixed: bool, pile: Row) -> None:
    """Apply the loads to the condensed pile, and find the step of its head."""
    free, horizontal, moment = 0.0 if fixed else 1.0, pile[at.HORIZONTAL], pile[at.MOMENT]
    r0, r1 = horizontal - pile[at.BELOW_FORCE], -free * (pile[at.BELOW_FORCE + 1] + moment)
    factors = _factors(
        pile[BELOW], free * pile[BELOW + 1], free * pile[BELOW + 2], free * pile[BELOW + 3] + (1.0 - free), pile
    )
    pile[at.HEAD_STEP], pile[at.HEAD_STEP + 1] = x0, x1 = _solved(factors, r0, r1)
    pile[at.SLOPE] += moment * head[STEP + 1] - horizontal * head[STEP]
    pile[at.DECREMENT] = horizontal * x0 - moment * x1


@inner
def pass_down(elements: Array, beams: Array, ground: int, pile: Row) -> None:
    """Find every element's step from the head's, in the lanes that take a new one."""
    d0, d1, renew = pile[at.HEAD_STEP], pile[at.HEAD_STEP + 1], pile[at.RENEW] > 0.0
    pile[at.STEP_SIZE] = pile[at.SIZE] = 0.0
    for index in range(len(elements)):
        element = row(elements, index)
        d2 = -(element[OWN] + element[CARRIED] * d0 + element[CARRIED + 1] * d1)
        d3 = -(element[OWN + 1] + element[CARRIED + 2] * d0 + element[CARRIED + 3] * d1)
        element[STEP], element[STEP + 1] = where(renew, d0, element[STEP]), where(renew, d1, element[STEP + 1])
        element[STEP + 2], element[STEP + 3] = where(renew, d2, element[STEP + 2]), where(renew, d3, element[STEP + 3])
        pile[at.DECREMENT] -= (
            element[FORCE] * d0 + element[FORCE + 1] * d1 + element[BENT] * d2 + element[BENT + 1] * d3
        )
        if index >= ground:
            pile[at.STEP_SIZE] = most(pile[at.STEP_SIZE], abs(d0))
            pile[at.SIZE] = most(pile[at.SIZE], abs(element[POSITION]))
        d0, d1 = d0 + beams[index, at.SPAN] * d1 + d2, d1 + d3


@inner
def advance(elements: Array, pile: Row) -> None:
    for index in range(len(elements)):
        element = row(elements, index)
        for coordinate in range(4):
            element[POSITION + coordinate] += pile[at.ADVANCE] * element[STEP + coordinate]
