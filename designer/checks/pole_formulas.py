"""Broms's and the IBC's formulas as the code check of overturning. Made for uniform ground, they take its weakest."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator

from designer.assembly.design import Design
from designer.assembly.ground import ignored_depth
from designer.assembly.state import State
from designer.codes import code_of
from designer.core.amounts import (
    FORCE,
    LENGTH,
    MOMENT,
    PRESSURE,
    PRESSURE_BY_DEPTH,
    UNIT_WEIGHT,
    degrees,
    line,
    plain,
    product,
    squared,
)
from designer.core.wording import figure
from designer.core.workings import Step
from pile_models.arrays import one
from pile_models.ground.strata import Needs
from pile_models.lateral.hand_formulas import broms_clay, broms_sand, ibc_pole_use, ibc_restrained_use
from pile_models.messages import text

_DEEPEST_COUNTED = 3.6576  # 12 ft


class Equilibrium:
    """The default, which `overturning` works out itself."""

    def needs(self, design: Design) -> Needs:
        return design.needs_to_overturn()


class PoleFormula(Equilibrium, ABC):
    @abstractmethod
    def factor(self, design: Design) -> float:
        """The safety factor that goes with it."""

    @abstractmethod
    def worked(self, state: State) -> tuple[float, Step]:
        """The load over the formula's, and its working."""

    def assumptions(self, design: Design) -> Iterator[str]:
        if any(layer.bottom < design.embedment for layer in design.project.ground.layers):
            yield text("The formula for overturning is for uniform ground, so it takes the weakest along the pile.")


def _at_the_surface(state: State) -> tuple[float, float, float]:
    """The length that resists, and the force and moment at its top. A force that opposes the moment is left out."""
    design, force = state.design, one(state.load("horizontal"))
    ignored = ignored_depth(design.project.ground)
    moment = one(state.load("moment")) + force * (state.case.height + ignored)
    return max(design.embedment - ignored, 0.0), abs(force), abs(moment)


def _weakest(design: Design, name: str) -> float:
    return min((one(end) for stratum in design.shaft_strata for end in stratum.properties[name]), default=0.0)


def _share_left(design: Design) -> float:
    return design.slope_factors["pressure"] * design.group_factor


class Broms(PoleFormula):
    def factor(self, design: Design) -> float:
        return code_of(design.project)["broms"]

    def needs(self, design: Design) -> Needs:
        if len({stratum.cohesive for stratum in design.shaft_strata}) > 1:
            raise design.project.error(
                "method.overturning", '"broms" is for sand or for clay, and this pile is in both'
            )
        return ((stratum, "su" if stratum.cohesive else "phi") for stratum in design.shaft_strata)

    def worked(self, state: State) -> tuple[float, Step]:
        design, (length, force, moment) = state.design, _at_the_surface(state)
        force, strata, width = max(force, 1e-6 * moment, 1e-12), design.shaft_strata, design.section.width
        sizes = (width, length, moment / force, design.fixed_head)
        if not strata or strata[0].cohesive:
            su = _weakest(design, "su")
            load, given = broms_clay(su, *sizes), line("su = {}", PRESSURE(su))
            formula = "L = 1.5 B + q_b (1 + sqrt(2 + (4 M / H + 6 B) / q_b)); q_b = H_u / (9 s_u B)"
        else:
            stresses = strata[0].properties["stress"][0], strata[-1].properties["stress"][1]
            weight, phi = (one(stresses[1]) - one(stresses[0])) / length, _weakest(design, "phi")
            load, given = broms_sand(weight, phi, *sizes), line("γ' = {}, φ = {}", UNIT_WEIGHT(weight), degrees(phi))
            formula = "H_u = K_p gamma_e B L^3 / (2 (L + M / H))"
        ultimate = one(load) * _share_left(design)
        loads = line("H = {}, M = {}", FORCE(force), MOMENT(moment))
        numbers = line("{}, B = {}, L = {}, {}; Hu = {}", given, LENGTH(width), LENGTH(length), loads, FORCE(load))
        if (left := _share_left(design)) != 1:
            numbers = line("{}; {}", numbers, product(plain(left), FORCE(load), equals=FORCE(ultimate)))
        step = Step(label=text("Ultimate load of the soil"), formula=formula, numbers=numbers, source="Broms (1964)")
        return force / ultimate if ultimate > 0 else math.inf, step

    def assumptions(self, design: Design) -> Iterator[str]:
        yield from super().assumptions(design)
        yield text(
            "Broms's short pile overstates the load of a tall post in sand by about 60%; its factor must cover that."
        )


class Ibc(PoleFormula):
    def __init__(self, *, restrained: bool) -> None:
        self.restrained = restrained

    def factor(self, design: Design) -> float:
        return 1.0

    def needs(self, design: Design) -> Needs:
        return ((stratum, "lateral_bearing") for stratum in design.shaft_strata)

    def worked(self, state: State) -> tuple[float, Step]:
        design, (length, force, moment) = state.design, _at_the_surface(state)
        section, rate = design.section, _weakest(design, "lateral_bearing") * _share_left(design)
        width = section.width * (math.sqrt(2) if section.shape == "square" else 1.0)
        depth, share = min(length, _DEEPEST_COUNTED), 1 if self.restrained else 3
        pressure = rate * depth / share
        allowed = line(
            "S3 = {} x {}" if self.restrained else "S1 = {} x {} / 3", PRESSURE_BY_DEPTH(rate), LENGTH(depth)
        )
        below = line("({} x {} x {})", PRESSURE(pressure), LENGTH(width), squared(LENGTH(length)))
        if not pressure:
            use = math.inf
        elif self.restrained:
            use = one(ibc_restrained_use(pressure, width, length, moment))
        else:
            use = one(ibc_pole_use(pressure, width, length, force, moment))
        formula, above = (
            "2.34 (H L + 1.09 M) / (S_1 b L^2)",
            line("2.34 x ({} x {} + 1.09 x {})", FORCE(force), LENGTH(length), MOMENT(moment)),
        )
        if self.restrained:
            formula, above = "4.25 M / (S_3 b L^2)", line("4.25 x {}", MOMENT(moment))
        source = "IBC 1807.3.2.2" if self.restrained else "IBC 1807.3.2.1"
        numbers = line("{} = {}; {} / {} = {}", allowed, PRESSURE(pressure), above, below, figure(use))
        return use, Step(label=text("Embedded pole"), formula=formula, numbers=numbers, source=source)

    def assumptions(self, design: Design) -> Iterator[str]:
        yield from super().assumptions(design)
        yield text("The lateral bearing pressure is used as given: it is not doubled for an isolated pole.")
        if self.restrained:
            yield text(
                "A rigid floor or pavement holds the pile at the ground. Deflection and reliability do not count on it."
            )


_METHODS = {
    "equilibrium": Equilibrium(),
    "broms": Broms(),
    "ibc": Ibc(restrained=False),
    "ibc-restrained": Ibc(restrained=True),
}


def overturning_method(design: Design) -> Equilibrium:
    return _METHODS[design.project.method.overturning]
