"""The load tests that a code check counts on."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class PileKind:
    """None is not known. Shares are of the resistance or, under a sideways load, of the length."""

    shape: str | None = None  # round, open, screw or helical
    installation: str | None = None  # driven, screwed or bored
    diameter: float | None = None
    length: float | None = None
    soil: float | None = None  # the share in clay or rock
    strength: float | None = None  # the mean N, or su / 6.25
    tip: float | None = None  # the share of the tip or the helices
    kept: float | None = None  # of its method's resistance, after the limits on very short piles


@dataclass(frozen=True, kw_only=True, eq=False)
class SiteTests:
    """By mode of test. A pile that held counts as if it had failed at its proof load."""

    site: str | None  # None: the pile stands elsewhere, and they count only where they show less than is predicted
    ratios: Mapping[str, tuple[float, ...]]  # measured over predicted
    failures: Mapping[str, tuple[float, ...]]  # those of the piles that failed, which alone can be bad news
    kinds: Mapping[str, tuple[PileKind, ...]]
    ceilings: Mapping[str, float] = field(default_factory=dict)  # on the gain, from failures that show nothing good
    warnings: tuple[str, ...] = ()
    hopeful: bool = False  # they count at any length, which bounds a search
