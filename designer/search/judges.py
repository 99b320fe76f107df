"""Whether a candidate meets one check, as quickly as that can be told, and the full analysis that confirms it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol, TypeAlias, cast

from designer.assembly.design import Design
from designer.assembly.site_tests import SiteTests
from designer.calibration.code_tests import require_load_tests, site_tests
from designer.checks.code_check import FULL_USE, CheckResult, NominalStates, check_design, worst_case
from designer.checks.from_tests import is_tested
from designer.checks.limit_state import LimitState
from designer.checks.registry import active_checks
from designer.reliability.analysis import ReliabilityResult, analyse, held_to_code, target_of
from designer.reliability.choosing import Chooser
from designer.reliability.random_pile import RandomPile
from designer.reliability.variables import Evidence, Variables
from designer.search.screen import WORST, Screen

Assessment: TypeAlias = CheckResult | ReliabilityResult
BASES = ("reliability", "code")
_CLOSE = 0.05  # of slack: so near its target, a pile may well fail its confirmation
# The code's own pile sits right on a target that was taken from it. Only the confirmation is sharp enough to tell.
_NOISE = 0.06


class Judge(Protocol):
    def slack(self, design: Design, limit: LimitState) -> float:
        """Zero or more if the check is met. One unit is about one of the reliability index."""

    def hope(self, design: Design, limit: LimitState) -> float | None:
        """Where load tests count less at some lengths than at others, the slack if they counted at all of them.

        It keeps the check's trend, which `slack` then may not. None where there is no such difference.
        """

    def assess(self, design: Design, *, checks_alone: bool = False) -> Assessment:
        """What `check` or `reliability` says of the design; with `checks_alone`, the system is not sampled."""

    def close_miss(self, design: Design) -> str | None:
        """A check that was barely met, and that `assess` would fail. It is told without assessing the others."""


class CodeJudge:
    def __init__(self, calibrations: Sequence[Evidence] = (), site: str | None = None) -> None:
        require_load_tests(calibrations, site)
        self.calibrations, self.site = calibrations, site
        self._tests: dict[int, SiteTests | None] = {}

    def tested(self, design: Design, *, hopeful: bool = False) -> Design:
        if not self.calibrations:
            return design
        if (project := id(design.project)) not in self._tests:
            self._tests[project] = site_tests(design.project, self.calibrations, self.site)
        if (key := (self, hopeful)) not in design.memo:
            tests = self._tests[project]
            design.memo[key] = replace(design, tests=tests and replace(tests, hopeful=hopeful))
        return cast(Design, design.memo[key])

    def _slack(self, design: Design, limit: LimitState) -> float:
        utilisation, _ = worst_case(limit, NominalStates(design))
        return max(-3 * math.log(max(utilisation, 1e-4) / FULL_USE), WORST)

    def slack(self, design: Design, limit: LimitState) -> float:
        return self._slack(self.tested(design), limit)

    def hope(self, design: Design, limit: LimitState) -> float | None:
        hopeful = self.tested(design, hopeful=True)
        return self._slack(hopeful, limit) if any(is_tested(hopeful, mode) for mode in limit.tested_by) else None

    def assess(self, design: Design, *, checks_alone: bool = False) -> CheckResult:
        return check_design(self.tested(design))

    def close_miss(self, design: Design) -> None:
        return None


class ReliabilityJudge:
    """Every candidate meets the same random numbers, and the confirmation meets others."""

    def __init__(self, calibrations: Sequence[Evidence], site: str | None, seed: int) -> None:
        self.calibrations, self.site, self.seed = calibrations, site, seed
        self._choosers: dict[int, Chooser] = {}
        self._screen = Screen(seed)

    def variables(self, design: Design, *, hopeful: bool = False) -> Variables:
        if (key := (self, hopeful)) not in design.memo:
            if (project := id(design.project)) not in self._choosers:
                self._choosers[project] = Chooser(design.project, self.calibrations, self.site)
            design.memo[key] = self._choosers[project].variables(design, active_checks(design), hopeful=hopeful)
        return cast(Variables, design.memo[key])

    def slack(self, design: Design, limit: LimitState) -> float:
        return self._slack(design, limit, self.variables(design))

    def hope(self, design: Design, limit: LimitState) -> float | None:
        if not self.calibrations:
            return None
        variables = self.variables(design, hopeful=True)
        fading = (item for item in variables.coverage if item.factor in limit.uses and item.recorded and item.weight)
        return self._slack(design, limit, variables) if any(fading) else None

    def _slack(self, design: Design, limit: LimitState, variables: Variables) -> float:
        if held_to_code(limit, design, variables):
            by_code = CodeJudge().slack(design, limit)
            return by_code if by_code < 0 else min(by_code, self._by_index(design, limit, variables) + _NOISE)
        return self._by_index(design, limit, variables)

    def _by_index(self, design: Design, limit: LimitState, variables: Variables) -> float:
        if (key := (self, limit, *(item.weight for item in variables.coverage))) not in design.memo:
            design.memo[key] = self._screen.slack(RandomPile(design, variables, [limit]), target_of(limit, design))
        return cast(float, design.memo[key])

    def assess(self, design: Design, *, checks_alone: bool = False) -> Assessment:
        only = [limit.name for limit in active_checks(design)] if checks_alone else None
        return analyse(design, self.calibrations, self.site, seed=self.seed, only=only)

    def close_miss(self, design: Design) -> str | None:
        close = [limit.name for limit in active_checks(design) if self.slack(design, limit) < _CLOSE]
        result = analyse(design, self.calibrations, self.site, seed=self.seed, only=close) if close else None
        return result.governing if result and not result.passed else None
