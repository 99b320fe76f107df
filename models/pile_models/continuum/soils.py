"""The soil at each Gauss point, and the constants that it gives the kernels. Units: kPa and degrees."""

import numpy as np
from numpy.typing import ArrayLike

from pile_models.arrays import Array
from pile_models.continuum import hardening
from pile_models.continuum.kernel.records import CONSTANTS, STATE, Law, Records, floats

# Soil with no cohesion at all has no stiffness at the surface, and the iteration stalls. This adds about 1.6%.
LEAST_COHESION = 0.1
_DEFAULTS = {
    "stress": 0.0,  # effective, from the weight above
    "k0": 1.0,
    "modulus": 0.0,  # Young's: at small strain for Hardin-Drnevich, and Eur at `p_ref` for Hardening Soil
    "poisson": 0.3,
    "cohesion": 0.0,  # the shear strength of Tresca and von Mises
    "phi": 0.0,
    "dilation": 0.0,
    "reference_strain": 1e-4,  # of Hardin-Drnevich, or the threshold strain of Hardening Soil
    "e50_ref": 0.0,
    "eoed_ref": 0.0,
    "g0_ref": 0.0,
    "p_ref": 100.0,
    "power": 0.5,
    "failure_ratio": 0.9,
    "ocr": 1.0,
    "wall_friction": 0.0,  # degrees, where the pile touches it
    "wall_adhesion": 0.0,
}
SOIL = np.dtype([("law", np.int64), *floats(*_DEFAULTS)])


def soil_records(count: int, law: Law, **values: ArrayLike) -> Records:
    soil = np.zeros(count, SOIL)
    for name, value in (_DEFAULTS | values | {"law": law}).items():
        soil[name] = value
    return soil


def failure_line(soil: Records) -> tuple[Array, Array]:
    """At failure s1 - s3 is the first plus the second times s3. Laws that never fail have an infinite first."""
    sine = np.sin(np.radians(soil["phi"]))
    passive = (1 + sine) / (1 - sine)
    strength = 2 * np.maximum(soil["cohesion"], LEAST_COHESION) * np.sqrt(passive)
    return np.where(soil["law"] >= Law.VON_MISES, strength, np.inf), passive - 1


def as_tensors(stress: Array) -> Array:
    return stress[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]


def principal_stresses(stress: Array) -> Array:
    """(points, 3), from the largest down."""
    return np.linalg.eigvalsh(as_tensors(stress))[:, ::-1].astype(float)


def constants_of(soil: Records, state: Records) -> Records:
    """For a step that starts from `state`."""
    constants = np.zeros(len(soil), CONSTANTS)
    for name in ("law", "poisson", "reference_strain", "failure_ratio"):
        constants[name] = soil[name]
    constants["shear"] = soil["modulus"] / (2 * (1 + soil["poisson"]))
    constants["strength"], constants["gain"] = failure_line(soil)
    # Undrained soil holds tension by suction.
    constants["least_stress"] = np.where(soil["phi"] > 0, 0.0, -np.inf)
    constants["sin_dilation"] = np.sin(np.radians(soil["dilation"]))
    if (hardens := soil["law"] == Law.HARDENING_SOIL).any():
        stresses = principal_stresses(state["stress"][hardens])
        constants[hardens] = hardening.at_stress(soil[hardens], constants[hardens], stresses, state["cap"][hardens])
    return constants


def state_at_rest(soil: Records, stress: Array) -> Records:
    state = np.zeros(len(soil), STATE)
    state["stress"] = stress
    if (hardens := soil["law"] == Law.HARDENING_SOIL).any():
        constants = constants_of(soil[hardens], state[hardens])
        found = hardening.surfaces_through(constants, principal_stresses(stress[hardens]))
        state["plastic_shear"][hardens], state["cap"][hardens] = found[0], found[1] * soil["ocr"][hardens]
    return state


def strength_used(soil: Records, state: Records) -> Array:
    """The share of its shear strength that each point has mobilised. Elastic soil has none to use."""
    stresses, (strength, gain) = principal_stresses(state["stress"]), failure_line(soil)
    strain = state["strain"]
    normal = strain[:, :3] - strain[:, :3].mean(axis=1, keepdims=True)
    shear_strain = np.sqrt(2 * (normal**2).sum(axis=1) + (strain[:, 3:] ** 2).sum(axis=1))
    return np.select(
        [soil["law"] == Law.HARDIN_DRNEVICH, soil["law"] == Law.VON_MISES],
        [shear_strain / (shear_strain + soil["reference_strain"]), np.sqrt(6) * stresses.std(axis=1) / strength],
        (stresses[:, 0] - stresses[:, 2]) / (strength + gain * stresses[:, 2]),
    )


def in_tension(soil: Records, state: Records) -> np.ndarray:
    """Which points are on the tension cut-off."""
    stresses = principal_stresses(state["stress"])
    return (soil["law"] >= Law.MOHR_COULOMB) & (soil["phi"] > 0) & (stresses[:, 2] <= 1e-9 * (1 + stresses[:, 0]))
