"""The ultimate skin friction and end bearing of a geotechnical report. Its range is the report's."""

from collections.abc import Iterator, Sequence

from pile_models.arrays import Array
from pile_models.axial.method import AxialMethod
from pile_models.axial.pile import AxialPile
from pile_models.ground.strata import Stratum
from pile_models.messages import text


class Given(AxialMethod):
    name = "given"
    source = text("The layers' skin_friction and end_bearing, taken as ultimate values for this kind of pile")
    shaft_formula = "R_f = k_s u sum(tau l)"

    def shaft_needs(self, stratum: Stratum) -> tuple[str, ...]:
        return ("skin_friction",)

    def tip_needs(self, stratum: Stratum) -> tuple[str, ...]:
        return ("end_bearing",)

    def friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        return stratum.at("skin_friction", depths)

    def bearing(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        return stratum.at("end_bearing", depths)

    def tip_formula(self, pile: AxialPile) -> str:
        return "R_p = q_p A_p"

    def range_warnings(self, pile: AxialPile, shaft: Sequence[Stratum]) -> Iterator[str]:
        if pile.helices:
            yield text(
                'With given values only the lowest helix bears, and none resists uplift; axial = "helical" counts them.'
            )
