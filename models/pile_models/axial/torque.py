"""The capacity of a screw pile from the torque that installed it."""

TESTED_SHAFTS = (0.05, 0.25)  # m


def torque_factor(shaft: float) -> float:
    """Kt, per metre: capacity over torque, for a shaft of this diameter (Perko, from 239 tests of helical piles)."""
    return 2.49 / shaft**0.92
