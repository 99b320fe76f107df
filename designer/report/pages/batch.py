"""The pile schedule of a site as a page."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from designer.batch.result import BatchResult, ZoneResult
from designer.batch.schedule import by_remark
from designer.core.wording import figure, joined, named, sentences
from designer.report.page import Chapter, Grid, Page, Part, Prose
from designer.report.pages.batch_charts import all_steel, batch_charts
from designer.report.pages.check import utilisation_text
from designer.report.pages.inputs import input_grids
from pile_models.messages import text

_MOST_ON_TERMINAL = 30  # rows of a table
_CAUSES = {
    "no_safe_pile": text("no safe pile"),
    "not_in_stock": text("not in the stock"),
    "bad_input": text("bad input"),
    "not_computed": text("not computed"),
}
_SIZES = ("size", "diameter", "thickness", "depth", "flange_width", "web", "flange", "lip")


def _steel(mass: float) -> str:
    return figure(mass / 1000, "t", max(len(f"{mass:.0f}") - 1, 1))


def _verdict(result: BatchResult) -> str:
    count, missing = len(result.zones), len(result.left_out)
    if missing == count:
        return text("No zone has a safe pile.")
    values = {"piles": result.piles, "types": len(result.stock), "steel": _steel(result.steel)}
    totals = (
        text("{piles:,} piles of {types} type(s), {steel} of steel", **values)
        if all_steel(result)
        else text("{piles:,} piles of {types} type(s), {steel} in all", **values)
    )
    if missing:
        return text(
            "No pile for {missing:,} of the {count:,} zones. The others take {totals}.",
            missing=missing,
            count=count,
            totals=totals,
        )
    return text("Every zone ({count:,}) has a safe pile: {totals}.", count=count, totals=totals)


def _basis(result: BatchResult) -> str:
    """A zone may have a code of its own."""
    project = result.table.project
    codes = joined(dict.fromkeys(zone.changes.get("code.name", project.code.name) for zone in result.table.zones))
    if result.basis == "code":
        return text("Judged by the code checks ({code}).", code=codes)
    if project.origin.code_target or project.target.ultimate == "code":
        return text("Judged by reliability, with the target of the code's pile ({code}).", code=codes)
    return text("Judged by reliability.")


def _saving(result: BatchResult) -> str:
    worst, saved = result.worst_case, result.saved
    if worst is None or saved is None:
        return text("No one pile suits all these zones, so there is no worst-case pile to compare with.")
    baseline = text(
        "One worst-case pile in all these zones ({section}, {length:g} m long) would take {steel}.",
        section=worst.section,
        length=worst.length,
        steel=_steel(worst.steel),
    )
    values = {"baseline": baseline, "steel": _steel(abs(saved)), "share": abs(saved) / worst.steel}
    if saved < -1e-9 * worst.steel:
        return text("{baseline} This takes {steel} ({share:.1%}) more, as it was not chosen for its steel.", **values)
    return text("{baseline} This saves {steel} ({share:.1%}).", **values)


def _stock(result: BatchResult) -> Grid:
    rows = [
        (
            item.label,
            item.section,
            f"{item.length:g} m",
            figure(item.mass, "kg"),
            *map("{:,}".format, (item.zones, item.piles)),
            _steel(item.steel),
        )
        for item in result.stock
    ]
    zones = len(result.zones) - len(result.left_out)
    total = (text("total"), "", "", "", f"{zones:,}", f"{result.piles:,}", _steel(result.steel))
    return Grid(
        title=text("Piles to order"),
        columns=(
            text("Type"),
            text("Section"),
            text("Length"),
            text("Mass"),
            text("Zones"),
            text("Piles"),
            text("Steel") if all_steel(result) else text("Total mass"),
        ),
        rows=[*rows, total] if rows else [],
        note=text("Length and mass include the post above ground."),
        report_only=len(rows) > _MOST_ON_TERMINAL,
    )


def _advice(result: BatchResult) -> Iterator[str]:
    if result.stock:
        yield _saving(result)
    if result.most_types is None and len(result.stock) > 1:
        yield text("Each zone has its own best pile. With --stock K they share K types, chosen for the least steel.")


def _piles(zone: ZoneResult) -> str:
    return "?" if zone.zone.piles is None else f"{zone.zone.piles:,}"


def _left_out(result: BatchResult) -> Grid:
    return Grid(
        title=text("Zones with no pile"),
        columns=(text("Zone"), text("Piles"), text("Status"), text("Cause")),
        rows=[(zone.zone.name, _piles(zone), _CAUSES[zone.status], zone.problem or "") for zone in result.left_out],
    )


def _schedule_row(zone: ZoneResult) -> tuple[str, ...]:
    if not (zone.pile and zone.own_best):
        return (zone.zone.name, _piles(zone), text("FAIL"), "-", _CAUSES[zone.status], "-", "-")
    margin, own = zone.margin, zone.own_best
    return (
        zone.zone.name,
        _piles(zone),
        zone.label or "",
        f"{zone.pile.embedment:.2f} m"
        if round(zone.pile.embedment, 2) == zone.pile.embedment
        else f"{zone.pile.embedment:g} m",
        named(zone.governing or ""),
        utilisation_text(margin["utilisation"])
        if "utilisation" in margin
        else "{beta_low:.2f} ({target:g})".format(**margin),
        text(
            "{before}, {item}",
            before=own.section,
            item=text("{length:g} m{mark}", length=own.embedment, mark="" if own.confirmed else " *"),
        ),
    )


def _schedule(result: BatchResult) -> Grid:
    margin = text("Utilisation") if result.basis == "code" else text("Index (target)")
    notes = [] if result.basis == "code" else [text("The index is the lower end of its 95% interval.")]
    if any(zone.own_best and not zone.own_best.confirmed for zone in result.zones):
        notes.append(text("* Found by the search and not confirmed: build the type given."))
    columns = (
        text("Zone"),
        text("Piles"),
        text("Type"),
        text("Embedment"),
        text("Governing check"),
        margin,
        text("Own best pile"),
    )
    # Without a limit on types, each zone's pile is its own best.
    shown = slice(-1 if result.most_types is None else None)
    return Grid(
        title=text("Pile schedule"),
        columns=columns[shown],
        rows=[_schedule_row(zone)[shown] for zone in result.zones],
        note=text("{first} {second}", first=notes[0], second=notes[1]) if len(notes) > 1 else next(iter(notes), ""),
        report_only=len(result.zones) > _MOST_ON_TERMINAL,
    )


def _method(result: BatchResult) -> Iterator[Part]:
    lines = [
        text("Each row of the table changes the project. Every section is searched for its shortest safe embedment."),
        text("A longer pile is not always safer, so each zone's pile then has a full analysis of its own."),
        text("For the workings of a zone, run check on the project with that zone's changes and pile.")
        if result.basis == "code"
        else text(
            "That analysis draws fresh samples. To repeat it, run reliability with that zone's changes and pile."
        ),
        text("The worst-case pile is the best single type by the search alone, and is not confirmed."),
    ]
    if result.most_types is not None:
        lines.insert(
            1,
            text(
                "An exact integer programme picks at most {count} type(s), for the least sum over zones of piles times "
                "mass (or cost, where that is search.objective). It picks again if a pile fails its analysis.",
                count=result.most_types,
            ),
        )
    yield Prose(title=text("How the piles were chosen"), lines=lines)
    analysed = [(zone.zone.name, zone.analysis) for zone in result.zones if zone.pile and zone.analysis]
    random = [
        (
            name,
            [
                text("{name}: {law}. {source}.", name=named(kind), law=law, source=source)
                for kind, law, source in found["uncertainties"]
            ],
        )
        for name, found in analysed
    ]
    yield Prose(title=text("Uncertainties"), lines=by_remark(random, kind=lambda line: line.values["name"]))


def _assumptions(result: BatchResult) -> Prose:
    remarks = []
    for zone in result.zones:
        if zone.pile and zone.analysis:
            off = zone.analysis["switched_off"]
            unchecked = [text("Not checked: {checks}.", checks=joined(map(named, off)))] if off else []
            remarks.append((zone.zone.name, [*unchecked, *zone.analysis["assumptions"]]))
    return Prose(title=text("Assumptions"), lines=by_remark(remarks))


def _blow_count(layer: dict[str, Any]) -> str:
    n = layer.get("n", "-")
    shown = " ... ".join(map(str, n)) if isinstance(n, list) else str(n)
    return text("{value} (assumed)", value=shown) if layer.get("assumed") else shown


def _boreholes(result: BatchResult) -> Grid:
    rows = []
    unchanged = (
        zone
        for zone in result.table.zones
        if not any(key.startswith(("ground.layers", "ground.water")) for key in zone.changes)
    )
    for name, inputs in {zone.borehole: zone.inputs for zone in unchanged if zone.borehole and zone.inputs}.items():
        ground = json.loads(inputs.tables)["ground"]
        layers = (
            [text("The trace of a cone test")]
            if "file" in ground
            else (
                text(
                    "{soil}, N {n}, to {bottom}",
                    soil=named(layer["soil"]),
                    n=_blow_count(layer),
                    bottom=layer["bottom"],
                )
                for layer in ground["layers"]
            )
        )
        rows += [
            (*((name, ground.get("water", "-")) if first == 0 else ("", "")), layer)
            for first, layer in enumerate(layers)
        ]
    return Grid(title=text("Boreholes"), columns=(text("Borehole"), text("Water"), text("Layers")), rows=rows)


def _inputs(result: BatchResult) -> Iterator[Part]:
    project, zones = result.table.project, [zone.zone for zone in result.zones]
    keys = list(dict.fromkeys(key for zone in zones for key in zone.changes))
    searched = [name for name in _SIZES if project.search.catalogue or getattr(project.search, name, None)]
    yield from input_grids(
        project,
        unread=("uncertainty", "target") if result.basis == "code" else (),
        replaced=[f"pile.{name}" for name in ("embedment", *searched)],
    )
    yield _boreholes(result)
    yield Grid(
        title=text("What each zone changes"),
        columns=(text("Zone"), text("Borehole"), text("Tested site"), *keys),
        rows=[
            (zone.name, zone.borehole or "-", zone.site or "-", *(zone.changes.get(key, "-") for key in keys))
            for zone in zones
        ],
        note=text("A dash means the project's value."),
    )


def batch_page(result: BatchResult) -> Page:
    project = result.table.project
    return Page(
        title=text("Piles for every zone"),
        subject=project.name or Path(project.origin.name).name,
        verdict=sentences(_verdict(result), _basis(result)),
        passed=result.passed,
        parts=[
            _left_out(result),
            _stock(result),
            Prose(title=text("Steel saved") if all_steel(result) else text("Mass saved"), lines=list(_advice(result))),
            *batch_charts(result),
            _schedule(result),
            _assumptions(result),
            Chapter(title=text("Method"), build=lambda: _method(result)),
            Chapter(title=text("Inputs"), build=lambda: _inputs(result)),
        ],
        warnings=result.warnings,
    )
