"""Values down the pile, filled in between the nodes of the mesh."""

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.beam.bed import lay_springs
from pile_models.beam.mesh import Mesh
from pile_models.problem import DepthProfile, LateralPile

POINTS_PER_ELEMENT = 4


def depth_profile(pile: LateralPile, mesh: Mesh, nodes: Array, solved: NDArray[np.bool_]) -> DepthProfile:
    """The profile from the kernel's values at the nodes. Where the reaction jumps, it is the one just below."""
    last = len(mesh.depth) - 2
    element = np.append(np.arange(last + 1).repeat(POINTS_PER_ELEMENT), last)
    x = np.append(np.tile(np.arange(POINTS_PER_ELEMENT) / POINTS_PER_ELEMENT, last + 1), 1.0)
    h = mesh.span[element]
    depth = mesh.depth[element] + h * x
    y0, lean0, moment0, shear0 = nodes[:, element].transpose(2, 0, 1)
    y1, lean1, moment1, shear1 = nodes[:, element + 1].transpose(2, 0, 1)

    coordinates = np.stack([y0, -lean0, y1 - y0 + h * lean0, lean0 - lean1], axis=-1)
    deflection, slope = ((coordinates * shape).sum(axis=-1) for shape in mesh.shapes(element, x))

    reaction = np.zeros_like(deflection)
    buried = np.flatnonzero(element >= mesh.ground)
    with_toe = np.append(buried, buried[-1])
    strata = mesh.stratum[element[with_toe] - mesh.ground]
    bed = lay_springs(pile, depth[with_toe], strata, slice(0, len(nodes)), wanted=("lateral",))
    reaction[:, buried] = bed.reactions(deflection[:, buried].T).T

    # The moment is the cubic whose slope changes as the shear does; the shear is the parabola with the right total.
    at_start = reaction[:, element * POINTS_PER_ELEMENT]
    at_middle = reaction[:, element * POINTS_PER_ELEMENT + POINTS_PER_ELEMENT // 2]
    gradient = 2 * (at_middle - at_start)
    hump = x * (1 - x)
    shear = shear0 + (shear1 - shear0) * x + h * gradient * hump / 2
    moment = moment0 + (moment1 - moment0) * x + h * hump * ((shear0 - shear1) / 2 + h * gradient * (2 * x - 1) / 12)

    def where_solved(values: Array) -> Array:
        return np.where(solved[:, None], values, np.inf)

    return DepthProfile(
        depth=depth,
        deflection=where_solved(deflection),
        rotation=where_solved(-slope),
        moment=where_solved(moment),
        shear=where_solved(shear),
        reaction=where_solved(reaction),
    )
