"""The PISA models for monopiles: four springs, each a conic in normalised movement and reaction."""

from abc import abstractmethod
from typing import NamedTuple

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.ground.strata import SAME_DEPTH, Soil, Stratum
from pile_models.messages import Message, text
from pile_models.problem import LateralPile
from pile_models.springs.curves import AT_BASE, ROTATIONAL, SPRINGS, TINY, Curves, Family, Spring
from pile_models.springs.law import SpringLaw, given_values
from pile_models.springs.points import Points

# The power of the diameter in each normalised reaction.
DIAMETER_POWER: dict[Spring, int] = {"lateral": 1, "moment": 2, "base_shear": 2, "base_moment": 3}
ROUNDEST = 0.9999


class Conic(NamedTuple):
    """Ultimate movement, initial slope, curvature and ultimate reaction. A bilinear curve has xu = n = 0."""

    xu: Samples
    k: Samples
    n: Samples
    yu: Samples

    def curves(self, *, per_movement: Samples = 1.0, reaction: Samples = 1.0, stiffness: Samples = 1.0) -> Curves:
        """The nearest valid curves: x is the movement times `per_movement` and `stiffness`, and y over `reaction`."""
        k, yu = np.maximum(self.k, 0.0), np.maximum(self.yu, 0.0)
        modulus, ultimate = k * per_movement * reaction * stiffness, yu * reaction
        if not (np.any(self.xu) or np.any(self.n)):
            return Curves(family=Family.STRAIGHT, modulus=modulus, ultimate=ultimate)
        rate = np.minimum(1 / np.maximum(self.xu, TINY), k / np.maximum(yu, TINY))
        return Curves(
            family=Family.CONIC,
            modulus=modulus,
            ultimate=ultimate,
            rate=rate * per_movement * stiffness,
            form=np.minimum(np.maximum(self.n, 0.0), ROUNDEST),
        )


class Pisa(SpringLaw):
    """What the sand and clay models share."""

    reference: str  # the property that normalises the curves

    @abstractmethod
    def conic(self, spring: Spring, points: Points) -> Conic:
        """The normalised curve. A base spring is asked for at the toe, where z/D is L/D."""

    def springs(self, stratum: Stratum) -> tuple[Spring, ...]:
        return SPRINGS

    def resistance(self, points: Points) -> Array:
        return np.maximum(self.conic("lateral", points).yu, 0.0) * points.width * self._stress(points)

    def lateral(self, points: Points) -> Curves:
        return self.curves("lateral", points)

    def curves(self, spring: Spring, points: Points) -> Curves:
        stress = self._stress(points)
        length = 1.0 if spring in ROTATIONAL else points.width
        return self.conic(spring, points).curves(
            per_movement=1 / np.maximum(stress * length, TINY),
            stiffness=points["g0"] * points.stiffness,
            reaction=stress * points.width ** DIAMETER_POWER[spring],
        )

    def range_warnings(self, pile: LateralPile, stratum: Stratum) -> list[Message]:
        self._refuse_invalid(pile, stratum)
        width = pile.section.width
        ranges = [("D (m)", width, 5.0, 10.0), ("L/D", pile.embedment / width, 2, 6)]
        if pile.height > 0:  # a load given at the ground with its moment has no height to judge
            ranges.append(("h/D", pile.height / width, 5, 15))
        if "dr" in self.strength_needs(stratum.soil):
            ranges += [("Dr", dr, 0.45, 0.9) for dr in given_values(stratum, "dr")]
        return super().range_warnings(pile, stratum) + [
            text(
                "{law} was calibrated for {quantity} from {low:g} to {high:g}; here it is {value:.3g}.",
                law=self.name,
                quantity=quantity,
                low=low,
                high=high,
                value=value,
            )
            for quantity, value, low, high in ranges
            if not low - SAME_DEPTH <= value <= high + SAME_DEPTH
        ]

    def _stress(self, points: Points) -> Array:
        return points[self.reference] * points.strength

    def _refuse_invalid(self, pile: LateralPile, stratum: Stratum) -> None:
        at_toe = stratum.bottom >= pile.embedment - SAME_DEPTH
        for spring in SPRINGS:
            if spring in AT_BASE and not at_toe:
                continue
            depths = np.linspace(stratum.bottom, stratum.top, 1 if spring in AT_BASE else 9)
            conic = self.conic(spring, Points.within(pile, stratum, depths))
            faults = [f"{name} is negative" for name, value in conic._asdict().items() if np.min(value) < 0]
            if np.max(conic.n) >= 1:
                faults.append("n is 1 or more")
            if faults:
                raise ValueError(
                    f"{self.name} has no {spring.replace('_', ' ')} curve for a layer that reaches "
                    f"{stratum.bottom / pile.section.width:.3g} diameters deep: its parameter {faults[0]}. "
                    "The model is for monopiles 2 to 6 diameters long; choose other springs"
                )


class PisaSand(Pisa):
    name = "pisa-sand"
    source = text("Burd et al. (2020), general Dunkirk sand model, doi:10.1680/jgeot.18.P.277")
    formula = text(
        "Conic curves of p/(σ'v D) against y G0/(σ'v D), with parameters from Dr and depth\n"
        "Also a distributed moment in proportion to |p|, a base shear and a base moment"
    )
    soils = ("sand",)
    reference = "stress"

    def stiffness_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("g0", "dr")

    def strength_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("dr", "stress")

    def conic(self, spring: Spring, points: Points) -> Conic:
        dr = np.minimum(points["dr"], 1.0)
        z_d, z_l = points.depth / points.width, points.depth / points.pile.embedment
        if spring == "lateral":
            return Conic(
                146.1 - 92.11 * dr,
                8.731 - 0.6982 * dr - 0.9178 * z_d,
                0.917 + 0.06193 * dr,
                0.3667 + 25.89 * dr + (0.3375 - 8.900 * dr) * z_l,
            )
        if spring == "moment":
            return Conic(0.0, 17.00, 0.0, 0.2605 + (-0.1989 + 0.2019 * dr) * z_l)
        if spring == "base_shear":
            return Conic(
                0.5150 + 2.883 * dr + (0.1695 - 0.7018 * dr) * z_d,
                6.505 - 2.985 * dr + (-0.007969 - 0.4299 * dr) * z_d,
                0.09978 + 0.7974 * dr + (0.004994 - 0.07005 * dr) * z_d,
                0.09952 + 0.7996 * dr + (0.03988 - 0.1606 * dr) * z_d,
            )
        return Conic(44.89, 0.3515, 0.300 + 0.4986 * dr, 0.09981 + 0.3710 * dr + (0.01998 - 0.09041 * dr) * z_d)

    def curves(self, spring: Spring, points: Points) -> Curves:
        if spring != "moment":
            return super().curves(spring, points)
        conic = self.conic(spring, points)
        return Curves(
            family=Family.STRAIGHT,
            modulus=conic.k * points.width / np.maximum(self._stress(points), TINY) * (points["g0"] * points.stiffness),
            ultimate=conic.yu * points.width,
            per_lateral_reaction=True,
        )


class PisaClay(Pisa):
    name = "pisa-clay"
    source = text("Byrne et al. (2020), Cowden till model, doi:10.1680/jgeot.18.P.255")
    formula = text(
        "Conic curves of p/(su D) against y G0/(su D), with parameters from depth\n"
        "Also a distributed moment, a base shear and a base moment"
    )
    soils = ("clay",)
    reference = "su"

    def stiffness_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("g0",)

    def strength_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("su",)

    def conic(self, spring: Spring, points: Points) -> Conic:
        z_d = points.depth / points.width
        if spring == "lateral":
            return Conic(241.4, 10.60 - 1.650 * z_d, 0.9390 - 0.03345 * z_d, 10.70 - 7.101 * np.exp(-0.3085 * z_d))
        if spring == "moment":
            return Conic(0.0, 1.420 - 0.09643 * z_d, 0.0, 0.2899 - 0.04775 * z_d)
        if spring == "base_shear":
            return Conic(235.7, 2.717 - 0.3575 * z_d, 0.8793 - 0.03150 * z_d, 0.4038 + 0.04812 * z_d)
        return Conic(173.1, 0.2146 - 0.002132 * z_d, 1.079 - 0.1087 * z_d, 0.8192 - 0.08588 * z_d)
