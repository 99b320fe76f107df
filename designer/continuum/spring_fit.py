"""The parametric (PISA conic) model of a project's tabulated springs, beside the table itself."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import Realisation
from designer.checks.code_check import NominalStates
from designer.checks.lateral_summary import LateralSummary, summarise_lateral
from designer.checks.notes import notes_on
from designer.continuum.loading import choose_push
from designer.core.results import Result
from designer.core.wording import named
from designer.project.project import Project
from pile_models.arrays import one
from pile_models.beam.conic_fit import ConicFit, Reference, fit_conics
from pile_models.beam.export import MOVEMENTS
from pile_models.messages import text
from pile_models.problem import HeadLoads
from pile_models.springs.curves import ROTATIONAL
from pile_models.springs.family import SpringFamily
from pile_models.springs.table import SpringSource, SpringTable

_POOR_FIT, _STRONGER = 0.1, 1.05
_ENDS = np.geomspace(1e-4, MOVEMENTS[-1], 256).tolist()  # in diameters, or radians


@dataclass(frozen=True, kw_only=True)
class SpringFitResult(Result):
    given: SpringTable
    fit: ConicFit
    curves: SpringSource  # the fitted ones, with the pile that they were made for where that is known
    reference: Reference  # what the conics are normalised by, with g0
    tabulated: LateralSummary
    parametric: LateralSummary

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"spring": fit.spring, "depth_m": depth, **conic._asdict(), "bend": fit.bend}
            | {"rms_error": fit.rms_error, "largest_error": fit.largest_error}
            for fit in self.fit.springs
            for depth, conic in zip(fit.depths, (fit.top, fit.bottom), strict=True)
        ]

    def contents(self) -> dict[str, Any]:
        springs = {
            spring.spring: {
                "depths_m": spring.depths,
                "top": spring.top._asdict(),
                "bottom": spring.bottom._asdict(),
                "bend": spring.bend,
                "rms_error": spring.rms_error,
                "largest_error": spring.largest_error,
            }
            for spring in self.fit.springs
        }
        return {
            "normalised_by": self.reference,
            "springs": springs,
            "tabulated": self.tabulated.contents(),
            "parametric": self.parametric.contents(),
        }


def _reference(design: Design) -> Reference:
    """As in the PISA clay or sand model, where the ground is all of one kind and its layers give what that takes."""
    if design.has((stratum, name) for stratum in design.strata for name in ("g0", "su")):
        return "su"
    sandy = not any(stratum.cohesive for stratum in design.strata)
    return "stress" if sandy and design.has((stratum, "g0") for stratum in design.strata) else None


def _response(design: Design) -> LateralSummary:
    return summarise_lateral(NominalStates(design).bent_in_service())


def _no_stronger(fitted: SpringTable, design: Design) -> SpringTable:
    """Level from the movement at which they carry the ultimate load of the design's own curves.

    The file will say that they are a 3D model's, and a conic may rise far beyond the end of its push.
    """
    push = choose_push(design, "lateral")
    loads = HeadLoads(horizontal=push.horizontal, moment=push.moment)
    height = push.case.height + design.project.ground.scour

    def ultimate(own: Design) -> float:
        return one(Realisation(own).plastic_soil.collapse(loads, height).load_factor)

    def levelled(end: float) -> SpringTable:
        rows = [
            (spring, depth, moved, np.interp(min(moved, end * length), *curve.T))
            for spring, curves in fitted.by_spring.items()
            for length in [1.0 if spring in ROTATIONAL else design.section.width]
            for depth, curve in curves.items()
            for moved in curve[:, 0]
        ]
        return SpringTable(*zip(*rows, strict=True))

    most = ultimate(design)
    weaker = bisect_right(_ENDS, most, key=lambda end: ultimate(design.with_curves(levelled(end))))
    return fitted if weaker == len(_ENDS) else levelled(_ENDS[max(weaker - 1, 0)])


def fit_project_springs(project: Project) -> SpringFitResult:
    """Fit the conic and its depth functions to the project's curves, and solve its pile on each."""
    design, source = Design.of(project), project.origin.curves
    if source is None:
        raise project.error("method.lateral", 'must be "table", with method.curves, for there to be curves to fit')
    warnings, reference = notes_on(design).warnings, _reference(design)
    pile = Realisation(design).pile_in(design.strata)
    size = (pile.section.width, pile.embedment)
    table = source.for_pile(*size)
    try:
        fit = fit_conics(table, pile, reference, cut_short=isinstance(source, SpringFamily))
    except ValueError as error:
        raise project.error("method.curves", str(error)) from None
    poor = [
        text("The conic cannot follow the {spring} curves. Design with the table itself.", spring=named(spring.spring))
        for spring in fit.springs
        if spring.rms_error > _POOR_FIT
    ]
    tabulated = _response(design)
    if isinstance(source, SpringFamily):
        fit = replace(fit, table=_no_stronger(fit.table, design))
    parametric = _response(design.with_curves(fit.table))
    given, fitted = (summary.figures.get("ultimate_load") for summary in (tabulated, parametric))
    if given and fitted and fitted > _STRONGER * given:
        poor.append(
            text(
                "The conics rise beyond the table, to {ratio:.2g} times its ultimate load. Nothing supports that.",
                ratio=fitted / given,
            )
        )
    return SpringFitResult(
        given=table,
        fit=fit,
        curves=SpringFamily({source.made_for(*size): fit.table}) if isinstance(source, SpringFamily) else fit.table,
        reference=reference,
        tabulated=tabulated,
        parametric=parametric,
        warnings=(*warnings, *poor),
    )
