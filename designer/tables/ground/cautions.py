"""What an engineer should know before relying on a borehole's layers."""

from collections.abc import Sequence

from designer.core.wording import named, spans
from designer.tables.ground.borehole import N_CAP, Borehole, DesignLayer, FieldTest, Layer, short_name
from designer.tables.ground.design_layers import stones
from designer.tables.ground.log import DRIVE, REFUSAL_BLOWS
from pile_models.ground import soundings
from pile_models.messages import text


def _spans(layers: Sequence[Layer | DesignLayer]) -> str:
    return spans((layer.top, layer.bottom) for layer in layers)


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


def _water_warnings(borehole: Borehole) -> list[str]:
    hole, given = borehole.name, borehole.given_water
    if given is not None:
        if given <= max(shallowest := min(borehole.water_readings, default=given), 0):
            return []
        return [
            text(
                "{hole}: the file has water at {depth:g} m, above the {given:g} m that is given and used.",
                hole=hole,
                depth=shallowest,
                given=given,
            )
        ]
    if borehole.water is None:
        return [text("{hole}: no water level is recorded, so the ground is taken as dry.", hole=hole)]
    if borehole.water < 0:
        return [
            text(
                "{hole}: water stood {height:g} m above the ground. It is taken at the surface; "
                "check for artesian pressure.",
                hole=hole,
                height=-borehole.water,
            )
        ]
    return []


def _gap_warnings(hole: Borehole) -> list[str]:
    warnings: list[str] = []
    if not hole.tested:
        warnings.append(
            text("{hole}: no test lies in {spans}, so no N is given there.", hole=hole.name, spans=_spans(hole.design))
        )
    if assumed := [layer for layer in hole.design if layer.assumed]:
        warnings.append(
            text(
                "{hole}: no test speaks for {spans}, so cautious values with a wider scatter are assumed there.",
                hole=hole.name,
                spans=_spans(assumed),
            )
        )
    if lone := list(stones(hole.layers)):
        warnings.append(
            text(
                "{hole}: the lone refusal at {depths} m may be a stone, and counts as much as the tests beside it.",
                hole=hole.name,
                depths=_depths(lone),
            )
        )
    return warnings


def cautions(hole: Borehole) -> list[str]:
    # A cone says for itself where its soil is a guess.
    layers = [layer for layer in hole.layers if not hole.cone or layer.name]
    return [
        *_layer_warnings(hole.name, layers),
        *_gap_warnings(hole),
        *_test_warnings(hole.name, list(hole.tests), hole.layers[-1].bottom),
        *_water_warnings(hole),
    ]
