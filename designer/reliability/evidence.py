"""What published load tests say of a design's methods. `evidence.csv` has a row for each kind of pile and ground.

An empty cell fits anything. `mean` and `cov` are what a design takes, by judgement from the measured ones beside them.
"""

import csv
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from designer.assembly.design import Design
from designer.assembly.ground import layer_number
from designer.assembly.kinds import AXIAL_MODES, blows, fading, installed, shape_of, sharing
from designer.core.wording import joined
from designer.reliability.priors import Belief, assumed_belief
from designer.reliability.quantities import STIFFNESS, mode_of
from pile_models.ground.strata import Stratum
from pile_models.messages import text

# Assumptions. A row fades out at twice or half its sizes. Other ground adds this doubt to a published median, and
# where the sites were not counted there were three tests to each.
_FADED, _TRANSFER_SD, _TESTS_PER_SITE = math.log(2), 0.1, 3
_WIDER, _LEAST_UNTESTED = 0.05, 0.4  # the COV beyond a row's range: assumptions too
# The sideways tests were in natural sand with a mean N of 6 or more, mostly above water, and on level ground.
_LOOSE_SAND, _TESTED_SAND, _TOO_STEEP = 3.0, 6.0, 15.0
_WORTH_NAMING = 0.1  # of the resistance
NO_EVIDENCE = text("none for this pile")


@dataclass(frozen=True, kw_only=True, eq=False)
class Row:
    quantity: str
    methods: tuple[str, ...]
    piles: str
    soil: str
    input: str
    part: str
    tests: int
    sites: int | None
    belief: Belief
    diameters: tuple[float, float]
    lengths: tuple[float, float]

    @property
    def counted(self) -> str:
        if self.sites is None:
            return text("{tests} tests", tests=self.tests)
        return text("{tests} tests at {sites} sites", tests=self.tests, sites=self.sites)


class Finding(NamedTuple):
    belief: Belief
    tests: str  # how many stand behind it, in words


@cache
def evidence_table() -> tuple[Row, ...]:
    def row(cells: dict[str, str]) -> Row:
        tests, cov = int(cells["tests"]), float(cells["cov"])
        sites = int(cells["sites"]) if cells["sites"] else None
        sampled = math.sqrt(math.log1p(cov**2) / (sites or tests / _TESTS_PER_SITE)) if tests else cov / 2
        doubt = min(math.hypot(sampled, _TRANSFER_SD), cov / 2)
        least_d, most_d, least_l, most_l = (
            float(cells[f"{end}_{size}_m"] or "nan") for size in ("diameter", "length") for end in ("least", "most")
        )
        return Row(
            **{name: cells[name] for name in ("quantity", "piles", "soil", "input", "part")},
            methods=tuple(cells["methods"].split()),
            tests=tests,
            sites=sites,
            belief=Belief(mean=float(cells["mean"]), cov=cov, doubt=doubt, source=cells["source"]),
            diameters=(least_d, most_d),
            lengths=(least_l, most_l),
        )

    lines = files(__package__).joinpath("evidence.csv").read_text(encoding="utf-8").splitlines()
    return tuple(map(row, csv.DictReader(lines)))


@lru_cache(maxsize=1024)
def _row_for(quantity: str, method: str, piles: str, soil: str, given: str, part: str) -> Row | None:
    """The row of these piles or, failing that, of driven ones, which may still have bad news."""
    rows = [
        row
        for row in evidence_table()
        if row.quantity in (quantity, "axial" if quantity in AXIAL_MODES else None)
        and method in row.methods
        and row.soil == soil
        and row.input in ("", given)
        and row.part in ("", part)
    ]
    return next((row for wanted in (piles, "driven") for row in rows if row.piles == wanted), None)


def _input(design: Design, stratum: Stratum) -> str:
    """What the strength of a stratum comes from. The cone's su and phi are as measured ones."""
    layer = design.project.ground.layers[layer_number(design.project.ground, stratum) - 1]
    if stratum.cohesive:
        return "su" if layer.su or layer.qu or layer.qc else "n"
    return "phi" if layer.phi or layer.qc else "n"


def _within(value: float, ends: tuple[float, float]) -> float:
    return fading(max(math.log(ends[0] / value), -math.log(ends[1] / value)), 0.0, _FADED)


def _fit(row: Row, design: Design, stratum: Stratum, piles: str) -> float:
    """How far a row's tests are like this part of the design, from 0 to 1."""
    if row.piles != piles or not row.tests or stratum.soil == "rock":
        return 0.0
    if row.quantity not in ("overturning", STIFFNESS):
        return _within(design.tip_diameter, row.diameters) * _within(design.embedment, row.lengths)
    ground = design.project.ground
    counts = [
        (part.thickness, n) for part in design.shaft_strata if not part.cohesive and (n := blows(part)) is not None
    ]
    density = sum(length * n for length, n in counts) / sum(length for length, _ in counts) if counts else _TESTED_SAND
    # A water table in the lower half hardly touches the soil that resists.
    dry = fading(0.0 if ground.water is None else 1 - ground.water / design.embedment, 0.5, 1.0)
    like = dry * fading(-density, -_TESTED_SAND, -_LOOSE_SAND) * fading(ground.slope, 0.0, _TOO_STEEP)
    natural = not ground.layers[layer_number(ground, stratum) - 1].is_fill
    return (
        like
        * natural
        * _within(design.section.width, row.diameters)
        * _within(design.embedment, (row.lengths[0], math.inf))
    )


def _away_from(row: Row | None, quantity: str) -> Belief:
    """Beyond a row's range its good news is dropped and its bad news kept, and the doubt grows."""
    assumed = assumed_belief(quantity)
    if row is None:
        return assumed
    cov = max(row.belief.cov + _WIDER, _LEAST_UNTESTED)
    return replace(assumed, mean=min(row.belief.mean, 1.0), cov=cov, doubt=cov / 2)


def mixed(parts: Sequence[tuple[float, Belief]], source: str) -> Belief:
    """Of a sum of resistances with these shares. Their errors are taken to move together, which is the widest."""
    mean = sum(share * belief.mean for share, belief in parts)
    cov, doubt = (
        sum(share * belief.mean * getattr(belief, name) for share, belief in parts) / mean for name in ("cov", "doubt")
    )
    return Belief(mean=mean, cov=cov, doubt=doubt, source=source)


def published_belief(design: Design, quantity: str) -> Finding:
    """The belief in one factor of an untested design, from the rows that fit each part of its resistance."""
    if quantity == "lateral":
        return Finding(assumed_belief(quantity), NO_EVIDENCE)
    axial, shape = quantity in AXIAL_MODES, shape_of(design)
    piles = installed(design.axial_pile.installation) if shape == "round" else shape
    parts: list[tuple[float, Belief]] = []
    shares: dict[Row, float] = defaultdict(float)
    for share, part, stratum in sharing(design, mode_of(quantity)):
        method, soil = design.axial_method.name if axial else stratum.springs, "clay" if stratum.cohesive else "sand"
        row = _row_for(quantity, method, piles, soil, _input(design, stratum), part)
        fit = _fit(row, design, stratum, piles) if row else 0.0
        parts.append((share * (1 - fit), _away_from(row, quantity)))
        if row and fit:
            parts.append((share * fit, row.belief))
            shares[row] += share * fit
    shares = {row: share for row, share in shares.items() if share >= _WORTH_NAMING}
    return Finding(mixed(parts, _source(shares)), _counted(shares))


def _source(shares: dict[Row, float]) -> str:
    if not shares:
        return text("Assumption: no published test is like this pile")
    sources = joined(dict.fromkeys(row.belief.source for row in shares))
    if sum(shares.values()) < 0.995:
        return text("By judgement from the tests of {sources}; beyond their range, an assumption", sources=sources)
    return text("By judgement from the tests of {sources}", sources=sources)


def _counted(shares: dict[Row, float]) -> str:
    by_words: dict[str, float] = defaultdict(float)
    for row, share in sorted(shares.items(), key=lambda pair: -pair[1]):
        by_words[row.counted] += share
    listed = [
        words if share >= 0.995 else text("{tests} for {share:.0%} of it", tests=words, share=share)
        for words, share in by_words.items()
    ]
    return joined(listed) or NO_EVIDENCE
