"""One Newton iteration: move the springs, condense the pile from the toe up, then pass the step back down."""

from itertools import product

from pile_models.beam.kernel import layout as at
from pile_models.beam.kernel.flow import Row, Table, each, when, zeros
from pile_models.beam.kernel.lanes import Value, least, most, where
from pile_models.beam.kernel.layout import BELOW, BENT, CARRIED, FORCE, OWN, POSITION, STEP
from pile_models.beam.kernel.reactions import evaluate, slope_at_rest
from pile_models.springs.curves import TINY, Family

# A yielded spring keeps half this share of its secant in the matrix, so that the matrix stays regular near collapse.
LEAST_TANGENT = 2e-10
FIRST_SECANT = 2.0  # the most that the first step takes, times a spring's modulus


def rest_springs(springs: Table, places: Table, kinds: Table, knots: Table, share: Value) -> None:
    """The first step goes further from a secant at a usual movement than from a curve's slope at rest.

    A conic of curvature n, at a share s of its ultimate, has 1 / (1 + n / (1 - n) * s / (1 - s)) of its modulus. The
    constants allow for the springs that yield first. They were tuned on random piles, and only save iterations.
    """
    odds = share / (1.2 - share)
    for index in each(0, springs.rows):
        spring = springs.row(index)
        spring[at.MOVED] = spring[at.REACTION] = 0.0
        spring[at.STIFFNESS] = least(slope_at_rest(spring, kinds, index, knots), FIRST_SECANT * spring[at.MODULUS])
        with when(kinds[index, at.FAMILY].equals(Family.CONIC) | places[index, at.SHAPE].equals(0.0)):  # or it turns
            straight = 1.0 - spring[at.FORM]
            usual = spring[at.MODULUS] * straight / (straight + (12.0 * straight + spring[at.FORM]) * odds)
            spring[at.STIFFNESS] = least(usual, spring[at.STIFFNESS])


def move_springs(springs: Table, places: Table, kinds: Table, knots: Table, elements: Table) -> None:
    """Find each spring's reaction and stiffness at the current position.

    In three short loops the processor overlaps several springs; in one long loop it waits for each.
    """
    for index in each(0, springs.rows):
        spring, element = springs.row(index), elements.row(kinds[index, at.ELEMENT])
        parts = [places[index, at.SHAPE + coordinate] * element[POSITION + coordinate] for coordinate in range(4)]
        movement = (parts[0] + parts[1]) + (parts[2] + parts[3])
        spring[at.REACTION] += spring[at.STIFFNESS] * (movement - spring[at.MOVED])  # as the last step expected
        spring[at.MOVED] = movement
    for index in each(0, springs.rows):
        spring = springs.row(index)
        spring[at.SECANT], spring[at.STIFFNESS] = evaluate(spring, kinds, index, knots, spring[at.MOVED])
    for index in each(0, springs.rows):
        spring = springs.row(index)
        secant, tangent, expected = spring[at.SECANT], spring[at.STIFFNESS], spring[at.REACTION]
        # Plain Newton oscillates where a steep curve passes through zero. So the stiffness moves from the tangent to
        # the secant as the reaction that the last step expected falls short of the real one (a primal-dual step).
        reaction = secant * spring[at.MOVED]
        doubt = least(most(1.0 - expected * reaction / (reaction * reaction + TINY * TINY), LEAST_TANGENT), 1.0)
        stiffness = tangent + doubt * (0.5 + 0.5 * doubt) * (secant - tangent)
        spring[at.REACTION], spring[at.STIFFNESS] = reaction, stiffness


def leaning(element: Row, beams: Table, index: Value, pile: Row) -> tuple[Row, Row]:
    """An element's force and matrix, row by row, from the second-order effect of the compression."""
    h, (g22, g23, g33) = beams[index, at.SPAN], (beams[index, at.GEOMETRIC + entry] for entry in range(3))
    lean = where(h > 0.0, 1.0, 0.0)  # the base springs sit on an element of no length
    q1, q2, q3, tension = element[POSITION + 1], element[POSITION + 2], element[POSITION + 3], -pile[at.COMPRESSION]
    force, matrix = zeros(4), zeros(16)
    force[1] = tension * (h * q1 + q2)
    force[2] = tension * (lean * q1 + g22 * q2 + g23 * q3)
    force[3] = tension * (g23 * q2 + g33 * q3)
    for entry, value in {5: h, 6: lean, 9: lean, 10: g22, 11: g23, 14: g23, 15: g33}.items():
        matrix[entry] = tension * value
    return force, matrix


def add_spring(springs: Table, index: Value, places: Table, kinds: Table, force: Row, matrix: Row) -> None:
    """Add one spring's force and stiffness to its element's."""
    spring, weight = springs.row(index), places[index, at.WEIGHT]
    shape, own = [places[index, at.SHAPE + coordinate] for coordinate in range(4)], zeros(5)
    # The reaction comes last, after its rate of change with each coordinate.
    own[4] = reaction = spring[at.REACTION] * weight
    for coordinate in range(4):
        own[coordinate] = spring[at.STIFFNESS] * weight * shape[coordinate]
    with when((partner := kinds[index, at.PARTNER]) >= 0):
        lateral = springs.row(partner)
        following = where(lateral[at.REACTION] < 0.0, -reaction, reaction) * lateral[at.STIFFNESS]
        for entry in range(5):
            own[entry] *= abs(lateral[at.REACTION])
        for coordinate in range(4):
            own[coordinate] += following * places[partner, at.SHAPE + coordinate]
    for coordinate in range(4):
        force[coordinate] += own[4] * shape[coordinate]
    for first, second in product(range(4), repeat=2):
        matrix[4 * first + second] += own[second] * shape[first]


def _factors(a00: Value, a01: Value, a10: Value, a11: Value, pile: Row) -> tuple[Value, Value, Value, Value]:
    """The inverse pivots and the multipliers of a 2 x 2 matrix.

    A negative pivot is noted and used by its size, so that the step still runs downhill when the pile is unstable.
    """
    size = abs(a00) + TINY
    first, both = 1.0 / size, a11 * size - a10 * a01  # the pivots' product: neither division then waits for the other
    pile[at.LEAST_PIVOT] = least(pile[at.LEAST_PIVOT], least(a00, both))
    return first, size / (abs(both) + (1e-15 * abs(a11) + TINY) * size), a10 * first, a01 * first


def _solved(factors: tuple[Value, Value, Value, Value], upper: Value, lower: Value) -> tuple[Value, Value]:
    first, second, down, up = factors
    last = (lower - down * upper) * second
    return upper * first - up * last, last


def condense(element: Row, beams: Table, index: Value, force: Row, matrix: Row, pile: Row) -> None:
    """Join an element to the pile below it, and eliminate its departure from rigid movement."""
    h, (k22, k23, k33) = beams[index, at.SPAN], (beams[index, at.BENDING + entry] for entry in range(3))
    for coordinate in range(4):
        element[FORCE + coordinate] = force[coordinate]
    q2, q3, f0, f1 = element[POSITION + 2], element[POSITION + 3], force[0], force[1]
    f2, f3 = force[2] + (k22 * q2 + k23 * q3), force[3] + (k23 * q2 + k33 * q3)
    element[BENT], element[BENT + 1] = f2, f3
    pile[at.SLOPE] += f0 * element[STEP] + f1 * element[STEP + 1] + f2 * element[STEP + 2] + f3 * element[STEP + 3]
    s00, s01, s10, s11 = pile[BELOW], pile[BELOW + 1], pile[BELOW + 2], pile[BELOW + 3]
    r0, r1 = pile[at.BELOW_FORCE], pile[at.BELOW_FORCE + 1]
    t0, t1, u0, u1 = h * s00 + s10, h * s01 + s11, h * s00 + s01, h * s10 + s11
    a02, a03, a12, a13 = matrix[2] + s00, matrix[3] + s01, matrix[6] + t0, matrix[7] + t1
    a22, a23 = matrix[10] + k22 + s00, matrix[11] + k23 + s01
    factors = _factors(a22, a23, matrix[14] + k23 + s10, matrix[15] + k33 + s11, pile)
    element[OWN], element[OWN + 1] = x0, x1 = _solved(factors, f2 + r0, f3 + r1)
    c00, c10 = _solved(factors, matrix[8] + s00, matrix[12] + s10)
    c01, c11 = _solved(factors, matrix[9] + u0, matrix[13] + u1)
    element[CARRIED], element[CARRIED + 1], element[CARRIED + 2], element[CARRIED + 3] = c00, c01, c10, c11
    pile[BELOW] = matrix[0] + s00 - a03 * c10 - a02 * c00
    pile[BELOW + 1] = matrix[1] + u0 - a03 * c11 - a02 * c01
    pile[BELOW + 2] = matrix[4] + t0 - a13 * c10 - a12 * c00
    pile[BELOW + 3] = matrix[5] + h * t0 + t1 - a13 * c11 - a12 * c01
    pile[at.BELOW_FORCE] = f0 + r0 - a03 * x1 - a02 * x0
    pile[at.BELOW_FORCE + 1] = f1 + h * r0 + r1 - a13 * x1 - a12 * x0


def solve_head(head: Row, fixed: Value, pile: Row) -> None:
    """Apply the loads to the condensed pile, and find the step of its head."""
    free, horizontal, moment = where(fixed > 0, 0.0, 1.0), pile[at.HORIZONTAL], pile[at.MOMENT]
    r0, r1 = horizontal - pile[at.BELOW_FORCE], -free * (pile[at.BELOW_FORCE + 1] + moment)
    factors = _factors(
        pile[BELOW], free * pile[BELOW + 1], free * pile[BELOW + 2], free * pile[BELOW + 3] + (1.0 - free), pile
    )
    pile[at.HEAD_STEP], pile[at.HEAD_STEP + 1] = x0, x1 = _solved(factors, r0, r1)
    pile[at.SLOPE] += moment * head[STEP + 1] - horizontal * head[STEP]
    pile[at.DECREMENT] = horizontal * x0 - moment * x1


def pass_down(elements: Table, beams: Table, first_held: Value, renew: Value, pile: Row) -> None:
    """Find every element's step from the head's, in the lanes that take a new one."""
    pile[at.STEP_SIZE] = pile[at.SIZE] = 0.0
    for index in each(0, elements.rows):
        element, d0, d1 = elements.row(index), pile[at.HEAD_STEP], pile[at.HEAD_STEP + 1]
        d2 = -(element[OWN] + element[CARRIED] * d0 + element[CARRIED + 1] * d1)
        d3 = -(element[OWN + 1] + element[CARRIED + 2] * d0 + element[CARRIED + 3] * d1)
        element.change(renew, dict(enumerate((d0, d1, d2, d3), start=STEP)))
        pile[at.DECREMENT] -= (
            element[FORCE] * d0 + element[FORCE + 1] * d1 + element[BENT] * d2 + element[BENT + 1] * d3
        )
        with when(index >= first_held):
            pile[at.STEP_SIZE] = most(pile[at.STEP_SIZE], abs(d0))
            pile[at.SIZE] = most(pile[at.SIZE], abs(element[POSITION]))
        pile[at.HEAD_STEP], pile[at.HEAD_STEP + 1] = d0 + beams[index, at.SPAN] * d1 + d2, d1 + d3


def advance(elements: Table, multiple: Value, to_rest: Value | None = None) -> None:
    for index in each(0, elements.rows):
        element = elements.row(index)
        for coordinate in range(4):
            moved = element[POSITION + coordinate] + multiple * element[STEP + coordinate]
            element[POSITION + coordinate] = moved if to_rest is None else where(to_rest, 0.0, moved)
