"""A plan of further load tests as a page."""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from designer.checks.registry import LIMIT_STATES
from designer.core.amounts import FORCE, LENGTH, PER_LENGTH, line, worked
from designer.core.us_units import FOOT
from designer.core.wording import figure, named, sentences
from designer.core.workings import Step
from designer.planning.proof import MODES
from designer.planning.result import PlanResult, Programme
from designer.report.page import Chart, Grid, Page, Part, Prose, Translate, Workings
from designer.report.pages.design import pile_name
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _metres(length: float | None) -> str:
    if length is None:
        return "-"
    return worked(f"{round(length, 2) + 0.0:.2f} m", f"{round(length / FOOT, 2) + 0.0:g} ft")


def _share(share: float | None) -> str:
    return "-" if share is None else f"{share:.0%}"


def _money(amount: float | None) -> str:
    """Three digits, as the simulation has no more."""
    return "-" if amount is None else figure(float(f"{amount:.3g}"))


def _by_foot(result: PlanResult) -> bool:
    return result.test.pile.project.units == "us"


def _limit(name: str) -> str:
    return named(name) or text("the shortest length searched")


def _verdict(result: PlanResult) -> str:
    mode, most, best = named(result.test.mode), result.programmes[-1], result.best
    if result.futile:
        check = _limit(result.least_limited_by)
        if result.baseline is None:
            return text(
                "No pile is safe, and {mode} tests cannot change that: {check} governs.", mode=mode, check=check
            )
        return text(
            "No {mode} test can shorten this pile: {check} holds it at {length}.",
            mode=mode,
            check=check,
            length=_metres(result.least),
        )
    if result.baseline is None:
        return text(
            "No pile is safe today. After {count} {mode} tests, one is safe in {share:.0%} of outcomes.",
            count=most.tests,
            mode=mode,
            share=1 - most.infeasible,
        )
    shown = best or most
    if not shown.tests:
        return text("More {mode} tests are not expected to pay for themselves.", mode=mode)
    values = {"count": shown.tests, "mode": mode, "after": _metres(shown.expected), "before": _metres(result.baseline)}
    if best:
        return text(
            "Best: {count} more {mode} test(s). Expect a pile of {after} in place of {before}, and a net saving of "
            "{saving}.",
            saving=_money(result.net_saving(best)),
            **values,
        )
    return text("After {count} more {mode} test(s), expect a pile of {after} in place of {before}.", **values)


def _row(result: PlanResult, programme: Programme) -> list[str]:
    spread, (check, share) = programme.quantiles(), next(iter(programme.governing().items()))
    return [
        str(programme.tests),
        _metres(programme.expected if programme.infeasible < 1 else None),
        text("{q05:.2f} to {q95:.2f} m", **spread) if programme.tests and programme.infeasible < 1 else "-",
        _metres(result.shortening(programme)),
        _share(result.chance_longer(programme)),
        text("{check} ({share:.0%})", check=named(check) or "search.embedment", share=share),
        *(
            [_money(result.net_saving(programme)), text("best") if programme is result.best else ""]
            if result.best
            else []
        ),
    ]


def _table(result: PlanResult) -> Grid:
    columns = [text("Tests"), text("Expected"), text("5% to 95%"), text("Shorter by"), text("Chance longer")]
    return Grid(
        title=text("Shortest safe embedment of {section}", section=result.today.assessment.design.section.name),
        columns=[*columns, text("Mostly limited by"), *([text("Net saving"), ""] if result.best else [])],
        rows=[_row(result, programme) for programme in result.programmes],
        note=text(
            "Over {count:,} simulated outcomes; each expected length has a standard error of at most {error:.3f} m. "
            "Design from the real results, with `calibrate` and `optimise`.",
            count=len(result.programmes[-1].embedments),
            error=max(programme.standard_error for programme in result.programmes),
        ),
    )


def _reading(result: PlanResult) -> Iterator[str]:
    today = _metres(result.today.design.embedment if result.today.design else None)
    if not result.calibrated:
        if result.today.design:
            yield text("The row of 0 tests is today's design, {today}, with the project's model factor.", today=today)
        if result.untested is None:
            yield text("The other rows start from the priors of `calibrate`, with which alone no pile is safe.")
        else:
            yield text(
                "The other rows start from the priors of `calibrate`, which alone would give {length}.",
                length=_metres(result.untested),
            )
    elif result.site:
        yield text('Every row starts from the calibration, at site "{site}".', site=result.site)
    else:
        yield text("Every row starts from the calibration, at a site that has no tests yet.")
    if result.baseline is not None and not result.calibrated:
        yield text(
            "Savings count from the shorter of the two, {length}, so that none is only a change of prior.",
            length=_metres(result.baseline),
        )
        if (result.untested or math.inf) > result.baseline:
            yield text("By those priors today's pile is too short. Safety that tests add is not counted as a saving.")
    elif result.baseline is not None:
        yield text("Savings count from {length}.", length=_metres(result.baseline))
    if not result.futile and result.least_limited_by:
        yield text(
            "No result could give less than {length}, where {check} governs.",
            length=_metres(result.least),
            check=named(result.least_limited_by),
        )
    if limit := LIMIT_STATES.get(result.least_limited_by):
        for mode in (mode for mode in limit.tested_by if mode in MODES and mode != result.test.mode):
            yield text("For tests that bear on {check}, try --mode {mode}.", check=named(limit.name), mode=mode)
    if rivals := result.as_good():
        yield text("Within the simulation's error, {counts} tests do as well.", counts=", ".join(map(str, rivals)))
    if result.prices is None and result.baseline is not None and not result.futile:
        flag = "--foot-cost" if _by_foot(result) else "--metre-cost"
        yield text("For the net saving and the best number, give --piles, --test-cost and {flag}.", flag=flag)
    elif result.best is result.programmes[-1]:
        yield text("The best number is the largest compared, so still more may pay; extend --tests.")


def _inputs(result: PlanResult) -> Grid:
    test, prices = result.test, result.prices
    pile, load = pile_name(test.pile), figure(test.load, "kN")
    rows = [
        (
            text("Test pile"),
            text("{pile} (the project's)", pile=pile) if test.stated else text("{pile} (today's optimum)", pile=pile),
        ),
        (text("Predicted resistance"), figure(test.predicted, "kN")),
        (
            text("Proof load"),
            text("{load} (an assumption: the median capacity; set --proof-load)", load=load) if test.assumed else load,
        ),
        (text("Piles expected to fail below it"), _share(test.failing)),
    ]
    if prices:
        foot = prices.metre * FOOT
        priced = (
            text(
                "{piles:,} piles, {test:,.9g} a test, {foot:,.9g} a foot",
                foot=foot,
                piles=prices.piles,
                test=prices.test,
            )
            if _by_foot(result)
            else text("{piles:,} piles, {test:,.9g} a test, {metre:,.9g} a metre", **vars(prices))
        )
        rows.append((text("Prices"), priced))
    return Grid(title=text("The {mode} tests", mode=named(test.mode)), rows=rows)


def _assumptions(result: PlanResult) -> Prose:
    lines = [
        text("The tests are of sound piles, spread over the design's own ground and slope, and every result is used."),
        text("The factor found on the test pile holds at other lengths, and the section stays as it is."),
        text("The test pile and the rig can carry the proof load; that is not checked."),
        text("The site is one uniform zone. A code, or ground that varies across it, may call for more tests."),
    ]
    if result.test.mode == "overturning":
        lines.append(text("Each pile is pushed at the height of the project's load, down any slope."))
    return Prose(title=text("Assumptions"), lines=lines)


def _workings(result: PlanResult) -> Workings:
    steps = [
        Step(
            label=text("Update"),
            formula="p(m, s | tests) ~ p(m, s) x product(phi((x - m) / s) / s; failed) x Phi((m - xp) / s)^held",
            numbers=line("xp = ln({} / {})", FORCE(result.test.load), FORCE(result.test.predicted)),
            source=text("The model of `calibrate`: x = ln(measured / predicted) has mean m and scatter s at the site"),
        )
    ]
    if (prices := result.prices) and result.best:
        steps += [
            Step(
                label=text("Net saving with {count} tests", count=programme.tests),
                formula=text("piles x price of a unit length x expected shortening - tests x price of a test"),
                numbers=line(
                    "{} x {} x {} - {} = {}",
                    f"{prices.piles:,}",
                    PER_LENGTH(prices.metre, 6),
                    LENGTH(result.shortening(programme) or 0.0),
                    f"{programme.tests} x {prices.test:,.9g}",
                    _money(result.net_saving(programme)),
                ),
                source=text("As given"),
            )
            for programme in result.programmes[1:]
        ]
    return Workings(title=text("Method"), steps=steps)


def _draw(result: PlanResult, chart: "Figure", say: Translate) -> None:
    from matplotlib.ticker import MaxNLocator, StrMethodFormatter

    panels = chart.subplots(1, 2 if result.best else 1, squeeze=False)[0]
    shown = [programme for programme in result.programmes if programme.infeasible < 1]
    counts = [programme.tests for programme in shown]
    low, high = ([programme.quantiles()[end] for programme in shown] for end in ("q05", "q95"))
    panels[0].vlines(counts, low, high, color="C0", alpha=0.3, lw=7, label=say(text("5% to 95%")))
    panels[0].plot(counts, [programme.expected for programme in shown], "o-", color="C0", label=say(text("Expected")))
    if result.baseline is not None:
        panels[0].axhline(result.baseline, color="0.4", ls=":", label=say(text("Without tests")))
    panels[0].set(ylabel=say(text("Embedment (m)")))
    if result.best:
        panels[1].axhline(0, color="0.4", ls=":")
        panels[1].plot(counts, [result.net_saving(programme) for programme in shown], "o-", color="C0")
        panels[1].set(ylabel=say(text("Expected net saving")))
        panels[1].yaxis.set_major_formatter(StrMethodFormatter("{x:,.9g}"))
    for axes in panels:
        axes.set(xlabel=say(text("Further tests")))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    chart.legend(loc="outside upper center", ncols=3, frameon=False)


def plan_page(result: PlanResult) -> Page:
    parts: list[Part] = [_table(result), Prose(title=text("How to read it"), lines=list(_reading(result)))]
    if result.least is not None:
        parts.append(Chart(title=text("What further tests buy"), draw=partial(_draw, result)))
    return Page(
        title=text("Plan of load tests"),
        verdict=sentences(_verdict(result), text("Judged by reliability.")),
        passed=None if result.today.passed else False,
        parts=[*parts, _inputs(result), _assumptions(result), _workings(result)],
        warnings=result.warnings,
    )
