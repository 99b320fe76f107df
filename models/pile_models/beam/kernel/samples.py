"""A block of samples: putting them into the lanes, how near they are to collapse, and reading their results out."""

from collections.abc import Sequence

from pile_models.beam.kernel import layout as at
from pile_models.beam.kernel.flow import Row, Table, each, when, zeros
from pile_models.beam.kernel.lanes import LANES, Value, in_any_lane, least, most, side_by_side, sqrt, where
from pile_models.beam.kernel.machine_code import Kernel
from pile_models.beam.kernel.reactions import evaluate
from pile_models.springs.curves import TINY


def _taken(table: Table, row: Value | int, samples: Sequence[Value]) -> Value:
    return side_by_side([table[row, sample] for sample in samples])


def load_springs(sources: Table, members: Table, order: Table, block: Value, springs: Table) -> list[Value]:
    """Give the lanes the springs of a block of `order`, and return those samples."""
    samples = [order[block * LANES + lane] for lane in range(LANES)]
    for source in each(0, sources.rows):
        parameter, address, per_spring, by_sample, first, end = (
            sources[source, column] for column in range(at.SOURCE_ROW)
        )
        values = Table.of_reals(address, (end - first, per_spring))
        with when(by_sample > 0):
            for row in each(0, values.rows):
                springs.row(members[first + row])[parameter] = _taken(values, row, samples)
        with when(by_sample.equals(0) & block.equals(0)):
            for row in each(0, values.rows):
                springs.row(members[first + row])[parameter] = values[row, 0]
    return samples


def load_heads(loads: Table, samples: Sequence[Value]) -> Row:
    """A pile at rest in each lane, which keeps its result independent of its neighbours."""
    pile = zeros(at.PILE_ROW)
    for load in range(3):
        pile[at.LOADS + load] = pile[at.HORIZONTAL + load] = _taken(loads, load, samples)
    pile[at.SHARE] = _taken(loads, 3, samples)
    pile[at.RUNNING] = pile[at.REACH] = 1.0
    return pile


@Kernel
def find_reactions(
    sources: Table, members: Table, order: Table, springs: Table, kinds: Table, knots: Table, moved: Table, found: Table
) -> None:
    """Fill `found` (blocks, springs) with the reactions to `moved` (springs, samples)."""
    for block in each(0, found.rows):
        samples = load_springs(sources, members, order, block, springs)
        for index in each(0, springs.rows):
            movement = _taken(moved, index, samples)
            found.row(block)[index] = evaluate(springs.row(index), kinds, index, knots, movement)[0] * movement


def _couple(springs: Table, places: Table, kinds: Table, span: tuple[Value | int, Value], quantity: int) -> Value:
    """The sum of a quantity over the moment springs within a span of them."""
    couple = zeros(2)
    for index in each(*span):
        with when(places[index, at.SHAPE].equals(0.0)):
            couple[1] = places[index, at.WEIGHT] * springs.row(index)[quantity]
            with when((partner := kinds[index, at.PARTNER]) >= 0):
                couple[1] *= abs(springs.row(partner)[quantity])
            couple[0] += couple[1]
    return couple[0]


@Kernel
def find_shares(
    sources: Table,
    members: Table,
    order: Table,
    springs: Table,
    kinds: Table,
    places: Table,
    loads: Table,
    height: Value,
    fixed: Value,
    shares: Table,
) -> None:
    """The loads over those at which the pile, as a rigid body, overcomes the peak resistance of its springs.

    The weakest mechanism is a translation, or a rotation about one of the lateral springs, so all of these are tried.
    """

    def over(load: Value, resistance: Value) -> Value:
        return where(abs(load) < resistance, abs(load) / resistance, 1.0)

    for block in each(0, shares.rows):
        samples, share = load_springs(sources, members, order, block, springs), shares.row(block)
        horizontal, moment = (_taken(loads, load, samples) for load in range(2))
        couple, share[0] = _couple(springs, places, kinds, (0, springs.rows), at.ULTIMATE), 0.0
        for backwards in (True, False):
            force, turning, last = range(3)
            sums = zeros(3)
            for index in each(0, springs.rows, backwards=backwards):
                spring, depth = springs.row(index), places[index, at.DEPTH]
                sums[turning] += sums[force] * abs(depth - sums[last])
                sums[force] += places[index, at.SHAPE] * places[index, at.WEIGHT] * spring[at.ULTIMATE]
                sums[last] = depth
                if backwards:
                    spring[at.MOVED] = sums[turning]  # borrowed for the moment of the springs below
                else:
                    resisting = sums[turning] + spring[at.MOVED] + couple
                    share[0] = most(share[0], over(moment + horizontal * (height + depth), resisting))
        share[0] = most(where(fixed > 0, 0.0, share[0]), over(horizontal, sums[force]))


def read_nodes(elements: Table, beams: Table, fixed: Value, pile: Row, nodes: Row) -> None:
    """Fill `nodes` with the deflection, rotation, moment and shear at each node, in the public signs."""
    for index in each(0, elements.rows):
        element, node = elements.row(index), index * at.NODE_ROW
        nodes[node + at.NODE_DEFLECTION] = element[at.POSITION]
        nodes[node + at.NODE_ROTATION] = -element[at.POSITION + 1]
        with when(index + 1 < elements.rows):
            q2, q3, below = element[at.POSITION + 2], element[at.POSITION + 3], node + at.NODE_ROW
            k22, k23, k33 = (beams[index, at.BENDING + entry] for entry in range(3))
            nodes[below + at.NODE_SHEAR] = -(element[at.FORCE + 2] + k22 * q2 + k23 * q3)
            nodes[below + at.NODE_MOMENT] = element[at.FORCE + 3] + k23 * q2 + k33 * q3
    restraint = nodes[at.NODE_ROW + at.NODE_MOMENT] - beams[0, at.SPAN] * nodes[at.NODE_ROW + at.NODE_SHEAR]
    nodes[at.NODE_MOMENT] = where(fixed > 0, restraint - elements.row(0)[at.FORCE + 1], pile[at.MOMENT])
    nodes[at.NODE_SHEAR] = pile[at.HORIZONTAL]


def largest_shear(
    elements: Table, beams: Table, springs: Table, places: Table, kinds: Table, knots: Table, pile: Row
) -> Value:
    """At the head, between any two springs, or within the length of one where the reaction reverses."""
    shear, largest = zeros(1), zeros(1)
    shear[0], largest[0] = pile[at.HORIZONTAL], abs(pile[at.HORIZONTAL])
    for index in each(0, springs.rows):
        spring, above, length = springs.row(index), shear[0], places[index, at.SHAPE] * places[index, at.WEIGHT]
        shear[0] = above - length * spring[at.REACTION]
        largest[0] = most(largest[0], ends := most(abs(above), abs(shear[0])))
        element = elements.row(own := kinds[index, at.ELEMENT])
        to_next = 0.5 * abs(beams[own, at.SPAN] * element[at.POSITION + 1] + element[at.POSITION + 2])
        reverses = (abs(spring[at.MOVED]) < to_next) & (ends > 0.5 * largest[0])
        with when(in_any_lane(reverses)):
            # Its reaction is then the difference of two opposite ones. On a step they are as large as at the next
            # spring; on a curve of power n they are about (1 - n / 2) / (1 + n) of that.
            secant, tangent = evaluate(spring, kinds, index, knots, further := abs(spring[at.MOVED]) + to_next)
            power = least(most(tangent / (secant + TINY), 0.0), 1.0)
            hidden = 0.5 * length * (secant * further - abs(spring[at.REACTION])) * (1.0 - 0.5 * power) / (1.0 + power)
            largest.change(reverses, {0: most(largest[0], ends + hidden)})
    return largest[0]


def largest_moment(
    nodes: Row, beams: Table, springs: Table, places: Table, kinds: Table, firsts: Table, pile: Row
) -> Value:
    """The largest moment at the nodes or, on the cubic that has their moments and slopes, between them."""
    largest = zeros(1)
    for index in each(0, beams.rows):
        largest[0] = most(largest[0], abs(nodes[index * at.NODE_ROW + at.NODE_MOMENT]))
    for index in each(0, beams.rows - 1):
        couple, ends = _couple(springs, places, kinds, (firsts[index], firsts[index + 1]), at.REACTION), []
        for node in (index * at.NODE_ROW, (index + 1) * at.NODE_ROW):
            slope = nodes[node + at.NODE_SHEAR] + pile[at.COMPRESSION] * nodes[node + at.NODE_ROTATION]
            ends.append((nodes[node + at.NODE_MOMENT], beams[index, at.SPAN] * slope + couple))
        (upper, start), (lower, end) = ends
        reach = most(abs(upper), abs(lower)) + (abs(start) + abs(end)) * (4 / 27)  # the most that the cubic can
        with when(in_any_lane(higher := reach >= largest[0])):
            square, cube = 3.0 * (lower - upper) - 2.0 * start - end, start + end - 2.0 * (lower - upper)
            root = sqrt(square * square - 3.0 * cube * start)
            stable = -(square + where(square >= 0.0, root, -root))
            for x in (start / stable, stable / (3.0 * cube)):
                peak = most(largest[0], abs(upper + x * (start + x * (square + x * cube))))
                largest.change(higher & (x > 0.0) & (x < 1.0), {0: peak})
    return largest[0]
