"""The page of `gravel`."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from designer.assembly.gravel_range import TESTED_RATIOS
from designer.assembly.gravel_tests import CONE_TESTS, gain_error
from designer.core.wording import figure
from designer.gravel.design import PATTERNS, GravelResult, Treatment, compression
from designer.report.page import Chart, Grid, Page, Prose, Translate
from pile_models.ground.gravel import Pattern, fines_efficiency, pile_spacing
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _pattern(pattern: Pattern) -> str:
    return text("square grid") if pattern == "square" else text("triangular grid")


def _per_cent(value: float | None) -> str:
    return "-" if value is None else f"{value:.1%}"


def _spacing(value: float | None) -> str:
    """Rounded down, because a wider spacing misses the target."""
    if value is None:
        return "-"
    step = 0.01 if value >= 1 else 0.001
    return figure(math.floor(value / step + 1e-6) * step, "m")


def _verdict(result: GravelResult) -> str:
    given, after, reliable = result.inputs, result.after, result.reliable
    densities = {"before": result.before.density, "after": after.density}
    if result.passed is not None:
        if result.passed:
            return text("The piles reach the target by the formula, and with a probability of {p:.1%}.", p=after.chance)
        return text(
            "The piles miss the target: the relative density rises from {before:.1%} to {after:.1%}.", **densities
        )
    if result.target_density is None:
        if after.density > 1:
            return text("The piles are too close: the sand would have to become denser than emin.")
        return text("The relative density rises from {before:.1%} to {after:.1%}.", **densities)
    if result.target_density <= result.before.density:
        return text("The sand already meets the target: no gravel piles are needed.")
    if reliable is None:
        return text("The target needs an area ratio of {ratio:.1%} by the formula.", ratio=after.ratio)
    if reliable.spacing[given.pattern] is None:
        return text(
            "An area ratio of {ratio:.1%} reaches the target with a probability of {p:.1%}.",
            ratio=reliable.ratio,
            p=reliable.chance,
        )
    return text(
        "A spacing of {spacing} on a {pattern} reaches the target with a probability of {p:.1%}.",
        spacing=_spacing(reliable.spacing[given.pattern]),
        pattern=_pattern(given.pattern),
        p=reliable.chance,
    )


def _outcome(result: GravelResult) -> Grid:
    cases = {text("Before"): result.before, text("By the formula"): result.after}
    if result.reliable is not None and result.reliable.ratio > 0:
        cases[text("For {p:.1%} probability", p=result.inputs.probability)] = result.reliable
    lines: dict[str, Callable[[Treatment], str]] = {
        text("Area ratio"): lambda case: f"{case.ratio:.2%}" if case.ratio else "-",
        text("Spacing, square grid"): lambda case: _spacing(case.spacing["square"]),
        text("Spacing, triangular grid"): lambda case: _spacing(case.spacing["triangular"]),
        text("Relative density"): lambda case: _per_cent(case.density),
        text("5% point with model error"): lambda case: _per_cent(case.low if case.ratio else None),
        text("95% point with model error"): lambda case: _per_cent(case.high if case.ratio else None),
        text("Void ratio"): lambda case: figure(case.void_ratio),
        text("SPT N"): lambda case: figure(case.n),
        text("Liquefaction safety factor"): lambda case: figure(case.safety_factor),
        text("Probability of reaching the target"): lambda case: _per_cent(case.chance if case.ratio else None),
    }
    rows = [[label, *map(cell, cases.values())] for label, cell in lines.items()]
    return Grid(
        title=text("The sand between the piles"),
        columns=["", *cases],
        rows=[row for row in rows if set(row[1:]) != {"-"}],
        note="" if result.inputs.diameter else text("Give --diameter to see the spacing."),
    )


def _inputs(result: GravelResult) -> Grid:
    given = result.inputs
    values = {
        text("Relative density"): (given.dr, ""),
        text("SPT N"): (given.n, ""),
        text("Fines"): (given.fines, "%"),
        "emax": (result.deposit.sand.emax, ""),
        "emin": (result.deposit.sand.emin, ""),
        text("Area ratio"): (given.ratio, ""),
        text("Diameter"): (given.diameter, "m"),
        text("Spacing"): (given.spacing, "m"),
        text("Pile length h"): (given.length, "m"),
        text("Treated depth Z"): (given.bed_depth, "m"),
        text("Surface settlement s"): (given.settlement * 1000, "mm"),
        text("Water table"): (given.water, "m"),
        text("Depth of the N value"): (given.test_depth, "m"),
        text("Unit weight"): (given.unit_weight, "kN/m3"),
        text("Seismic coefficient"): (given.kh, ""),
        text("Target relative density"): (given.target_dr, ""),
        text("Target N"): (given.target_n, ""),
        text("Target safety factor"): (given.target_fl, ""),
    }
    rows = [[label, f"{value:g} {unit}".strip()] for label, (value, unit) in values.items() if value is not None]
    return Grid(title=text("Inputs"), rows=rows, report_only=True)


def _steps(result: GravelResult) -> Iterator[list[str]]:
    given, deposit, before, after = result.inputs, result.deposit, result.before, result.after
    emax, emin, e = deposit.sand.emax, deposit.sand.emin, before.void_ratio
    paper, method_c = text("Shingu and Otsuka"), text("Method C for sand compaction piles")
    if deposit.stress is not None:
        numbers = f"0.21 sqrt({deposit.n:.3g} / (0.7 + {deposit.stress:.1f} / 98)) = {before.density:.3f}"
        yield ["Dr = 0.21 sqrt(N / (0.7 + σ'v / 98))", numbers, method_c]
    yield ["e = emax - Dr (emax - emin)", f"{emax:g} - {before.density:.3f} x {emax - emin:.4g} = {e:.4f}", paper]
    squeeze = f"({after.ratio:.4f} x {given.penetration:.3g} + {given.surface_strain:.4f})"
    yield ["e' = e - (1 + e)(a h / Z + s / Z)", f"{e:.4f} - {1 + e:.4f} x {squeeze} = {after.void_ratio:.4f}", paper]
    numbers = f"({emax:g} - {after.void_ratio:.4f}) / {emax - emin:.4g} = {after.density:.3f}"
    yield ["Dr' = (emax - e') / (emax - emin)", numbers, paper]
    if after.n is None:
        return
    numbers = f"b = {fines_efficiency(deposit.fines):.3f}; N' = {after.n:.1f}"
    yield ["N' = N + b (N(Dr') - N); b = 1.05 - 0.51 log10 Fc", numbers, method_c]
    if shaking := deposit.shaking:
        source = text("Japan Road Association 2017")
        numbers = (
            f"(1 - 0.015 x {shaking.depth:g}) x {shaking.kh:g} x {shaking.total_stress:.1f} / {deposit.stress:.1f}"
        )
        yield ["L = (1 - 0.015 z) kh σv / σ'v", f"{numbers} = {shaking.demand:.3f}", source]
        numbers = f"Na = {shaking.adjusted_n(after.n):.1f}; {shaking.resistance(after.n):.3f} / {shaking.demand:.3f}"
        yield ["FL = cw RL(Na) / L", f"{numbers} = {after.safety_factor:.2f}", source]


def _evidence() -> Grid:
    median, low, high = (float(gain_error().quantile(p)) for p in (0.5, 0.05, 0.95))
    return Grid(
        title=text("Model error: the cone tests of Shingu and Otsuka"),
        columns=[text("Before"), text("Area ratio"), text("By the cone"), text("By the formula")],
        rows=[
            [f"{test.before:.0%}", f"{test.ratio:.0%}", f"{test.low:.0%} - {test.high:.0%}", f"{test.calculated:.1%}"]
            for test in CONE_TESTS
        ],
        note=text(
            "The real gain in density is {median:.2f} times the calculated one (90% range {low:.2f} to {high:.2f}).",
            median=median,
            low=low,
            high=high,
        ),
        report_only=True,
    )


def _draw_chart(result: GravelResult, canvas: "Figure", translate: Translate) -> None:
    given, sand, chosen = result.inputs, result.deposit.sand, result.reliable or result.after
    ratios = np.linspace(0.002, max(0.12, 1.3 * chosen.ratio, 1.3 * result.after.ratio), 200)
    density, spacing = canvas.subplots(1, 2, sharex=True)
    low, middle, high = (
        100 * np.minimum(sand.density_after(np.maximum(compression(given, ratios), 0) * factor), 1)
        for factor in (gain_error().quantile(0.05), 1.0, gain_error().quantile(0.95))
    )
    density.plot(100 * ratios, middle, label=translate(text("By the formula")))
    density.fill_between(100 * ratios, low, high, alpha=0.2, label=translate(text("90% range")))
    if result.target_density is not None:
        density.axhline(100 * result.target_density, color="C3", linestyle="--", label=translate(text("Target")))
    density.set_ylabel(translate(text("Relative density (%)")))
    for pattern in PATTERNS:
        spacing.plot(
            100 * ratios, pile_spacing(given.diameter or 1.0, ratios, pattern), label=translate(_pattern(pattern))
        )
    spacing.set_ylim(
        0, max(8.0, 1.3 * float(pile_spacing(1.0, chosen.ratio or 1.0, "triangular"))) * (given.diameter or 1.0)
    )
    spacing.set_ylabel(translate(text("Spacing (m)") if given.diameter else text("Spacing / diameter")))
    shown = chosen.ratio if given.area_ratio is None else given.area_ratio
    for axes in (density, spacing):
        axes.axvspan(*(100 * ratio for ratio in TESTED_RATIOS), color="0.92", zorder=0)
        axes.axvline(100 * shown, color="0.2", linestyle=":", label=translate(text("This design")))
        axes.set_xlabel(translate(text("Area ratio (%)")))
        axes.legend(fontsize="small")


def gravel_page(result: GravelResult) -> Page:
    return Page(
        title=text("Gravel piles"),
        verdict=_verdict(result),
        passed=result.passed,
        parts=[
            _inputs(result),
            _outcome(result),
            Chart(
                title=text("Design chart"),
                draw=partial(_draw_chart, result),
                note=text("Grey: the tested area ratios."),
            ),
            Grid(
                title=text("Calculation"),
                columns=[text("Formula"), text("Numbers"), text("Source")],
                rows=list(_steps(result)),
                report_only=True,
            ),
            _evidence(),
            Prose(title=text("Assumptions"), lines=result.deposit.assumptions),
        ],
        warnings=result.warnings,
    )
