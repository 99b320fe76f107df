"""The notes made while loads are worked out."""

from dataclasses import dataclass, field

from designer.core.workings import Step
from designer.loads.cases import LoadCase, Loading
from pile_models.messages import text

WIND_FACTORS = ("wind", "wind_coefficient")
STATICS = text("Statics")
GIVEN = text("Given in the project")
ASSUMED = text("Assumption")


@dataclass
class Derivation:
    """Steps, assumptions and warnings in the order they arise."""

    steps: list[Step] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def step(self, label: str, formula: str, numbers: str, source: str) -> None:
        self.steps.append(Step(label=label, formula=formula, numbers=numbers, source=source))

    def loading(
        self,
        cases: list[LoadCase],
        *,
        top: float,
        apart: bool = True,
        pressure: float | None = None,
        plate_force: float | None = None,
        uplift_coefficient: float | None = None,
    ) -> Loading:
        pascals = None if pressure is None else 1000 * pressure
        return Loading(
            cases=tuple(cases),
            top=top,
            apart=apart,
            figures={
                "wind": {
                    "pressure_Pa": pascals,
                    "uplift_coefficient": uplift_coefficient,
                    "plate_force_kN": plate_force,
                }
            },
            steps=tuple(self.steps),
            assumptions=tuple(dict.fromkeys(self.assumptions)),
            warnings=tuple(self.warnings),
        )
