"""The two array types of the mechanics."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
# One value for every sample, or a one-dimensional array with a value for each.
Samples: TypeAlias = float | Array


def one(values: Samples) -> float:
    """The value of a single sample."""
    return float(np.asarray(values).item())
