"""The `[uncertainty]` table: random multipliers on the nominal values."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from designer.project.fields import Block, Fraction, Length, Number, one_of, within

ASPECTS = ("shape", "installation", "diameter", "length", "soil", "strength", "tip")


class Multiplier(Block):
    dist: Annotated[str, one_of(("normal", "lognormal", "gumbel", "uniform"))] = "lognormal"
    mean: Annotated[Number, within(0, 20, above=True)] = 1.0
    cov: Annotated[Number, within(0, 3)]
    """Coefficient of variation, as a fraction. Zero fixes the multiplier at its mean."""


class SoilMultiplier(Multiplier):
    scale: Annotated[Length, within(0.02, 1000, "m")] | None = None
    """Vertical scale of fluctuation; left out: one factor for the whole depth."""


class Defect(Block):
    probability: Fraction
    """Share of piles that are badly installed."""
    low: Annotated[Number, Field(gt=0, le=1)] = 0.6
    high: Annotated[Number, Field(gt=0, le=1)] = 0.8

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.low > self.high:
            raise ValueError("low is above high")
        return self


class Uncertainties(Block):
    defaults: bool = True
    """False: only what is listed here is random."""
    load: Multiplier | None = None
    """The largest load in `target.years`: one factor on all of `[loads]`, or on the wind of a `[structure]`."""
    wind: Multiplier | None = None
    wind_coefficient: Multiplier | None = None
    dead: Multiplier | None = None
    snow: Multiplier | None = None
    quake: Multiplier | None = None
    uplift_model: Multiplier | None = None
    compression_model: Multiplier | None = None
    lateral_model: Multiplier | None = None
    """On spring stiffness."""
    overturning_model: Multiplier | None = None
    """On the ultimate lateral pressure."""
    settlement_model: Multiplier | None = None
    """On the stiffness of the springs of the settlement check."""
    twisting_model: Multiplier | None = None
    """On the friction that stops a helical pile turning. Other piles take `uplift_model` for it."""
    soil: SoilMultiplier | None = None
    steel: Multiplier | None = None
    slope: Multiplier | None = None
    backfill: Multiplier | None = None
    """On the mean strength and stiffness of backfill, in place of alpha."""
    backfill_tip: Multiplier | None = None
    """On `backfill.tip_loss`."""
    improvement: Multiplier | None = None
    """On the gain in relative density from gravel piles."""
    drag: Multiplier | None = None
    """On the friction of settling ground."""
    adfreeze: Multiplier | None = None
    """On the grip of frozen ground."""
    defect: Defect | None = None
    extend_tests: tuple[Annotated[str, one_of(ASPECTS)], ...] = ()
    """The respects in which a calibration's tests are to count for this pile, however far it is from them."""
