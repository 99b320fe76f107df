"""Load cases on one pile, kept apart by cause so that each cause can have its own uncertainty."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from designer.core.workings import Step
from pile_models.messages import text

CAUSES = ("dead", "wind", "snow", "quake")


class PostLoad(NamedTuple):
    level: float
    force: float
    couple: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Action:
    """The service loads from one cause, at the load point, in kN and kNm."""

    factors: tuple[str, ...]  # names of the uncertainties that multiply it
    name: str = ""  # where the causes are known apart
    horizontal: float = 0.0
    moment: float = 0.0  # turning the same way as a positive horizontal load
    axial: float = 0.0  # compression is positive
    torsion: float = 0.0
    along: tuple[PostLoad, ...] = ()  # the real loads on the post, of which the two above are the resultant

    def times(self, factor: float) -> "Action":
        scaled = {name: factor * getattr(self, name) for name in ("horizontal", "moment", "axial", "torsion")}
        along = tuple(PostLoad(load.level, factor * load.force, factor * load.couple) for load in self.along)
        return replace(self, along=along, **scaled)


@dataclass(frozen=True, kw_only=True)
class LoadCase:
    """Actions that happen together."""

    name: str
    actions: tuple[Action, ...]
    height: float  # of the load point above the ground
    long_term: bool = False  # which allowable values `check` uses
    sampled: bool = True  # False for a case that only the code check needs, as another always exceeds it
    pile: str = ""  # which of a pair it acts on
    weight_factor: float = 1.0  # in a code's combination, that on the pile's own weight where it presses
    helping_factor: float = 1.0  # that on the same weight where it holds the pile down
    partial_set: str = ""  # and the set of partial factors that it belongs to

    def named(self, name: str) -> "LoadCase":
        """Under another name, which still says which of a pair it is for."""
        if self.pile:
            name = (
                text("{case}, rear pile", case=name) if self.pile == "rear" else text("{case}, front pile", case=name)
            )
        return replace(self, name=name)

    def cause_of(self, action: Action) -> str:
        named = action.factors[0] if action.factors else "snow"  # only a companion snow load is not random
        return named if named in CAUSES else "dead" if self.long_term else "wind"

    @property
    def causes(self) -> set[str]:
        return set(map(self.cause_of, self.actions))


@dataclass(frozen=True, kw_only=True)
class Loading:
    """Every load case of a project for one section."""

    cases: tuple[LoadCase, ...]
    top: float  # where the top deflection is read, and how far the post reaches
    apart: bool = False  # each cause is known alone, so a code can combine them; otherwise the cases are totals
    biaxial: bool = False  # the cases are resultants of loads about both axes of the section
    figures: Mapping[str, Any] = field(default_factory=dict)  # JSON blocks of `check`, such as "wind"
    steps: tuple[Step, ...] = ()  # the derivation, for a checker to follow
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
