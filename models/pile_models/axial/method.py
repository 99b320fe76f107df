"""What every axial method offers. Units: kN, m, kPa."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.axial.bearing import bearing_pressure
from pile_models.axial.pile import AxialPile, Stretch
from pile_models.ground.strata import Stratum

_POINTS = 32  # along a stratum, to average a friction that has no exact mean


class AxialMethod(ABC):
    """A published rule for the friction on a shaft and the pressure under a tip."""

    name: str
    source: str
    shaft_formula: str
    uplift_share = 1.0  # of the shaft resistance
    counts_weight = False  # the pile's buoyant weight resists uplift
    blind_to_depth = False  # its tip in sand knows nothing of the cover, so it takes `AxialPile.depth_share`
    reach = 1.0  # how many diameters below the tip it reads the ground

    @abstractmethod
    def shaft_needs(self, stratum: Stratum) -> tuple[str, ...]:
        """The properties that the friction reads."""

    def tip_needs(self, stratum: Stratum) -> tuple[str, ...]:
        """The properties that the bearing reads."""
        return self.shaft_needs(stratum)

    @abstractmethod
    def friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        """Ultimate friction, with shape (samples or 1, depths)."""

    @abstractmethod
    def bearing(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        """Ultimate pressure under the tip if all the ground were as at these depths, with the same shape."""

    @abstractmethod
    def tip_formula(self, pile: AxialPile) -> str:
        """The rule for the tip, for a checker to follow."""

    def applied_to(self, pile: AxialPile) -> "AxialMethod":
        """The form of the method that fits this pile. Raises ValueError if none does."""
        return self

    def stretches(self, pile: AxialPile) -> list[Stretch]:
        """Where friction acts. It stops a diameter above the top helix, where the soil moves with the plate."""
        if pile.helices:
            top = pile.helices[-1]
            return [Stretch(0.0, pile.depth_of(top) - top.diameter, pile.stem_perimeter)]
        if pile.thread_length is None:
            return [Stretch(0.0, pile.embedment, pile.section.shaft_perimeter)]
        start = pile.embedment - pile.thread_length
        return [Stretch(0.0, start, pile.stem_perimeter), Stretch(start, pile.embedment, pile.section.shaft_perimeter)]

    def mean_friction(self, pile: AxialPile, stratum: Stratum, limit: Samples = np.inf) -> Array:
        """The mean over a stratum of the friction, where it is nowhere above `limit`."""
        depths = stratum.top + stratum.thickness * (np.arange(_POINTS) + 0.5) / _POINTS
        return np.minimum(self.friction(pile, stratum, depths), np.reshape(limit, (-1, 1))).mean(axis=1)

    def bearing_area(self, pile: AxialPile) -> float:
        return pile.tip_area

    def knows_bearing(self, stratum: Stratum) -> bool:
        return all(name in stratum.properties for name in self.tip_needs(stratum))

    def known_bearing(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        """Ground of which too little is known bears nothing."""
        return self.bearing(pile, stratum, depths) if self.knows_bearing(stratum) else np.zeros((1, len(depths)))

    def tip_pressure(self, pile: AxialPile, strata: Sequence[Stratum]) -> Array:
        """Ultimate pressure on `bearing_area`. Only helices have any when the pile is pulled."""
        if pile.pulled:
            return np.zeros(1)
        return bearing_pressure(partial(self.known_bearing, pile), strata, pile.embedment, pile.tip_diameter)

    def longer_holds_more(self, pile: AxialPile) -> bool:
        """Whether the uplift resistance never falls with embedment. A helix or a thread can leave its good layer."""
        return not pile.helices and pile.thread_length is None

    def range_warnings(self, pile: AxialPile, shaft: Sequence[Stratum]) -> Iterable[str]:
        """Where a nominal pile, with these strata along its shaft, lies outside the method's range."""
        return ()
