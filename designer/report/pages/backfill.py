"""The page of `backfill`."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import ndtr

from designer.backfill.assess import BackfillResult, quantiles
from designer.backfill.samples import Measured
from designer.calibration.backfill_strength import BackfillCalibration
from designer.core.amounts import DENSITY, PRESSURE, WAVE_SPEED, line, worked
from designer.core.wording import figure
from designer.project.backfill import LIMITS, PRIOR_SIGMA_MEDIAN, PRIOR_SIGMA_SPREAD
from designer.report.page import Chart, Grid, Page, Part, Prose, Translate
from pile_models.backfill.material import HardinDrnevich
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MEASURES = {"qu": PRESSURE, "density": DENSITY, "vs": WAVE_SPEED}


def _properties(result: BackfillResult) -> list[tuple[str, str, Measured]]:
    labels = {"qu": text("Strength qu"), "density": text("Wet density"), "vs": text("Shear-wave speed Vs")}
    return [(name, label, measured) for name, label in labels.items() if (measured := getattr(result.samples, name))]


def _verdict(result: BackfillResult) -> str:
    qu = result.samples.qu
    if qu.design is None:
        return text("No design strength: with a CV of {cv:.2f}, alpha is not positive.", cv=qu.cv)
    return text(
        "Design strength {design} (alpha {alpha:.3f}); shaft limit {limit}.",
        design=figure(qu.design, "kPa"),
        alpha=qu.alpha,
        limit=figure(result.shaft_limit, "kPa"),
    )


def _rule(result: BackfillResult) -> Grid:
    return Grid(
        title=text("By the rule, alpha = 1 - 1.3 CV (Hirose and Suzuki)"),
        columns=["", text("Unit"), text("Samples"), text("Mean"), "CV", "alpha", text("Design value")],
        rows=[
            [
                label,
                worked(_MEASURES[name].si, _MEASURES[name].us),
                str(len(part.values)),
                _MEASURES[name].bare(part.mean),
                f"{part.cv:.3f}",
                f"{part.alpha:.3f}",
                _MEASURES[name].bare(part.design),
            ]
            for name, label, part in _properties(result)
        ],
    )


def _derived(result: BackfillResult) -> Grid:
    samples, soil, rows = result.samples, result.soil, []
    if qu := samples.qu.design:
        rows += [
            [text("Shaft limit"), line("qu / 2 = {} / 2", PRESSURE(qu)), figure(result.shaft_limit, "kPa")],
            [text("Shear strength"), line("qu / 3 = {} / 3", PRESSURE(qu)), figure(qu / 3, "kPa")],
        ]
    if soil and samples.density and samples.vs:
        g0, strain = float(soil.g0), float(soil.reference_strain)
        product = line("ρ Vs² = {} x ({})²", DENSITY(samples.density.design or 0), WAVE_SPEED(samples.vs.design or 0))
        rows += [
            [text("Small-strain modulus G0"), product, figure(g0 / 1000, "MPa")],
            [
                text("Reference strain"),
                line("(qu / 3) / G0 = {} / {}", PRESSURE(soil.strength), PRESSURE(g0)),
                figure(100 * strain, "%"),
            ],
        ]
    return Grid(
        title=text("Shaft limit and Hardin-Drnevich soil"),
        rows=rows,
        note="" if soil else text("G0 and the reference strain need design values of density and Vs as well."),
    )


def _draw_samples(result: BackfillResult, canvas: "Figure", translate: Translate) -> None:
    shown = _properties(result)
    by_depth = all(None not in measured.depths for _, _, measured in shown)
    panels = canvas.subplots(1, len(shown), sharey=True, squeeze=False)[0]
    for axes, (name, label, measured) in zip(panels, shown, strict=True):
        axes.plot(measured.values, measured.depths if by_depth else range(1, len(measured.values) + 1), "o")
        axes.axvline(measured.mean, color="0.4", label=translate(text("Mean")))
        if measured.design:
            axes.axvline(measured.design, color="C3", linestyle="--", label=translate(text("Design value")))
        axes.set_xlabel(f"{translate(label)} ({LIMITS[name][2]})")
    panels[0].invert_yaxis()
    panels[0].set_ylabel(translate(text("Depth (m)") if by_depth else text("Sample")))
    canvas.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2, fontsize="small")


def _draw_soil(soil: HardinDrnevich, canvas: "Figure", translate: Translate) -> None:
    strains = np.linspace(0, 10 * soil.reference_strain, 200)
    axes = canvas.subplots()
    axes.plot(100 * strains, soil.stress(strains))
    axes.axhline(float(soil.strength), color="0.4", linestyle=":")
    axes.set(xlabel=translate(text("Shear strain (%)")), ylabel=translate(text("Shear stress (kPa)")))


def _draw_posterior(qu: Measured, fit: BackfillCalibration, canvas: "Figure", translate: Translate) -> None:
    alpha, strength = canvas.subplots(1, 2)
    alpha.hist(fit.alpha, bins=60, range=(float(np.quantile(fit.alpha, 0.01)), 1.0), density=True, alpha=0.6)
    alpha.axvline(qu.alpha, color="C3", linestyle="--", label=translate(text("By the rule")))
    alpha.set(xlabel="alpha", ylabel=translate(text("Posterior density")))
    scores, count = np.linspace(-3, 2, 100), len(qu.values)
    strength.plot(fit.predictive(1.0).from_normal(scores), ndtr(scores), label=translate(text("Next specimen")))
    strength.plot(sorted(qu.values), (np.arange(count) + 0.5) / count, "o", label=translate(text("Samples")))
    strength.set(xlabel=translate(text("Strength (kPa)")), ylabel=translate(text("Probability of a lower strength")))
    for axes in (alpha, strength):
        axes.legend(fontsize="small")


def _bayesian(qu: Measured, fit: BackfillCalibration) -> Iterator[Part]:
    rows = {
        "CV": (qu.cv, quantiles(fit.cv)),
        "alpha = 1 - 1.3 CV": (qu.alpha, quantiles(fit.alpha)),
    }
    next_specimen = (figure(value, "kPa") for value in fit.predictive(1.0).quantiles().values())
    yield Grid(
        title=text("Strength: what {count} samples really show", count=len(qu.values)),
        columns=["", text("By the rule"), text("Bayesian median"), "5%", "95%"],
        rows=[
            *([label, figure(rule), *map(figure, spread.values())] for label, (rule, spread) in rows.items()),
            [text("Strength of the next specimen"), "-", *next_specimen],
        ],
        note=text(
            "The rule means 90% of specimens to exceed the design value. Allowing for the doubt in both the mean and "
            "the CV, that takes alpha = {alpha:.2f}, or {design}.",
            alpha=fit.predictive_alpha,
            design=figure(fit.predictive_alpha * qu.mean, "kPa"),
        ),
    )
    yield Chart(title=text("The Bayesian estimate"), draw=partial(_draw_posterior, qu, fit))
    yield Prose(
        title=text("Assumptions"),
        lines=[
            text(
                "Strengths are independent and lognormal. The prior of their log standard deviation is lognormal, with "
                "median {median:g} (typical of improved soils) and spread {spread:g}; that of their log mean is flat.",
                median=PRIOR_SIGMA_MEDIAN,
                spread=PRIOR_SIGMA_SPREAD,
            )
        ],
    )
    sampler = fit.diagnostics
    yield Grid(
        title=text("Sampler"),
        rows=[
            ["R-hat", f"{sampler.rhat_max:.3f}"],
            [text("Effective sample size"), f"{sampler.ess_min:.0f}"],
            [text("Divergences"), str(sampler.divergences)],
        ],
        report_only=True,
    )


def _project_lines(result: BackfillResult) -> list[str]:
    lines = ["[backfill]"]
    for name, _, part in _properties(result):
        lines.append(f'{name} = {{ mean = "{part.mean:.5g} {LIMITS[name][2]}", cv = {part.cv:.4f} }}')
    if result.saved is not None:
        lines.append(f"# then: pile-designer reliability PROJECT --calibration {result.saved}")
    return lines


def backfill_page(result: BackfillResult) -> Page:
    parts: list[Part] = [
        _rule(result),
        Chart(title=text("Samples"), draw=partial(_draw_samples, result)),
        _derived(result),
    ]
    if soil := result.soil:
        parts.append(Chart(title=text("Design stress-strain curve"), draw=partial(_draw_soil, soil), size=(5.0, 3.0)))
    if result.calibration is not None:
        parts += _bayesian(result.samples.qu, result.calibration)
    parts.append(Prose(title=text("For the project file"), lines=_project_lines(result), verbatim=True))
    return Page(title=text("Backfill design values"), verdict=_verdict(result), parts=parts, warnings=result.warnings)
