"""Soil springs. A new law is one file with a `SpringLaw` in it, and one line here."""

from pile_models.springs.aij import Aij, AijLinear
from pile_models.springs.api_sand import ApiSand
from pile_models.springs.cpt_sand import CptSand
from pile_models.springs.jra import JraLinear
from pile_models.springs.law import SpringLaw
from pile_models.springs.pisa import PisaClay, PisaSand
from pile_models.springs.soft_clay import ApiClay, Matlock
from pile_models.springs.stiff_clay import StiffClay
from pile_models.springs.table import Tabulated
from pile_models.springs.weak_rock import WeakRock

__all__ = ["LAWS", "SpringLaw"]

LAWS: dict[str, SpringLaw] = {
    law.name: law
    for law in (
        JraLinear(),
        AijLinear(),
        Aij(),
        ApiSand(),
        CptSand(),
        ApiClay(),
        Matlock(),
        StiffClay(),
        WeakRock(),
        PisaSand(),
        PisaClay(),
        Tabulated(),
    )
}
