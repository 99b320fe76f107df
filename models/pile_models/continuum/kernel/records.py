"""What the kernels know of a Gauss point. Tensors are in the order xx, yy, zz, xy, yz, zx, with engineering shears."""

from enum import IntEnum
from typing import Any, TypeAlias

import numpy as np

Record: TypeAlias = Any
Records: TypeAlias = Any
Triple: TypeAlias = tuple[float, float, float]
Six: TypeAlias = tuple[float, float, float, float, float, float]


class Law(IntEnum):
    ELASTIC = 0
    HARDIN_DRNEVICH = 1
    VON_MISES = 2  # the plastic law that general programs have too, so that the solver can be compared with them
    MOHR_COULOMB = 3  # Tresca where there is no friction
    HARDENING_SOIL = 4


def floats(*names: str) -> list[tuple[str, type]]:
    return [(name, np.float64) for name in names]


# Constant over a step.
CONSTANTS = np.dtype(
    [
        ("law", np.int64),
        *floats("shear", "poisson"),  # for Hardening Soil, in unloading
        *floats("strength", "gain"),  # at failure, s1 - s3 = strength + gain s3
        *floats("least_stress", "sin_dilation"),
        *floats("small_shear", "reference_strain"),
        *floats("loading", "unloading", "failure_ratio"),  # 2 / Ei, 2 / Eur, Rf
        *floats("cap_shape", "cap_modulus"),  # 1 / alpha^2, H
    ]
)
STATE = np.dtype(
    [
        ("stress", np.float64, 6),
        ("strain", np.float64, 6),
        *floats("plastic_shear", "cap", "peak_strain"),
    ]
)
