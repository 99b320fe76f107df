"""The `[backfill]` table: old pile holes, what fills them, and the ground loosened round them."""

from typing import Annotated, Any, Generic, TypeVar

from pydantic import Field, model_validator

from designer.project.fields import Angle, Block, Density, Fraction, Length, Number, Pressure, Speed, within
from designer.project.ground import Share
from pile_models.backfill.material import reduction_factor
from pile_models.backfill.resistance import PUBLISHED_TIP_LOSS

Mean = TypeVar("Mean", bound=float)
MOST_HOLES = 50
# The lognormal prior of a backfill's sigma, an assumption: near the CV of improved soils (0.35 to 0.45), and wide.
PRIOR_SIGMA_MEDIAN, PRIOR_SIGMA_SPREAD = 0.38, 0.75
# Wide limits: a value outside them is impossible or a slip of units. Backfill that never set has no strength.
LIMITS = {"qu": (0.0, 50_000.0, "kPa"), "density": (800.0, 3000.0, "kg/m3"), "vs": (5.0, 3000.0, "m/s")}


class Scattered(Block, Generic[Mean]):
    mean: Mean
    cv: Annotated[Number, within(0, 3)]
    """Coefficient of variation, as a fraction."""

    @model_validator(mode="before")
    @classmethod
    def _has_both(cls, written: Any) -> Any:
        if isinstance(written, str | int | float):
            raise ValueError(
                f'needs its scatter too: write {{ mean = "{written}", cv = ... }}, as `backfill` prints it'
            )
        return written

    @property
    def design(self) -> float:
        """The mean times alpha; nothing where alpha is not positive."""
        return self.mean * max(float(reduction_factor(self.cv)), 0.0)


class OldHole(Block):
    diameter: Annotated[Length, within(0.05, 20, "m")]
    """Of the casing that removed the old pile."""
    depth: Annotated[Length, within(0.1, 200, "m")]
    offset: Annotated[Length, within(0, 100, "m")] = 0.0
    """From the centre of the new pile to the centre of the hole."""
    direction: Annotated[Angle, within(-360, 360, "deg")] | None = None
    """Of the offset in plan, from any fixed line. Needed where two or more holes have an offset."""


class Loosened(Block):
    """The defaults are the worst that Hirose and Suzuki report from one site."""

    width: Annotated[Length, within(0, 10, "m")] = 1.0
    """Outwards from the wall of each hole; "0 m": none."""
    shaft: Share = 0.56
    """The share of shaft friction that is left."""
    modulus: Share = 0.5
    """The share of the shear modulus that is left."""


class BackfillTable(Block):
    qu: Scattered[Annotated[Pressure, within(*LIMITS["qu"], above=True)]]
    """Unconfined strength."""
    density: Scattered[Annotated[Density, within(*LIMITS["density"])]] | None = None
    """Wet density; only the settlement check needs it."""
    vs: Scattered[Annotated[Speed, within(*LIMITS["vs"])]] | None = None
    """Shear-wave speed; only the settlement check needs it."""
    holes: Annotated[tuple[OldHole, ...], Field(min_length=1, max_length=MOST_HOLES)]
    loosened: Loosened | None = None
    """A ring of loosened ground round each hole; left out: none."""
    tip_loss: Fraction = PUBLISHED_TIP_LOSS
    """The share of tip resistance lost where backfill encloses the pile and ends level with its tip."""

    @model_validator(mode="after")
    def _holes_are_placed(self) -> "BackfillTable":
        aside = [hole for hole in self.holes if hole.offset]
        if len(aside) > 1 and any(hole.direction is None for hole in aside):
            raise ValueError('with two or more holes off centre, each needs a direction, such as "90 deg"')
        return self
