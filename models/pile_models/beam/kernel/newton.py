"""Newton's method with a line search, on a block of samples side by side."""

from functools import partial

from pile_models.beam.kernel import layout as at
from pile_models.beam.kernel.flow import Row, Table, each, when
from pile_models.beam.kernel.lanes import Value, in_any_lane, least, most, where
from pile_models.beam.kernel.machine_code import Kernel
from pile_models.beam.kernel.samples import largest_moment, largest_shear, load_heads, load_springs, read_nodes
from pile_models.beam.kernel.sweeps import (
    add_spring,
    advance,
    condense,
    leaning,
    move_springs,
    pass_down,
    rest_springs,
    solve_head,
)
from pile_models.problem import Outcome

SOLVED, NO_EQUILIBRIUM, NOT_CONVERGED = (float(outcome) for outcome in Outcome)
UNFINISHED = -1.0

# On the error that the last step leaves, relative to the deflection. A short step that follows a far longer one leaves
# about as much less again.
TOLERANCE, SHORT_STEP = 1e-7, 1e-4
# The energy that a last step may release, beside the work of the loads: on very steep springs a step can be short
# though the forces are far from balanced. Below ROUND_OFF it cannot be reduced further.
UNBALANCED, ROUND_OFF = 1e-11, 1e-20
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
ALL_PASSES = (1 + LOAD_STEPS) * MOST_PASSES


def _accepts(pile: Row) -> Value:
    """The lanes whose step was good. One that overshot the least energy along its line bisects towards that."""
    length, passes, tries = pile[at.LENGTH], pile[at.PASSES], pile[at.TRIES]
    leapt = (pile[at.LEAST_PIVOT] < 0.0) & (length * pile[at.STRIDE] > LONGEST_INTO_INSTABILITY) & (passes > 0.0)
    slope, first = pile[at.SLOPE], pile[at.FIRST_SLOPE]
    overshot = slope > -first * where(passes < CAREFUL_AFTER, 0.5, 0.01)
    fell_short = (tries > 0.0) & (slope < 0.5 * first)
    # A moment that follows its lateral reaction has no energy, so a good step may then start uphill.
    bisects = ~leapt & (first < 0.0) & (overshot | fell_short) & (passes > 0.0) & (tries < MOST_TRIES)
    pile.change(bisects & overshot, {at.LONGER: length})
    pile.change(bisects & ~overshot, {at.SHORTER: length})
    pile.change(bisects, {at.LENGTH: 0.5 * (pile[at.SHORTER] + pile[at.LONGER])})
    pile.change(leapt, {at.LENGTH: 0.5 * length, at.SHORTER: 0.0})
    pile[at.ADVANCE], pile[at.TRIES] = pile[at.LENGTH] - length, where(bisects, tries + 1.0, 0.0)
    return ~(leapt | bisects)


def _begin_step(pile: Row, head: Row, width: Value, length: Value, renew: Value) -> Value:
    """Set how far some lanes go along their new step. Gives the outcome of those for which it is the last."""
    size, step, decrement = pile[at.SIZE], pile[at.STEP_SIZE], pile[at.DECREMENT]
    unstable, before = pile[at.LEAST_PIVOT] < 0.0, pile[at.STRIDE] * pile[at.LENGTH]
    # Once a pile is seen to be unstable its steps start short again, since a stable position may lie close by.
    share = least(1.3 * pile[at.REACH], where(unstable, 0.999, 1.0))
    share = where(unstable & pile[at.REACH].equals(1.0), WARY_REACH, share)
    reach = share * where((share < 1.0) & (size > 0.0), size, most(size, FIRST_REACH * width))
    multiple = where(step > reach, reach / step, 1.0)
    deflection, rotation = head[at.POSITION], head[at.POSITION + 1]
    short = (step <= SHORT_STEP * size) & (step * step <= TOLERANCE * before * size * size)
    work = abs(pile[at.HORIZONTAL] * deflection) + abs(pile[at.MOMENT] * rotation)
    converged = ((step <= TOLERANCE * size) | short) & (abs(decrement) <= UNBALANCED * work)
    stalled = abs(decrement) <= ROUND_OFF * work
    changes = {
        at.REACH: share,
        at.LENGTH: multiple,
        at.ADVANCE: where(stalled & ~converged, 0.0, multiple),
        at.STRIDE: where((size > 0.0) & ~unstable, step / size, 0.0),
        at.FIRST_SLOPE: -decrement,
    }
    pile.change(renew, {**changes, at.SHORTER: 0.0})
    buckled = unstable & size.equals(0.0) & (pile[at.COMPRESSION] > 0.0)
    outcome = where(decrement.equals(decrement), where(converged | stalled, SOLVED, UNFINISHED), NOT_CONVERGED)
    outcome = where((most(size, abs(deflection)) > RUNAWAY * length) | buckled, NO_EQUILIBRIUM, outcome)
    return where(renew, outcome, UNFINISHED)


def _next_load(pile: Row, outcome: Value) -> tuple[Value, Value]:
    """Load further the lanes that go in steps. Gives those that start again from rest, and those that have finished."""
    ended, step = (pile[at.RUNNING] > 0.0) & ~outcome.equals(UNFINISHED), pile[at.LOAD_STEP]
    again = ended & ~outcome.equals(SOLVED) & step.equals(0.0)
    onward = again | (ended & outcome.equals(SOLVED) & (step > 0.0) & (step < LOAD_STEPS))
    left = 1.0 - (step + 1.0) * (1 / LOAD_STEPS)
    loads = {at.HORIZONTAL + load: pile[at.LOADS + load] * (1.0 - left * left) for load in range(2)}
    pile.change(onward, {**loads, at.LOAD_STEP: step + 1.0, at.PASSES: 0.0, at.REACH: 1.0})
    pile.change(ended & ~onward, {at.RUNNING: 0.0})
    return again, ended & ~onward


def _is_running(pile: Row) -> Value:
    return in_any_lane(pile[at.RUNNING] > 0.0)


@Kernel
def solve_samples(
    sources: Table,
    members: Table,
    order: Table,
    springs: Table,
    kinds: Table,
    places: Table,
    loads: Table,
    height: Value,
    fixed: Value,
    knots: Table,
    firsts: Table,
    beams: Table,
    top: Table,
    top_element: Value,
    ground: Value,
    width: Value,
    patience: Value,
    elements: Table,
    results: Table,
    nodes: Table,
) -> None:
    """Solve each block of the samples in `order` into a row of `results`.

    A block takes as long as its slowest lane, up to `patience` passes; what is left then is UNFINISHED.
    The other results mean something only where the outcome is SOLVED.
    `firsts` is each element's first spring. `nodes` has a row for each block, or only one where they are not wanted.
    `springs` and `elements` are working memory.
    """
    length = height + places[places.rows - 1, at.DEPTH]
    for block in each(0, results.rows):
        pile = load_heads(loads, load_springs(sources, members, order, block, springs))
        for index in each(0, elements.rows):
            for quantity in range(at.POSITION, at.FORCE):
                elements.row(index)[quantity] = 0.0
        result = results.row(block)
        result[at.OUTCOME] = UNFINISHED
        rest_springs(springs, places, kinds, knots, pile[at.SHARE])
        for done in each(0, patience, only_while=partial(_is_running, pile)):
            with when(done > 0):
                move_springs(springs, places, kinds, knots, elements)
            for total in (*range(at.BELOW, at.HEAD_STEP), at.SLOPE, at.LEAST_PIVOT):
                pile[total] = 0.0
            for index in each(0, elements.rows, backwards=True):
                force, matrix = leaning(elements.row(index), beams, index, pile)
                for spring in each(firsts[index], firsts[index + 1]):
                    add_spring(springs, spring, places, kinds, force, matrix)
                condense(elements.row(index), beams, index, force, matrix, pile)
            solve_head(elements.row(0), fixed, pile)

            renew = _accepts(pile) & (pile[at.RUNNING] > 0.0)
            pass_down(elements, beams, kinds[0, at.ELEMENT], renew, pile)
            outcome = _begin_step(pile, elements.row(0), width, length, renew)
            pile[at.PASSES] += 1.0
            outcome = where(pile[at.PASSES] < MOST_PASSES, outcome, NOT_CONVERGED)
            again, finished = _next_load(pile, outcome)
            pile.change(finished, {at.LAST_ADVANCE: pile[at.ADVANCE]})
            advance(elements, where(pile[at.RUNNING] > 0.0, pile[at.ADVANCE], 0.0), again)
            result.change(finished, {at.OUTCOME: outcome})

        advance(elements, pile[at.LAST_ADVANCE])
        values = nodes.row(least(block, nodes.rows - 1))
        read_nodes(elements, beams, fixed, pile, values)
        moved = [top[entry] * elements.row(top_element)[at.POSITION + entry] for entry in range(4)]
        result[at.GROUND_DEFLECTION] = values[ground * at.NODE_ROW + at.NODE_DEFLECTION]
        result[at.GROUND_ROTATION] = values[ground * at.NODE_ROW + at.NODE_ROTATION]
        result[at.TOP_DEFLECTION] = sum(moved[1:], moved[0])
        result[at.MAX_MOMENT] = largest_moment(values, beams, springs, places, kinds, firsts, pile)
        result[at.MAX_SHEAR] = largest_shear(elements, beams, springs, places, kinds, knots, pile)
