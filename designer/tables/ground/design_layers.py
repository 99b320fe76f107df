"""From logged layers to those of a design: N follows the tests, and untested ground gets a cautious value.

Every rule here is an assumption.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean, pvariance

from designer.tables.ground.borehole import ASSUMED_COV, N_CAP, DesignLayer, FieldTest, Layer, Pair
from designer.tables.ground.log import DRIVE

REACH = 1.5  # m beyond its drive, for which a test can speak
# The most that an untested layer counts: the top of "very soft" and "very loose" (Terzaghi and Peck).
UNTESTED_N = {"clay": 2.0, "sand": 4.0, "gravel": 4.0, "rock": 4.0}
SOUND_ROCK_N = 10.0  # su = 62 kPa, a fifth of the strength at which a material is called rock
ABOVE_FIRST_TEST_N = 10.0  # the most, just above the shallowest test: the top of "loose"
FLATTERY, FLATTERY_BLOWS = 1.25, 1.0  # a mean may exceed a test by this factor, or by this many blows
_USUAL_COV = 0.3  # of the soil, where a layer gives none
_USUAL_GAP = 1.25  # m between two drives, with a test every 1.5 m or 5 ft
_SLIVER = 0.5  # m; less than this beyond a test's reach is not set apart
_ROTTEN = re.compile(r"強風化|破砕|(?i:highly|extremely|chalk)")
_NOTHING = re.compile(r"空洞|(?i:\b(?:void|cavity|very soft)\b)")


@dataclass(frozen=True)
class _Part:
    top: float
    bottom: float
    n: Pair
    tests: int = 0  # none: assumed


@dataclass(frozen=True)
class _Blow:
    """An SPT's drive, and the N that it counts for. None where it has no result."""

    top: float
    bottom: float
    n: float | None


def stones(layers: Sequence[Layer]) -> dict[FieldTest, float]:
    """Each lone refusal in soil, with the N that it counts for: that of the higher of the tests on either side."""
    tests = [(test, layer) for layer in layers for test in layer.tests if test.reading.at_a_point]
    found = {}
    for index, (test, layer) in enumerate(tests[:-1]):
        beside = max(other.n_used or 0 for other, _ in (*tests[max(index - 1, 0) : index], tests[index + 1]))
        if test.n_used == N_CAP and layer.soil != "rock" and beside < N_CAP / 2:
            found[test] = beside
    return found


def _alike(blows: Sequence[_Blow]) -> Iterator[_Part]:
    """Runs of tests whose mean flatters none of them."""
    values = [blow.n or 0.0 for blow in blows]
    mean = fmean(values)
    if mean <= max(FLATTERY * min(values), min(values) + FLATTERY_BLOWS):
        yield _Part(blows[0].top, blows[-1].bottom, (mean, mean), len(values))
        return
    logs = [math.log1p(value) for value in values]
    cut = min(range(1, len(logs)), key=lambda at: sum(len(side) * pvariance(side) for side in (logs[:at], logs[at:])))
    yield from _alike(blows[:cut])
    yield from _alike(blows[cut:])


def _half_of_nearest(blows: Sequence[_Blow], top: float, bottom: float) -> float:
    """Half the lower of the nearest results above and below a stretch."""
    known, middle = [blow for blow in blows if blow.n is not None], (top + bottom) / 2
    above = [blow for blow in known if blow.top + blow.bottom < 2 * middle]
    return min(blow.n or 0.0 for blow in (*above[-1:], *known[len(above) :][:1])) / 2


def _firm_from(hole: Sequence[_Blow]) -> float:
    """The top of the first test that is better than untested soil. Those above it vouch for nothing below them."""
    return next((blow.top for blow in hole if (blow.n or 0) > max(UNTESTED_N.values())), math.inf)


def _tested_parts(layer: Layer, own: Sequence[_Blow], hole: Sequence[_Blow]) -> list[_Part]:
    runs = [[own[0]]]
    for upper, lower in pairwise(own):
        if None in (upper.n, lower.n) or lower.top - upper.bottom > 2 * REACH + _SLIVER:
            runs.append([])
        runs[-1].append(lower)
    parts: list[_Part] = []
    for run in runs:
        half = _half_of_nearest(hole, run[0].top, run[0].bottom)
        half = min(half, _most_untested(layer)) if run[0].top < _firm_from(hole) else half
        parts += [_Part(run[0].top, run[0].bottom, (half, half))] if run[0].n is None else _alike(run)
    return parts


def _above_first_test(layer: Layer, first: _Part, own: Sequence[_Blow], hole: Sequence[_Blow]) -> _Part | None:
    """The ground from the top of a layer to its first test, where that test cannot speak for it."""
    half = min(first.n[0], next(blow.n for blow in own if blow.n is not None)) / 2
    top, bottom = min(half, _most_untested(layer)), min(half, ABOVE_FIRST_TEST_N)
    if first.top <= _firm_from(hole):
        return _Part(0.0, first.top, (top, bottom)) if first.top - layer.top > DRIVE / 2 + 1e-6 else None
    above = [blow.n for blow in hole if blow.n is not None and blow.top < first.top][-1]
    if first.top - layer.top > _USUAL_GAP and above < half:
        return _Part(0.0, first.top, (max(top, above), max(bottom, above)))
    return None


def _ends(layer: Layer, parts: list[_Part], own: Sequence[_Blow], hole: Sequence[_Blow]) -> Iterator[_Part]:
    """The parts with their final bottoms, and assumed ones where no test reaches. Tops are left to the caller."""

    def assumed(bottom: float, *beside: _Part) -> _Part:
        half = min(part.n[0] for part in beside) / 2
        return _Part(0.0, bottom, (half, half))

    first, last = parts[0], parts[-1]
    if above := _above_first_test(layer, first, own, hole):
        yield above
    elif first.top - layer.top > REACH + _SLIVER:
        yield assumed(first.top - REACH, first)
    for upper, lower in pairwise(parts):
        if lower.top - upper.bottom > 2 * REACH + _SLIVER:
            yield replace(upper, bottom=upper.bottom + REACH)
            yield assumed(lower.top - (REACH if lower.top > _firm_from(hole) else 0), upper, lower)
        else:
            # The ground between two drives goes to the weaker.
            yield replace(upper, bottom=(max if upper.n < lower.n else min)(upper.bottom, lower.top))
    if layer.bottom - last.bottom > REACH + _SLIVER:
        yield replace(last, bottom=last.bottom + REACH)
        yield assumed(layer.bottom, last)
    else:
        yield replace(last, bottom=layer.bottom)


def _most_untested(layer: Layer) -> float:
    return 0.0 if layer.caution == "organic" or _NOTHING.search(layer.name) else UNTESTED_N[layer.soil]


def _scatter(own: Sequence[_Blow]) -> float | None:
    """The CoV from test to test, which a steady trend adds little to. None unless it is more than usual."""
    values = [blow.n for blow in own if blow.n is not None]
    steps = [(upper - lower) ** 2 / 2 for upper, lower in pairwise(values)]
    cov = math.sqrt(fmean(steps)) / fmean(values) if len(steps) > 1 and any(values) else 0.0
    return min(cov, ASSUMED_COV) if cov > _USUAL_COV else None


def _whole(layer: Layer) -> DesignLayer:
    shared = ("top", "bottom", "name", "soil", "guessed", "caution", "n_cov", "su", "unit_weight")
    n = None if layer.n is None else (layer.n, layer.n)
    return DesignLayer(**{name: getattr(layer, name) for name in shared}, n=n, test_count=len(layer.tests))


def _untested(layer: Layer, hole: Sequence[_Blow], *, on_soil: bool) -> DesignLayer:
    half = _half_of_nearest(hole, layer.top, layer.bottom)
    n = min(half, _most_untested(layer))
    if layer.soil == "rock" and not _ROTTEN.search(layer.name) and _most_untested(layer):
        # Rock with soil under it may be a boulder, or fill that is named after its stone.
        below = [blow.n / 2 for blow in hole if blow.n is not None and blow.top >= layer.top]
        n = min([SOUND_ROCK_N, *([half] if on_soil else below[:1])])
    return replace(_whole(layer), n=(n, n), n_cov=ASSUMED_COV, assumed=True, test_count=0)


def _divided(layer: Layer, own: Sequence[_Blow], hole: Sequence[_Blow]) -> Iterator[DesignLayer]:
    parts, top = _tested_parts(layer, own, hole), layer.top
    cov = layer.n_cov if len(parts) == 1 and parts[0].n[0] == layer.n else _scatter(own)
    for part in _ends(layer, parts, own, hole):
        bottom = layer.bottom if part.bottom > layer.bottom - 0.005 else round(part.bottom, 3)
        if bottom > top + (0 if bottom == layer.bottom else 0.005):
            spread = cov if part.tests else ASSUMED_COV
            values = {"n": part.n, "n_cov": spread, "assumed": not part.tests, "test_count": part.tests}
            yield replace(_whole(layer), top=top, bottom=bottom, **values)  # type: ignore[arg-type]
            top = bottom


def design_layers(layers: Sequence[Layer], tests: Sequence[FieldTest]) -> list[DesignLayer]:
    """`tests` are all those of the hole, from the top down. A hole with no result gets no N anywhere."""
    lowered, blows = stones(layers), {}
    for test in tests:
        reading = test.reading
        # A refusal with no count is no sign of weakness, and a blank test may be one.
        if test.n_used is not None or test.outcome == "no result":
            span = (reading.depth, reading.middle + DRIVE / 2) if reading.at_a_point else (reading.middle,) * 2
            blows[test] = _Blow(span[0], span[1], lowered.get(test, test.n_used))
    hole = list(blows.values())
    if all(blow.n is None for blow in hole):
        return [_whole(layer) for layer in layers]
    design: list[DesignLayer] = []
    for layer in layers:
        own = [blow for test, blow in blows.items() if layer.top < round(test.reading.middle, 7) <= layer.bottom]
        # A test at the foot of the hole is in the ground below, so it can only lower the last layer's N.
        foot = [blows[test] for test in layer.tests if blows[test] not in own]
        own += [blow for blow in foot if own and (blow.n or 0) < (own[-1].n or 0)]
        if any(not test.reading.at_a_point for test in layer.tests):
            design.append(_whole(layer))
        elif any(blow.n is not None for blow in own):
            design += _divided(layer, own, hole)
        else:
            on_soil = any(other.soil != "rock" and other.top > layer.top for other in layers)
            design.append(_untested(layer, hole, on_soil=on_soil))
    return design
