"""The conic fit of tabulated springs as a page."""

from functools import partial
from typing import TYPE_CHECKING

from designer.checks.lateral_summary import UNITS
from designer.continuum.spring_fit import SpringFitResult
from designer.core.wording import figure, named
from designer.report.page import Chart, Grid, Page, Translate
from pile_models.messages import text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COMPARED = {
    "ground_deflection": text("Deflection at the ground"),
    "max_moment": text("Largest moment"),
    "load_at_tenth_diameter": text("Load at a deflection of 0.1 D"),
    "ultimate_load": text("Ultimate load of the soil"),
}
_MOST_CURVES = 5


def _draw(result: SpringFitResult, canvas: "Figure", say: Translate) -> None:
    axes, given, fitted = canvas.subplots(), result.given.by_spring["lateral"], result.fit.table.by_spring["lateral"]
    depths = list(given)[:: -(-len(given) // _MOST_CURVES)]
    for depth in depths:
        (line,) = axes.plot(fitted[depth][:, 0] * 1e3, fitted[depth][:, 1], label=say(f"{depth:.3g} m"))
        axes.plot(given[depth][:, 0] * 1e3, given[depth][:, 1], ".", color=line.get_color())
    reach = 1e3 * max(given[depth][-1, 0] for depth in depths)
    axes.set(xlim=(0, reach), xlabel=say(text("Deflection (mm)")), ylabel=say(text("Soil reaction (kN/m)")))
    axes.legend()


def spring_fit_page(result: SpringFitResult) -> Page:
    fits = result.fit.springs
    parameters = [
        (named(fit.spring), figure(depth, "m"), *(figure(float(value)) for value in conic))
        for fit in fits
        for depth, conic in dict(zip(fit.depths, (fit.top, fit.bottom), strict=True)).items()
    ]
    responses = [
        (
            label,
            *(
                figure(side.figures.get(name, float("nan")) * UNITS[name][1], UNITS[name][0])
                for side in (result.tabulated, result.parametric)
            ),
        )
        for name, label in _COMPARED.items()
    ]
    scale = text("Normalised by the width alone, so k and yu are in kPa.")
    if result.reference:
        scale = text("Normalised by g0 and {reference}, as in the PISA model.", reference=named(result.reference))
    return Page(
        title=text("Conic fit of tabulated springs"),
        verdict=text(
            "The conics miss the tabulated curves by at most {error:.1%} of their peaks.",
            error=max(fit.largest_error for fit in fits),
        ),
        parts=[
            Grid(
                title=text("Fitting error, as a share of each curve's peak"),
                columns=(text("Spring"), text("Root mean square"), text("Largest")),
                rows=[(named(fit.spring), f"{fit.rms_error:.1%}", f"{fit.largest_error:.1%}") for fit in fits],
            ),
            Grid(title=text("The pile on each"), columns=("", text("Table"), text("Conics")), rows=responses),
            Grid(
                title=text("Parameters"),
                columns=(text("Spring"), text("Depth"), "xu", "k", "n", "yu"),
                rows=parameters,
                note=scale,
            ),
            Chart(
                title=text("Lateral curves: points from the table, lines from the conics"), draw=partial(_draw, result)
            ),
        ],
        warnings=result.warnings,
    )
