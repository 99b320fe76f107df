"""The readings and layers in one borehole's rows of a table."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import fmean, median

from designer.tables.cells import is_number
from designer.tables.columns import Row, Table
from designer.tables.ground.blow_counts import blows_and_penetration, in_increments
from designer.tables.ground.log import DRIVE, Log, LoggedLayer, Reading, spt
from designer.tables.ground.profile import CONE_STEP, interpret
from designer.tables.headers import plain
from pile_models.messages import text

# A sounding starts a new layer where N leaves the layer's mean by both this factor and this many blows.
_NEW_LAYER_FACTOR, _NEW_LAYER_BLOWS = 1.5, 1.0


def _spt(row: Row, top: float) -> Reading | None:
    written = plain((row["n"] if row["n"] and in_increments(row["blows"] or "") else row["blows"] or row["n"]) or "")
    blows, penetration = blows_and_penetration(written)
    if blows is None and row["n"]:
        written = plain(f"{written} {row['n']}".strip("- "))
        blows, penetration = blows_and_penetration(row["n"])
    # Beside a penetration, N is read as the blows. If it was scaled to 300 mm already, that errs low.
    if row["penetration"] is not None and not in_increments(written):
        penetration = row["penetration"]
    elif written == row["blows"] and is_number(written):
        penetration = None
    reading = spt(row["depth"] or 0.0, blows, penetration, remark=written)
    if reading.blows is None and penetration is None and not reading.refused:
        return None
    if row["depth"] is not None:
        return reading
    # The row is a layer, and its N stands for all of it.
    middle = ((top if row["top"] is None else row["top"]) + row["bottom"]) / 2
    return replace(reading, depth=middle, middle=middle, whole_layer=True)


def _end(row: Row) -> float:
    return float(row["bottom"] if row["depth"] is None else row["depth"])


def _step(row: Row, above: float, usual: float, method: str) -> Reading | None:
    """The step of a sounding that ends at this row's depth."""
    if all(row[name] is None for name in ("wsw", "half_turns", "nsw", "nd", "blows")):
        return None
    end = _end(row)
    if end <= above:
        raise ValueError("the depth of a step is where it ends, so it must be below the step before and the surface")
    length = end - (above if row["top"] is None else row["top"])
    counted = blows_and_penetration(row["blows"] or "")[0] or 0.0
    resisted = not above or counted or any(row[name] for name in ("half_turns", "nsw", "nd"))
    # A deep start, or a jump in depth that the rod did not sink through, is ground that was not sounded.
    length = round(
        row["penetration"] or (usual if resisted and row["top"] is None and length > 1.5 * usual else length), 6
    )
    if not 0 < length <= end + 1e-3:
        raise ValueError(f"a step of {length:g} m cannot end at a depth of {end:g} m")
    reading = Reading(depth=end, middle=end - min(length, end - above) / 2, penetration=length)
    if method == "portable cone":
        blows = counted if row["nd"] is None else row["nd"] * length / CONE_STEP
        return replace(reading, method="portable cone", blows=round(blows, 6))
    if row["wsw"] is None:
        raise ValueError("has no load Wsw")
    turns = row["nsw"] if row["nsw"] is not None else (row["half_turns"] or 0) / length
    return replace(reading, method="screw weight", load=row["wsw"], half_turns=turns)


def _sounding_layers(steps: list[tuple[Reading, str]]) -> list[LoggedLayer]:
    """A new layer starts at a new soil, a gap or a clear change in N, so that a mean never hides a soft band."""
    layers: list[LoggedLayer] = []
    values: list[float] = []
    for reading, name in steps:
        n = interpret(reading, name).n_used or 0.0
        top = 2 * reading.middle - reading.depth
        if top > (layers[-1].bottom if layers else 0) + 0.005:
            layers.append(LoggedLayer(bottom=round(top, 6), name=name))
            values = []
        if values and name == layers[-1].name:
            low, high = sorted((n, fmean(values)))
            if high <= _NEW_LAYER_FACTOR * low or high - low <= _NEW_LAYER_BLOWS:
                layers[-1] = LoggedLayer(bottom=reading.depth, name=name)
                values.append(n)
                continue
        layers.append(LoggedLayer(bottom=reading.depth, name=name))
        values = [n]
    return layers


def _given_layers(named: list[tuple[Row, str]]) -> list[LoggedLayer]:
    layers: list[LoggedLayer] = []
    for row, name in named:
        reached = layers[-1].bottom if layers else 0.0
        if row["bottom"] is None or (layers and layers[-1] == LoggedLayer(bottom=row["bottom"], name=name)):
            continue
        if (row["top"] or 0) > reached + 0.005:
            layers.append(LoggedLayer(bottom=row["top"], name=""))
        layers.append(LoggedLayer(bottom=row["bottom"], name=name))
    return layers


def _spt_layers(log: Log, named: list[tuple[Row, str]]) -> list[LoggedLayer]:
    if any(row["bottom"] is not None for row, _ in named):
        given = _given_layers(named)
        for row, name in named:
            holder = next((layer for layer in given if layer.bottom >= _end(row)), None) if row["soil"] else None
            if row["bottom"] is None and holder and holder.name != name:
                log.warnings.append(
                    text(
                        '{hole}: row {row} names "{name}" but gives no bottom, so it counts in the layer "{layer}".',
                        hole=log.name,
                        row=row.line,
                        name=name,
                        layer=holder.name,
                    )
                )
        return given
    layers = []
    for (upper, name), (lower, next_name) in pairwise(named):
        if name != next_name:
            halfway = (_end(upper) + DRIVE + _end(lower)) / 2
            layers.append(LoggedLayer(bottom=round(min(halfway, _end(lower)), 3), name=name))
    if layers:
        log.warnings.append(
            text("{hole}: no layer bottoms are given, so each is assumed halfway between two tests.", hole=log.name)
        )
    return [*layers, LoggedLayer(bottom=round(_end(named[-1][0]) + DRIVE, 3), name=named[-1][1])]


def _doubts(hole: str, rows: list[Row]) -> Iterator[str]:
    if any(in_increments(row["n"] or row["blows"] or "") for row in rows):
        yield text(
            "{hole}: of blows such as 3-4-5, the first 150 mm is taken as the seating drive, so N is 4 + 5. If all "
            "of them count, give their sum.",
            hole=hole,
        )
    turns = [row["half_turns"] for row in rows if row["half_turns"] and row["nsw"] is None]
    if len(set(turns)) > 3 and not any(count % 4 for count in turns):
        yield text(
            '{hole}: the half-turns are all multiples of 4, as those per metre would be. If they are, head them "nsw": '
            "as it is, N is overstated.",
            hole=hole,
        )


def log_from_rows(table: Table, name: str, rows: list[Row], method: str) -> Log:
    log, named, steps = Log(name=name), list[tuple[Row, str]](), []
    for row in rows:
        named.append((row, row["soil"] or (named[-1][1] if named else "")))
    named.sort(key=lambda pair: _end(pair[0]))
    ends = [0.0, *(_end(row) for row, _ in named)]
    usual = median([lower - upper for upper, lower in pairwise(ends[1:]) if lower > upper] or ends[1:])
    for index, ((row, soil), above) in enumerate(zip(named, ends, strict=False)):
        try:
            if index and row["depth"] is not None and row["depth"] == named[index - 1][0]["depth"]:
                raise ValueError('repeats a depth; if there are several holes, name them in a column "borehole"')
            reading = _spt(row, above) if method == "spt" else _step(row, above, usual, method)
            if reading is not None:
                interpret(reading, soil)  # refuses impossible values while their row is known
                steps.append((reading, soil))
            elif row["bottom"] is None or method != "spt":
                log.warnings.append(text("{path}, row {row}: has no test result.", path=table.path.name, row=row.line))
        except ValueError as error:
            log.problems.append(str(table.error(row, None, str(error))))
    log.warnings.extend(_doubts(name, rows))
    log.readings.extend(reading for reading, _ in steps)
    log.layers.extend(_spt_layers(log, named) if method == "spt" else _sounding_layers(steps))
    log.water.extend(dict.fromkeys(row["water"] for row in rows if row["water"] is not None))
    log.unit_weights.extend(
        (_end(row) + (-1e-3 if row["depth"] is None or method != "spt" else 1e-3), row["unit_weight"])
        for row in rows
        if row["unit_weight"] is not None
    )
    return log
