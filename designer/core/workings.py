"""A line of a calculation, written out so that a checker can follow it by hand."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Step:
    label: str  # Velocity pressure
    formula: str  # q = 0.6 E V0^2
    numbers: str  # 0.6 kg/m3 x 1.194 x (34 m/s)^2 = 828.2 Pa, built from `amounts` so that it has a US form
    source: str  # Enforcement Order Art. 87
