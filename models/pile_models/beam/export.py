"""The curves that the solver uses for a pile, as a table."""

import numpy as np

from pile_models.arrays import Array
from pile_models.beam.bed import lay_springs
from pile_models.beam.kernel import layout as at
from pile_models.beam.mesh import mesh_of
from pile_models.beam.solve import count_samples, quadrature, solve_nonlinear
from pile_models.problem import HeadLoads, LateralPile, Outcome
from pile_models.springs.curves import ROTATIONAL, SPRINGS
from pile_models.springs.table import SpringTable

# Deflections in widths, or rotations in radians. Chords this short stay within about 0.2% of a smooth curve.
MOVEMENTS = np.concatenate([[0.0], np.logspace(-7, 0, 7 * 16 + 1), [2.0, 5.0, 10.0, 100.0]])


def curves_used(pile: LateralPile, loads: HeadLoads) -> SpringTable:
    """Every spring of one pile, factors included, at the depths where the solver has it.

    The distributed moment of pisa-sand follows the lateral reaction, so its curves are those under `loads`, or under
    the full lateral resistance if the pile cannot carry them.
    """
    if count_samples(pile, loads) > 1:
        raise ValueError("curves are listed for one pile, not for samples")
    points = quadrature(mesh_of(pile))
    bed = lay_springs(pile, points.depth, points.stratum, slice(0, 1))
    depth, names = points.depth[bed.point], np.array(SPRINGS)[bed.spring]
    movement = np.where(np.isin(names, ROTATIONAL), 1.0, pile.section.width)[:, None] * MOVEMENTS
    reaction = bed.reactions(movement)

    partner = bed.kinds[:, at.PARTNER]
    if (partner >= 0).any():
        response, lateral = solve_nonlinear(pile, loads, profile=True), reaction[:, -1]
        if response.profile is not None and response.outcome[0] == Outcome.SOLVED:
            deflection = np.interp(depth, response.profile.depth, response.profile.deflection[0])
            lateral = np.abs(bed.reactions(deflection[:, None]))[:, 0]
        reaction = reaction * np.where(partner >= 0, lateral[partner], 1.0)[:, None]

    # Between strata whose laws have different springs, a missing one is listed as zero so that none is interpolated.
    missing = np.setdiff1d(depth[names == "lateral"], depth[names == "moment"]) if "moment" in names else np.empty(0)
    depth, names = np.append(depth, missing), np.append(names, ["moment"] * len(missing))
    movement = np.vstack([movement, np.tile(MOVEMENTS, (len(missing), 1))])
    reaction = np.vstack([reaction, np.zeros((len(missing), len(MOVEMENTS)))])

    order = np.lexsort((depth, np.array([SPRINGS.index(name) for name in names])))
    curve, point = _corners(movement[order], reaction[order]).nonzero()
    rows = order[curve]
    return SpringTable(names[rows].tolist(), depth[rows], movement[rows, point], reaction[rows, point])


def _corners(movement: Array, reaction: Array) -> np.ndarray:
    """Which points are needed: the ends, and those not in line with their neighbours."""
    share = (movement[:, 1:-1] - movement[:, :-2]) / (movement[:, 2:] - movement[:, :-2])
    in_line = reaction[:, :-2] + share * (reaction[:, 2:] - reaction[:, :-2])
    needed = np.ones(movement.shape, dtype=bool)
    needed[:, 1:-1] = np.abs(reaction[:, 1:-1] - in_line) > 1e-9 * reaction[:, 1:-1]
    # The last point of a curve that has levelled off says nothing, unless it is the only one after the origin.
    needed[:, -1] = ~np.isclose(reaction[:, -1], reaction[:, -2], rtol=1e-9, atol=0) | ~needed[:, 1:-1].any(axis=1)
    return needed
