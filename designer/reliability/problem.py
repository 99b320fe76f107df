"""A reliability problem as the methods see it: margins over independent standard normal variables.

Column 0 is kept for a mixture (sound or defective). It is never shifted, only restricted to a band of probability.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeAlias

from pile_models.arrays import Array

Band: TypeAlias = tuple[float, float]
WHOLE: Band = (0.0, 1.0)


@dataclass(frozen=True, kw_only=True)
class Branch:
    """A smooth part of a check's failure region: one load case, for sound or for defective piles."""

    margin: Callable[[Array], Array]
    band: Band = WHOLE
    name: str = ""
    complete: bool = True  # False where the true margin may fail far from this one


class Problem(Protocol):
    dimension: int
    evaluations: int  # of the model, so far

    def branches(self, check: str) -> Sequence[Branch]: ...

    def margins(self, checks: Sequence[str], u: Array) -> Array:
        """(checks, samples) from u (samples, dimension). Negative is failure; NaN means that nothing is known."""
