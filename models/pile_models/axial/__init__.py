"""Ultimate axial resistance. A new method is one file with an `AxialMethod` in it, and one line here."""

from pile_models.axial.aij_small import AijSmall
from pile_models.axial.api import Api
from pile_models.axial.cpt import Cpt
from pile_models.axial.given import Given
from pile_models.axial.helical import Helical
from pile_models.axial.method import AxialMethod
from pile_models.axial.mlit_1113 import Mlit1113
from pile_models.axial.pile import AxialPile

__all__ = ["AXIAL_METHODS", "AxialMethod", "AxialPile"]

AXIAL_METHODS: dict[str, AxialMethod] = {
    method.name: method
    for method in (
        AijSmall(),
        Mlit1113(),
        Cpt(),
        Api(),
        Helical(),
        Given(),
    )
}
