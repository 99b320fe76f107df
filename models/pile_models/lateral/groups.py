"""What a pile keeps of its lateral reaction among close neighbours (FHWA GEC-9, table 7-1, after AASHTO 2014)."""

import numpy as np

CLOSEST = 3.0  # widths, centre to centre
# By row along the load. That they reach 1 at 8 widths is an assumption.
_SPACINGS, _MULTIPLIERS = (CLOSEST, 5.0, 8.0), ((0.8, 1.0, 1.0), (0.4, 0.85, 1.0), (0.3, 0.7, 1.0))


def p_multiplier(widths: float, rows: int) -> float:
    """Of the last of `rows`, since loads reverse. Raises ValueError for piles closer than any that were tested."""
    if widths < CLOSEST - 1e-9:
        raise ValueError(f"the piles are {widths:.2f} widths apart, and the p-multipliers start at {CLOSEST:g}")
    return float(np.interp(widths, _SPACINGS, _MULTIPLIERS[min(rows, 3) - 1]))
