"""Allowable strength design by ASCE 7, AISC 360 and the IBC. The values are from second-hand sources."""

from designer.codes.american import SHARED, American
from designer.codes.code import Factor
from pile_models.messages import text


class UsAsd(American):
    name = "us-asd"
    second_order_level = 1.6
    concrete_margin = 1.8
    FACTORS = {**SHARED, "steel": Factor(1.67, text("Omega, on the strength of steel"))}  # noqa: RUF012

    @property
    def title(self) -> str:
        return text(
            "ASCE {edition} and AISC 360-16 by allowable strength, with the IBC's factors on the soil",
            edition=self.settings.edition or "7-22",
        )

    @property
    def steel_share(self) -> float:
        return 1 / self["steel"]
