"""The `[search]` table."""

import math
from typing import Annotated, Any, Self

from pydantic import Discriminator, Field, Tag, model_validator

from designer.project.fields import Block, Length, one_of, within
from designer.project.member import Size, Wall
from designer.project.pile import Embedment

MOST_STEPS = 20_000


class Range(Block):
    min: Annotated[Length, within(0.0005, 200, "m")]
    max: Annotated[Length, within(0.0005, 200, "m")]
    step: Annotated[Length, within(0.00005, 200, "m")] | None = None
    """May be left out where the range only filters a catalogue."""

    @model_validator(mode="after")
    def _is_countable(self) -> Self:
        if self.min > self.max:
            raise ValueError("min is above max")
        if self.step and (self.max - self.min) / self.step > MOST_STEPS:
            raise ValueError(f"has more than the limit of {MOST_STEPS:,} steps")
        return self

    def values(self) -> tuple[float, ...]:
        assert self.step is not None
        steps = math.floor((self.max - self.min) / self.step + 1e-9)
        return tuple(round(self.min + index * self.step, 9) for index in range(steps + 1))


def _form(written: Any) -> str:
    return "<range>" if isinstance(written, dict | Range) else "<list>"


_LIST, _RANGE, _EITHER = Field(min_length=1, max_length=MOST_STEPS), Tag("<range>"), Discriminator(_form)


class Sections(Block):
    catalogue: str | None = None
    """jis-g3444, us-pipe, en-10219, astm-w, w6, w8 or a table of your own. With it, the sizes are filters."""
    diameter: (
        Annotated[Annotated[tuple[Size, ...], _LIST, Tag("<list>")] | Annotated[Range, _RANGE], _EITHER] | None
    ) = None
    """Or the width of a square footing."""
    thickness: (
        Annotated[Annotated[tuple[Wall, ...], _LIST, Tag("<list>")] | Annotated[Range, _RANGE], _EITHER] | None
    ) = None

    @model_validator(mode="after")
    def _ranges_have_steps(self) -> Self:
        for key in ("embedment",) if self.catalogue else ("embedment", "diameter", "thickness"):
            if isinstance(choices := getattr(self, key, None), Range) and choices.step is None:
                raise ValueError(f"the range of {key} needs a step")
        return self


class Search(Sections):
    embedment: (
        Annotated[Annotated[tuple[Embedment, ...], _LIST, Tag("<list>")] | Annotated[Range, _RANGE], _EITHER] | None
    ) = None
    objective: Annotated[str, one_of(("length", "mass", "cost"))] = "length"
    post: Sections | None = None
    """The sections to try for `[post]`."""


def listed(choices: tuple[float, ...] | Range) -> tuple[float, ...]:
    """The values of a list or a range, rising."""
    return choices.values() if isinstance(choices, Range) else tuple(sorted(set(choices)))
