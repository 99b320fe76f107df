"""What pushing a pile gives: its steps, values down the pile, and the state of the soil at the end.

Signs are those of `pile_models.problem`. Forces are those of the whole pile, and depths are below the mesh's surface.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.continuum.interface import ContactPoints
from pile_models.continuum.model import Layout, Model
from pile_models.continuum.soils import in_tension, strength_used

_FOR_EACH_LAYER = 8  # points of a profile


@dataclass(frozen=True, eq=False)
class Step:
    factor: float  # on the pile's loads
    movements: Array  # of every unknown
    loads: Array  # of the soil on the pile, at each point of contact

    def towards(self, other: "Step", share: float) -> "Step":
        return Step(
            self.factor + share * (other.factor - self.factor),
            self.movements + share * (other.movements - self.movements),
            self.loads + share * (other.loads - self.loads),
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Field:
    """Movements at the nodes, and the rest at the eight Gauss points of each brick."""

    movement: Array
    stress: Array  # effective, compression positive: xx, yy, zz, xy, yz, zx
    strength_used: Array
    in_tension: NDArray[np.bool_]

    @classmethod
    def of(cls, model: Model, movements: Array) -> "Field":
        soil, state = model.bricks.soil, model.bricks.before
        return cls(
            movement=movements[model.layout.numbers],
            stress=state["stress"].reshape(-1, 8, 6),
            strength_used=strength_used(soil, state).reshape(-1, 8),
            in_tension=in_tension(soil, state).reshape(-1, 8),
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Reactions:
    """What resists the pile in each layer of the mesh, and last under its toe."""

    lateral: Array  # kN
    axial: Array  # kN, against settlement
    couple: Array  # kNm, of the vertical forces, against leaning
    offset: Array  # kNm: the lateral forces times their depth below the middle of the layer


@dataclass(frozen=True, kw_only=True, eq=False)
class Profile:
    """From the head to the toe."""

    depth: Array
    deflection: Array
    rotation: Array
    settlement: Array
    moment: Array
    shear: Array
    axial_force: Array  # compression
    reaction: Array  # kN/m


@dataclass(frozen=True, kw_only=True, eq=False)
class Response:
    layout: Layout
    steps: tuple[Step, ...]  # the first is at rest
    contact: ContactPoints
    field: Field
    evaluations: int
    factorisations: int

    @property
    def levels(self) -> Array:
        """The depths of the layers' faces, down to the toe."""
        return self.layout.mesh.levels[: self.layout.mesh.along + 1]

    @property
    def at_load(self) -> Step | None:
        return next((step for step in self.steps if abs(step.factor - 1) < 1e-8), None)

    def movement(self, step: Step, depths: Array | float) -> Array:
        """Deflection, settlement and rotation, each with a value for every depth."""
        return (self.layout.shaft.movement_at(np.atleast_1d(depths), step.movements) * [1, -1, 1]).T

    def reactions(self, step: Step) -> Reactions:
        (x, _, z), layer, (along, _, up) = self.contact.places.T, self.contact.layer, step.loads.T
        middle = np.append((self.levels[1:] + self.levels[:-1]) / 2, self.levels[-1])
        lateral, axial, couple, offset = (
            np.bincount(layer, values).astype(float) for values in (-along, up, up * x, along * (z + middle[layer]))
        )
        return Reactions(lateral=lateral, axial=axial, couple=couple, offset=offset)

    def profile(self, step: Step) -> Profile:
        """Forces follow by statics from the head. In each layer the reaction is the line with its force and moment."""
        pile, levels, found = self.layout.pile, self.levels, self.reactions(step)
        lengths, force = np.diff(levels), step.factor * pile.horizontal
        middles = np.append(levels[:-1] + lengths / 2, levels[-1])
        above = np.unique([-pile.height, -pile.datum])
        inside = levels[:-1, None] + lengths[:, None] * np.arange(_FOR_EACH_LAYER) / _FOR_EACH_LAYER
        depth = np.concatenate([above[above < 0], inside.ravel(), levels[-1:]])
        head_moment = step.factor * pile.moment
        if pile.fixed_head:
            head_moment = (found.couple - found.offset - found.lateral * (middles + pile.height)).sum()

        # Each depth against each layer: the share of the layer that lies above it.
        t = np.clip((depth[:, None] - levels[:-1]) / lengths, 0, 1)
        lateral, tilt = found.lateral[:-1], 6 * found.offset[:-1] / lengths
        taken = lateral * t + tilt * (t * t - t)
        about_top = lengths * (lateral * t * t / 2 + tilt * (2 * t**3 / 3 - t * t / 2))
        resisting = taken * (depth[:, None] - levels[:-1]) - about_top + found.couple[:-1] * t
        layer = np.clip(levels.searchsorted(depth, side="right") - 1, 0, len(lengths) - 1)
        reaction = (lateral + tilt * (2 * t - 1))[np.arange(len(depth)), layer] / lengths[layer]
        deflection, settlement, rotation = self.movement(step, depth)
        return Profile(
            depth=depth,
            deflection=deflection,
            rotation=rotation,
            settlement=settlement,
            moment=head_moment + force * (depth + pile.height) - resisting.sum(axis=1),
            shear=force - taken.sum(axis=1),
            axial_force=step.factor * pile.compression - t @ found.axial[:-1],
            reaction=np.where(depth < 0, 0.0, reaction),
        )
