"""What a design owes to ground that no test describes, and whether another borehole is worse."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from designer.assembly.design import Design
from designer.assembly.ground import PROPERTIES, ignored_depth, layer_number
from designer.assembly.state import Realisation, State
from designer.checks.registry import active_checks, code_cases_of
from designer.core.errors import DesignerError
from designer.core.wording import joined, named, spans
from designer.project.ground import Layer
from designer.project.ground_file import next_label
from designer.project.project import Project
from pile_models.arrays import one
from pile_models.ground.cone import Trace
from pile_models.messages import text

MATTERS = 0.05  # the change in a utilisation, as a share of it
_MOST_RIVALS = 50
_SCALED = sorted(set(PROPERTIES) - {"phi", "eps50", "dr", "rqd"})


def _shown(utilisation: float) -> str:
    return f"{utilisation:.2f}" if utilisation < 100 else "> 100"


def _utilisations(design: Design) -> dict[str, float]:
    stages = Realisation(design).stages
    return {
        limit.name: max(
            one(limit.utilisation(State(stage, case, allowable=True)))
            for stage in stages
            for case in code_cases_of(limit, design)
        )
        for limit in active_checks(design)
    }


def _scaled(project: Project, factor: float) -> Project:
    """With the assumed layers, and the gaps in a cone's trace, `factor` times as strong."""

    def layer_with(layer: Layer) -> Layer:
        pairs = {name: getattr(layer, name) for name in _SCALED if layer.assumed}
        scaled = {name: (factor * pair[0], factor * pair[1]) for name, pair in pairs.items() if pair is not None}
        # Twice nothing would hide what a test of that ground could gain.
        return layer.model_copy(update=scaled | ({"n": (1.0, 1.0)} if factor > 1 and scaled.get("n") == (0, 0) else {}))

    def trace_with(trace: Trace) -> Trace:
        times = 1 + (factor - 1) * trace.filled
        return replace(trace, qc=trace.qc * times, qt=trace.qt * times, fs=trace.fs * times)

    ground = project.ground.model_copy(update={"layers": tuple(map(layer_with, project.ground.layers))})
    traces = {trace: trace_with(trace) for trace in set(project.origin.traces.values())}
    scaled = project.model_copy(update={"ground": ground})
    scaled._origin = replace(project.origin, traces={n: traces[trace] for n, trace in project.origin.traces.items()})
    return scaled


def _assumed_layers(design: Design) -> Iterator[str]:
    ground = design.project.ground
    tops = (0.0, *(layer.bottom for layer in ground.layers))
    assumed = {number: (tops[number - 1], each.bottom) for number, each in enumerate(ground.layers, 1) if each.assumed}
    deepest = layer_number(ground, design.strata[-1])
    used = {number: span for number, span in assumed.items() if number <= deepest and span[1] > ignored_depth(ground)}
    if not used:
        if assumed:
            yield text(
                "The ground at {spans} is assumed. It does not matter: this pile does not rest on it.",
                spans=spans(assumed.values()),
            )
        return
    if all(layer_number(ground, stratum) in assumed for stratum in design.shaft_strata):
        yield text(
            "No test lies beside this pile: the whole result rests on assumed ground. Do not build on it untested."
        )
    labels = [design.project.layer_label(number) for number in used]
    where = {"spans": spans(used.values()), "layers": ", ".join(labels)}
    weak, strong = (_utilisations(replace(design, project=_scaled(design.project, by))) for by in (0.5, 2))
    thickest = max(used, key=lambda number: used[number][1] - used[number][0])
    moved = [
        text("{low} to {high} in {check}", low=_shown(strong[name]), high=_shown(weak[name]), check=named(name))
        for name in weak
        if weak[name] > (1 + MATTERS) * strong[name]
    ]
    if not moved:
        yield text(
            "The ground at {spans} is assumed (layers {layers}). It hardly matters: from twice as strong to half as "
            "strong, no utilisation grows by {share:.0%}.",
            share=MATTERS,
            **where,
        )
        return
    yield text(
        "The ground at {spans} is assumed (layers {layers}), and it matters. From twice as strong to half as strong, "
        "the utilisation runs from {ranges}. Test it, or give its values{how}.",
        ranges=joined(moved),
        how=text(", as under [ground.layers.{label}]", label=design.project.layer_label(thickest))
        if ground.file
        else "",
        **where,
    )


def _worse_boreholes(design: Design) -> Iterator[str]:
    """N cannot rank sand against clay for every check, so this pile is tried in each of the combined holes."""
    project, now, worse, untried = design.project, _utilisations(design), [], []
    for hole in project.origin.rivals[:_MOST_RIVALS]:
        try:
            alone = project.changed({"ground.combine": None, "ground.layers": None, "ground.borehole": hole})
            if alone.ground.depth < design.embedment:
                raise DesignerError
            there = _utilisations(replace(design, project=alone))
        except DesignerError:
            untried.append(hole)
            continue
        if higher := [name for name in now if there.get(name, 0) > (1 + MATTERS / 5) * now[name]]:
            name = max(higher, key=there.__getitem__)
            values = {"there": _shown(there[name]), "now": _shown(now[name])}
            worse.append(text("{hole} ({check} {there}, not {now})", hole=hole, check=named(name), **values))
    if worse:
        yield text("This pile does worse in {holes}. Design for those boreholes too.", holes=joined(worse))
    if untried := [*untried, *project.origin.rivals[_MOST_RIVALS:]]:
        yield text("This pile was not tried in {holes}, such as those that end above its tip.", holes=joined(untried))


def ground_warnings(design: Design) -> list[str]:
    ground, warnings = design.project.ground, list[str]()
    # A design that cannot be analysed gets its error from the checks themselves.
    with suppress(DesignerError, ValueError):
        warnings += _assumed_layers(design)
        warnings += _worse_boreholes(design) if design.project.origin.rivals else ()
    if ground.file and design.embedment + design.tip_diameter > ground.depth:
        warnings.append(
            text(
                "The investigation ends at {depth:g} m, and says nothing of the ground below. For a longer pile, use "
                "a deeper borehole or add that ground as [ground.layers.{number}].",
                depth=ground.depth,
                number=next_label(design.project.origin.labels),
            )
        )
    return warnings
