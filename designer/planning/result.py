"""What further load tests are expected to do to the pile, and to the budget."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from designer.assembly.design import Design
from designer.core.results import Result
from designer.search.optimiser import SearchResult
from pile_models.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Prices:
    """In any one currency."""

    piles: int
    test: float
    metre: float


@dataclass(frozen=True, kw_only=True)
class ProofTest:
    """One of the planned tests."""

    mode: str
    pile: Design
    stated: bool  # the pile is the project's own, and not today's optimum
    predicted: float
    load: float
    assumed: bool  # the load was not given
    failing: float  # the chance that a pile fails below the load


@dataclass(frozen=True, kw_only=True, eq=False)
class Programme:
    """A number of further tests, and the shortest safe pile after each simulated outcome."""

    tests: int
    embedments: Array  # the longest length searched where none is safe
    infeasible: float  # the share of outcomes in which none is
    limited_by: Array  # the check that one step shorter misses

    @property
    def expected(self) -> float:
        return float(self.embedments.mean())

    @property
    def standard_error(self) -> float:
        return float(self.embedments.std() / np.sqrt(len(self.embedments)))

    def quantiles(self) -> dict[str, float]:
        values = np.quantile(self.embedments, [0.5, 0.05, 0.95], method="nearest")
        return dict(zip(("median", "q05", "q95"), values.tolist(), strict=True))

    def governing(self) -> dict[str, float]:
        """The share of outcomes that each check decides, largest first. "" is the shortest length searched."""
        return {name: count / len(self.limited_by) for name, count in Counter(self.limited_by).most_common()}


@dataclass(frozen=True, kw_only=True)
class PlanResult(Result):
    """Expectations over outcomes that are yet to happen. No pile here is a design: test, calibrate, then optimise."""

    today: SearchResult
    test: ProofTest
    site: str | None  # None: it has no tests of this mode yet
    calibrated: bool  # today's design already rests on tests of this mode
    untested: float | None  # the embedment from the calibration, or from its priors, with no further test
    least: float | None  # the embedment that no result could improve on
    least_limited_by: str
    programmes: tuple[Programme, ...]  # the first has no tests
    prices: Prices | None
    seed: int

    @property
    def baseline(self) -> float | None:
        """What savings are measured from: the shorter pile without tests, so that none is only a change of prior."""
        if self.today.design is None:
            return None
        return min(self.today.design.embedment, self.untested or np.inf)

    @property
    def futile(self) -> bool:
        """No result could shorten the pile, or make one safe."""
        return self.least is None or (self.baseline is not None and self.least >= self.baseline)

    def shortening(self, programme: Programme) -> float | None:
        """Expected, for each pile. It is negative where the tests are expected to lengthen the pile."""
        if self.baseline is None:
            return None
        return float(np.mean(self.baseline - programme.embedments)) if programme.tests else 0.0

    def chance_longer(self, programme: Programme) -> float | None:
        """That the pile ends up longer than today's, or that none is safe."""
        if self.today.design is None:
            return None
        return max(float(np.mean(programme.embedments > self.today.design.embedment)), programme.infeasible)

    def net_saving(self, programme: Programme) -> float | None:
        if self.prices is None or (shortening := self.shortening(programme)) is None:
            return None
        return self.prices.piles * self.prices.metre * shortening - self.prices.test * programme.tests

    @property
    def best(self) -> Programme | None:
        """With the largest expected net saving; None without prices."""
        if self.net_saving(self.programmes[0]) is None:
            return None
        return max(self.programmes, key=lambda programme: self.net_saving(programme) or 0.0)

    def as_good(self) -> list[int]:
        """The other numbers of tests whose net saving is within two standard errors of the best."""
        if (best := self.best) is None or self.prices is None:
            return []
        scale = self.prices.piles * self.prices.metre / np.sqrt(len(self.programmes[-1].embedments))
        return [
            other.tests
            for other in self.programmes
            if other is not best
            and (self.net_saving(best) or 0) - (self.net_saving(other) or 0)
            < 2 * scale * np.std(best.embedments - other.embedments)
        ]

    def _programme(self, programme: Programme) -> dict[str, Any]:
        known = programme.infeasible < 1
        return {
            "tests": programme.tests,
            "expected_embedment_m": programme.expected if known else None,
            "standard_error_m": programme.standard_error if known else None,
            "embedment_m": programme.quantiles() if known else None,
            "expected_shortening_m": self.shortening(programme),
            "probability_longer": self.chance_longer(programme),
            "probability_infeasible": programme.infeasible,
            "limited_by": {name or "search.embedment": share for name, share in programme.governing().items()},
            "net_saving": self.net_saving(programme),
        }

    def rows(self) -> list[dict[str, Any]]:
        rows = [self._programme(programme) for programme in self.programmes]
        for row, programme in zip(rows, self.programmes, strict=True):
            row |= {f"embedment_{name}_m": value for name, value in (row.pop("embedment_m") or {}).items()}
            row |= {"limited_by": next(iter(row["limited_by"])), "best": programme is self.best}
        return rows

    def contents(self) -> dict[str, Any]:
        test, design, prices = self.test, self.today.design, self.prices
        return {
            "mode": test.mode,
            "site": self.site,
            "calibrated": self.calibrated,
            "design": design and design.contents(),
            "governing": self.today.governing,
            "test_pile": {**test.pile.contents(), "predicted_kN": test.predicted, "probability_fails": test.failing},
            "proof_load_kN": test.load,
            "proof_load_assumed": test.assumed,
            "prior_embedment_m": self.untested,
            "baseline_embedment_m": self.baseline,
            "least_embedment_m": self.least,
            "least_limited_by": self.least_limited_by or None,
            "tests_can_help": not self.futile,
            "plans": [self._programme(programme) for programme in self.programmes],
            "prices": prices and {"piles": prices.piles, "test_cost": prices.test, "metre_cost": prices.metre},
            "best_tests": self.best and self.best.tests,
            "as_good_tests": self.as_good(),
            "seed": self.seed,
        }
