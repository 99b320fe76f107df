"""From the movements of the bricks' nodes to strains, and from stresses back to forces on the nodes."""

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.compiling import entry
from pile_models.continuum.kernel.records import Records


@entry
def find_strains(unknowns: NDArray[np.uint32], gradients: Array, movements: Array, own: Array, strains: Array) -> None:
    """`gradients` is (bricks, points, nodes, 3), and `own` is room for one brick's 60 movements."""
    for brick in range(len(unknowns)):
        for k in range(60):
            own[k] = movements[unknowns[brick, k]]
        for point in range(8):
            xx = yy = zz = xy = yz = zx = 0.0
            slopes = gradients[brick, point]
            for node in range(20):
                x, y, z = slopes[node, 0], slopes[node, 1], slopes[node, 2]
                u, v, w = own[3 * node], own[3 * node + 1], own[3 * node + 2]
                xx, yy, zz = xx - x * u, yy - y * v, zz - z * w
                xy, yz, zx = xy - (y * u + x * v), yz - (z * v + y * w), zx - (x * w + z * u)
            strain = strains[8 * brick + point]
            strain[0], strain[1], strain[2], strain[3], strain[4], strain[5] = xx, yy, zz, xy, yz, zx


@entry
def add_forces(
    unknowns: NDArray[np.uint32], gradients: Array, volumes: Array, states: Records, own: Array, forces: Array
) -> None:
    for brick in range(len(unknowns)):
        for k in range(60):
            own[k] = 0.0
        for point in range(8):
            stress, volume = states[8 * brick + point].stress, volumes[brick, point]
            xx, yy, zz = volume * stress[0], volume * stress[1], volume * stress[2]
            xy, yz, zx = volume * stress[3], volume * stress[4], volume * stress[5]
            slopes = gradients[brick, point]
            for node in range(20):
                x, y, z = slopes[node, 0], slopes[node, 1], slopes[node, 2]
                own[3 * node] -= xx * x + xy * y + zx * z
                own[3 * node + 1] -= xy * x + yy * y + yz * z
                own[3 * node + 2] -= zx * x + yz * y + zz * z
        for k in range(60):
            forces[unknowns[brick, k]] += own[k]
