"""A preposterior analysis: draw true sites from what is known today, test them, update, and redesign."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from designer.assembly.design import Design
from designer.assembly.kinds import kind_of, nearness
from designer.calibration.loading import Calibrations, load_evidence
from designer.calibration.prior_choices import with_file, with_published
from designer.calibration.saved import Calibration
from designer.core.errors import ComputationError, InputError
from designer.core.results import DEFAULT_SEED
from designer.core.units import Dimension, Quantity, quantity
from designer.core.us_units import FOOT
from designer.core.wording import tidy_name
from designer.planning.belief import SiteBelief, believed_slope, calibrated_belief, prior_belief
from designer.planning.proof import MODES, default_mode, proof_test
from designer.planning.redesign import Designs, Redesign
from designer.planning.result import PlanResult, Prices, Programme, ProofTest
from designer.project.loading import ProjectSource, as_project
from designer.reliability.evidence import published_belief
from designer.reliability.priors import default_priors
from designer.reliability.quantities import LABELS
from designer.search.code_target import with_code_target
from designer.search.optimiser import SearchResult, find_best
from pile_models.arrays import Array
from pile_models.messages import text

DEFAULT_TESTS = (0, 3, 5, 10, 20)
OUTCOMES, MOST_TESTS, MOST_PLANS = 2000, 200, 20
# With no further test the shortcut must find the search's own pile, to one step or this share of its length.
_AGREEMENT, _GROSS_DISAGREEMENT = 0.03, 0.15
_FEWEST_NODES, _LARGEST_INDEX_ERROR, _RARE = 3, 0.06, 0.05


def _counts(tests: Iterable[int]) -> list[int]:
    counts = sorted({0, *tests})
    if counts[0] < 0 or not 0 < counts[-1] <= MOST_TESTS or len(counts) > MOST_PLANS:
        raise InputError(f"--tests: give up to {MOST_PLANS} numbers from 0 to {MOST_TESTS}, one of them above 0")
    return counts


def _prices(
    piles: int | None, test_cost: float | None, metre_cost: float | None, foot_cost: float | None, units: str
) -> Prices | None:
    if metre_cost is not None and foot_cost is not None:
        raise InputError("give --metre-cost or --foot-cost, not both")
    by_foot = foot_cost is not None or (metre_cost is None and units == "us")
    length_flag, length_cost = ("--foot-cost", foot_cost) if by_foot else ("--metre-cost", metre_cost)
    given = {"--piles": piles, "--test-cost": test_cost, length_flag: length_cost}
    for flag, value in given.items():
        if value is not None and not (0 < value < 1e15 or (value == 0 and flag == "--test-cost")):
            raise InputError(f"{flag}: {value:g} is not a positive amount")
    if piles is not None and test_cost is not None and length_cost is not None:
        return Prices(piles=piles, test=test_cost, metre=length_cost / FOOT if by_foot else length_cost)
    if len(missing := [flag for flag, value in given.items() if value is None]) < len(given):
        raise InputError(f"a saving needs --piles, --test-cost and {length_flag}; missing: {', '.join(missing)}")
    return None


def _belief(
    design: Design,
    source: Calibration | None,
    mode: str,
    site: str | None,
    published: Sequence[str],
    path: Path | None,
) -> tuple[SiteBelief, list[str]]:
    slope = believed_slope(design.project, mode)
    if source is None:
        belief = published_belief(design, mode).belief
        priors, warnings = with_published({name: default_priors(name, belief) for name in LABELS}, published)
        return prior_belief((priors if path is None else with_file(priors, path))[mode], mode, slope), warnings
    if published or path:
        raise InputError(f"--published and --priors: {source.name} already has its priors for {mode}")
    if any(test.mode != mode for test in source.tests_behind(mode)):
        raise InputError(f"{source.name}: lateral tests calibrate its {mode}, and tests cannot be planned on those")
    return calibrated_belief(source, mode, site, slope), []


def _programme(count: int, embedments: Array, limited_by: Array, longest: float) -> Programme:
    return Programme(
        tests=count,
        embedments=np.nan_to_num(embedments, nan=longest),
        infeasible=float(np.isnan(embedments).mean()),
        limited_by=limited_by,
    )


def _disagreement(today: SearchResult, untested: float | None) -> list[str]:
    if today.design is None:
        return []
    searched, lengths = today.design.embedment, today.space.lengths
    found = lengths[-1] if untested is None else untested
    if abs(lengths.index(found) - lengths.index(searched)) <= 1 or abs(found / searched - 1) <= _AGREEMENT:
        return []
    if abs(found / searched - 1) > _GROSS_DISAGREEMENT:
        raise ComputationError(
            f"{today.space.project.origin.name}: with no further test the plan finds {found:g} m, but optimise finds "
            f"{searched:g} m. Calibrate with more --draws, or try another --seed"
        )
    return [
        text(
            "With no further test the plan finds {found:g} m and optimise {searched:g} m; its lengths are that rough.",
            found=found,
            searched=searched,
        )
    ]


def _doubts(
    today: Design, test: ProofTest, programmes: Sequence[Programme], designs: Designs, nodes: Array
) -> list[str]:
    doubts: list[str] = []
    if 0.005 <= (share := max(programme.infeasible for programme in programmes[1:])) < 1:
        doubts.append(
            text(
                "In up to {share:.1%} of outcomes no length searched is safe. They count as the longest, which "
                "flatters the tests; widen search.embedment.",
                share=share,
            )
        )
    built = replace(today, embedment=programmes[-1].quantiles()["median"])
    if (
        nearness(kind_of(built, test.mode), [kind_of(test.pile, test.mode)], today.project.uncertainty.extend_tests)[0]
        < 1
    ):
        doubts.append(
            text(
                "The test pile is too unlike the pile to be built ({section}, about {length:g} m) for its tests to "
                "count in full, as this plan takes them. Put that pile in [pile], and test it.",
                section=built.section.name,
                length=built.embedment,
            )
        )
    if test.failing < _RARE:
        doubts.append(
            text(
                "Only {share:.1%} of piles would fail below the proof load, so the tests say little; raise it.",
                share=test.failing,
            )
        )
    if np.mean(nodes < _FEWEST_NODES) > _RARE:
        doubts.append(text("So many tests pin the site down more finely than the plan's grid; its lengths are rough."))
    if np.mean(designs.index_error > _LARGEST_INDEX_ERROR) > _RARE:
        raise ComputationError("the indices behind the plan are too noisy to give its lengths; try another --seed")
    return doubts


def plan_tests(
    project: ProjectSource,
    *,
    calibration: Calibrations = None,
    site: str | None = None,
    mode: str | None = None,
    proof_load: Quantity | None = None,
    tests: Iterable[int] = DEFAULT_TESTS,
    piles: int | None = None,
    test_cost: float | None = None,
    metre_cost: float | None = None,
    foot_cost: float | None = None,
    published: Sequence[str] = (),
    priors: str | PathLike[str] | None = None,
    seed: int = DEFAULT_SEED,
    progress: Callable[[int, int], None] | None = None,
) -> PlanResult:
    """The shortest pile to expect after each number of further `tests`, to `proof_load`, and what they save.

    The arguments are the command's options. Raises ComputationError if the shortcut cannot reproduce today's design.
    """
    proof_load = quantity(proof_load, Dimension.FORCE, "proof_load")
    project = as_project(project)
    counts, prices = _counts(tests), _prices(piles, test_cost, metre_cost, foot_cost, project.units)
    if mode not in (None, *MODES):
        raise InputError(f'--mode: "{mode}" is not one of {", ".join(MODES)}')
    if proof_load is not None and not 0 < proof_load < math.inf:
        raise InputError("--proof-load: must be greater than zero")
    loaded, evidence = with_code_target(project, seed), load_evidence(calibration)
    today = find_best(loaded, evidence, site, seed=seed, progress=progress)
    mode = mode or default_mode(today)
    source = next((each for each in evidence if isinstance(each, Calibration) and mode in each.posteriors), None)
    tested_site = tidy_name(site) if source and tidy_name(site) in source.posteriors[mode].sites else None
    belief, warnings = _belief(
        today.assessment.design, source, mode, tested_site, published, None if priors is None else Path(priors)
    )
    test = proof_test(today, mode, proof_load, belief)

    # Every programme tests the same sites and piles, so that the differences between them are not noise.
    rng = np.random.default_rng([seed, 3])
    level, scatter = belief.draw_sites(OUTCOMES, rng)
    capacities = (level + scatter * rng.standard_normal((counts[-1], OUTCOMES))).T
    updates = [belief.update(capacities[:, :count], math.log(test.load / test.predicted)) for count in counts[1:]]
    redesign = Redesign(today, evidence, site, mode, belief, seed)
    best_news = np.zeros(len(belief.below))
    designs = redesign.shortest(np.vstack([belief.below, best_news, *(update.below for update in updates)]), progress)

    untested, least = (None if math.isnan(length) else float(length) for length in designs.embedment[:2])
    longest, now = redesign.piles[-1].embedment, np.array([today.design.embedment if today.design else np.nan])
    lengths, limits = (np.split(values[2:], len(updates)) for values in (designs.embedment, designs.limited_by))
    programmes = [
        _programme(
            0, now, np.array([(today.best.limited_by or "") if today.best else today.governing], object), longest
        ),
        *(_programme(*outcome, longest) for outcome in zip(counts[1:], lengths, limits, strict=True)),
    ]
    warnings += _disagreement(today, untested) if source else []
    if source is None and getattr(loaded.uncertainty, f"{mode}_model") is not None:
        warnings.append(
            text(
                "A calibration replaces uncertainty.{mode}_model and does not start from it. To keep what it says, "
                "give it as --priors, here and to calibrate.",
                mode=mode,
            )
        )
    warnings += _doubts(
        today.assessment.design, test, programmes, designs, np.concatenate([update.nodes for update in updates])
    )
    return PlanResult(
        today=today,
        test=test,
        site=tested_site,
        calibrated=source is not None,
        untested=untested,
        least=least,
        least_limited_by=designs.limited_by[1],
        programmes=tuple(programmes),
        prices=prices,
        seed=seed,
        warnings=(*today.warnings, *warnings),
    )
