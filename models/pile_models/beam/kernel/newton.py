"""Newton's method with a line search, on many samples side by side. A lane that finishes takes the next sample."""

from math import isnan

from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.beam.kernel import layout as at
from pile_models.beam.kernel.lanes import LANES, row
from pile_models.beam.kernel.samples import collapses, largest_moment, load_lane, read_nodes
from pile_models.beam.kernel.sweeps import add_spring, advance, condense, pass_down, solve_head, start_element
from pile_models.compiling import entry, inner
from pile_models.problem import Outcome

SOLVED, NO_EQUILIBRIUM, NOT_CONVERGED = (int(outcome) for outcome in Outcome)
RUNNING, IDLE = -1, -1
# Rows of the whole numbers kept for each lane.
SAMPLE, PASSES, TRIES, STATE, LOAD_STEP, COUNTS = range(6)

# On the error that the last step leaves, relative to the deflection. A short step that follows a far longer one leaves
# about as much less again.
TOLERANCE, SHORT_STEP = 1e-7, 1e-4
ROUND_OFF = 1e-20  # an energy this small beside the work of the loads cannot be reduced further
MOST_PASSES, CAREFUL_AFTER, MOST_TRIES = 1000, 25, 40
# A step at most doubles the deflection, or adds a tenth of the width, so that it cannot leap over a stable position.
FIRST_REACH, WARY_REACH = 0.1, 0.05
# A step from a stable position to an unstable one is halved until it is this share of the deflection.
LONGEST_INTO_INSTABILITY = 0.1
# A pile whose head has moved this many times its own length has run away.
RUNAWAY = 100.0
# Taking the whole load at once can miss a narrow stable path, so a pile that runs away is loaded again in steps.
# They close in on the whole load, as only that near the peak is the path narrow.
LOAD_STEPS = 8


@inner
def _accepts(pile: Array, counts: NDArray, i: int) -> bool:
    """Whether a lane's step was good. If it overshot the least energy along its line, bisect towards that."""
    leap = pile[at.LENGTH, i] * pile[at.STRIDE, i]
    if pile[at.LEAST_PIVOT, i] < 0 and leap > LONGEST_INTO_INSTABILITY and counts[PASSES, i] > 0:
        pile[at.LENGTH, i] /= 2
        pile[at.ADVANCE, i], pile[at.SHORTER, i], counts[TRIES, i] = -pile[at.LENGTH, i], 0.0, 0
        return False
    slope, first = pile[at.SLOPE, i], pile[at.FIRST_SLOPE, i]
    overshot = slope > -first * (0.5 if counts[PASSES, i] < CAREFUL_AFTER else 0.01)
    fell_short = counts[TRIES, i] > 0 and slope < 0.5 * first
    # A moment that follows its lateral reaction has no energy, so a good step may then start uphill.
    if first >= 0 or not (overshot or fell_short) or counts[PASSES, i] == 0 or counts[TRIES, i] == MOST_TRIES:
        counts[TRIES, i] = 0
        return True
    length = pile[at.LENGTH, i]
    pile[(at.LONGER if overshot else at.SHORTER), i] = length
    pile[at.LENGTH, i] = (pile[at.SHORTER, i] + pile[at.LONGER, i]) / 2
    pile[at.ADVANCE, i] = pile[at.LENGTH, i] - length
    counts[TRIES, i] += 1
    return False


@inner
def _begin_step(pile: Array, elements: Array, width: float, length: float, i: int) -> int:
    """Set how far a lane goes along its new step, and say whether that step is its last."""
    size, step, decrement = pile[at.SIZE, i], pile[at.STEP_SIZE, i], pile[at.DECREMENT, i]
    unstable, before = pile[at.LEAST_PIVOT, i] < 0, pile[at.STRIDE, i] * pile[at.LENGTH, i]
    # Once a pile is seen to be unstable its steps start short again, since a stable position may lie close by.
    wary = unstable and pile[at.REACH, i] == 1
    pile[at.REACH, i] = WARY_REACH if wary else min(1.3 * pile[at.REACH, i], 0.999 if unstable else 1.0)
    reach = pile[at.REACH, i] * (size if pile[at.REACH, i] < 1 and size > 0 else max(size, FIRST_REACH * width))
    pile[at.ADVANCE, i] = pile[at.LENGTH, i] = reach / step if step > reach else 1.0
    pile[at.STRIDE, i] = step / size if size > 0 and not unstable else 0.0
    pile[at.SHORTER, i], pile[at.FIRST_SLOPE, i] = 0.0, -decrement
    deflection, rotation = elements[0, at.POSITION, i], elements[0, at.POSITION + 1, i]
    if max(size, abs(deflection)) > RUNAWAY * length or (unstable and size == 0 and pile[at.COMPRESSION, i] > 0):
        return NO_EQUILIBRIUM
    if isnan(decrement):
        return NOT_CONVERGED
    work = abs(pile[at.HORIZONTAL, i] * deflection) + abs(pile[at.MOMENT, i] * rotation)
    if step <= TOLERANCE * size or (step <= SHORT_STEP * size and step * step <= TOLERANCE * before * size * size):
        return SOLVED
    if abs(decrement) <= ROUND_OFF * work:
        pile[at.ADVANCE, i] = 0.0
        return SOLVED
    return RUNNING


@entry
def solve_samples(
    beams: Array,
    places: Array,
    kinds: NDArray,
    knots: Array,
    top: Array,
    top_element: int,
    ground: int,
    height: float,
    width: float,
    fixed: bool,
    parameters: tuple[Array, ...],
    loads: Array,
    elements: Array,
    springs: Array,
    pile: Array,
    counts: NDArray,
    outcome: NDArray,
    results: Array,
    nodes: Array,
) -> None:
    """Solve every sample of `parameters` and `loads` into `outcome` and `results`, leaving the unsolved untouched.

    `nodes` is (samples, nodes, 4), or has one sample's room where the values are not wanted. `elements`, `springs`,
    `pile` and `counts` are working memory, which starts at zero.
    """
    length = height + places[len(places) - 1, at.DEPTH]
    waiting = len(outcome) * 0  # a plain 0 would have `load_lane` compiled a second time, for that literal
    lanes = row(pile, 0)
    for i in range(LANES):
        counts[SAMPLE, i] = IDLE
    for parameter, given in enumerate(parameters):  # those that all samples share are loaded only here
        for index in range(len(springs)):
            row(springs, index)[parameter] = given[index, 0]
    while True:
        busy = False
        for i in range(LANES):
            while counts[SAMPLE, i] == IDLE and waiting < len(outcome):
                load_lane(parameters, loads, waiting, springs, pile, i)
                if collapses(springs, places, kinds, height, fixed, pile, i):
                    outcome[waiting] = NO_EQUILIBRIUM
                else:
                    counts[SAMPLE, i], counts[PASSES, i], counts[LOAD_STEP, i] = waiting, 0, 0
                waiting += 1
            busy |= counts[SAMPLE, i] != IDLE
        if not busy:
            return

        for total in range(at.BELOW, at.HEAD_STEP):
            lanes[total] = 0.0
        lanes[at.SLOPE] = lanes[at.LEAST_PIVOT] = 0.0
        first = len(springs)
        for index in range(len(elements) - 1, -1, -1):
            element, end = row(elements, index), first
            while first > 0 and kinds[first - 1, at.ELEMENT] == index:
                first -= 1
            start_element(element, beams, index, lanes)
            for spring in range(first, end):
                add_spring(springs, spring, places, kinds, knots, element, lanes)
            condense(element, beams, index, lanes)
        solve_head(row(elements, 0), fixed, lanes)
        lanes[at.STARTED] = 1.0

        for i in range(LANES):
            pile[at.RENEW, i] = 1.0 if counts[SAMPLE, i] == IDLE or _accepts(pile, counts, i) else 0.0
        pass_down(elements, beams, ground, lanes)
        for i in range(LANES):
            counts[PASSES, i] += 1
            counts[STATE, i] = RUNNING if counts[PASSES, i] < MOST_PASSES else NOT_CONVERGED
            if counts[SAMPLE, i] == IDLE:
                pile[at.ADVANCE, i] = 0.0
            elif pile[at.RENEW, i] > 0 and counts[STATE, i] == RUNNING:
                counts[STATE, i] = _begin_step(pile, elements, width, length, i)
        advance(elements, lanes)

        for i in range(LANES):
            sample = counts[SAMPLE, i]
            if sample == IDLE or counts[STATE, i] == RUNNING:
                continue
            step = counts[LOAD_STEP, i]
            again = counts[STATE, i] != SOLVED and step == 0
            if again or (counts[STATE, i] == SOLVED and 0 < step < LOAD_STEPS):
                counts[LOAD_STEP, i], counts[PASSES, i] = step + 1, 0
                pile[at.STARTED, i], pile[at.REACH, i] = -1.0 if again else 1.0, 1.0
                for load in range(2):
                    pile[at.HORIZONTAL + load, i] = loads[load, sample] * (1 - (1 - (step + 1) / LOAD_STEPS) ** 2)
                continue
            outcome[sample], counts[SAMPLE, i] = counts[STATE, i], IDLE
            if counts[STATE, i] == SOLVED:
                values = nodes[min(sample, len(nodes) - 1)]
                read_nodes(elements, beams, fixed, pile, i, values)
                results[at.GROUND_DEFLECTION, sample] = values[ground, at.NODE_DEFLECTION]
                results[at.GROUND_ROTATION, sample] = values[ground, at.NODE_ROTATION]
                deflection = 0.0
                for coordinate in range(4):
                    deflection += top[coordinate] * elements[top_element, at.POSITION + coordinate, i]
                results[at.TOP_DEFLECTION, sample] = deflection
                compression = pile[at.COMPRESSION, i]
                results[at.MAX_MOMENT, sample] = largest_moment(values, beams, springs, places, kinds, compression, i)
