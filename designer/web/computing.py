"""The long computations, remembered by their inputs so that a map or a report does not repeat them."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import designer
from designer import InputError
from designer.report.page import Page
from designer.report.pages.calibrate import calibrate_page
from designer.report.pages.check import check_page
from designer.report.pages.loadtest_curve import curve_page
from designer.report.pages.optimise import optimise_page
from designer.report.pages.plan import plan_page
from designer.report.pages.reliability import reliability_page
from designer.web import load_tests
from designer.web.draft import Draft
from designer.web.folder import WorkFolder

Progress = Callable[[int, int], None]
_REMEMBERED = 8


@dataclass(frozen=True)
class Computed:
    result: Any
    page: Page
    arguments: list[str]  # of the command that gives the same
    files: dict[str, str | None]  # the hashes of those that were named when it began


def _flags(**options: object) -> list[str]:
    given = {name: value for name, value in options.items() if value is not None}
    return [word for name, value in given.items() for word in (f"--{name.replace('_', '-')}", str(value))]


def _evidence_flags(draft: Draft) -> list[str]:
    name = draft.option("calibration")
    return _flags(calibration=name, site=draft.option("site")) if name else []


def _check(draft: Draft, folder: WorkFolder, _: Progress) -> tuple[Any, Page, list[str]]:
    result = designer.check(draft.project(folder), **draft.evidence(folder))
    return result, check_page(result), ["check", draft.name, *_evidence_flags(draft)]


def _reliability(draft: Draft, folder: WorkFolder, progress: Progress) -> tuple[Any, Page, list[str]]:
    result = designer.assess_reliability(draft.project(folder), **draft.evidence(folder), progress=progress)
    return result, reliability_page(result), ["reliability", draft.name, *_evidence_flags(draft)]


def _search(draft: Draft, folder: WorkFolder, progress: Progress) -> tuple[Any, Page, list[str]]:
    basis = draft.option("basis") or "reliability"
    result = designer.optimise(draft.project(folder), **draft.evidence(folder), basis=basis, progress=progress)
    return result, optimise_page(result), ["optimise", draft.name, "--basis", basis, *_evidence_flags(draft)]


def _curves(draft: Draft, folder: WorkFolder, _: Progress) -> tuple[Any, Page, list[str]]:
    name, options = load_tests.records_file(draft, folder), load_tests.reading_options(draft)
    result = load_tests.read_curves(draft, folder, folder / name)
    rezero = ["--rezero"] * options.pop("rezero")
    return result, curve_page(result), ["loadtest", "curve", name, *_flags(**options), *rezero]


def _calibrate(draft: Draft, folder: WorkFolder, _: Progress) -> tuple[Any, Page, list[str]]:
    result, arguments = load_tests.calibrate(draft, folder)
    return result, calibrate_page(result), arguments


def _plan(draft: Draft, folder: WorkFolder, progress: Progress) -> tuple[Any, Page, list[str]]:
    piles = draft.number("piles")
    if piles is not None and not piles.is_integer():
        raise InputError("--piles: must be a whole number")
    by_length = "foot_cost" if draft.units == "us" else "metre_cost"
    options: dict[str, Any] = {
        "mode": draft.option("plan_mode"),
        "proof_load": draft.option("proof_load"),
        "piles": None if piles is None else int(piles),
        "test_cost": draft.number("test_cost"),
        by_length: draft.number(by_length),
    }
    result = designer.plan_tests(draft.project(folder), **draft.evidence(folder), **options, progress=progress)
    return result, plan_page(result), ["plan-tests", draft.name, *_evidence_flags(draft), *_flags(**options)]


COMPUTATIONS = {
    "check": _check,
    "reliability": _reliability,
    "search": _search,
    "curves": _curves,
    "calibrate": _calibrate,
    "plan": _plan,
}
_remembered: dict[str, Computed] = {}


def compute(kind: str, draft: Draft, folder: WorkFolder, progress: Progress) -> Computed:
    files = draft.files(folder)
    key = json.dumps(
        [kind, str(folder.root), draft.model_dump(exclude={"lang", "source", "seen"}), files], sort_keys=True
    )
    known = _remembered.get(key)
    # A calibration that has left the folder must be made again.
    if known and (kind != "calibrate" or (folder / str(known.result.path)).exists()):
        return known
    computed = Computed(*COMPUTATIONS[kind](draft, folder, progress), files)
    if draft.files(folder) != files:
        raise InputError("a file that this reads was changed while it ran; run it again")
    _remembered[key] = computed
    if len(_remembered) > _REMEMBERED:
        del _remembered[next(iter(_remembered))]
    return computed
