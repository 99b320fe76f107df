"""`[structure]`: what the pile carries."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from designer.project.climate import Factor, Quake, Snow, Wind
from designer.project.fields import Angle, Area, Block, Force, Fraction, Length, Moment, Number, within

__all__ = ["GivenCase", "GivenCases", "Plate", "Sign", "Solar", "Structure", "Wind"]

Size = Annotated[Length, within(0, 60, "m", above=True)]
Level = Annotated[Length, within(0, 200, "m")]
Offset = Annotated[Length, within(-30, 30, "m")]
Magnitude = Annotated[Force, within(0, 1e6, "kN")]
Eccentricity = Annotated[Number, within(0, 0.5)]


class Plate(Block):
    """One rectangular plate of a sign."""

    width: Size
    height: Size
    """Of the plate itself."""
    centre_height: Size
    """Of its centre above the ground."""
    offset: Offset = 0.0
    """Sideways, from the post to its centre."""
    weight: Magnitude | None = None
    """With its frame and arm. Default: 0.3 kN for each m2."""
    force_coefficient: Factor | None = None
    """Default: the wind standard's."""

    @property
    def span(self) -> tuple[float, float]:
        """The heights of its bottom and top edges."""
        return self.centre_height - self.height / 2, self.centre_height + self.height / 2

    @model_validator(mode="after")
    def _clears_the_ground(self) -> Self:
        if self.span[0] < 0:
            raise ValueError("centre_height is less than half the plate's height, which puts it in the ground")
        return self


class Sign(Block):
    """Plates, or a luminaire, on one post."""

    kind: Literal["sign"]
    plates: Annotated[tuple[Plate, ...], Field(min_length=1)]
    post_height: Size | None = None
    """Default: the top of the highest plate."""
    post_coefficient: Annotated[Number, within(0, 5)] | None = None
    """The post's force coefficient. Default: the wind standard's."""
    eccentricity: Eccentricity = 0.0
    """How far off its centre the wind acts on each plate, as a share of its width. Default: the standard's."""

    @model_validator(mode="after")
    def _reaches_every_plate(self) -> Self:
        if self.post_height is not None and self.post_height < max(plate.centre_height for plate in self.plates):
            raise ValueError("post_height must reach the centre_height of every plate")
        return self


class Solar(Block):
    """A ground-mounted array on single posts or on front and rear piles. The front is its low edge."""

    kind: Literal["solar"]
    tilt: Annotated[Angle, within(0, 90, "deg")]
    """From the horizontal."""
    area: Annotated[Area, within(0, 500, "m2", above=True)]
    """Of panel for each pile, measured on its face. A pair carries twice this."""
    height: Size
    """The mean height of the array above the ground."""
    weight: Magnitude
    """Of panels and rack for each pile. A pair carries twice this."""
    position: Literal["edge", "centre"] = "edge"
    """Whether other arrays shelter this one."""
    centre_factor: Annotated[Number, within(0, 1, above=True)] = 0.6
    """On the code's coefficients, for a centre array."""
    tilt_to_ground: Annotated[Angle, within(0, 90, "deg")] | None = None
    """The angle between array and ground, which sets the wind coefficients. Default: tilt."""
    pressure_coefficient: Factor | None = None
    """Ca pressing down, in place of the code's. It is not reduced for a centre array."""
    uplift_coefficient: Factor | None = None
    """Ca lifting, likewise."""
    length: Size | None = None
    """Of the array, from its low edge to its high edge. Default: the side of a square of the area carried."""
    eccentricity: Eccentricity | None = None
    """How far from the centre the wind acts, as a share of length. Default: 0.1 on a single post, 0 on a pair."""
    offset: Offset = 0.0
    """How far the array's centre is behind the post, or behind the middle of the pair."""
    drag_area: Annotated[Area, within(0, 100, "m2")] = 0.0
    """Force coefficient times exposed area of the rack and post, for each pile."""
    support: Literal["single", "pair"] = "single"
    spacing: Size | None = None
    """A pair: from the front pile to the rear pile, horizontally."""
    head_height: Level | None = None
    """A pair: where the frame is pinned to the piles, above the ground."""
    rear_share: Fraction = 0.5
    """A pair: the share of the horizontal load that the bracing takes to the rear pile."""
    pile: Literal["front", "rear", "both"] = "both"
    """A pair: which pile to design."""
    snow: Snow | None = None
    quake: Quake = Quake()

    @model_validator(mode="after")
    def _support_is_described(self) -> Self:
        if self.support == "single":
            for key in ("spacing", "head_height", "rear_share", "pile"):
                if getattr(self, key) != type(self).model_fields[key].default:
                    raise ValueError(f'{key} needs support = "pair"')
        elif self.spacing is None or self.head_height is None:
            raise ValueError('support = "pair" needs spacing and head_height')
        elif self.head_height > self.height:
            raise ValueError("head_height cannot be above height, the mean height of the array")
        return self


class GivenCase(Block):
    """The total loads on one pile in one combination, without load factors."""

    name: Annotated[str, Field(min_length=1)]
    horizontal: Force = 0.0
    moment: Moment = 0.0
    """Turning the same way as a positive horizontal load."""
    uplift: Magnitude = 0.0
    compression: Magnitude = 0.0
    torsion: Moment = 0.0
    dead: Magnitude | None = None
    """The dead weight that uplift or compression already includes. It does not grow with the cause."""
    cause: Literal["wind", "snow", "quake", "dead"] | None = None
    """Default: wind, or dead for a long duration."""
    duration: Literal["short", "long"] | None = None
    """Default: short, or long for dead load."""
    height: Level | None = None
    """Of the load point, if not that of the structure."""

    @model_validator(mode="after")
    def _acts_one_way(self) -> Self:
        if self.uplift and self.compression:
            raise ValueError("uplift and compression cannot act together; give the net one, or two cases")
        return self


class GivenCases(Block):
    """Named load cases, such as a rack maker supplies."""

    kind: Literal["cases"]
    cases: tuple[GivenCase, ...] = ()
    table: str | None = None
    """A CSV or xlsx file with one case in each row, instead of cases."""
    columns: dict[str, str] | None = None
    """The header of each column of that table that cannot be guessed, as in { downward = "Fz" }."""
    height: Level | None = None
    """Of the load point above the ground."""
    combine: bool | None = None
    """True where each case is one cause alone (D, S, W, E), at the code's own level, for the code to combine."""
    top: Level | None = None
    """Where top_deflection is read. Default: the highest load point."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if bool(self.cases) == bool(self.table):
            raise ValueError("give either cases or table")
        if self.columns and not self.table:
            raise ValueError("columns needs table")
        return self


Structure: TypeAlias = Annotated[Sign | Solar | GivenCases, Field(discriminator="kind")]
