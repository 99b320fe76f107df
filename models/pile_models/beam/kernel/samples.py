"""One sample at a time: whether it collapses, putting it into a lane, and reading its results out."""

from math import sqrt

from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.beam.kernel import layout as at
from pile_models.compiling import inner


@inner
def load_lane(parameters: tuple[Array, ...], loads: Array, sample: int, springs: Array, pile: Array, lane: int) -> None:
    """Put a sample into a lane. It starts undeflected, which keeps its result independent of its neighbours."""
    for parameter, values in enumerate(parameters):
        if values.shape[1] > 1 or parameter == at.ULTIMATE:
            column = min(sample, values.shape[1] - 1)
            for index in range(len(springs)):
                springs[index, parameter, lane] = values[index, column]
    for index in range(len(springs)):
        if springs[index, at.MODULUS, lane] == 0:
            springs[index, at.ULTIMATE, lane] = 0.0
    for load in range(3):
        pile[at.HORIZONTAL + load, lane] = loads[load, sample]
    pile[at.STARTED, lane], pile[at.REACH, lane] = 0.0, 1.0


@inner
def collapses(
    springs: Array, places: Array, kinds: NDArray, height: float, fixed: bool, pile: Array, lane: int
) -> bool:
    """Whether the pile, moving as a rigid body, overcomes the peak resistance of its springs.

    The weakest mechanism is a translation, or a rotation about one of the lateral springs, so all of these are tried.
    """
    horizontal, moment = pile[at.HORIZONTAL, lane], pile[at.MOMENT, lane]
    force = turning = 0.0
    depth = places[len(places) - 1, at.DEPTH]
    for index in range(len(springs) - 1, -1, -1):
        turning += force * (depth - places[index, at.DEPTH])
        depth = places[index, at.DEPTH]
        springs[index, at.MOVED, lane] = turning  # borrowed for the moment of the springs below
        force += places[index, at.SHAPE] * places[index, at.WEIGHT] * springs[index, at.ULTIMATE, lane]
    couple = 0.0
    for index in range(len(springs)):
        if places[index, at.SHAPE] == 0:
            partner = kinds[index, at.PARTNER]
            scale = springs[partner, at.ULTIMATE, lane] if partner >= 0 else 1.0
            couple += places[index, at.WEIGHT] * springs[index, at.ULTIMATE, lane] * scale
    slides, turns = abs(horizontal) >= force, False
    force = turning = 0.0
    for index in range(len(springs)):
        turning += force * (places[index, at.DEPTH] - depth)
        depth = places[index, at.DEPTH]
        turns |= abs(moment + horizontal * (height + depth)) >= turning + springs[index, at.MOVED, lane] + couple
        force += places[index, at.SHAPE] * places[index, at.WEIGHT] * springs[index, at.ULTIMATE, lane]
    return slides or (turns and not fixed)


@inner
def read_nodes(elements: Array, beams: Array, fixed: bool, pile: Array, lane: int, nodes: Array) -> None:
    """Fill `nodes` with the deflection, rotation, moment and shear at each node, in the public signs."""
    for index in range(len(elements)):
        nodes[index, at.NODE_DEFLECTION] = elements[index, at.POSITION, lane]
        nodes[index, at.NODE_ROTATION] = -elements[index, at.POSITION + 1, lane]
        if index + 1 < len(elements):
            q2, q3 = elements[index, at.POSITION + 2, lane], elements[index, at.POSITION + 3, lane]
            k22, k23, k33 = beams[index, at.BENDING], beams[index, at.BENDING + 1], beams[index, at.BENDING + 2]
            nodes[index + 1, at.NODE_SHEAR] = -(elements[index, at.FORCE + 2, lane] + k22 * q2 + k23 * q3)
            nodes[index + 1, at.NODE_MOMENT] = elements[index, at.FORCE + 3, lane] + k23 * q2 + k33 * q3
    restraint = nodes[1, at.NODE_MOMENT] - beams[0, at.SPAN] * nodes[1, at.NODE_SHEAR]
    restraint -= elements[0, at.FORCE + 1, lane]
    nodes[0, at.NODE_SHEAR] = pile[at.HORIZONTAL, lane]
    nodes[0, at.NODE_MOMENT] = restraint if fixed else pile[at.MOMENT, lane]


@inner
def largest_moment(
    nodes: Array, beams: Array, springs: Array, places: Array, kinds: NDArray, compression: float, lane: int
) -> float:
    """The largest moment at the nodes or, on the cubic that has their moments and slopes, between them."""
    largest, spring = 0.0, 0
    for index in range(len(nodes)):
        largest = max(largest, abs(nodes[index, at.NODE_MOMENT]))
    for index in range(len(nodes) - 1):
        couple = 0.0
        while spring < len(springs) and kinds[spring, at.ELEMENT] == index:
            if places[spring, at.SHAPE] == 0:
                partner = kinds[spring, at.PARTNER]
                scale = abs(springs[partner, at.REACTION, lane]) if partner >= 0 else 1.0
                couple += places[spring, at.WEIGHT] * springs[spring, at.REACTION, lane] * scale
            spring += 1
        h = beams[index, at.SPAN]
        start = h * (nodes[index, at.NODE_SHEAR] + compression * nodes[index, at.NODE_ROTATION]) + couple
        end = h * (nodes[index + 1, at.NODE_SHEAR] + compression * nodes[index + 1, at.NODE_ROTATION]) + couple
        ends = max(abs(nodes[index, at.NODE_MOMENT]), abs(nodes[index + 1, at.NODE_MOMENT]))
        if ends + (abs(start) + abs(end)) * (4 / 27) < largest:  # the most that the cubic can reach
            continue
        rise = nodes[index + 1, at.NODE_MOMENT] - nodes[index, at.NODE_MOMENT]
        square, cube = 3 * rise - 2 * start - end, start + end - 2 * rise
        discriminant = square * square - 3 * cube * start
        if discriminant > 0:
            stable = -(square + (sqrt(discriminant) if square >= 0 else -sqrt(discriminant)))
            for x in (start / stable, stable / (3 * cube)):
                if 0 < x < 1:
                    largest = max(largest, abs(nodes[index, at.NODE_MOMENT] + x * (start + x * (square + x * cube))))
    return largest
