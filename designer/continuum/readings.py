"""The figures of each step of a 3D solution, and how far two meshes differ in them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from designer.continuum.model import PileModel
from pile_models.continuum.response import Profile, Response, Step

# Each figure's unit in JSON, and the factor to it.
UNITS = {
    "load": ("kN", 1.0),
    "moment": ("kNm", 1.0),
    "head_movement": ("mm", 1e3),
    "head_rotation": ("mrad", 1e3),
    "ground_deflection": ("mm", 1e3),
    "ground_rotation": ("mrad", 1e3),
    "max_moment": ("kNm", 1.0),
    "max_moment_depth": ("m", 1.0),
    "rotation_centre_depth": ("m", 1.0),
    "settlement": ("mm", 1e3),
    "tip": ("kN", 1.0),
}
Figures = dict[str, float]


def with_units(figures: Figures | None) -> dict[str, float | None]:
    """Every key, with None for what the run does not give."""
    known = figures or {}
    return {f"{name}_{unit}": known[name] * factor if name in known else None for name, (unit, factor) in UNITS.items()}


@dataclass(frozen=True, eq=False)
class Readings:
    """Of one mesh. Depths are below the original ground; settlement and the tip's load are negative in uplift."""

    model: PileModel
    response: Response

    def profile(self, step: Step) -> Profile:
        profile = self.response.profile(step)
        return replace(profile, depth=profile.depth + self.model.ground.surface)

    def _figures(self, step: Step) -> Figures:
        push, pile, response = self.model.push, self.model.pile, self.response
        head, ground, old_ground = response.movement(
            step, -np.array([pile.height, pile.datum, pile.datum + pile.scour])
        ).T
        figures = {"load": step.factor * push.force}
        if push.kind != "lateral":
            tip = response.reactions(step).axial[-1]
            return figures | {"head_movement": abs(head[1]), "settlement": head[1], "tip": tip}
        profile = self.profile(step)
        peak = np.abs(profile.moment).argmax()
        figures |= {
            "moment": step.factor * push.moment,
            "head_movement": abs(head[0]),
            "head_rotation": abs(head[2]),
            "ground_deflection": max(abs(ground[0]), abs(old_ground[0])),  # after scour, as `check` takes it
            "ground_rotation": abs(ground[2]),
            "max_moment": abs(profile.moment[peak]),
        }
        if step.factor:
            figures["max_moment_depth"] = profile.depth[peak]
        depth, moved = (
            values[profile.depth >= self.model.ground.surface] for values in (profile.depth, profile.deflection)
        )
        for index in np.flatnonzero(moved[:-1] * moved[1:] < 0)[:1]:
            share = moved[index] / (moved[index] - moved[index + 1])
            figures["rotation_centre_depth"] = depth[index] + share * (depth[index + 1] - depth[index])
        return figures

    @cached_property
    def curve(self) -> list[Figures]:
        return [{name: float(value) for name, value in self._figures(step).items()} for step in self.response.steps]

    @property
    def final(self) -> Figures:
        return self.curve[-1]

    @property
    def at_load(self) -> Figures | None:
        step = self.response.at_load if self.model.push.given else None
        return None if step is None else self.curve[self.response.steps.index(step)]

    @property
    def movement(self) -> str:
        """The figure against which the load is drawn."""
        return "ground_deflection" if self.model.push.kind == "lateral" else "head_movement"

    @property
    def reach(self) -> float:
        """How far the pile has moved at the end, at the surface that is left after any scour."""
        moved = self.response.movement(self.response.steps[-1], -self.model.pile.datum)
        return float(abs(moved[int(self.model.push.kind != "lateral"), 0]))

    def factor_at(self, movement: float) -> float:
        """The multiple of the loads at a movement of the head, on a power law between the steps."""
        moved = np.log([figures["head_movement"] for figures in self.curve[1:]])
        factors = np.log([step.factor for step in self.response.steps[1:]])
        return math.exp(np.interp(math.log(movement), moved, factors) + min(math.log(movement) - moved[0], 0))


def load_difference(coarser: Readings, finer: Readings) -> float:
    """The share by which the coarser mesh carries more, at the last movement of the head that both reach."""
    movement = min(coarser.final["head_movement"], finer.final["head_movement"])
    return coarser.factor_at(movement) / finer.factor_at(movement) - 1


def movement_difference(coarser: Readings, finer: Readings) -> float | None:
    """The share by which the coarser mesh moves more under the project's load, if both reach it."""
    if coarser.at_load is None or finer.at_load is None:
        return None
    return coarser.at_load[finer.movement] / finer.at_load[finer.movement] - 1
