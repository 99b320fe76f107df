"""What kind of pile a design or a load test is, and how near two are. Evidence holds only near what was tested."""

import math
from collections.abc import Collection, Sequence
from statistics import geometric_mean

from designer.assembly.design import Design
from designer.assembly.ground import layer_number
from designer.assembly.resistance import nominal_resistance
from designer.assembly.site_tests import PileKind
from designer.core.wording import named
from designer.project.uncertainty import ASPECTS
from pile_models.arrays import one
from pile_models.ground.correlations import SU_PER_BLOW, blows_for_angle
from pile_models.ground.strata import Stratum, strata_at
from pile_models.messages import text
from pile_models.springs import LAWS

AXIAL_MODES = ("uplift", "compression")
# All assumptions: the difference up to which tests count in full, and that from which they count for nothing.
_RATIOS = {"diameter": (1.5, 3.0), "length": (2.0, 4.0), "strength": (2.0, 4.0)}
_SHARES = (0.25, 0.6)
_CLEARLY_STRONGER = 1.3
_NEAREST = 3  # tests must be like the pile for the calibration to count in full
CHANGE_WITH_LENGTH = ("length", "soil", "strength", "tip")


def installed(how: str) -> str:
    return "bored" if how == "cast-in-place" else how


def shape_of(design: Design) -> str:
    shape = design.section.shape
    return (
        "helical"
        if design.axial_pile.helices
        else {"h": "open", "channel": "open", "screw": "screw"}.get(shape, "round")
    )


def sharing(design: Design, mode: str) -> list[tuple[float, str, Stratum]]:
    """What resists a load of this mode: each share, whether it is "shaft" or "tip", and its stratum."""
    parts = []
    if mode in AXIAL_MODES:
        resistance = nominal_resistance(design, f"{mode}_model")
        parts = [
            (one(part.resistance * resistance.shaft_factor), "shaft", part.stratum) for part in resistance.contacts
        ]
        parts.append((one(resistance.tip), "tip", strata_at(design.strata, design.embedment)[0]))
    if not any(amount for amount, _, _ in parts):
        parts = [(stratum.thickness, "shaft", stratum) for stratum in design.shaft_strata or design.strata]
    total = sum(amount for amount, _, _ in parts)
    return [(amount / total, part, stratum) for amount, part, stratum in parts if amount]


def blows(stratum: Stratum) -> float | None:
    if stratum.cohesive and "su" in stratum.properties:
        return one(stratum.mean("su")) / SU_PER_BLOW
    return one(stratum.mean("n")) if "n" in stratum.properties else None


def _is_stated(design: Design, mode: str) -> bool:
    return mode in AXIAL_MODES and design.axial_method.name == "given"


def _as_blows(stratum: Stratum, part: str) -> float | None:
    """The N of a sand with the stated resistance."""
    name, per_blow = ("skin_friction", 10 / 3) if part == "shaft" else ("end_bearing", 200.0)
    return one(stratum.mean(name)) / per_blow if name in stratum.properties else None


def _strength(design: Design, mode: str, stratum: Stratum) -> float | None:
    """As an N, from what this mode reads: a friction angle that is given, and the weight that water takes away."""
    law, ground = LAWS[stratum.springs], design.project.ground
    read = law.strength_needs(stratum.soil) + (law.stiffness_needs(stratum.soil) if mode == "lateral" else ())
    read = design.axial_method.shaft_needs(stratum) if mode in AXIAL_MODES else read
    n = blows(stratum)
    if stratum.cohesive or "phi" not in read:
        return n
    layer = ground.layers[layer_number(ground, stratum) - 1]
    if layer.phi is not None:
        by_phi = one(blows_for_angle(stratum.mean("phi")))
        n = (n + by_phi) / 2 if n is not None and "n" in read else by_phi
    if n is None or ground.water is None:
        return n
    wet, stress = (stratum.top + stratum.bottom) / 2 - max(ground.water, ground.scour), one(stratum.mean("stress"))
    return n * stress / (stress + ground.water_unit_weight * wet) if wet > 0 else n


def kind_of(design: Design, mode: str) -> PileKind:
    parts, axial = sharing(design, mode), mode in AXIAL_MODES
    stated = _is_stated(design, mode)
    strengths = [
        (share, _as_blows(stratum, part) if stated else _strength(design, mode, stratum))
        for share, part, stratum in parts
    ]
    return PileKind(
        # Sideways, a screw is its shaft.
        shape=shape_of(design) if axial or design.section.shape != "screw" else "round",
        installation=installed(design.axial_pile.installation),
        diameter=design.tip_diameter if axial else design.section.width,
        length=design.embedment,
        soil=sum(share for share, _, stratum in parts if stratum.cohesive),
        strength=None if any(n is None for _, n in strengths) else sum(share * (n or 0) for share, n in strengths),
        tip=sum(share for share, part, _ in parts if part == "tip"),
        kept=nominal_resistance(design, f"{mode}_model").kept if axial else None,
    )


def fading(distance: float, full: float, none: float) -> float:
    """1 up to `full`, falling steadily to 0 at `none`."""
    return min(max((none - distance) / (none - full), 0.0), 1.0)


def _likeness(aspect: str, pile: PileKind, test: PileKind) -> float:
    ours, theirs = getattr(pile, aspect), getattr(test, aspect)
    if ours is None or theirs is None:
        return 1.0
    if isinstance(ours, str):
        return float(ours == theirs)
    if aspect not in _RATIOS:
        return fading(abs(ours - theirs), *_SHARES)
    # A blow count of zero is no further from 1 than 1 is from 2.
    offset = float(aspect == "strength")
    return fading(abs(math.log((ours + offset) / (theirs + offset))), *map(math.log, _RATIOS[aspect]))


def nearness(
    pile: PileKind, tests: Sequence[PileKind], ignoring: Collection[str] = ()
) -> tuple[float, tuple[str, ...]]:
    """How far the nearest tests count for this pile, from 0 to 1, and the aspects in which they differ from it."""
    aspects = [aspect for aspect in ASPECTS if aspect not in ignoring]
    by_kind = {kind: {aspect: _likeness(aspect, pile, kind) for aspect in aspects} for kind in set(tests)}
    nearest = sorted((by_kind[kind] for kind in tests), key=lambda found: -math.prod(found.values()))[:_NEAREST]
    weight = sum(math.prod(found.values()) for found in nearest) / len(nearest)
    return weight, tuple(aspect for aspect in aspects if any(found[aspect] < 1 for found in nearest))


def _over_the_tests(design: Design, mode: str, tests: Sequence[PileKind]) -> float:
    """How many times as strong this pile's ground is as the strongest in which a test was predicted."""
    strongest = max((test.strength or 0 for test in tests), default=0)
    if not strongest or "strength" in design.project.uncertainty.extend_tests:
        return 1.0
    return max((kind_of(design, mode).strength or 0) / strongest, 1.0)


def _less_limited(design: Design, mode: str, tests: Sequence[PileKind]) -> float:
    """How many times as much of its method's resistance this pile keeps as the tested stubs did."""
    kept = geometric_mean([test.kept or 1.0 for test in tests] or [1.0])
    return max((kind_of(design, mode).kept or 1.0) / kept, 1.0) if kept < 1 else 1.0


def counted_already(design: Design, mode: str, tests: Sequence[PileKind]) -> float:
    """The part of the tests' gain that this pile's prediction holds already.

    A stated resistance may have been raised since they were predicted, and a stub's limits do not bind a longer pile.
    """
    stated = _over_the_tests(design, mode, tests) if _is_stated(design, mode) else 1.0
    return stated * _less_limited(design, mode, tests)


def stronger_ground_warning(design: Design, mode: str, tests: Sequence[PileKind]) -> list[str]:
    if (ratio := _over_the_tests(design, mode, tests)) > 1.01 and _is_stated(design, mode):
        said = text(
            "The stated resistance is {ratio:.2g} times that with which the {mode} tests were predicted. That much of "
            "their gain is not counted again.",
            ratio=ratio,
            mode=named(mode),
        )
    elif ratio > _CLEARLY_STRONGER:
        said = text(
            "This ground is {ratio:.2g} times as strong as that in which the {mode} tests were predicted. If it is "
            "the same ground, the tests may count twice, or hide a shortfall: calibrate again with this project.",
            ratio=ratio,
            mode=named(mode),
        )
    elif (ratio := _less_limited(design, mode, tests)) > 1.05:
        said = text(
            "The {mode} tests were of very short piles, whose prediction was cut {ratio:.2g} times more than this "
            "pile's. That much of their gain is not counted.",
            ratio=ratio,
            mode=named(mode),
        )
    else:
        return []
    return [said]
