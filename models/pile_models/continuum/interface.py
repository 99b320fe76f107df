"""Where the soil touches the pile: stiff springs at four points of each face, which slip and may open."""

from dataclasses import dataclass

import numpy as np

from pile_models.arrays import Array
from pile_models.continuum.at_rest import at_rest
from pile_models.continuum.mesh import Mesh, Whole
from pile_models.continuum.problem import ContinuumPile
from pile_models.continuum.shaft import Shaft
from pile_models.continuum.shapes import FACE_NODES, gauss_points, shape_slopes, shape_values
from pile_models.continuum.soils import as_tensors, constants_of, state_at_rest

# The springs' stiffness, in shear moduli per diameter.
SLIPPING, BONDED = 30.0, 3000.0
_INTO_SOIL = 1e-4  # diameters, at which the soil that touches a point is looked up
_BLEND = 0.1  # of the soil's blend: the springs are much stiffer than the soil


@dataclass(frozen=True, eq=False)
class ContactPoints:
    places: Array  # x, y, z
    layer: Whole  # of the mesh. The toe's is one more than the last along the pile


class Interface:
    """Tractions are those on the pile: away from it, and two along it. A face has 24 unknowns of soil and 9 of pile."""

    def __init__(self, pile: ContinuumPile, mesh: Mesh, numbers: Whole, shaft: Shaft) -> None:
        faces, self.bricks = mesh.pile_faces()
        points, corners = gauss_points(2), mesh.nodes[faces]
        values = shape_values(FACE_NODES, points)
        first, second = np.einsum("pnd,fnx->dfpx", shape_slopes(FACE_NODES, points), corners).reshape(2, -1, 3)
        normal = np.cross(first, second)
        self.area = np.linalg.norm(normal, axis=1)
        normal, along = normal / self.area[:, None], first / np.linalg.norm(first, axis=1, keepdims=True)
        self.axes = np.stack([normal, along, np.cross(normal, along)], axis=1)
        self.points = ContactPoints((values @ corners).reshape(-1, 3), mesh.indices[self.bricks, 2].repeat(4))
        depth = (mesh.depth[faces] @ values.T).ravel()

        (x, y, z), section = self.points.places.T, shaft.section(depth)
        jump = np.zeros((len(x), 3, 33))
        jump[:, :, :24] = np.tile(np.einsum("pn,ij->pinj", values, np.eye(3)).reshape(4, 3, 24), (len(faces), 1, 1))
        jump[:, 0, 24:] = -section[:, 0] - (z + depth)[:, None] * section[:, 2]
        jump[:, 2, 24:] = -section[:, 1] + x[:, None] * section[:, 2]
        self._jump = (self.axes @ jump).reshape(-1, 12, 33)
        self.unknowns = np.hstack([numbers[faces].reshape(-1, 24), shaft.unknowns[shaft.element_at(depth[::4])]])

        # A face's points lie a little inside the circle, so the soil is looked up from the circle itself.
        diameter, on_wall = pile.geometry.diameter, self.points.layer < mesh.along
        outward = np.where(on_wall, diameter * (0.5 + _INTO_SOIL) / np.hypot(x, y), 1.0)
        touching = pile.ground(x * outward, y * outward, depth + ~on_wall * _INTO_SOIL * diameter)
        rest = at_rest(touching, pile.geometry.gradient)
        constants = constants_of(rest.soil, state_at_rest(rest.soil, rest.stress))
        shear = np.maximum(constants["shear"], constants["small_shear"])
        self._stiffness = (BONDED if pile.bonded else SLIPPING) * shear / diameter
        self._gap = pile.gap and not pile.bonded
        self._adhesion = np.inf if pile.bonded else touching["wall_adhesion"]
        self._friction = np.tan(np.radians(touching["wall_friction"]))

        # The traction that the springs would have with no movement at all. Slip changes it, and a gap does not.
        self._unmoved = -(self.axes @ as_tensors(rest.stress) @ normal[:, :, None])[:, :, 0]
        self._try(np.zeros_like(self._unmoved))
        self.commit()
        self._initial = self._traction

    def _try(self, jump: Array) -> None:
        self._elastic = self._stiffness[:, None] * jump
        trial = self._unmoved + self._elastic
        pressure = np.maximum(-trial[:, 0], 0)
        # Beside a gap, adhesion needs as much pressure as itself, so that it fades as the gap opens.
        limit = self._friction * pressure + (np.minimum(self._adhesion, pressure) if self._gap else self._adhesion)
        size = np.maximum(np.hypot(trial[:, 1], trial[:, 2]), 1e-30)
        self._kept, self._slip = np.minimum(limit / size, 1), trial[:, 1:] / size[:, None]
        self.open = (trial[:, 0] > 0) & self._gap
        self._traction = trial * np.column_stack([~self.open, self._kept, self._kept])

    def forces(self, movements: Array) -> Array:
        self._try((self._jump @ movements[self.unknowns][:, :, None]).reshape(-1, 3))
        own = (self._traction * self.area[:, None]).reshape(-1, 1, 12) @ self._jump
        return np.bincount(self.unknowns.ravel(), own.ravel(), len(movements)).astype(float)

    def matrices(self, blend: float) -> Array:
        """At the movements last tried. Friction's dependence on pressure is left out, to keep them symmetric."""
        shares = np.zeros((len(self.area), 3, 3))
        shares[:, 0, 0] = ~self.open
        sliding = (self._kept < 1)[:, None, None] * self._slip[:, :, None] * self._slip[:, None, :]
        shares[:, 1:, 1:] = self._kept[:, None, None] * (np.eye(2) - sliding)
        elastic = 1.0 if blend == 1 else _BLEND * blend
        springs = (shares + elastic * (np.eye(3) - shares)) * (self._stiffness * self.area)[:, None, None]
        return self._jump.transpose(0, 2, 1) @ (springs @ self._jump.reshape(-1, 3, 33)).reshape(-1, 12, 33)

    def commit(self) -> None:
        self._unmoved[:, 1:] = (self._traction - self._elastic)[:, 1:]

    def size(self) -> float:
        """Of the forces at all its points, beyond those at rest."""
        return float(np.linalg.norm((self._traction - self._initial) * self.area[:, None]))

    def loads_on_pile(self) -> Array:
        """The force along x, y and z at each point, beyond that at rest, for both halves of the pile."""
        return 2 * self.area[:, None] * np.einsum("pa,pax->px", self._traction - self._initial, self.axes)
