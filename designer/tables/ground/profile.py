"""From a log to design layers: each with its class, its N and the scatter of N."""

from bisect import bisect_left
from dataclasses import replace
from statistics import fmean, stdev

from designer.tables.ground.borehole import (
    N_CAP,
    Borehole,
    DesignLayer,
    FieldTest,
    Layer,
    Outcome,
    as_logged,
    short_name,
)
from designer.tables.ground.cautions import cautions
from designer.tables.ground.cone_layers import cone_layers
from designer.tables.ground.cone_trace import Cone, ConeSetting, cone_of
from designer.tables.ground.design_layers import design_layers
from designer.tables.ground.log import DRIVE, REFUSAL_BLOWS, Log, LoggedLayer, Reading
from designer.tables.ground.soil_names import classify
from pile_models.ground import soundings
from pile_models.messages import text

FEWEST_FOR_SCATTER = 3
CONE_STEP = 0.1
_PLAUSIBLE_UNIT_WEIGHT = (9.0, 30.0)


def _interpret_spt(reading: Reading) -> FieldTest:
    blows, penetration = reading.blows, reading.penetration
    if blows is None or blows == penetration == 0:
        return FieldTest(reading=reading, outcome="refusal" if reading.refused else "no result", n=None, n_used=None)
    if blows < 0 or (penetration or 0) < 0:
        raise ValueError("the blows or the penetration are negative")
    n = blows * DRIVE / penetration if penetration else blows
    if reading.stopped and blows and penetration is not None and penetration < DRIVE - 1e-6:
        return FieldTest(reading=reading, outcome="refusal", n=n, n_used=min(n, N_CAP) if penetration else N_CAP)
    outcome: Outcome = "complete"
    if blows == 0:
        outcome = "self-sinking"
    elif penetration is not None and penetration < DRIVE - 1e-6:
        outcome = "refusal" if blows >= REFUSAL_BLOWS else "short"
    elif penetration is None and blows >= REFUSAL_BLOWS:
        outcome = "refusal"
    # A short drive is never scaled up: its penetration may be in the wrong unit.
    return FieldTest(reading=reading, outcome=outcome, n=n, n_used=min(n, blows, N_CAP))


def interpret(reading: Reading, soil_name: str) -> FieldTest:
    """A reading's N in the soil named. Raises ValueError where the reading is impossible."""
    if reading.method == "spt":
        return _interpret_spt(reading)
    soil, su = classify(soil_name).soil, None
    if reading.load is not None:
        count = reading.half_turns or 0.0
        n = soundings.screw_weight_n(reading.load, count, soil)
        su = soundings.screw_weight_su(reading.load, count) if soil == "clay" else None
        hard: Outcome | None = "capped" if count > soundings.MAX_HALF_TURNS else None
    else:
        count = (reading.blows or 0.0) * CONE_STEP / (reading.penetration or CONE_STEP)
        n = soundings.portable_cone_n(min(count, REFUSAL_BLOWS), soil)
        hard = "refusal" if count >= REFUSAL_BLOWS - 1e-6 else None
    outcome: Outcome = hard or ("complete" if count else "self-sinking")
    return FieldTest(reading=reading, outcome=outcome, n=n, n_used=n, su=su)


def _layer(top: float, logged: LoggedLayer, tests: list[FieldTest], weights: list[float]) -> Layer:
    kind = classify(logged.name, fill=logged.fill)
    counted = [test for test in tests if test.n_used is not None]
    values = [test.n_used or 0.0 for test in counted]
    # Each step of a sounding stands for its own length.
    shares = [1.0 if test.reading.method == "spt" else test.reading.penetration or 1.0 for test in counted]
    n = fmean(values, shares) if values else None
    strengths = [test.su for test in counted if test.su is not None]
    # Values that are all alike, as when all are capped, say nothing of the scatter.
    scattered = n and len(values) >= FEWEST_FOR_SCATTER and max(values) - min(values) > 1e-6
    return Layer(
        top=top,
        bottom=logged.bottom,
        name=logged.name,
        soil=kind.soil,
        guessed=kind.guessed,
        caution=kind.caution,
        tests=tuple(counted),
        n=n,
        n_cov=stdev(values) / n if n and scattered else None,
        su=fmean(strengths, shares) if strengths else None,
        unit_weight=fmean(weights) if weights else None,
    )


def _logged_layers(log: Log, warnings: list[str]) -> list[LoggedLayer]:
    layers: list[LoggedLayer] = []
    for layer in sorted(log.layers, key=lambda layer: layer.bottom):
        if layer.bottom >= (layers[-1].bottom if layers else 0) + 0.001:
            layers.append(layer)
        else:
            warnings.append(
                text(
                    '{hole}: "{name}" at {depth:g} m has no thickness, and is left out.',
                    hole=log.name,
                    name=short_name(layer.name),
                    depth=layer.bottom,
                )
            )
    if log.readings and not layers:
        return [LoggedLayer(bottom=round(max(reading.middle for reading in log.readings) + DRIVE / 2, 3), name="")]
    return layers


def _with_log(layer: DesignLayer, logged: list[LoggedLayer]) -> DesignLayer:
    """A cone cannot tell fill, and does not always tell peat, so a log's word for them counts."""
    beside = next((each for each in logged if each.bottom > (layer.top + layer.bottom) / 2), None)
    return replace(layer, caution=(beside and classify(beside.name, fill=beside.fill).caution) or layer.caution)


def _cone_profile(log: Log, cone: Cone, water: float | None) -> Borehole:
    design = [_with_log(layer, log.layers) for layer in cone_layers(cone)]
    layers = tuple(map(as_logged, design))
    hole = Borehole(
        name=log.name,
        layers=layers,
        design=tuple(design),
        cone=cone,
        water_readings=tuple(log.water),
        given_water=water,
    )
    return replace(hole, warnings=(*log.warnings, *cone.warnings, *cautions(hole)))


def design_profile(log: Log, setting: ConeSetting) -> Borehole:
    """A test counts in the layer that holds the middle of its drive, or in the last layer if it starts at its foot."""
    if log.problems:
        cause = text("{hole} cannot be used: {cause}", hole=log.name, cause=log.problems[0])
        return Borehole(name=log.name, problems=tuple(log.problems), warnings=(cause,))
    if cone := cone_of(log.name, log.cone, min(log.water, default=None), setting):
        return _cone_profile(log, cone, setting.water)
    warnings = list(log.warnings)
    logged = _logged_layers(log, warnings)
    if not logged:
        warnings.append(text("{hole}: has no layers and no tests.", hole=log.name))
        return Borehole(name=log.name, water_readings=tuple(log.water), warnings=tuple(warnings))
    bottoms = [layer.bottom for layer in logged]
    tests = []
    tests_in: list[list[FieldTest]] = [[] for _ in logged]
    for reading in sorted(log.readings, key=lambda reading: reading.depth):
        index = min(bisect_left(bottoms, round(reading.middle, 7)), len(logged) - 1)
        tests.append(interpret(reading, logged[index].name))
        if reading.middle <= bottoms[-1] + DRIVE:
            tests_in[index].append(tests[-1])
    lightest, heaviest = _PLAUSIBLE_UNIT_WEIGHT
    weights = [(depth, weight) for depth, weight in log.unit_weights if lightest <= weight <= heaviest]
    if len(weights) < len(log.unit_weights):
        warnings.append(
            text(
                "{hole}: unit weights outside {low:g} to {high:g} kN/m3 are not used.",
                hole=log.name,
                low=lightest,
                high=heaviest,
            )
        )
    layers = [
        _layer(top, layer, inside, [weight for depth, weight in weights if top <= depth < layer.bottom])
        for top, layer, inside in zip([0.0, *bottoms], logged, tests_in, strict=False)
    ]
    hole = Borehole(
        name=log.name,
        layers=tuple(layers),
        design=tuple(design_layers(layers, tests)),
        tests=tuple(tests),
        water_readings=tuple(log.water),
        given_water=setting.water,
    )
    return replace(hole, warnings=(*warnings, *cautions(hole)))
