"""The few families of curve in which every spring law is written, and which the solver evaluates."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, TypeAlias

import numpy as np

from pile_models.arrays import Array, Samples

Spring: TypeAlias = Literal["lateral", "moment", "base_shear", "base_moment"]
SPRINGS: tuple[Spring, ...] = ("lateral", "moment", "base_shear", "base_moment")
ROTATIONAL: tuple[Spring, ...] = ("moment", "base_moment")
AT_BASE: tuple[Spring, ...] = ("base_shear", "base_moment")

# Stands for a resistance without limit, where infinity times zero would be NaN.
UNLIMITED = 1e30
# Guards a divisor that may be exactly zero.
TINY = 1e-30
# A softening curve loses strength between these multiples of its reference movement.
SOFTENING_START, SOFTENING_END = 3.0, 15.0


class Family(IntEnum):
    """The reaction to a movement y, with x = rate * y. Every curve is odd in y and capped at `ultimate`."""

    STRAIGHT = 0  # modulus * y
    SQUARE_ROOT = 1  # modulus / rate * x^(1/2), straight below x = form
    CUBE_ROOT = 2  # likewise with x^(1/3)
    FOURTH_ROOT = 3  # likewise with x^(1/4)
    TANH = 4  # ultimate * tanh(modulus * y / ultimate)
    CONIC = 5  # the PISA conic: initial slope modulus, curvature form, reaching ultimate at x = 1
    POLYLINE = 6  # modulus / rate * (the line through `knots` at x), level beyond the last


@dataclass(frozen=True, kw_only=True)
class Curves:
    """The curves of one spring at some depths. Each parameter broadcasts to (depths, samples), and none is negative."""

    family: Family
    modulus: Samples
    ultimate: Samples = UNLIMITED
    rate: Samples = 0.0  # one over the reference movement
    form: Samples = 0.0
    loss: Samples = 0.0  # the share of `ultimate` that softening takes away
    knots: Array | None = None  # (depths or 1, points, 2): x and ordinate, from the origin; the last may repeat
    per_lateral_reaction: bool = False  # the curve is multiplied by the size of the lateral reaction at its depth

    @property
    def softens(self) -> bool:
        return bool(self.loss.any() if isinstance(self.loss, np.ndarray) else self.loss)
