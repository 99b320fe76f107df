"""What an engineer should know before relying on a borehole's layers."""

from itertools import pairwise

from designer.core.wording import named
from designer.tables.ground.borehole import N_CAP, FieldTest, Layer, short_name
from designer.tables.ground.log import DRIVE, REFUSAL_BLOWS
from pile_models.ground import soundings
from pile_models.messages import text

_LONGEST_GAP = 3.0  # m; twice the widest usual spacing of SPTs


def _spans(layers: list[Layer]) -> str:
    """The depths of some layers, with those that touch run together."""
    tops, bottoms = {layer.top for layer in layers}, {layer.bottom for layer in layers}
    spans = zip(sorted(tops - bottoms), sorted(bottoms - tops), strict=True)
    return ", ".join(f"{top:g}-{bottom:g} m" for top, bottom in spans)


def _longest_gap(layer: Layer) -> float:
    depths = [layer.top, *(test.reading.middle for test in layer.tests), layer.bottom]
    return max(lower - upper for upper, lower in pairwise(depths))


def _layer_warnings(hole: str, layers: list[Layer]) -> list[str]:
    warnings: list[str] = []
    if fill := [layer for layer in layers if layer.caution == "fill"]:
        warnings.append(
            text(
                "{hole}: fill at {spans}. It varies and may settle; do not rely on its N without checking it.",
                hole=hole,
                spans=_spans(fill),
            )
        )
    if organic := [layer for layer in layers if layer.caution == "organic"]:
        warnings.append(
            text(
                "{hole}: peat, topsoil or other organic soil at {spans}. Correlations with N do not hold "
                "there; set n = 0 unless it is shown to carry load.",
                hole=hole,
                spans=_spans(organic),
            )
        )
    if unnamed := [layer for layer in layers if not layer.name]:
        warnings.append(
            text(
                "{hole}: no soil is named at {spans}, so {soil} is a guess.",
                hole=hole,
                spans=_spans(unnamed),
                soil=named(unnamed[0].soil),
            )
        )
    if guesses := dict.fromkeys(
        f'"{short_name(layer.name, 40)}" = {layer.soil}' for layer in layers if layer.guessed and layer.name
    ):
        warnings.append(text("{hole}: soil classes guessed: {guesses}.", hole=hole, guesses=", ".join(guesses)))
    if untested := [layer for layer in layers if layer.n is None]:
        warnings.append(
            text("{hole}: no test lies in {spans}, so no N is given there.", hole=hole, spans=_spans(untested))
        )
    if sparse := [layer for layer in layers if layer.tests and _longest_gap(layer) > _LONGEST_GAP]:
        warnings.append(
            text(
                "{hole}: in {spans} the layer's N also stands for more than {gap:g} m that has no test.",
                hole=hole,
                spans=_spans(sparse),
                gap=_LONGEST_GAP,
            )
        )
    if uneven := [
        layer for layer in layers if layer.n and layer.n > 2 * min(test.n_used or 0 for test in layer.tests) + 1
    ]:
        warnings.append(
            text(
                "{hole}: in {spans} a test is under half of the layer's mean N. Consider dividing the layer.",
                hole=hole,
                spans=_spans(uneven),
            )
        )
    if soft := [layer for layer in layers if layer.soil == "rock" and layer.n is not None and layer.n < N_CAP / 2]:
        warnings.append(
            text(
                "{hole}: the rock at {spans} has the N of a soil. Consider modelling it as one.",
                hole=hole,
                spans=_spans(soft),
            )
        )
    return warnings


def _depths(tests: list[FieldTest]) -> str:
    return ", ".join(f"{test.reading.depth:g}" for test in tests[:12]) + (", ..." if len(tests) > 12 else "")


def _test_warnings(hole: str, tests: list[FieldTest], bottom: float) -> list[str]:
    warnings: list[str] = []
    spts = [test for test in tests if test.reading.method == "spt"]
    if capped := [
        test for test in spts if test.n_used == N_CAP and (test.outcome == "refusal" or (test.n or 0) > N_CAP)
    ]:
        warnings.append(
            text(
                "{hole}: N is capped at {cap:g} (an assumption) at {depths} m.",
                hole=hole,
                cap=N_CAP,
                depths=_depths(capped),
            )
        )
    if short := [test for test in spts if test.outcome == "short"]:
        warnings.append(
            text(
                "{hole}: the drive stopped short of 300 mm without refusal at {depths} m. "
                "The blows are used as N, not scaled up.",
                hole=hole,
                depths=_depths(short),
            )
        )
    if unmeasured := [test for test in spts if test.outcome == "complete" and test.reading.penetration is None]:
        warnings.append(
            text(
                "{hole}: no penetration is recorded at {depths} m. The blows are used as N.",
                hole=hole,
                depths=_depths(unmeasured),
            )
        )
    if blank := [test for test in spts if test.n is None]:
        warnings.append(
            text(
                "{hole}: the tests at {depths} m have no blow count, and are not used.",
                hole=hole,
                depths=_depths(blank),
            )
        )
    if sinking := [test for test in tests if test.outcome == "self-sinking"]:
        warnings.append(
            text("{hole}: self-sinking at {depths} m: very soft or loose ground.", hole=hole, depths=_depths(sinking))
        )
    if below := [test for test in tests if test.reading.middle > bottom + DRIVE]:
        warnings.append(
            text(
                "{hole}: the tests at {depths} m are below the last layer, and are not used.",
                hole=hole,
                depths=_depths(below),
            )
        )
    methods = {test.reading.method for test in tests}
    if "screw weight" in methods:
        warnings.append(
            text(
                "{hole}: N and su are estimates from a screw weight sounding (Inada 1960), with Nsw capped at {cap:g}.",
                hole=hole,
                cap=soundings.MAX_HALF_TURNS,
            )
        )
    if "portable cone" in methods:
        warnings.append(
            text(
                "{hole}: N is an estimate from a portable cone (Okada et al. 1992), with Nd capped at {cap:g}.",
                hole=hole,
                cap=REFUSAL_BLOWS,
            )
        )
    return warnings


def water_warnings(hole: str, levels: list[float]) -> list[str]:
    if not levels:
        return [text("{hole}: no water level is recorded, so the ground is taken as dry.", hole=hole)]
    if min(levels) < 0:
        return [
            text(
                "{hole}: water stood {height:g} m above the ground. It is taken at the surface; "
                "check for artesian pressure.",
                hole=hole,
                height=-min(levels),
            )
        ]
    return []


def cautions(hole: str, layers: list[Layer], tests: list[FieldTest], water: list[float]) -> list[str]:
    return [
        *_layer_warnings(hole, layers),
        *_test_warnings(hole, tests, layers[-1].bottom),
        *water_warnings(hole, water),
    ]
