"""Allowable-stress design under Japan's Building Standard Law. The values are from second-hand sources."""

from collections.abc import Iterator

import numpy as np

from designer.assembly.design import Design
from designer.codes.code import DesignCode, Resistance
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples
from pile_models.messages import text
from pile_models.sections.steel import buckling_stress, limiting_slenderness

# Short term, then long term. Notification 1113 allows two thirds and one third of a tested ultimate load.
_GROUND, _STEEL = (1.5, 3.0), (1.0, 1.5)
_AGAINST_DRAG = 1.2  # as commonly quoted, and not confirmed
_MOST_SLENDER = 200
_THINNEST_WALL = 23.5e6  # D/t times F


def allowable_buckling_stress(slenderness: float, strength: Samples, modulus: float) -> Array:
    """The long-term allowable compressive stress fc of Notification 1024. Short term it is 1.5 times this."""
    square = np.asarray(slenderness / limiting_slenderness(strength, modulus)) ** 2
    return buckling_stress(slenderness, strength, modulus) / (1.5 + 2 / 3 * np.minimum(square, 1))


class Japan(DesignCode):
    name = "japan"
    test_factor = _GROUND[0]
    axial_source = text("Notification 1113: two thirds of the ultimate short term, one third long term")
    overturning_source = text(
        "The code check takes a safety factor on overturning of 1.5 short term and 3 long term: an assumption, "
        "borrowed from the rule for axial load tests in Notification 1113."
    )
    steel_source = text("Building Standard Law, Notifications 2464 and 1024; AIJ steel standard")
    stress_formula = text("f = F x local buckling factor, / 1.5 in the long term")
    column_formula = text(
        "r = l / sqrt(pi^2 E / 0.6 F); fc = F (1 - 0.4 r^2) / (1.5 + 2 r^2 / 3), or 0.277 F / r^2 "
        "above r = 1; x 1.5 in the short term. F includes the local buckling factor"
    )

    def safety_factor(self, resistance: Resistance, case: LoadCase) -> float:
        if resistance == "downdrag":
            return _AGAINST_DRAG
        return (_STEEL if resistance == "steel" else _GROUND)[case.long_term]

    def column_stress(self, slenderness: float, strength: Samples, modulus: float, case: LoadCase) -> Array:
        return allowable_buckling_stress(slenderness, strength, modulus) * (
            _STEEL[1] / self.safety_factor("steel", case)
        )

    def section_warnings(self, design: Design) -> Iterator[str]:
        section = design.section
        if section.shape in ("h", "channel"):
            yield text("Lateral-torsional buckling of an open section is not checked.")
        elif section.thickness:
            ratio = section.diameter / section.thickness
            if ratio > _THINNEST_WALL / design.project.pile.strength_of(section):
                yield text(
                    "D/t = {ratio:.0f} is above 23,500/F: check the buckling of the wall separately.", ratio=ratio
                )

    def column_warnings(self, slenderness: float) -> Iterator[str]:
        if slenderness > _MOST_SLENDER:
            yield text(
                "The post's slenderness of {value:.0f} is above 200, the limit for building columns.", value=slenderness
            )
