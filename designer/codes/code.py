"""What every design code offers."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar, Literal, NamedTuple, TypeAlias

from designer.assembly.design import Design
from designer.assembly.state import State
from designer.codes.members import SteelRules
from designer.core.wording import spelling_hint
from designer.loads.cases import LoadCase
from designer.project.code import Code
from pile_models.messages import text

Resistance: TypeAlias = Literal["uplift", "compression", "overturning"]
# Which load cases a check takes. "allowable" is for a method that has its own margin on service loads.
Purpose: TypeAlias = Literal["service", "allowable", "ground", "strength"]
PURPOSES: tuple[Purpose, ...] = ("service", "allowable", "ground", "strength")


class Factor(NamedTuple):
    value: float
    meaning: str
    may_be_zero: bool = False


COMMON = {
    "broms": Factor(2.86, text("On Broms's ultimate load: AASHTO's 2 / 0.7, not confirmed")),
    "downdrag": Factor(1.2, text("On the resistance below settling ground: an assumption")),
    "unbraced": Factor(
        1.0, text("On the unbraced length that is worked out; 1.4 to 2 for a load on the tension flange")
    ),
}


class DesignCode(SteelRules):
    """Combinations, factors on the soil, and rules for steel. A project may change any factor by its name."""

    name: ClassVar[str]
    FACTORS: ClassVar[dict[str, Factor]]
    overturning_assumption: str
    concrete_margin: float  # the real strength of a concrete section over its design value: an assumption

    def __init__(self, settings: Code) -> None:
        """Raises ValueError for a factor that it does not have."""
        self.settings = settings
        for name, value in settings.factors.items():
            if name not in self.factors:
                raise ValueError(f'"{name}" is not a factor of {self.name}; {spelling_hint(name, self.factors)}')
            if not value and not self.factors[name].may_be_zero:
                raise ValueError(f"{name} must be greater than zero")

    @property
    def factors(self) -> dict[str, Factor]:
        """The code's own values."""
        return self.FACTORS

    def __getitem__(self, name: str) -> float:
        given = self.settings.factors
        return given[name] if name in given else self.factors[name].value

    @property
    @abstractmethod
    def title(self) -> str:
        """Its standards and their editions."""

    def cases(self, design: Design, purpose: Purpose) -> Iterable[LoadCase]:
        """For any purpose but service."""
        return design.loading.cases

    @abstractmethod
    def safety_factor(self, resistance: Resistance, state: State, *, tested: bool = False) -> float:
        """What the predicted resistance is divided by or, where `tested`, the one that `characteristic` gives."""

    @abstractmethod
    def usual_factor(self, resistance: Resistance) -> float:
        """The predicted resistance over the service wind load, in a pile that just passes without tests."""

    @abstractmethod
    def ground_source(self, resistance: Resistance, design: Design, *, tested: bool = False) -> str:
        """On whose authority the safety factor stands."""

    def characteristic(self, ratios: Sequence[float]) -> tuple[float, str]:
        """The one value that tests of measured over predicted give, and how."""
        return min(ratios), text("the lowest of {count} test(s)", count=len(ratios))

    def assumptions(self, design: Design) -> Iterable[str]:
        return ()
