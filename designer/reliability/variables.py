"""The random quantities of a design, and what a calibration must offer to take part in them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from designer.assembly.state import SoilShare
from designer.core.distributions import Uncertainty
from designer.core.errors import InputError
from designer.reliability.tested import Coverage
from pile_models.messages import text


class Factors(Protocol):
    @property
    def uncertainties(self) -> dict[str, Uncertainty]: ...

    @property
    def warnings(self) -> tuple[str, ...]: ...


class Evidence(Protocol):
    """A calibration of any kind."""

    @property
    def fingerprint(self) -> str: ...

    @property
    def sites(self) -> Sequence[str]: ...

    def factors(self, *, site: str | None, slope: float, methods: dict[str, str]) -> Factors: ...


def refuse_twice(names: Collection[str]) -> None:
    """Of what more than one calibration gives: the same tests could count twice."""
    if names:
        raise InputError(
            f"two calibrations give {', '.join(sorted(names))}; combine their tests with calibrate --update"
        )


@dataclass(frozen=True, kw_only=True)
class Variables:
    """The uncertainties of one design."""

    uncertainties: dict[str, Uncertainty]
    soil_scale: float | None = None  # of fluctuation; None: one factor for the whole depth
    soil_on: Mapping[str, SoilShare] = field(default_factory=dict)  # as in a Draw
    slope_on: Mapping[str, float] = field(default_factory=dict)
    calibrated: frozenset[str] = frozenset()
    coverage: tuple[Coverage, ...] = ()  # of each calibrated factor
    warnings: tuple[str, ...] = ()

    def describe(self, name: str) -> str:
        law = self.uncertainties[name].distribution.describe()
        if name == "soil" and self.soil_scale:
            return text("{law}, scale of fluctuation {scale:g} m", law=law, scale=self.soil_scale)
        return law

    @property
    def least_covered(self) -> Coverage | None:
        """The calibrated factor for which the tests count least, if any count clearly less than in full."""
        return min((item for item in self.coverage if item.weight < 0.9), key=lambda item: item.weight, default=None)
