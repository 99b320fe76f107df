"""The charts of `calibrate`."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from designer.calibration.load_tests import LoadTest, tests_of
from designer.calibration.posterior import Posterior
from designer.calibration.saved import Calibration
from designer.reliability.priors import FactorPrior
from designer.reliability.quantities import LABELS, PARAMETERS
from designer.report.page import Chart, Translate
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN = ("mu", "between", "within", "down", "defect")


def _measured(tests: Sequence[LoadTest], posterior: Posterior, figure: "Figure", say: Translate) -> None:
    from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

    axes, quantiles = figure.subplots(), posterior.predictive().quantiles()
    loads = [load for test in tests for load in (test.measured, test.predicted)]
    ends = np.array([min(loads) / 1.5, max(loads) * 1.5])
    band = say(text("Untested site, 5% to 95%"))
    axes.fill_between(ends, ends * quantiles["q05"], ends * quantiles["q95"], color="C0", alpha=0.15, lw=0, label=band)
    axes.plot(ends, ends * quantiles["median"], color="C0", label=say(text("Median")))
    axes.plot(ends, ends, color="0.4", ls=":", label=say(text("Measured = predicted")))
    for bound, reduced, label in (
        (False, False, text("Measured")),
        (True, False, text("Held: a lower bound")),
        (False, True, text("Measured, on a slope or defective")),
        (True, True, text("Held, on a slope or defective")),
    ):
        if chosen := [test for test in tests if (test.bound, bool(test.slope or test.defect)) == (bound, reduced)]:
            x, y = np.array([(test.predicted, test.measured) for test in chosen]).T
            style: dict[str, Any] = {
                "mfc": "none" if bound else None,
                "color": "C1" if reduced else "k",
                "rasterized": len(x) > 500,
            }
            axes.plot(x, y, "^" if bound else "o", ms=4, label=say(label), **style)
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends)
    axes.set(xlabel=say(text("Predicted (kN)")), ylabel=say(text("Measured (kN)")))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())
    figure.legend(loc="outside right upper", frameon=False)


def _prior_and_posterior(posterior: Posterior, figure: "Figure", say: Translate) -> None:
    parameters, probabilities = posterior.parameters(), np.linspace(0.002, 0.99, 400)
    *panels, spare = figure.subplots(2, 3).ravel()
    for axes, name in zip(panels, _SHOWN, strict=True):
        prior, draws = parameters[name]
        values = prior.quantile(probabilities)
        if isinstance(prior, FactorPrior):
            values, draws = np.exp(values), np.exp(draws)
        axes.hist(draws, bins=40, density=True, color="C0", alpha=0.6, label=say(text("Posterior")))
        density = np.diff(probabilities) / np.maximum(np.diff(values), 1e-12)
        axes.plot((values[1:] + values[:-1]) / 2, density, color="k", lw=1, label=say(text("Prior")))
        axes.set(xlabel=say(PARAMETERS[name]), yticks=[])
    spare.axis("off")
    spare.legend(*panels[0].get_legend_handles_labels(), loc="center", frameon=False)


def _chains(posterior: Posterior, figure: "Figure", say: Translate) -> None:
    energy = posterior.stats["energy"]
    *panels, last = figure.subplots(1, 4)
    edges = np.linspace(0, 1, 11)
    for axes, name in zip(panels, _SHOWN, strict=False):
        ranks = posterior.parameters()[name][1].argsort().argsort() / energy.size
        for chain in ranks.reshape(energy.shape):
            axes.stairs(np.histogram(chain, edges, density=True)[0], edges, baseline=None)
        axes.set(ylim=(0, 2), xlabel=say(text("Rank")))
        axes.set_title(say(PARAMETERS[name]), fontsize="small")
    last.hist((energy - energy.mean()).ravel(), 40, density=True, alpha=0.5, label=say(text("All draws")))
    last.hist(np.diff(energy).ravel(), 40, density=True, histtype="step", color="k", label=say(text("One step")))
    last.set(xlabel=say(text("Energy")), yticks=[], ylim=(0, last.get_ylim()[1] * 1.4))
    last.legend(frameon=False, fontsize="x-small")


def calibrate_charts(calibration: Calibration, quantity: str) -> Iterator[Chart]:
    posterior, label = calibration.posteriors[quantity], LABELS[quantity]
    if tests := tests_of(quantity, calibration.tests):
        yield Chart(
            title=text("{label}: measured against predicted", label=label), draw=partial(_measured, tests, posterior)
        )
    yield Chart(title=text("{label}: prior and posterior", label=label), draw=partial(_prior_and_posterior, posterior))
    yield Chart(
        title=text("{label}: the sampler", label=label),
        draw=partial(_chains, posterior),
        size=(7.0, 2.2),
        note=text("Chains that agree have flat rank histograms; a sampler that moves freely has alike energy curves."),
    )
