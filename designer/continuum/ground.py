"""The project's ground as the 3D model sees it: layers, old holes, and what its reader must be told."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

import numpy as np

from designer.assembly.design import Design
from designer.assembly.gravel_piles import improvement_assumptions, improvement_warnings
from designer.assembly.ground import build_strata, ignored_depth, layer_number
from designer.assembly.old_holes import realise_backfill
from designer.continuum.soils import LayerSoil
from designer.core.wording import joined
from pile_models.arrays import Array, one
from pile_models.backfill.geometry import Hole
from pile_models.backfill.material import shaft_limit
from pile_models.backfill.resistance import Backfill
from pile_models.continuum.at_rest import MARGIN, AtRest, at_rest
from pile_models.continuum.kernel.records import Law, Records
from pile_models.continuum.soils import SOIL, soil_records
from pile_models.ground.strata import Stratum
from pile_models.messages import text

_NOTICED, _MARKED = 0.03, 0.3  # changes of ground, as the sum of the logarithms of the ratios of stiffness and strength
_SAME_PLACE = 1e-3  # m
_NEAR_TOE = 3.0  # diameters
_MODULI = ("modulus", "e50_ref", "eoed_ref", "g0_ref")


@dataclass(frozen=True, eq=False)
class ContinuumGround:
    """Gives the soil at x, y and a depth below the mesh's surface, which is the top of the ground that resists."""

    design: Design
    axial: bool

    @property
    def surface(self) -> float:
        return ignored_depth(self.design.project.ground)

    @property
    def toe(self) -> float:
        return self.design.embedment - self.surface

    @cached_property
    def strata(self) -> list[Stratum]:
        project = self.design.project
        return [part for part in build_strata(project, project.ground.depth) if part.top > self.surface - 1e-5]

    @cached_property
    def layers(self) -> list[LayerSoil]:
        project, layers = self.design.project, []
        for _, group in groupby(self.strata, key=lambda stratum: layer_number(project.ground, stratum)):
            strata = tuple(group)
            top, reach = strata[0].top, _NEAR_TOE * self.design.section.width
            # The middle of the part of the layer that the pile works on.
            bottom = min(strata[-1].bottom, max(self.design.embedment, top + reach))
            layers.append(LayerSoil(project, strata, (top + bottom) / 2, self.axial))
            layers[-1].require_sense()
        return layers

    @cached_property
    def backfill(self) -> Backfill | None:
        """With its holes turned so that the nearest one off centre lies in front of the pile."""
        project = self.design.project
        if project.backfill is None:
            return None
        backfill = realise_backfill(project.backfill, {})
        if backfill.g0 is None:
            raise project.error(
                "backfill.vs", "is missing, or its density is; the 3D model needs both for the stiffness"
            )
        if not (one(backfill.g0) and one(backfill.qu)):
            raise project.error("backfill", "has a design value of zero, which the 3D model cannot take")
        aside = [hole for hole in backfill.holes if hole.offset]
        front = min(aside, key=lambda hole: hole.offset - hole.diameter / 2).direction if aside else 0.0
        return replace(
            backfill, holes=tuple(replace(hole, direction=hole.direction - front) for hole in backfill.holes)
        )

    def in_layers(self, depth: Array) -> Records:
        soil, below = np.zeros(len(depth), SOIL), depth + self.surface
        index = np.searchsorted([layer.strata[-1].bottom for layer in self.layers[:-1]], below)
        for number in np.unique(index):
            own = index == number
            soil[own] = self.layers[number].at(below[own], depth[own] < self.toe)
        return soil

    def __call__(self, x: Array, y: Array, depth: Array) -> Records:
        soil, backfill = self.in_layers(depth), self.backfill
        if backfill is None:
            return soil
        # From each point to the wall of the nearest hole, or of its mirror image.
        outside = np.full(len(x), np.inf)
        for hole in backfill.holes:
            along, across = _centre(hole)
            distance = np.hypot(x - along, y - abs(across)) - hole.diameter / 2
            outside = np.where(depth + self.surface < hole.depth, np.minimum(outside, distance), outside)
        loose, ring = outside < backfill.ring.width, backfill.ring
        for name in _MODULI:
            soil[name][loose] *= ring.modulus
        soil["wall_adhesion"][loose] *= ring.shaft
        soil["wall_friction"][loose] = np.degrees(
            np.arctan(ring.shaft * np.tan(np.radians(soil["wall_friction"][loose])))
        )
        # A hole as wide as the pile leaves backfill on its wall.
        filled, qu, g0 = outside < _SAME_PLACE * self.design.section.width, one(backfill.qu), one(backfill.g0 or 0.0)
        soil[filled] = soil_records(
            int(filled.sum()),
            Law.HARDIN_DRNEVICH,
            stress=soil["stress"][filled],
            k0=soil["k0"][filled],
            modulus=2.6 * g0,
            reference_strain=qu / 3 / g0,
            wall_adhesion=shaft_limit(qu),
        )
        return soil

    @cached_property
    def changes(self) -> dict[float, float]:
        """How much the ground changes at each depth where it does, the most important first."""
        depths = np.array([stratum.top for stratum in self.strata[1:]]) - self.surface
        above, below = (self.in_layers(depths + side * 1e-6) for side in (-1, 1))

        def strength(soil: Records) -> Array:
            return soil["cohesion"] + soil["stress"] * np.tan(np.radians(soil["phi"])) + 1.0

        sizes = np.abs(np.log(above["modulus"] / below["modulus"])) + np.abs(np.log(strength(above) / strength(below)))
        sizes += (above["law"] != below["law"]) + np.abs(
            np.log1p(above["wall_adhesion"]) - np.log1p(below["wall_adhesion"])
        )
        found = {float(depth): float(size) for depth, size in zip(depths, sizes, strict=True) if size > _NOTICED}
        found |= {hole.depth - self.surface: 10.0 for hole in (self.backfill.holes if self.backfill else ())}
        width = self.design.section.width
        return dict(sorted(found.items(), key=lambda item: -item[1] / (1 + max(item[0] - self.toe, 0) / width)))

    @property
    def radii(self) -> tuple[float, ...]:
        """Of the walls of concentric holes, and of their loosened rings."""
        if self.backfill is None:
            return ()
        walls = [hole.diameter / 2 for hole in self.backfill.holes if not hole.offset]
        return (*walls, *(wall + self.backfill.ring.width for wall in walls))

    @property
    def fails(self) -> bool:
        """Whether all the layers beside the pile, and just under it, fail at their own strength."""
        reach = self.design.embedment + self.design.section.width
        return all(layer.fails for layer in self.layers if layer.strata[0].top < reach)

    @property
    def round(self) -> bool:
        """Whether it is the same in every direction from the pile."""
        holes = self.backfill.holes if self.backfill else ()
        return not self.design.project.ground.slope and not any(hole.offset for hole in holes)

    @cached_property
    def _at_rest(self) -> tuple[Array, Records, AtRest]:
        """Down to where the ground stops mattering to the pile's resistance."""
        reach = 2 * self.toe + _NEAR_TOE * self.design.section.width
        beside = [depth + side * 1e-4 for depth in self.changes for side in (-1, 1) if 1e-3 < depth < reach]
        depths = np.union1d(np.linspace(0, reach, 400)[1:], beside)
        soil = self.in_layers(depths)
        return depths, soil, at_rest(soil, math.tan(math.radians(self.design.project.ground.slope)))

    def require_standing(self) -> None:
        depths, _, rest = self._at_rest
        if (failing := depths[(rest.needed > 1) & (depths < self.toe + self.design.section.width)]).size:
            raise self.design.project.error(
                "ground.slope",
                f"an endless slope this steep fails by itself {failing[0] + self.surface:.2g} m down, so the 3D model "
                "has no state to start from; check the stability of the slope",
            )

    def assumptions(self) -> Iterator[str]:
        project, ground = self.design.project, self.design.project.ground
        for layer in self.layers:
            yield from layer.assumptions(layer.strata[0].top < self.design.embedment)
        if any("unit_weight" not in layer.layer.model_fields_set for layer in self.layers):
            yield text("A layer with no unit weight weighs 18 kN/m3: an assumption.")
        if ground.water is None:
            yield text("ground.water is not given, so the ground is taken as dry.")
        yield text("The last layer goes on below {depth:g} m, as it is there: an assumption.", depth=ground.depth)
        if ground.slope:
            yield text("The slope is endless, with its layers and water parallel to it and no seepage.")
        yield from improvement_assumptions(project)
        if self.backfill:
            yield text(
                "Backfill is Hardin-Drnevich soil at its design values, with a strength of qu / 3, and slips on the "
                "pile at qu / 2 (Hirose and Suzuki)."
            )
            if self.backfill.ring.width:
                yield text("Loosened ground loses stiffness and shaft friction, and keeps c and phi: an assumption.")
            if any(hole.offset for hole in self.backfill.holes):
                yield text("The nearest old hole off centre is put in front of the pile.")

    def warnings(self, levels: Array) -> Iterator[str]:
        """`levels` are the depths of the mesh's faces."""
        design, (depths, soil, rest) = self.design, self._at_rest
        project, width = design.project, design.section.width
        near = self.toe + _NEAR_TOE * width
        if unread := [key for layer in self.layers for key in layer.unread()]:
            yield text("The layers' soil models do not read {keys}.", keys=joined(unread[:8]))
        if project.ground.depth < self.surface + near:
            yield text("The layers end less than 3 D below the toe. What lies deeper matters, and is not known.")
        marked = [depth for depth, size in self.changes.items() if size > _MARKED and 0 < depth < near]
        if missed := sum(np.abs(levels - depth).min() > 0.05 * width for depth in marked):
            yield text(
                "{count} marked changes of ground near the pile lie inside elements, so thin layers are only sampled. "
                "Merge them into fewer layers, with cautious values.",
                count=int(missed),
            )
        if (raised := depths[MARGIN * rest.needed > 1]).size:
            yield text(
                "From {depth:.2g} m down an endless slope would barely stand, so the soil there is given 1.2 times the "
                "strength that the slope needs. Check the stability of the slope itself.",
                depth=float(raised[0] + self.surface),
            )
        if (moved := depths[(np.abs(rest.k - soil["k0"]) > 0.01) & (depths < near)]).size:
            yield text(
                "From {depth:.2g} m down the soil cannot bear its k0, so the nearest that it can bear is used.",
                depth=float(moved[0] + self.surface),
            )
        if not self.fails:
            yield text(
                "Elastic soil, and Hardin-Drnevich soil with a given reference_strain, ignore the layer's strength. "
                "The result holds only for loads far below failure."
            )
        if project.ground.slope and (soil["law"] <= Law.HARDIN_DRNEVICH).any():
            yield text("Elastic and Hardin-Drnevich soil lose no strength to the slope, so its effect is understated.")
        if self.backfill and not _symmetric(self.backfill.holes):
            yield text(
                "The model is one half, so each old hole off its plane is mirrored: there are more than on site."
            )
        yield from improvement_warnings(project.improvement, design.strata)


def _centre(hole: Hole) -> tuple[float, float]:
    direction = math.radians(hole.direction)
    return hole.offset * math.cos(direction), hole.offset * math.sin(direction)


def _symmetric(holes: tuple[Hole, ...]) -> bool:
    places = np.array([(*_centre(hole), hole.diameter, hole.depth) for hole in holes])
    return bool((np.abs(places[:, None] - places * [1, -1, 1, 1]).max(axis=2).min(axis=1) < _SAME_PLACE).all())
