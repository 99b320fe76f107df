"""A laterally loaded pile, and what solving it gives. Shared by the exact and the nonlinear solver.

Depth is positive downwards. Deflection is positive along a positive horizontal load, and rotation is positive when
the pile leans that way. A positive moment turns the same way as a positive horizontal load above the ground.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array, Samples
from pile_models.ground.strata import Stratum
from pile_models.sections.section import Section


@dataclass(frozen=True, kw_only=True)
class LateralPile:
    """A pile from the load point down to the toe. `strata` end exactly at the toe."""

    section: Section
    modulus: float  # kPa
    strata: tuple[Stratum, ...]
    height: float = 0.0  # of the load point above the ground
    top: float | None = None  # height at which `top_deflection` is read; None: the load point
    post_rigidity: float | None = None  # EI above the ground, where it is not the pile's
    fixed_head: bool = False  # no rotation at the load point
    timoshenko: bool = False
    cyclic: bool = False
    reference_deflection: float = 0.01  # where aij-linear takes its secant
    scour: float = 0.0  # how far its surface lies below the one that a cone test started from

    @property
    def embedment(self) -> float:
        return self.strata[-1].bottom

    @property
    def rigidity(self) -> float:
        return self.modulus * self.section.inertia


@dataclass(frozen=True, kw_only=True)
class HeadLoads:
    """Loads at the load point, in kN and kNm. `compression` (zero or more) has only a second-order effect."""

    horizontal: Samples
    moment: Samples = 0.0
    compression: Samples = 0.0


class Outcome(IntEnum):
    """How the solution of one sample ended."""

    SOLVED = 0
    NO_EQUILIBRIUM = 1  # the pile cannot carry the load: a failed design
    NOT_CONVERGED = 2  # nothing is known: never a result


@dataclass(frozen=True, kw_only=True)
class DepthProfile:
    """Values down the pile from the load point (negative depths), with shape (samples, depths)."""

    depth: Array  # (depths,)
    deflection: Array
    rotation: Array
    moment: Array
    shear: Array
    reaction: Array  # kN/m, positive when it resists a positive deflection


@dataclass(frozen=True, kw_only=True)
class LateralResponse:
    """One value per sample. Movements are signed; where the outcome is not SOLVED they and the forces are infinite."""

    outcome: NDArray[np.int8]
    ground_deflection: Array
    ground_rotation: Array
    top_deflection: Array
    max_moment: Array  # magnitude, anywhere from the load point to the toe
    max_shear: Array  # likewise
    profile: DepthProfile | None = None
