"""The `[loads]`, `[method]`, `[checks]` and `[target]` tables."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from designer.project.fields import Block, Force, Length, Moment, Number, one_of, within
from designer.project.ground import Law
from pile_models.axial import AXIAL_METHODS

Height = Annotated[Length, within(0, 300, "m")]
Limit = Annotated[Length, within(1e-5, 20, "m")]


class Loads(Block):
    horizontal: Annotated[Force, within(-1e6, 1e6, "kN")] = 0.0
    height: Height = 0.0
    """Of the load above the ground; the pile continues up to it."""
    moment: Annotated[Moment, within(-1e8, 1e8, "kNm")] = 0.0
    """At that height, turning the same way as the horizontal load."""
    torsion: Annotated[Moment, within(-1e8, 1e8, "kNm")] = 0.0
    uplift: Annotated[Force, within(0, 1e6, "kN")] = 0.0
    compression: Annotated[Force, within(0, 1e6, "kN")] = 0.0
    top: Height | None = None
    """Where the top deflection is read; left out: at the load."""
    duration: Annotated[str, one_of(("short", "long"))] | None = None
    """Which allowable values `check` uses; left out: long term for the compression, short term for the rest."""


class Method(Block):
    lateral: Law = "aij"
    cyclic: bool = False
    beam: Annotated[str, one_of(("euler", "timoshenko"))] = "euler"
    second_order: bool = True
    """Whether compression amplifies deflection. Linear springs are always solved to first order."""
    axial: Annotated[str, one_of(AXIAL_METHODS)] = "aij-small"
    overturning: Annotated[str, one_of(("equilibrium", "broms", "ibc", "ibc-restrained"))] = "equilibrium"
    """For the code check. Reliability always takes the equilibrium of the soil."""
    reference_deflection: Annotated[Length, within(1e-5, 1, "m")] = 0.01
    """Where aij-linear takes its secant."""
    curves: str | None = None
    """The table of curves that the `table` springs read."""


class Checks(Block):
    ground_deflection: Limit = 0.01
    top_deflection: Limit | None = None
    """Left out: 3% of the height for a sign, and no check otherwise."""
    settlement: Limit | None = None
    overturning_factor: Annotated[Number, within(1, 10)] | None = None
    """The safety factor of `check`; left out: the code's."""
    only: Annotated[tuple[str, ...], Field(min_length=1)] | None = None
    """The checks to make; left out: all that apply."""


def _aim(written: object) -> str:
    return "<code>" if isinstance(written, str) and written.isalpha() else "<index>"


class Target(Block):
    ultimate: Annotated[
        Annotated[Annotated[Number, within(0, 6)], Tag("<index>")] | Annotated[Literal["code"], Tag("<code>")],
        Discriminator(_aim),
    ] = 3.0
    """Reliability index for each ultimate check; or "code", for that of the code's pile without tests."""
    service: Annotated[Number, within(0, 6)] = 1.5
    """Reliability index for each deflection or settlement check."""
    years: Annotated[Number, within(1, 1000)] = 50.0

    @model_validator(mode="after")
    def _is_an_index(self) -> Self:
        if self.ultimate != "code" and 0 < self.ultimate < 0.2:
            raise ValueError(
                f"ultimate = {self.ultimate:g} looks like a probability; give a reliability index, such as 3"
            )
        return self
