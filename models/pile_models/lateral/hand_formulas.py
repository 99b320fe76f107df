"""Formulas for uniform ground: Chang's, Broms's and the IBC's."""

import numpy as np

from pile_models.arrays import Samples


def wave_number(spring_modulus: Samples, rigidity: Samples) -> Samples:
    """beta = (k D / 4 EI)^(1/4) in 1/m, from k D in kN/m2 and EI in kNm2. Chang's design length is pi / beta."""
    return (spring_modulus / (4 * rigidity)) ** 0.25


def chang_deflection(
    beta: Samples, rigidity: Samples, horizontal: Samples, moment: Samples, height: float, fixed_head: bool = False
) -> Samples:
    """Ground deflection (m) of an endless pile (Chang 1937), loaded `height` above the ground."""
    if fixed_head:
        return horizontal * (1 + beta * height) / (4 * rigidity * beta**3)
    return (horizontal + beta * (moment + horizontal * height)) / (2 * rigidity * beta**3)


def broms_sand(
    unit_weight: Samples, phi: Samples, width: float, embedment: float, height: float, fixed_head: bool = False
) -> Samples:
    """Ultimate load (kN) of a short pile in sand (Broms 1964), from the effective unit weight and phi in degrees.

    He puts the back pressure at the toe, which overstates the load of a pile that is loaded high above the ground.
    """
    passive = np.tan(np.radians(45 + phi / 2)) ** 2
    if fixed_head:
        return 1.5 * unit_weight * width * embedment**2 * passive
    return 0.5 * unit_weight * width * embedment**3 * passive / (height + embedment)


def broms_clay(su: Samples, width: float, embedment: float, height: float, fixed_head: bool = False) -> Samples:
    """Ultimate load (kN) of a short pile in clay (Broms 1964): 9 su below 1.5 widths, and nothing above."""
    length = max(embedment - 1.5 * width, 0.0)
    if fixed_head:
        return 9 * su * width * length
    arm = 2 * (height + 1.5 * width) + length
    return 9 * su * width * (np.hypot(arm, length) - arm)


def ibc_pole_use(pressure: Samples, width: float, embedment: float, horizontal: Samples, moment: Samples) -> Samples:
    """IBC 1807.3.2.1 as load over allowed load, from the allowable pressure at a third of the depth.

    It is d = A / 2 (1 + sqrt(1 + 4.36 h / A)) with A = 2.34 P / (S1 b), solved for P. `moment` is P h.
    """
    return 2.34 * (horizontal * embedment + 1.09 * moment) / (pressure * width * embedment**2)


def ibc_restrained_use(pressure: Samples, width: float, embedment: float, moment: Samples) -> Samples:
    """IBC 1807.3.2.2 likewise, from the allowable pressure at the full depth."""
    return 4.25 * moment / (pressure * width * embedment**2)
