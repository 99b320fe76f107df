"""The uncertainties that a project has unless it says otherwise, apart from those of its loads and its methods."""

import math
from dataclasses import dataclass

import numpy as np

from designer.assembly.gravel_tests import gain_error
from designer.core.distributions import Distribution, Parametric, Uncertainty
from designer.project.project import Project
from designer.project.uncertainty import Defect
from designer.reliability.backfill import backfill_defaults
from designer.reliability.priors import SLOPE_SD
from designer.reliability.soil_field import USUAL_SOIL_COV
from pile_models.arrays import Array
from pile_models.ground.slope import TESTED_SLOPE
from pile_models.messages import text
from pile_models.sections.steel import GRADES

DEFAULT_DEFECT = Defect(probability=0.05)


@dataclass(frozen=True, kw_only=True)
class DefectMixture:
    """A share of piles is defective, and keeps `severity` of its friction. `RandomPile` draws which piles those are."""

    probability: float
    severity: Distribution

    def from_normal(self, u: Array) -> Array:
        return self.severity.from_normal(u)

    def describe(self) -> str:
        low, high = self.severity.from_normal(np.array([-2.6, 2.6]))
        return text(
            "{share:.3g}% of piles keep {low:.2f} to {high:.2f}", share=100 * self.probability, low=low, high=high
        )


def _lognormal(name: str, cov: float, source: str, mean: float = 1.0) -> Uncertainty:
    return Uncertainty(name=name, distribution=Parametric(dist="lognormal", mean=mean, cov=cov), source=source)


def default_uncertainties(project: Project) -> list[Uncertainty]:
    grades = [GRADES[member.steel] for member in (project.pile, project.post) if member]
    return [
        _lognormal("settlement_model", 0.5, text("Assumption")),
        _lognormal("twisting_model", 0.5, text("Assumption")),
        _lognormal("drag", 0.4, text("Assumption")),
        _lognormal("adfreeze", 0.3, text("Assumption")),
        *(backfill_defaults(project.backfill) if project.backfill else ()),
        Uncertainty(
            name="improvement",
            distribution=gain_error(),
            source=text("Four model tests by Shingu and Otsuka; it acts on the axial resistance only"),
        ),
        _lognormal(
            "soil",
            USUAL_SOIL_COV,
            text("SPT N: COV 0.25 to 0.5 (Phoon, Kulhawy 1999); scale about 1 m (Cami et al. 2020)"),
        ),
        _lognormal(
            "steel",
            math.hypot(0.07, 0.05),
            text("JCSS model code: yield stress and bending model together"),
            mean=1.04 * min(*(grade.minimum_yield / grade.design_strength for grade in grades), 1.0),
        ),
        _lognormal(
            "slope",
            SLOPE_SD * project.ground.slope / TESTED_SLOPE,
            text("Assumption: COV 0.25 at 30 degrees, as NEDO (2023) had too few piles to confirm its factors"),
        ),
    ]


def defect_uncertainty(defect: Defect, source: str, severity: Distribution | None) -> Uncertainty:
    mean = (defect.low + defect.high) / 2
    uniform = Parametric(dist="uniform", mean=mean, cov=(defect.high - defect.low) / math.sqrt(12) / mean)
    mixture = DefectMixture(probability=defect.probability, severity=severity or uniform)
    return Uncertainty(name="defect", distribution=mixture, source=source)
