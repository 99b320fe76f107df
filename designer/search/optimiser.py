"""The shortest, lightest or cheapest pile that meets every check."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from designer.assembly.design import Design
from designer.checks.code_check import CheckResult
from designer.checks.registry import active_checks
from designer.core.errors import InputError
from designer.core.results import DEFAULT_SEED, Result
from designer.project.project import Project
from designer.reliability.analysis import LimitReliability
from designer.reliability.variables import Evidence
from designer.search.closest import closest_pile, remedies
from designer.search.embedment import EmbedmentSearch, Outcome, fault_of, is_ruled_out, likely_governing
from designer.search.front import Candidate, first_beaten, pareto_front
from designer.search.judges import BASES, Assessment, CodeJudge, Judge, ReliabilityJudge
from designer.search.ledger import Ledger
from designer.search.space import Option, Space, search_space
from pile_models.messages import text

# Up to this many sections, every one is tried. Beyond it TPE samples them, and the best ones' neighbours follow.
ENUMERABLE = 400
_SAMPLED_TRIALS = 100
# A pile is worth naming beside the shortest if it has at most this share of its steel, and this multiple of its length.
_FAR_LIGHTER, _LITTLE_LONGER = 0.7, 1.3


@dataclass(frozen=True, kw_only=True)
class OtherBasis:
    """The best pile on the basis that was not asked for, and how each basis judges the other's pile."""

    basis: str
    best: Candidate | None
    code_pile_index: tuple[str, LimitReliability] | None = None  # its weakest ultimate check, or else of service
    reliable_pile: CheckResult | None = None
    problem: str | None = None  # why it could not be searched

    def contents(self) -> dict[str, Any]:
        weakest = self.code_pile_index
        return {
            "basis": self.basis,
            "design": self.best and self.best.contents(),
            "code_pile_index": weakest and weakest[1].beta,
            "code_pile_check": weakest and weakest[0],
            "reliable_pile_passes_code": self.reliable_pile and self.reliable_pile.passed,
            "problem": self.problem,
        }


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
    remedies: tuple[str, ...] = ()  # what would have to change, when nothing is feasible
    search_other_basis: Callable[[], OtherBasis] | None = None
    of_a_pair: Mapping[str, Candidate | None] = field(default_factory=dict)  # front and rear, each at its own length
    continuum: dict[str, float] | None = None  # of the 3D runs that the pile was put to, after interpolated springs

    @cached_property
    def other_basis(self) -> OtherBasis | None:
        """A second search, which is made when it is first asked for."""
        return self.search_other_basis() if self.search_other_basis else None

    @property
    def lighter(self) -> Candidate | None:
        """A pile with far less steel than the shortest, that is only a little longer."""
        if self.best is None or self.space.objective != "length":
            return None
        near = [pile for pile in self.pareto if pile.design.embedment <= _LITTLE_LONGER * self.best.design.embedment]
        return near[-1] if near[-1].amount <= _FAR_LIGHTER * self.best.amount else None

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
            "remedies": self.remedies,
            "continuum": self.continuum,
            "lighter": self.lighter and self.lighter.contents(),
            "other_basis": self.other_basis and self.other_basis.contents(),
            "of_a_pair": {name: pile and pile.contents() for name, pile in self.of_a_pair.items()} or None,
            "basis": self.basis,
            "code": self.space.project.code.name,
            "objective": self.space.objective,
            "exhaustive": self.exhaustive,
            "sections": len(self.space.options),
            "trials": self.trials,
            "resumed": self.resumed,
        }


def make_judge(basis: str, calibrations: Sequence[Evidence], site: str | None, seed: int) -> Judge:
    if basis not in BASES:
        raise InputError(f'--basis: "{basis}" is not one of {", ".join(BASES)}')
    return CodeJudge(calibrations, site) if basis == "code" else ReliabilityJudge(calibrations, site, seed)


class _Search:
    def __init__(self, space: Space, judge: Judge, ledger: Ledger, progress: Callable[[int, int], None]) -> None:
        self.space, self.judge, self.ledger, self.progress = space, judge, ledger, progress
        self.embedments = EmbedmentSearch(space, judge, likely_governing(space, judge))
        self.exhaustive = len(space.options) <= ENUMERABLE
        self.front = pareto_front(space, ledger.outcomes)
        self.unconfirmed: Design | None = None  # the last winner that failed its confirmation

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
        for option in self.space.options:
            if option.name in self.ledger.stale and option.name not in self.ledger.outcomes:
                self.ledger.recheck(option, self._evaluate)
                self.front = pareto_front(self.space, self.ledger.outcomes)
        while not self.exhaustive and self.ledger.trials < _SAMPLED_TRIALS:
            self._try(None)
        while waiting := [option for option in self._worth_trying() if self._is_open(option)]:
            for option in waiting:
                if self._is_open(option):
                    self._try(option)

    def confirmed_best(self) -> tuple[Candidate, Assessment] | None:
        """The winner of a noisy search is lucky, so it must pass again with fresh samples, or grow a step."""
        self.explore()
        while self.front:
            best = self.front[0 if self.space.objective == "length" else -1]
            if not (missed := self.judge.close_miss(best.design)):
                if (assessment := self.judge.assess(best.design)).passed:
                    return best, assessment
                missed = assessment.governing
            self.unconfirmed = best.design
            longer = self.embedments.run(best.option, best.index + 1, len(self.space.lengths))
            longer = replace(longer, limited_by=longer.limited_by or missed, nearest=(best.index, -1e-3))
            self._try(best.option, lambda _, outcome=longer: outcome)  # type: ignore[misc]
            self.explore()
        return None

    def closest(self) -> Assessment:
        closest = self.judge.assess(closest_pile(self.space, self.judge, self.ledger.outcomes))
        # One that the search missed and that passes by luck is no answer; the one that failed its confirmation is.
        return self.judge.assess(self.unconfirmed) if self.unconfirmed and closest.passed else closest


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
    only: Option | None = None,
) -> SearchResult:
    judge, space = make_judge(basis, calibrations, site, seed), search_space(project, objective)
    space = replace(space, options=(only,)) if only else space
    inputs = {
        "project": project.fingerprint(),
        "calibration": [calibration.fingerprint for calibration in calibrations],
        "site": site,
        "basis": basis,
        "objective": space.objective,
        "seed": seed,
    }
    _fail_early(space, judge)
    ledger = Ledger(space)
    if study or len(space.options) > ENUMERABLE:
        from designer.search.study import Study  # Optuna takes a second to import

        ledger = Study(space, study, inputs, seed)
    search = _Search(space, judge, ledger, progress or (lambda done, total: None))
    best, assessment = search.confirmed_best() or (None, search.closest())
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
        remedies=() if best else tuple(remedies(space, judge, assessment)),
        warnings=(*assessment.warnings, *space.warnings, *_search_warnings(search, best)),
    )


def _fail_early(space: Space, judge: Judge) -> None:
    """Raise what is wrong with the inputs before a study is saved with them."""
    design = space.design(space.options[-1], 0)
    if isinstance(judge, ReliabilityJudge):
        judge.variables(design)
    elif isinstance(judge, CodeJudge):
        judge.tested(design)
    active_checks(design)


def _search_warnings(search: _Search, best: Candidate | None) -> list[str]:
    warnings: list[str] = []
    if cut := next((known.out_of_range for known in search.ledger.outcomes.values() if known.out_of_range), None):
        warnings.append(text("Some longer piles could not be analysed, and were left out. {reason}", reason=cut))
    if search.ledger.stale:
        warnings.append(text("Another version, or other defaults, saved this search. Every section was checked again."))
    if (
        best
        and best.index
        and is_ruled_out(shorter := search.space.design(best.option, best.index - 1))
        and not fault_of(shorter)
    ):
        warnings.append(text("The search keeps the tip 1 m and one diameter clear of the bottom of an old hole."))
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
