"""Deterministic pile mechanics: arrays in, arrays out, in kN and m."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pile_models.ground.strata import Stratum
    from pile_models.lateral.overturning import collapse
    from pile_models.lateral.solve import solve_lateral
    from pile_models.problem import HeadLoads, LateralPile, Outcome
    from pile_models.sections.shapes import tube

__all__ = ["HeadLoads", "LateralPile", "Outcome", "Stratum", "collapse", "solve_lateral", "tube"]

# Imported on first use, so that reading a message does not import NumPy.
_HOMES = {
    "HeadLoads": "problem",
    "LateralPile": "problem",
    "Outcome": "problem",
    "Stratum": "ground.strata",
    "collapse": "lateral.overturning",
    "solve_lateral": "lateral.solve",
    "tube": "sections.shapes",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'pile_models' has no attribute {name!r}")
    return getattr(import_module(f"pile_models.{_HOMES[name]}"), name)
