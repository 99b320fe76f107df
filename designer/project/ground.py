"""The `[ground]` table and its layers."""

from itertools import pairwise
from typing import Annotated, Any, Self, TypeAlias, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from designer.project.fields import Angle, Block, Length, Number, Pressure, UnitWeight, one_of, within
from pile_models.ground.slope import STEEPEST_SLOPE
from pile_models.springs import LAWS

MOST_LAYERS = 500

Value = TypeVar("Value")


def _as_pair(written: Any) -> Any:
    if not isinstance(written, list | tuple):
        return (written, written)
    if len(written) != 2:
        raise ValueError("give one value, or a pair [top, bottom]")
    return written


# One value, or a pair [top, bottom] that varies linearly through the layer.
Varying: TypeAlias = Annotated[tuple[Value, Value], BeforeValidator(_as_pair)]
Depth = Annotated[Length, within(0, 1000, "m")]
Share = Annotated[Number, Field(gt=0, le=1)]
Law = Annotated[str, one_of(LAWS)]


class Layer(Block):
    bottom: Annotated[Length, within(0.001, 1000, "m")]
    """Depth below the ground surface."""
    soil: Annotated[str, one_of(("sand", "gravel", "clay", "rock"))]
    name: str | None = None
    n: Varying[Annotated[Number, within(0, 1500)]] | None = None
    """SPT N. Whatever is needed and not given is derived from it."""
    n_cov: Annotated[Number, within(0, 3)] | None = None
    """Coefficient of variation of this layer, in place of that of `uncertainty.soil`."""
    unit_weight: Annotated[UnitWeight, within(5, 35, "kN/m3")] = 18.0
    """Total, not submerged."""
    phi: Varying[Annotated[Angle, within(5, 55, "deg")]] | None = None
    su: Varying[Annotated[Pressure, within(0, 1e5, "kPa")]] | None = None
    k: Varying[Annotated[UnitWeight, within(0, 2e6, "kN/m3")]] | None = None
    """Growth of the initial modulus with depth, for api-sand."""
    eps50: Varying[Annotated[Number, within(1e-4, 0.1)]] | None = None
    dr: Varying[Annotated[Number, within(0, 1)]] | None = None
    """Relative density, as a fraction."""
    g0: Varying[Annotated[Pressure, within(0, 5e7, "kPa")]] | None = None
    qu: Varying[Annotated[Pressure, within(0, 3e5, "kPa")]] | None = None
    modulus: Varying[Annotated[Pressure, within(0, 1e8, "kPa")]] | None = None
    rqd: Varying[Annotated[Number, within(0, 100)]] | None = None
    skin_friction: Varying[Annotated[Pressure, within(0, 2000, "kPa")]] | None = None
    """Ultimate, from a geotechnical report, for `method.axial = "given"`."""
    end_bearing: Varying[Annotated[Pressure, within(0, 6e4, "kPa")]] | None = None
    """Likewise."""
    springs: Law | None = None
    """In place of `method.lateral` for this layer."""


class Ground(Block):
    file: str | None = None
    """A ground investigation file to take the layers and the water from."""
    borehole: str | None = None
    sheet: str | None = None
    """Of that file, if it is a workbook with several."""
    encoding: str | None = None
    """Of that file, where it cannot be told."""
    water: Annotated[Length, within(-500, 1000, "m")] | None = None
    """Depth of the water table; left out: no water."""
    water_unit_weight: Annotated[UnitWeight, within(9, 12, "kN/m3")] = 9.81
    slope: Annotated[Angle, within(0, STEEPEST_SLOPE, "deg")] = 0.0
    slope_stiffness: Share | None = None
    """The share of level-ground spring stiffness left on this slope, in place of the guideline's."""
    slope_pressure: Share | None = None
    """The same for the ultimate lateral pressure."""
    slope_friction: Share | None = None
    """The same for shaft friction."""
    ignore_top: Depth = 0.0
    """Depth of topsoil that weighs on the ground below and resists nothing (frost, loose fill)."""
    scour: Depth = 0.0
    """Depth of ground that may be washed away altogether."""
    layers: Annotated[tuple[Layer, ...], Field(min_length=1, max_length=MOST_LAYERS)]

    @property
    def depth(self) -> float:
        return self.layers[-1].bottom

    @model_validator(mode="after")
    def _layers_go_down(self) -> Self:
        for number, (above, layer) in enumerate(pairwise(self.layers), start=2):
            if layer.bottom <= above.bottom:
                raise ValueError(
                    f"the bottom of layer {number} ({layer.bottom:g} m) is not below that of layer {number - 1} "
                    f"({above.bottom:g} m); bottom is a depth, not a thickness"
                )
        for number, layer in enumerate(self.layers, start=1):
            if self.water is not None and layer.bottom > self.water and layer.unit_weight <= self.water_unit_weight:
                raise ValueError(
                    f"the unit_weight of layer {number} is less than water's; give the total, not the submerged"
                )
        return self
