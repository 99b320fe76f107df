"""The `[ground]` table and its layers."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Self, TypeAlias, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from designer.project.continuum import ContinuumLayer
from designer.project.fields import Angle, Block, Length, Number, Pressure, UnitWeight, one_of, within
from designer.tables.ground.combined import WAYS
from designer.tables.ground.cone_trace import LEAST_AREA_RATIO
from designer.tables.ground.log import MAX_QC
from designer.tables.ground.soil_names import classify
from pile_models.ground.cone import USUAL_NKT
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
Weight = Annotated[UnitWeight, within(5, 35, "kN/m3")]
ConeResistance = Annotated[Pressure, within(0, 1.1 * MAX_QC, "kPa")]
Law = Annotated[str, one_of(LAWS)]


class Layer(ContinuumLayer):
    bottom: Annotated[Length, within(0.001, 1000, "m")]
    """Depth below the ground surface."""
    soil: Annotated[str, one_of(("sand", "gravel", "clay", "rock"))]
    name: str | None = None
    n: Varying[Annotated[Number, within(0, 1500)]] | None = None
    """SPT N. Whatever is needed and not given is derived from it."""
    n_cov: Annotated[Number, within(0, 3)] | None = None
    """Coefficient of variation of this layer, in place of that of `uncertainty.soil`."""
    qc: Varying[ConeResistance] | None = None
    """Cone resistance. Whatever is needed and not given is derived from it, sooner than from n."""
    qt: Varying[ConeResistance] | None = None
    """Cone resistance corrected for pore pressure; left out: qc."""
    fs: Varying[Annotated[Pressure, within(0, 5e3, "kPa")]] | None = None
    """The cone's sleeve friction."""
    unit_weight: Weight = 18.0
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
    lateral_bearing: Varying[Annotated[UnitWeight, within(1, 1000, "kN/m3")]] | None = None
    """The allowable pressure for each unit of depth, as in "150 psf/ft", for IBC 1807.3. It is used as given."""
    springs: Law | None = None
    """In place of `method.lateral` for this layer."""
    assumed: bool | None = None
    """True where no test lies behind the values. The output then says how much they matter."""

    @model_validator(mode="after")
    def _cone_has_resistance(self) -> Self:
        if self.qc is None and (self.qt or self.fs):
            raise ValueError("qt and fs need qc beside them")
        return self

    @property
    def is_fill(self) -> bool:
        """By its name: fill or organic soil."""
        return bool(self.name and classify(self.name).caution)


class Investigation(Block):
    """The keys of `[ground]` that say how its file is read."""

    file: str | None = None
    """A ground investigation file to take the layers and the water from."""
    borehole: str | tuple[str, ...] | None = None
    """Which of the file's holes to use, or to combine."""
    combine: Annotated[str, one_of(WAYS)] | None = None
    """One profile from several holes: the weakest of them, or the lowest N at each depth."""
    columns: dict[str, str] | None = None
    """The header of each column of that file that cannot be guessed, as in { depth_m = "Tiefe" }."""
    sheet: str | None = None
    """Of that file, if it is a workbook with several."""
    encoding: str | None = None
    """Of that file, where it cannot be told."""
    water: Annotated[Length, within(-500, 1000, "m")] | None = None
    """Depth of the water table; left out: no water."""
    water_unit_weight: Annotated[UnitWeight, within(9, 12, "kN/m3")] = 9.81
    unit_weight: Weight | None = None
    """Total, of every layer that has none of its own."""
    cone_area_ratio: Annotated[Number, within(LEAST_AREA_RATIO, 1)] | None = None
    """The net area ratio of the file's cone, in qt = qc + (1 - a) u2."""


class Frost(Block):
    depth: Annotated[Length, within(0, 10, "m", above=True)]
    adfreeze: Annotated[Pressure, within(1, 2000, "kPa")] = 69.0
    """The bond of frozen ground on the pile. The default, 10 psi, is an assumption."""


class Ground(Investigation):
    frost: Frost | None = None
    nkt: Annotated[Number, within(6, 35)] = USUAL_NKT
    """The cone factor in su = (qt - total stress) / nkt."""
    tested_water: Annotated[Length, within(-500, 1000, "m")] | None = None
    """Depth of the water table during the cone and load tests, where `water` is a higher level for design."""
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
    settling: Depth = 0.0
    """Depth of ground that will settle, under a new fill or a falling water table, and drag the pile down."""
    layers: Annotated[tuple[Layer, ...], Field(min_length=1, max_length=MOST_LAYERS)]

    @property
    def depth(self) -> float:
        return self.layers[-1].bottom

    @property
    def water_when_tested(self) -> float | None:
        return self.water if self.water is None or self.tested_water is None else max(self.water, self.tested_water)

    @model_validator(mode="before")
    @classmethod
    def _share_unit_weight(cls, written: Any) -> Any:
        if not (isinstance(written, Mapping) and "unit_weight" in written and isinstance(written.get("layers"), list)):
            return written
        shared = {"unit_weight": written["unit_weight"]}
        layers = [{**shared, **layer} if isinstance(layer, Mapping) else layer for layer in written["layers"]]
        return {**written, "layers": layers}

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
