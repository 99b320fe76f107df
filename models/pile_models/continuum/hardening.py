"""What Hardening Soil keeps constant over a step: its moduli, its dilation and its cap."""

import numpy as np

from pile_models.arrays import Array
from pile_models.continuum.kernel.records import Records

_LEAST_LEVEL = 0.01  # of the reference stress, so that soil at the surface keeps some stiffness


def stress_factor(soil: Records, stress: Array) -> Array:
    """A modulus at a stress, over its reference value."""
    attraction = soil["cohesion"] / np.tan(np.radians(soil["phi"]))
    return np.maximum((stress + attraction) / (soil["p_ref"] + attraction), _LEAST_LEVEL) ** soil["power"]


def _compliances(soil: Records, minor: Array) -> tuple[Array, Array]:
    """2 / Ei and 2 / Eur."""
    factor = stress_factor(soil, minor)
    return (2 - soil["failure_ratio"]) / (soil["e50_ref"] * factor), 2 / (soil["modulus"] * factor)


def _plastic_shear(loading: Array, unloading: Array, ratio: Array, difference: Array, failure: Array) -> Array:
    return loading * difference / (1 - ratio * np.minimum(difference / failure, 1)) - unloading * difference


def cap_constants(soil: Records) -> tuple[Array, Array]:
    """alpha and H, with which an oedometer at `p_ref` has the stiffness `eoed_ref` and K0 = 1 - sin phi.

    They are NaN where the soil is already softer than that without a cap.
    """
    sine, major, poisson = np.sin(np.radians(soil["phi"])), soil["p_ref"], soil["poisson"]
    k0, attraction = 1 - sine, soil["cohesion"] / np.tan(np.radians(soil["phi"]))

    def plastic_shear(stress: Array) -> Array:
        failure = 2 * sine / (1 - sine) * (k0 * stress + attraction)
        return _plastic_shear(*_compliances(soil, k0 * stress), soil["failure_ratio"], sine * stress, failure)

    # The strains that the cap has to supply, for each unit of vertical stress.
    elastic = _compliances(soil, k0 * major)[1] / 2
    shearing = (plastic_shear(1.001 * major) - plastic_shear(0.999 * major)) / (0.002 * major)
    volume = 1 / soil["eoed_ref"] - (1 + 2 * k0) * (1 - 2 * poisson) * elastic
    distortion = 2 / (3 * soil["eoed_ref"]) - 2 * sine * (1 + poisson) * elastic / 3 - shearing / 2
    volume = np.where((volume > 0) & (distortion > 0), volume, np.nan)
    mean = (1 + 2 * k0) / 3
    alpha = np.sqrt(sine * volume / (mean * distortion))
    size = np.hypot(sine / alpha, mean)
    return alpha, size / volume / stress_factor(soil, size * major)


def at_stress(soil: Records, constants: Records, stresses: Array, cap: Array) -> Records:
    """`constants`, completed for principal stresses and a size of cap."""
    major, minor = stresses[:, 0], stresses[:, 2]
    factor, (alpha, modulus) = stress_factor(soil, minor), cap_constants(soil)
    constants["shear"] *= factor
    constants["small_shear"] = np.maximum(soil["g0_ref"] * factor, constants["shear"])
    constants["loading"], constants["unloading"] = _compliances(soil, minor)
    constants["cap_shape"], constants["cap_modulus"] = alpha**-2, modulus * stress_factor(soil, cap)
    # Rowe's stress-dilatancy, without contraction.
    friction, dilation = np.sin(np.radians(soil["phi"])), constants["sin_dilation"]
    mobilised = (major - minor) / (major + minor + 2 * constants["strength"] / constants["gain"])
    critical = (friction - dilation) / (1 - friction * dilation)
    constants["sin_dilation"] = np.maximum((mobilised - critical) / (1 - mobilised * critical), 0)
    return constants


def surfaces_through(constants: Records, stresses: Array) -> tuple[Array, Array]:
    """The plastic shear strain and the size of cap that put both yield surfaces through principal stresses."""
    failure = constants["strength"] + constants["gain"] * stresses[:, 2]
    plastic_shear = _plastic_shear(
        constants["loading"],
        constants["unloading"],
        constants["failure_ratio"],
        stresses[:, 0] - stresses[:, 2],
        failure,
    )
    return plastic_shear, np.sqrt(4.5 * constants["cap_shape"] * stresses.var(axis=1) + stresses.mean(axis=1) ** 2)
