"""Where the kernels keep each quantity. Working memory has one value of each for every lane.

An element has four coordinates: the deflection and section rotation of its upper end, and how far its lower end
departs from moving rigidly with them. Bending strains only the last two, so a stiff pile in soft ground, or a sliver
of an element, loses no digits. Rotation here is d(deflection)/d(depth): the opposite sign to the public one.
"""

from itertools import accumulate

# For each element. FORCE leaves out bending, which BENT adds to its last two values.
# OWN and CARRIED give its departure from the step of its upper end.
POSITION, STEP, FORCE, BENT, OWN, CARRIED, ELEMENT_ROW = accumulate((4, 4, 4, 2, 2, 4), initial=0)

# For each spring: its parameters, then its state when last evaluated.
MODULUS, ULTIMATE, RATE, FORM, LOSS, MOVED, REACTION, STIFFNESS, SECANT, SPRING_ROW = range(10)
PARAMETERS = ("modulus", "ultimate", "rate", "form", "loss")

# For the whole pile. BELOW is the pile under an element, condensed. LOADS are the three in full, and
# their SHARE of those at collapse.
BELOW, BELOW_FORCE, HEAD_STEP, LOADS, SHARE, _SINGLES = accumulate((4, 2, 2, 3, 1), initial=0)
(
    HORIZONTAL,
    MOMENT,
    COMPRESSION,
    RUNNING,  # 1 until a lane has its outcome
    PASSES,
    TRIES,  # along the current step
    LOAD_STEP,  # 0 while the whole load is taken at once
    SLOPE,  # of the energy along the current step, at the current position
    DECREMENT,  # minus that slope along a new Newton step
    LEAST_PIVOT,
    STEP_SIZE,
    SIZE,  # the largest deflection in the ground that resists
    ADVANCE,  # the multiple of the step to move by next
    LAST_ADVANCE,  # which a finished lane holds back until its block is done
    LENGTH,  # the multiple moved so far, and the bracket on it
    SHORTER,
    LONGER,
    FIRST_SLOPE,
    STRIDE,  # the step, as a share of the deflection at its start
    REACH,  # the longest step, as a share of the deflection
    PILE_ROW,
) = range(_SINGLES, _SINGLES + 21)

# Columns of the table of elements: length, bending stiffness (3) and geometric stiffness (3) of the departure.
SPAN, BENDING, GEOMETRIC = 0, 1, 4
# Columns of the table of springs: movement per coordinate (4), the length it stands for, and its depth.
SHAPE, WEIGHT, DEPTH = 0, 4, 5
# Columns of its whole numbers. PARTNER is the lateral spring whose reaction multiplies it, or -1.
ELEMENT, FAMILY, PARTNER, SOFTENS, FIRST_KNOT, END_KNOT, KIND_ROW = range(7)
# The table of sources has a row for each parameter of each group of springs: the parameter, the address of its values,
# how far apart those of two springs are, whether each sample has its own, and the span of the group's members.
SOURCE_ROW = 6
# The results, and the values at each node.
GROUND_DEFLECTION, GROUND_ROTATION, TOP_DEFLECTION, MAX_MOMENT, MAX_SHEAR, OUTCOME, RESULT_ROW = range(7)
NODE_DEFLECTION, NODE_ROTATION, NODE_MOMENT, NODE_SHEAR, NODE_ROW = range(5)
