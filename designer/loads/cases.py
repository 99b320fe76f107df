"""Load cases on one pile, kept apart by cause so that each cause can have its own uncertainty."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from designer.core.workings import Step


@dataclass(frozen=True, kw_only=True)
class Action:
    """The nominal loads from one cause, at the load point, in kN and kNm."""

    factors: tuple[str, ...]  # names of the uncertainties that multiply it
    horizontal: float = 0.0
    moment: float = 0.0  # turning the same way as a positive horizontal load
    axial: float = 0.0  # compression is positive
    torsion: float = 0.0
    # EI times the top deflection of the real loads on the post, less that of their resultant at the load point (kNm3).
    top_bending: float = 0.0


@dataclass(frozen=True, kw_only=True)
class LoadCase:
    """Actions that happen together."""

    name: str
    actions: tuple[Action, ...]
    height: float  # of the load point above the ground
    long_term: bool = False  # which allowable values `check` uses
    sampled: bool = True  # False for a case that only the code check needs, as another always exceeds it


@dataclass(frozen=True, kw_only=True)
class Loading:
    """Every load case of a project for one section."""

    cases: tuple[LoadCase, ...]
    top: float  # where the top deflection is read, and how far the post reaches
    figures: Mapping[str, Any] = field(default_factory=dict)  # JSON blocks of `check`, such as "wind"
    steps: tuple[Step, ...] = ()  # the derivation, for a checker to follow
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
