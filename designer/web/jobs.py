"""What the page shows of each long job. An answer comes in every language, so that changing it computes nothing."""

from collections.abc import Callable
from functools import partial
from typing import Any

from designer.core.us_units import UNITS
from designer.core.wording import named
from designer.report.charts.front import front_charts
from designer.report.charts.shares import share_charts
from designer.report.choices import pile_changes, section_map
from designer.report.page import Chart, Part
from designer.report.pages.design import pile_name
from designer.web.computing import COMPUTATIONS, Computed, Progress, compute
from designer.web.draft import LANGUAGES, Draft
from designer.web.folder import WorkFolder
from designer.web.reports import report
from designer.web.view import Viewer, on_screen, titled, without
from pile_models.messages import text

Answer = dict[str, Any]
_DRAWING, _ASSUMPTIONS = text("Pile, structure and ground, to scale"), text("Assumptions")
_BASES, _TRADE_OFF = text("The two bases"), text("Length against mass")
_DRIVERS, _DERIVED = text("What makes it fail"), text("Derived soil properties")
_EVIDENCE = text("Load tests behind each index")


def _answer(computed: Computed, draft: Draft, folder: WorkFolder, view: Callable[[Viewer], Answer]) -> Answer:
    return {"files": computed.files, "views": {lang: view(Viewer(lang, draft.units, folder)) for lang in LANGUAGES}}


def _with_shares(parts: list[Part], assessment: Any) -> list[Part]:
    """With the chart of shares after the table of them."""
    charts = share_charts(assessment) if hasattr(assessment, "limit_states") else []
    return [each for part in parts for each in (part, *(charts if titled([part], _DRIVERS) else ()))]


def _reliability(draft: Draft, folder: WorkFolder, progress: Progress) -> Answer:
    computed = compute("reliability", draft, folder, progress)
    parts = _with_shares(without(on_screen(computed.page), _DRAWING, _DERIVED), computed.result)
    return _answer(computed, draft, folder, lambda viewer: viewer.page(computed.page, parts))


def _search(draft: Draft, folder: WorkFolder, progress: Progress) -> Answer:
    computed = compute("search", draft, folder, progress)
    result, shown, changes = computed.result, on_screen(computed.page), pile_changes(computed.result)
    bases, trade_off = titled(shown, _BASES), titled(shown, _TRADE_OFF)
    tries = {
        "bases": [changes(result.best), changes(result.other_basis and result.other_basis.best)],
        "front": list(map(changes, result.pareto)),
    }
    remedies = titled(shown, text("What would have to change"))
    rest = without(shown, _BASES, _TRADE_OFF, _DERIVED, *(part.title for part in remedies))

    def view(viewer: Viewer) -> Answer:
        return viewer.page(computed.page, _with_shares(rest, result.assessment), titled(shown, _DERIVED)) | {
            "remedies": viewer.parts(remedies),
            "bases": viewer.parts(bases),
            "front": viewer.parts([*front_charts(result), *trade_off]),
        }

    return _answer(computed, draft, folder, view) | {"tries": tries}


def _map(draft: Draft, folder: WorkFolder, progress: Progress) -> Answer:
    computed = compute("search", draft, folder, progress)
    found = section_map(computed.result, progress)
    unit, size = UNITS["m"] if draft.units == "us" else ("m", 1.0)
    checks = dict.fromkeys(cell.check for row in found.cells for cell in row if cell.check)
    return _answer(computed, draft, folder, lambda viewer: {name: viewer.say(named(name)) for name in checks}) | {
        "basis": computed.result.basis,
        "unit": unit,
        "sections": found.sections,
        "embedments": [(f"{length / size:.4g}", changes) for length, changes in found.embedments],
        "cells": [[(cell.state, cell.check) for cell in row] for row in found.cells],
    }


def _calibrate(draft: Draft, folder: WorkFolder, progress: Progress) -> Answer:
    computed = compute("calibrate", draft, folder, progress)
    shown = on_screen(computed.page)
    sampler = titled(shown, text("{label}: the sampler", label=""))
    folded = titled(shown, text("Each test"), text("This calibration"))
    parts = without(shown, *(part.title for part in (*sampler, *folded)))
    answer = _answer(computed, draft, folder, lambda viewer: viewer.page(computed.page, parts, folded))
    return answer | {"file": str(computed.result.path), "sites": computed.result.calibration.sites}


def _compare(draft: Draft, folder: WorkFolder, progress: Progress) -> Answer:
    untested = draft.model_copy(update={"options": {**draft.options, "calibration": "", "site": ""}})
    before = compute("search", untested, folder, lambda done, total: progress(done, 2 * total))
    after = compute("search", draft, folder, lambda done, total: progress(total + done, 2 * total))
    shown = on_screen(after.page)
    parts = [shown[0], *titled(shown, text("What would have to change"), _EVIDENCE, _BASES, _ASSUMPTIONS)]

    def card(computed: Computed, viewer: Viewer) -> Answer:
        design = computed.result.design
        return {"pile": design and viewer.say(pile_name(design)), "verdict": viewer.say(computed.page.verdict)}

    def view(viewer: Viewer) -> Answer:
        return viewer.page(after.page, parts) | {"cards": [card(before, viewer), card(after, viewer)]}

    tries = [pile_changes(each.result)(each.result.best) for each in (before, after)]
    return _answer(after, draft, folder, view) | {"tries": tries}


def _plan(draft: Draft, folder: WorkFolder, progress: Progress) -> Answer:
    computed = compute("plan", draft, folder, progress)
    parts = sorted(on_screen(computed.page), key=lambda part: not isinstance(part, Chart))
    return _answer(computed, draft, folder, lambda viewer: viewer.page(computed.page, parts))


JOBS: dict[str, Callable[[Draft, WorkFolder, Progress], Answer]] = {
    "reliability": _reliability,
    "search": _search,
    "map": _map,
    "calibrate": _calibrate,
    "compare": _compare,
    "plan": _plan,
    **{f"report-{kind}": partial(report, kind) for kind in COMPUTATIONS},
}
