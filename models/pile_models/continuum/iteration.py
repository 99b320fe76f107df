"""Equilibrium at a given movement of the head, by L-BFGS steps from a symmetric stand-in for the tangent.

The movement that is held is the one through which the load works. The load is then whatever balances the rest, so the
iteration passes a collapse as easily as any other state.
"""

import numpy as np

from pile_models.arrays import Array
from pile_models.continuum.kernel.records import Law
from pile_models.continuum.model import Model

# On the size of the unbalanced forces, against that of the forces between pile and soil. Soil that dilates less than
# its friction angle is locally unstable, and its unbalanced forces stop falling long after the load has settled.
_TOLERANCE, _UNSTABLE_TOLERANCE, _LINEAR_TOLERANCE = 0.01, 0.03, 1e-5
_MOST_FACTORISATIONS, _STEPS_FOR_EACH, _MOST_CUTS = 25, 15, 6
_LEAST_WORK = 0.5
_FEW = 10  # corrections
_FIRST_BLEND, _LEAST_BLEND, _LEAST_UNSTABLE_BLEND = 0.02, 1e-4, 0.003

# A movement, the change of force that it caused, and their product.
_Correction = tuple[Array, Array, float]


class NotConverged(ArithmeticError):
    """No equilibrium was found, and nothing is known."""

    carried = 0.0  # the multiple of the loads at the last step that did converge


def _remembered(moved: Array, changed: Array, expected: Array) -> list[_Correction]:
    """What a correction teaches, with Powell's damping: unstable soil can seem to have no stiffness at all."""
    work, expected_work = float(moved @ changed), float(moved @ expected)
    if expected_work <= 0:
        return []
    if work < _LEAST_WORK * expected_work:
        share = (1 - _LEAST_WORK) * expected_work / (expected_work - work)
        changed, work = share * changed + (1 - share) * expected, _LEAST_WORK * expected_work
    return [(moved, changed, work)]


class Iteration:
    def __init__(self, model: Model) -> None:
        self.model, soil = model, model.bricks.soil
        unstable = ((soil["law"] >= Law.MOHR_COULOMB) & (soil["phi"] > soil["dilation"])).any()
        rubs = soil["wall_friction"].any() and not model.layout.pile.bonded
        self._tolerance = _LINEAR_TOLERANCE if model.linear else _UNSTABLE_TOLERANCE if unstable or rubs else _TOLERANCE
        self._least_blend = _LEAST_UNSTABLE_BLEND if unstable else _LEAST_BLEND
        self._blend, self._restraint, self._corrections = 1.0, 0.0, 0
        self._factorise()
        self.elastic = self._mode  # the movements for each unit of the head's
        self.stiffness = float(1 / (model.load @ model.cholesky.solve(model.load)))  # and the multiple of the load
        # A spring along the load changes nothing while the head is held, and keeps the matrix regular at collapse.
        self._blend, self._restraint = _FIRST_BLEND, self.stiffness

    def restart(self, movements: Array) -> None:
        """Forget an attempt that failed, and go back to these movements."""
        self._blend = _FIRST_BLEND
        self.model.forces(movements)
        self._factorise()

    def _factorise(self) -> None:
        model = self.model
        while not model.factorise(self._blend, self._restraint):
            if self._blend < 0.1:
                self._blend *= 4
            elif not model.raise_precision():
                raise NotConverged("the stiffness is singular")
        mode = model.cholesky.solve(model.load)
        self._mode = mode / (model.load @ mode)

    def _unbalanced(self, forces: Array) -> tuple[Array, float]:
        """What is left by the multiple of the load that these forces would settle to, and that multiple."""
        factor = float(self._mode @ forces)
        return forces - factor * self.model.load, factor

    def _direction(self, unbalanced: Array, history: list[_Correction]) -> Array:
        left, shares = unbalanced.copy(), []
        for moved, changed, work in reversed(history):
            shares.append(moved @ left / work)
            left -= shares[-1] * changed
        direction = self.model.cholesky.solve(self._unbalanced(left)[0])
        direction -= (self.model.load @ direction) * self._mode
        for (moved, changed, work), share in zip(history, reversed(shares), strict=True):
            direction += (share - changed @ direction / work) * moved
        return -direction

    def _search(self, movements: Array, forces: Array, direction: Array) -> tuple[float, Array]:
        """How far to go, and the forces there: the whole way, unless they push back half as hard as they pushed on."""
        start, length = direction @ forces, 1.0
        for cuts in range(_MOST_CUTS + 1):
            reached = self.model.forces(movements + length * direction)
            slope = direction @ reached
            if slope <= -start / 2 or cuts == _MOST_CUTS:
                break
            length *= float(np.clip(start / (start - slope), 0.2, 0.8)) if np.isfinite(slope) else 0.2
        return length, reached

    def balance(self, movements: Array) -> tuple[Array, float]:
        """Equilibrium with the head where `movements` has it, and the multiple of the load. Raises NotConverged."""
        model = self.model
        forces = model.forces(movements)
        history: list[_Correction] = []
        # A factor costs as much as a dozen corrections, so after an easy step the old one serves on.
        left = _STEPS_FOR_EACH if self._corrections <= _FEW else 0
        for count in range(_MOST_FACTORISATIONS * _STEPS_FOR_EACH):
            unbalanced, factor = self._unbalanced(forces)
            if not np.isfinite(factor):
                raise NotConverged("the forces are not finite")
            if count and np.linalg.norm(unbalanced) <= self._tolerance * model.interface.size():
                self._corrections = count
                return movements, factor
            if renewed := left <= 0:
                history, left = [], _STEPS_FOR_EACH
                self._factorise()
            direction = self._direction(unbalanced, history)
            length, reached = self._search(movements, forces, direction)
            if renewed:
                change = 0.5 if length == 1 else 2.0 if length < 0.4 else 1.0
                self._blend = float(np.clip(self._blend * change, self._least_blend, 0.5))
            history += _remembered(length * direction, reached - forces, -length * unbalanced)
            movements, forces, left = movements + length * direction, reached, left - 1
        raise NotConverged("the unbalanced forces did not fall far enough")
