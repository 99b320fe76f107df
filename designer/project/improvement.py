"""The `[improvement]` table: gravel piles that densify the sand."""

from typing import Annotated, Self, cast

from pydantic import model_validator

from designer.project.fields import Block, Length, Number, one_of, within
from pile_models.ground.gravel import Pattern, area_ratio, touching_ratio, void_ratio_limits

VoidRatio = Annotated[Number, within(0.1, 5)]


class Improvement(Block):
    depth: Annotated[Length, within(0.1, 100, "m")]
    """Of the gravel piles. Every sand layer above it is treated."""
    fines: Annotated[Number, within(0, 100)]
    """Fines content of the sand, in per cent."""
    ratio: Annotated[Number, within(0, 1, above=True)] | None = None
    """Area of the gravel piles over that of the ground, in place of `diameter` and `spacing`."""
    diameter: Annotated[Length, within(0.05, 5, "m")] | None = None
    spacing: Annotated[Length, within(0.05, 100, "m")] | None = None
    pattern: Annotated[str, one_of(("square", "triangular"))] = "square"
    emax: VoidRatio | None = None
    """Left out: from the fines."""
    emin: VoidRatio | None = None

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if (self.ratio is None) == (self.spacing is None) or (self.spacing and not self.diameter):
            raise ValueError("give either ratio, or diameter and spacing")
        if self.area_ratio > touching_ratio(cast(Pattern, self.pattern)):
            raise ValueError("the gravel piles would overlap")
        if (self.emax is None) != (self.emin is None):
            raise ValueError("give both emax and emin, or neither")
        if self.emax and self.emin and self.emin >= self.emax:
            raise ValueError("emin must be less than emax")
        return self

    @property
    def area_ratio(self) -> float:
        if self.diameter and self.spacing:
            return area_ratio(self.diameter, self.spacing, cast(Pattern, self.pattern))
        return self.ratio or 0.0

    @property
    def void_ratios(self) -> tuple[float, float]:
        """emax and emin."""
        return (self.emax, self.emin) if self.emax and self.emin else void_ratio_limits(self.fines)
