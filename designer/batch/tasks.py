"""The two things that a worker does for a zone: search every section, and confirm one pile.

An answer depends on nothing but its task and the settings. That is why it can be kept in a journal, and why it does not
matter which worker gives it. Answers are JSON, as the journal holds them.
"""

import json
import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

from designer.assembly.design import Design
from designer.batch.inputs import ZoneInputs
from designer.checks.code_check import CheckResult
from designer.checks.registry import LIMIT_STATES
from designer.core.errors import ComputationError, InputError
from designer.core.program import digest, program_fingerprint
from designer.core.stored_words import with_templates
from designer.reliability.variables import Evidence
from designer.search.code_target import with_code_target
from designer.search.embedment import EmbedmentSearch, fault_of, is_ruled_out, likely_governing
from designer.search.judges import Assessment, Judge
from designer.search.optimiser import find_best, make_judge
from designer.search.space import Space, search_space

Answer: TypeAlias = dict[str, Any]
_SAME_LENGTH = 1e-6
_UNNAMED = "project: "  # begins the errors of a project that has no file


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What all zones share. It is sent to each worker once."""

    basis: str
    calibrations: tuple[Evidence, ...]
    seed: int
    contents: Mapping[str, bytes]  # of the files that the zones name
    program: str  # its fingerprint

    @cached_property
    def fingerprint(self) -> str:
        seed = None if self.basis == "code" else self.seed
        return digest([self.program, self.basis, seed, [item.fingerprint for item in self.calibrations]])


@dataclass(frozen=True, kw_only=True)
class Task:
    inputs: ZoneInputs
    site: str | None
    pile: tuple[str, float] | None = None  # the section and embedment to confirm; None: search

    def key(self, settings: Settings) -> str:
        return digest([settings.fingerprint, self.inputs.fingerprint, self.site, self.pile])


def perform(settings: Settings, task: Task) -> str:
    """Never raises for one zone's sake: what goes wrong is the answer, under "error"."""
    if program_fingerprint() != settings.program:
        raise ComputationError("a worker has another version of pile-designer; install the same one everywhere")
    try:
        with task.inputs.project(settings.contents) as project:
            space = search_space(
                with_code_target(project, settings.seed) if settings.basis == "reliability" else project
            )
            judge = make_judge(settings.basis, settings.calibrations, task.site, settings.seed)
            answer = _confirm(space, judge, *task.pile) if task.pile else _search(space, judge, settings, task.site)
    except InputError as error:
        answer = {"error": str(error).removeprefix(_UNNAMED), "bad_input": True}
    except ComputationError as error:
        answer = {"error": str(error).removeprefix(_UNNAMED), "bad_input": False}
    except Exception as error:
        answer = {"error": f"a fault in pile-designer ({error!r})", "bad_input": False}
    return json.dumps(with_templates(answer), ensure_ascii=True)


def _search(space: Space, judge: Judge, settings: Settings, site: str | None) -> Answer:
    """The shortest embedment of every section, as a stock type may be of a section that is best nowhere."""
    search = EmbedmentSearch(space, judge, likely_governing(space, judge))
    outcomes = {option.name: search.run(option, 0, len(space.lengths)) for option in space.options}
    shortest = {name: space.lengths[found.shortest] for name, found in outcomes.items() if found.shortest is not None}
    cut = next((found.out_of_range for found in outcomes.values() if found.out_of_range), "")
    closest = None
    if not shortest:
        result = find_best(space.project, settings.calibrations, site, basis=settings.basis, seed=settings.seed)
        if result.design:
            shortest = {result.design.section.name: result.design.embedment}
        else:
            closest = _summary(result.assessment)
    return {
        "shortest": shortest,
        "closest": closest,
        "range": [space.lengths[0], space.lengths[-1]],
        "above_ground": space.above_ground,
        "cut": cut.removeprefix(_UNNAMED),
        "warnings": space.warnings,
    }


def _confirm(space: Space, judge: Judge, section: str, embedment: float) -> Answer:
    """The full analysis and, if the pile fails, the "gap": the embedments between which the section is ruled out."""
    option, lengths = next(option for option in space.options if option.name == section), space.lengths
    design, below = Design(space.project, option.section, embedment), bisect_left(lengths, embedment - _SAME_LENGTH) - 1
    if is_ruled_out(design):
        answer: Answer = {"passed": False}
    else:
        assessment = judge.assess(design, checks_alone=True)
        answer = _summary(assessment)
        if assessment.passed:
            return answer
        limit = LIMIT_STATES[assessment.governing]
        # Finding the whole gap now spares choosing the stock again for each step of it.
        while below >= 0 and not fault_of(shorter := space.design(option, below)) and judge.slack(shorter, limit) < 0:
            below -= 1
    start = bisect_right(lengths, embedment + _SAME_LENGTH)
    above = EmbedmentSearch(space, judge).run(option, start, len(lengths)).shortest if start < len(lengths) else None
    return answer | {"gap": [lengths[below] if below >= 0 else 0.0, math.inf if above is None else lengths[above]]}


def _summary(assessment: Assessment) -> Answer:
    if isinstance(assessment, CheckResult):
        checks = {name: {"utilisation": check.utilisation} for name, check in assessment.checks.items()}
        uncertainties = []
    else:
        checks = {
            name: {"beta": limit.beta, "beta_low": limit.beta_low, "target": limit.target}
            for name, limit in assessment.limit_states.items()
        }
        variables = assessment.variables
        uncertainties = [
            (name, variables.describe(name), item.source) for name, item in variables.uncertainties.items()
        ]
    return {
        "passed": assessment.passed,
        "section": assessment.design.section.name,
        "embedment": assessment.design.embedment,
        "governing": assessment.governing,
        "checks": checks,
        "warnings": assessment.warnings,
        "assumptions": assessment.notes.assumptions,
        "switched_off": assessment.notes.switched_off,
        "uncertainties": uncertainties,
    }
