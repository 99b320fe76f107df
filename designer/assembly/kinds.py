"""What kind of pile a design or a load test is, and how near two are. Evidence holds only near what was tested."""

import math
from collections.abc import Collection, Sequence

from designer.assembly.design import Design
from designer.assembly.resistance import nominal_resistance
from designer.assembly.site_tests import PileKind
from pile_models.arrays import one
from pile_models.ground.correlations import SU_PER_BLOW
from pile_models.ground.strata import Stratum, strata_at

AXIAL_MODES = ("uplift", "compression")
# All assumptions: the difference up to which tests count in full, and that from which they count for nothing.
_RATIOS = {"diameter": (1.5, 3.0), "length": (2.0, 4.0), "strength": (2.0, 4.0)}
_SHARES = (0.25, 0.6)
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


def kind_of(design: Design, mode: str) -> PileKind:
    parts, axial = sharing(design, mode), mode in AXIAL_MODES
    strengths = [(share, n) for share, _, stratum in parts if (n := blows(stratum)) is not None]
    return PileKind(
        # Sideways, a screw is its shaft.
        shape=shape_of(design) if axial or design.section.shape != "screw" else "round",
        installation=installed(design.axial_pile.installation),
        diameter=design.tip_diameter if axial else design.section.width,
        length=design.embedment,
        soil=sum(share for share, _, stratum in parts if stratum.cohesive),
        strength=sum(share * n for share, n in strengths) if len(strengths) == len(parts) else None,
        tip=sum(share for share, part, _ in parts if part == "tip"),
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
    aspects = [aspect for aspect in vars(pile) if aspect not in ignoring]
    by_kind = {kind: {aspect: _likeness(aspect, pile, kind) for aspect in aspects} for kind in set(tests)}
    nearest = sorted((by_kind[kind] for kind in tests), key=lambda found: -math.prod(found.values()))[:_NEAREST]
    weight = sum(math.prod(found.values()) for found in nearest) / len(nearest)
    return weight, tuple(aspect for aspect in aspects if any(found[aspect] < 1 for found in nearest))
