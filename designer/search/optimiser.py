"""The shortest, lightest or cheapest pile that meets every check."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from designer.assembly.design import Design
from designer.checks.registry import active_checks
from designer.core.errors import InputError
from designer.core.results import DEFAULT_SEED, Result
from designer.project.project import Project
from designer.reliability.variables import Evidence
from designer.search.embedment import EmbedmentSearch, Outcome, fault_of
from designer.search.front import Candidate, first_beaten, pareto_front
from designer.search.judges import BASES, Assessment, CodeJudge, Judge, ReliabilityJudge
from designer.search.ledger import Ledger
from designer.search.space import Option, Space, search_space
from pile_models.messages import text

# Up to this many sections, every one is tried. Beyond it TPE samples them, and the best ones' neighbours follow.
ENUMERABLE = 400
_SAMPLED_TRIALS, _NEAREST_RETRIED = 100, 4


@dataclass(frozen=True, kw_only=True)
class SearchResult(Result):
    """The best pile, or None. Only it is confirmed by a full analysis: confirm any other pile before building it."""

    best: Candidate | None
    assessment: Assessment  # of the best pile or, when nothing is feasible, of the one that came closest
    pareto: tuple[Candidate, ...]
    space: Space
    basis: str
    exhaustive: bool  # every section was tried, or is surely no better
    trials: int
    resumed: int  # sections taken from a saved search
    judge: Judge

    @property
    def design(self) -> Design | None:
        return self.best.design if self.best else None

    @property
    def passed(self) -> bool:
        return self.best is not None

    @property
    def governing(self) -> str:
        """The check that stops the pile being shorter or, when nothing is feasible, that blocks."""
        return (self.best.limited_by if self.best else None) or self.assessment.governing

    def rows(self) -> list[dict[str, Any]]:
        """The trade-off between length and steel. With nothing feasible, the closest pile, which is not safe."""
        if self.best is None:
            closest = self.assessment.design.contents()
            return [{**closest, "cost": None, "limited_by": self.governing, "safe": False, "chosen": False}]
        return [{**pile.contents(), "safe": True, "chosen": pile is self.best} for pile in self.pareto]

    def contents(self) -> dict[str, Any]:
        assessed = self.assessment.contents()
        return {
            "passed": self.passed,
            "design": self.best.contents() if self.best else None,
            "governing": self.governing,
            "pareto": [candidate.contents() for candidate in self.pareto],
            "confirmation": assessed if self.best else None,
            "closest": None if self.best else assessed,
            "basis": self.basis,
            "objective": self.space.objective,
            "exhaustive": self.exhaustive,
            "sections": len(self.space.options),
            "trials": self.trials,
            "resumed": self.resumed,
        }


def make_judge(basis: str, calibrations: Sequence[Evidence], site: str | None, seed: int) -> Judge:
    if basis not in BASES:
        raise InputError(f'--basis: "{basis}" is not one of {", ".join(BASES)}')
    if basis == "code" and (calibrations or site):
        raise InputError("--basis code uses the code's own safety factors, so it takes no --calibration or --site")
    return CodeJudge() if basis == "code" else ReliabilityJudge(calibrations, site, seed)


class _Search:
    def __init__(self, space: Space, judge: Judge, ledger: Ledger, progress: Callable[[int, int], None]) -> None:
        self.space, self.judge, self.ledger, self.progress = space, judge, ledger, progress
        self.embedments, self.exhaustive = EmbedmentSearch(space, judge), len(space.options) <= ENUMERABLE
        self.front = pareto_front(space, ledger.outcomes)

    def _is_open(self, option: Option) -> bool:
        known = self.ledger.outcomes.get(option.name)
        return known is None or (known.shortest is None and known.stop < first_beaten(self.space, option, self.front))

    def _evaluate(self, option: Option) -> Outcome:
        known = self.ledger.outcomes.get(option.name)
        if known and not self._is_open(option):
            return known
        return self.embedments.run(option, known.start if known else 0, first_beaten(self.space, option, self.front))

    def _try(self, option: Option | None, evaluate: Callable[[Option], Outcome] | None = None) -> None:
        self.ledger.run_trial(evaluate or self._evaluate, option)
        self.front = pareto_front(self.space, self.ledger.outcomes)
        done = len(self.ledger.outcomes)
        self.progress(done, len(self.space.options) if self.exhaustive else max(2 * _SAMPLED_TRIALS, done + 10))

    def _worth_trying(self) -> list[Option]:
        if self.exhaustive:
            return list(self.space.options)
        grid = self.ledger.grid
        # The stoutest section is the likeliest to be safe at all.
        near = [grid[-1][-1], grid[-1][0]]
        for i, j in (self.ledger.place[candidate.option.name] for candidate in self.front):
            near += [option for row in grid[max(i - 2, 0) : i + 3] for option in row[max(j - 1, 0) : j + 2]]
        return near

    def explore(self) -> None:
        while not self.exhaustive and self.ledger.trials < _SAMPLED_TRIALS:
            self._try(None)
        while waiting := [option for option in self._worth_trying() if self._is_open(option)]:
            for option in waiting:
                if self._is_open(option):
                    self._try(option)

    def confirmed_best(self) -> tuple[Candidate | None, Assessment | None]:
        """The winner of a noisy search is lucky, so it must pass again with fresh samples, or grow a step."""
        assessment = None
        self.explore()
        while self.front:
            best = self.front[0 if self.space.objective == "length" else -1]
            assessment = self.judge.assess(best.design)
            if assessment.passed:
                return best, assessment
            longer = self.embedments.run(best.option, best.index + 1, len(self.space.lengths))
            longer = replace(longer, limited_by=longer.limited_by or assessment.governing, nearest=(best.index, -1e-3))
            self._try(best.option, lambda _, outcome=longer: outcome)  # type: ignore[misc]
            self.explore()
        return None, assessment

    def closest(self) -> Design:
        """The unsafe pile whose worst check is least bad. The search gave up on each at its first miss."""
        outcomes = self.ledger.outcomes
        misses = [
            (known.nearest, option)
            for option in self.space.options
            if (known := outcomes.get(option.name)) and known.nearest
        ]
        if not misses:
            raise InputError(next(known.out_of_range for known in outcomes.values() if known.out_of_range))
        misses.sort(key=lambda miss: (miss[0][1], self.space.rate(miss[1])))
        stoutest = max(misses, key=lambda miss: self.space.rate(miss[1]))
        designs = [self.space.design(option, index) for (index, _), option in [*misses[-_NEAREST_RETRIED:], stoutest]]
        designs = [design for design in designs if not fault_of(design)]
        return max(designs, key=lambda design: min(self.judge.slack(design, limit) for limit in active_checks(design)))


def find_best(
    project: Project,
    calibrations: Sequence[Evidence] = (),
    site: str | None = None,
    *,
    basis: str = "reliability",
    objective: str | None = None,
    study: Path | None = None,
    seed: int = DEFAULT_SEED,
    progress: Callable[[int, int], None] | None = None,
) -> SearchResult:
    judge, space = make_judge(basis, calibrations, site, seed), search_space(project, objective)
    inputs = {
        "project": project.fingerprint(),
        "calibration": [calibration.fingerprint for calibration in calibrations],
        "site": site,
        "basis": basis,
        "objective": space.objective,
        "seed": seed,
    }
    _fail_early(space, judge)
    ledger = Ledger(space, study, inputs, seed)
    search = _Search(space, judge, ledger, progress or (lambda done, total: None))
    best, assessment = search.confirmed_best()
    assessment = assessment or judge.assess(search.closest())
    return SearchResult(
        best=best,
        assessment=assessment,
        pareto=tuple(search.front),
        space=space,
        basis=basis,
        exhaustive=search.exhaustive,
        trials=ledger.trials,
        resumed=ledger.resumed,
        judge=judge,
        warnings=(*assessment.warnings, *space.warnings, *_search_warnings(search, best)),
    )


def _fail_early(space: Space, judge: Judge) -> None:
    """Raise what is wrong with the inputs before a study is saved with them."""
    design = space.design(space.options[-1], 0)
    if isinstance(judge, ReliabilityJudge):
        judge.variables(design)
    active_checks(design)


def _search_warnings(search: _Search, best: Candidate | None) -> list[str]:
    warnings: list[str] = []
    if cut := next((known.out_of_range for known in search.ledger.outcomes.values() if known.out_of_range), None):
        warnings.append(text("Some longer piles could not be analysed, and were left out. {reason}", reason=cut))
    if began := search.ledger.other_version:
        warnings.append(
            text(
                "Version {version} began this search. Only the chosen pile has been checked again by this one.",
                version=began,
            )
        )
    if not search.exhaustive:
        warnings.append(text("There are too many sections to try each one, so a slightly better pile may exist."))
    if best and best.index == 0 and len(search.space.lengths) > 1:
        warnings.append(text("The pile is at the shortest embedment searched; a shorter one may be safe too."))
    if best and not best.option.confirmed:
        warnings.append(
            text(
                "Ask your supplier about {name}: this size was not checked against the standard's text.",
                name=best.option.name,
            )
        )
    return warnings
