"""The method of the Architectural Institute of Japan for small buildings."""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from pile_models.arrays import one
from pile_models.axial.blow_count import FRICTION_FORMULA, BlowCountMethod
from pile_models.axial.pile import AxialPile
from pile_models.ground.strata import Stratum
from pile_models.messages import text

_MOST_FRICTION = 100.0  # kPa


class AijSmall(BlowCountMethod):
    name = "aij-small"
    source = text("AIJ guideline for small buildings (2008), as quoted by NEDO (2023); tip values are an assumption")
    # The guideline has no caps, and would give rock 10 MPa of friction. These, of 200 kPa, are an assumption.
    n_cap = 60.0
    su_cap = 200.0
    shaft_formula = text("{formula}; in kPa: tau ≤ {cap:g}", formula=FRICTION_FORMULA, cap=su_cap)
    tip_per_blow = MappingProxyType({"driven": 200.0, "bored": 200.0, "screwed": 150.0, "cast-in-place": 150.0})

    def range_warnings(self, pile: AxialPile, shaft: Sequence[Stratum]) -> Iterator[str]:
        if any(one(self.mean_friction(pile, stratum)) > _MOST_FRICTION for stratum in shaft):
            yield text(
                "Shaft friction above 100 kPa is beyond the ground that aij-small was made for. It is capped at 200 "
                "kPa, an assumption; mlit-1113 caps it at 100 kPa."
            )
