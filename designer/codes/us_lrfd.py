"""Strength design by ASCE 7 and AISC 360. The soil keeps allowable loads, as in the IBC. Read second-hand."""

from collections.abc import Iterable, Iterator

from designer.assembly.design import Design
from designer.codes.american import SHARED, American
from designer.codes.code import Factor, Purpose
from designer.codes.combinations import Combination, combine
from designer.loads.cases import LoadCase
from pile_models.messages import text

_SNOW_IN_7_16 = {"strength_snow": 1.6, "snow_with_wind": 0.5, "snow_with_quake": 0.2}


class UsLrfd(American):
    name = "us-lrfd"
    second_order_level = 1.0
    concrete_margin = 1.2
    FACTORS = {  # noqa: RUF012
        "dead_alone": Factor(1.4, text("On dead load alone")),
        "strength_dead": Factor(1.2, text("On dead load")),
        "strength_dead_helping": Factor(0.9, text("On dead load that helps"), may_be_zero=True),
        "strength_wind": Factor(1.0, text("On wind")),
        "strength_snow": Factor(1.0, text("On snow")),
        "strength_quake": Factor(1.0, text("On earthquake")),
        "wind_with_snow": Factor(0.5, text("On wind, with snow leading"), may_be_zero=True),
        "snow_with_wind": Factor(0.3, text("On snow, with wind leading"), may_be_zero=True),
        "snow_with_quake": Factor(0.15, text("On snow, with earthquake leading"), may_be_zero=True),
        "steel": Factor(0.9, text("Phi, on the strength of steel")),
        **SHARED,
    }

    @property
    def factors(self) -> dict[str, Factor]:
        own, older = super().factors, _SNOW_IN_7_16 if self.settings.edition == "7-16" else {}
        return own | {name: own[name]._replace(value=value) for name, value in older.items()}

    @property
    def title(self) -> str:
        return text(
            "ASCE {edition} and AISC 360-16 by LRFD, with the IBC's factors on the soil",
            edition=self.settings.edition or "7-22",
        )

    @property
    def steel_share(self) -> float:
        return self["steel"]

    def cases(self, design: Design, purpose: Purpose) -> Iterable[LoadCase]:
        if purpose != "strength":
            return super().cases(design, purpose)
        dead, helping, vertical = self["strength_dead"], self["strength_dead_helping"], 0.2 * self["sds"]
        wind, snow, quake = ((cause, self[f"strength_{cause}"]) for cause in ("wind", "snow", "quake"))
        table = (
            Combination(self["dead_alone"]),
            Combination(dead, snow, ("wind", self["wind_with_snow"])),
            Combination(dead, wind, ("snow", self["snow_with_wind"])),
            Combination(helping, wind),
            Combination(dead + vertical, quake, ("snow", self["snow_with_quake"])),
            Combination(helping - vertical, quake),
        )
        return combine(design.loading, table, self.service_shares)

    def assumptions(self, design: Design) -> Iterator[str]:
        yield from super().assumptions(design)
        yield text("The soil is checked under allowable-stress loads, as the IBC has no resistance factors for it.")
