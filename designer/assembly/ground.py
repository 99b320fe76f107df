"""From the layers of a project to the strata of the mechanics, deriving what was not given."""

from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from designer.assembly.gravel_piles import treat, treatment_depths
from designer.project.ground import Ground, Layer
from designer.project.project import Project
from pile_models.arrays import Samples, one
from pile_models.axial import AXIAL_METHODS
from pile_models.ground import cone, correlations
from pile_models.ground.cover import under_cover
from pile_models.ground.gravel import meyerhof_density
from pile_models.ground.strata import CONE_FACTOR, SAME_DEPTH, Stratum
from pile_models.messages import text
from pile_models.springs import LAWS

PROPERTIES = (
    "n",
    "phi",
    "su",
    "qu",
    "k",
    "eps50",
    "dr",
    "g0",
    "modulus",
    "rqd",
    "qc",
    "qt",
    "fs",
    "skin_friction",
    "end_bearing",
    "lateral_bearing",
)
STIFFNESSES = frozenset({"n", "k", "g0", "modulus"})
STRENGTHS = frozenset({"phi", "su", "qu", "dr", "qc"})
_THINNEST = 1e-4  # m
_CURVED, _SLICES = frozenset({"phi", "k", "eps50", "dr", "g0"}), 12
# How far a slice may be from its rule. A degree of phi is worth about a tenth of the lateral pressure.
_STRAIGHT, _STRAIGHT_PHI, _THINNEST_SLICE = 0.01, 0.05, 0.04  # a share; degrees; m


@dataclass(frozen=True)
class Point:
    """One end of a stratum, as a rule sees it."""

    ground: Ground
    layer: Layer
    depth: float
    values: dict[str, float]  # the properties known so far, with the effective "stress"

    @cached_property
    def tested_stresses(self) -> tuple[float, float]:
        """Total and effective, in the ground as the cone found it: before any scour."""
        ground, tops = self.ground, (0.0, *(layer.bottom for layer in self.ground.layers))
        total = sum(
            layer.unit_weight * (min(layer.bottom, self.depth) - top)
            for top, layer in zip(tops, ground.layers, strict=False)
            if top < self.depth
        )
        if (water := ground.water_when_tested) is None:
            return total, total
        total += ground.water_unit_weight * max(-water, 0.0)
        return total, total - ground.water_unit_weight * max(self.depth - water, 0.0)


@dataclass(frozen=True)
class Rule:
    """How one property follows from another."""

    gives: str
    takes: str
    source: str
    apply: Callable[[float, Point], float]  # of the value taken
    soils: tuple[str, ...] = ("sand", "gravel", "clay", "rock")


def _behaviour_index(fs: float, at: Point) -> float:
    total, effective = at.tested_stresses
    return float(cone.behaviour_index(at.values["qt"], fs, total, max(effective, cone.SHALLOW_STRESS)))


def _sensitive(fs: float, at: Point) -> float:
    (total, effective), qt = at.tested_stresses, at.values["qt"]
    normalised = cone.normalised_resistance(qt, total, effective, at.values["ic"])
    return float(cone.is_sensitive(normalised, cone.friction_ratio(qt, fs, total)))


_COHESIVE, _GRANULAR = ("clay", "rock"), ("sand", "gravel")
# The first rule that can give a property does.
_RULES = (
    Rule("qt", "qc", "qt = qc", lambda qc, _: qc),
    Rule("ic", "fs", text("from qt and fs (Robertson 2009)"), _behaviour_index),
    Rule("ic", "qc", text("typical of the soil: an assumption"), lambda _, at: cone.TYPICAL_INDEX[at.layer.soil]),
    Rule("sensitive", "fs", "Qtn < 12 exp(-1.4 Fr) (Lehane 2024)", _sensitive),
    Rule("su", "qu", "su = qu / 2", lambda qu, _: qu / 2),
    Rule(
        "su",
        "qt",
        text("su = (qt - total stress) / nkt; unless given, nkt is assumed to be 14"),
        lambda qt, at: cone.undrained_strength(qt, at.tested_stresses[0], at.ground.nkt),
        _COHESIVE,
    ),
    Rule("su", "n", "su = 6.25 N (Terzaghi, Peck)", lambda n, _: correlations.SU_PER_BLOW * n, _COHESIVE),
    Rule("qu", "su", "qu = 2 su", lambda su, _: 2 * su),
    Rule(
        "n",
        "qt",
        text("N60 from qt and Ic (Robertson 2012), times 0.8 (an assumption)"),
        lambda qt, at: cone.blow_count(qt, at.values["ic"]),
    ),
    Rule("n", "su", "N = su / 6.25 (Terzaghi, Peck)", lambda su, _: su / correlations.SU_PER_BLOW, ("clay",)),
    Rule(
        "phi",
        "qt",
        "phi = 17.6 + 11 log(qt / sqrt(100 s')) <= 40 (Kulhawy, Mayne)",
        lambda qt, at: cone.friction_angle(qt, at.tested_stresses[1]),
        _GRANULAR,
    ),
    Rule("phi", "n", text("phi = sqrt(20 N) + 15 <= 40 (Osaki)"), lambda n, _: correlations.friction_angle(n)),
    Rule("k", "phi", text("API chart, below water"), lambda phi, _: correlations.subgrade_gradient(phi)),
    Rule("eps50", "su", text("by su (Reese, Van Impe)"), lambda su, _: correlations.half_peak_strain(su)),
    Rule(
        "dr",
        "qt",
        "Dr = sqrt(Qtn / 350) (Robertson, Cabal)",
        lambda qt, at: cone.relative_density(qt, *at.tested_stresses, at.values["ic"]),
        _GRANULAR,
    ),
    Rule(
        "dr",
        "n",
        "Dr = 0.21 sqrt(N / (0.7 + s'/98)) (Meyerhof)",
        lambda n, at: min(float(meyerhof_density(n, at.values["stress"])), 1.0),
    ),
    Rule(
        "g0",
        "qt",
        text("Vs from qt and Ic (Robertson 2009)"),
        lambda qt, at: cone.small_strain_modulus(
            qt, at.tested_stresses[0], at.values["ic"], at.layer.unit_weight / correlations.GRAVITY
        ),
    ),
    Rule(
        "g0",
        "n",
        text("Vs = 80 N^(1/3) in sand, 100 N^(1/3) in clay (JRA)"),
        lambda n, at: correlations.small_strain_modulus(n, at.layer.unit_weight, at.layer.soil in _COHESIVE),
    ),
    Rule("modulus", "n", text("E = 2800 N (JRA)"), lambda n, _: 2800 * n),
)


def rules_for(layer: Layer) -> dict[str, Rule]:
    """The properties that this layer does not give but that can be derived, in the order to derive them."""
    known, rules = {name for name in PROPERTIES if getattr(layer, name) is not None}, {}
    for rule in _RULES:
        if rule.gives not in known and rule.takes in known and layer.soil in rule.soils:
            known.add(rule.gives)
            rules[rule.gives] = rule
    return rules


def layer_number(ground: Ground, stratum: Stratum) -> int:
    """Which layer a stratum lies in, counting from 1."""
    middle = (stratum.top + stratum.bottom) / 2
    return 1 + sum(layer.bottom < middle for layer in ground.layers)


def ignored_depth(ground: Ground) -> float:
    return max(ground.ignore_top, ground.scour)


def build_strata(project: Project, depth: float) -> tuple[Stratum, ...]:
    """The nominal strata down to `depth`, or to the end of the layers."""
    ground, strata, top, stress = project.ground, [], 0.0, 0.0
    cover: list[Stratum] = []  # the ground so far as it really is, though it may be ignored
    water = np.inf if ground.water is None else ground.water
    for number, layer in enumerate(ground.layers, start=1):
        if top > depth - SAME_DEPTH:
            break
        if layer.bottom - top < _THINNEST and layer is not ground.layers[-1]:
            continue  # the next layer takes its place
        given = {name: getattr(layer, name) for name in PROPERTIES if getattr(layer, name) is not None}
        whole = Stratum(
            top=top,
            bottom=layer.bottom,
            soil=layer.soil,  # type: ignore[arg-type]
            properties=given,
            springs=layer.springs or project.method.lateral,
            table=project.origin.curves,
            trace=project.origin.traces.get(number),
        )
        cuts = (water, ground.ignore_top, ground.scour, *treatment_depths(project.improvement, whole))
        for part in split(whole.between(top, min(layer.bottom, depth)), cuts):
            middle = (part.top + part.bottom) / 2
            weight = layer.unit_weight - (ground.water_unit_weight if middle > water else 0.0)
            stresses = (stress, stress + (weight * part.thickness if middle > ground.scour else 0.0))
            stress = stresses[1]
            if middle < ignored_depth(ground):
                if middle > ground.scour:
                    weighed = replace(part, properties={**part.properties, "stress": stresses})
                    cover.append(under_cover(_derive(weighed, layer, ground), cover))
                nothing = dict.fromkeys((*PROPERTIES, "ic"), (0.0, 0.0)) | {"stress": stresses}
                strata.append(replace(part, properties=nothing, springs="aij-linear", stiffness=0.0, strength=0.0))
            else:
                known = replace(part, properties={**treat(project, part, stresses), "stress": stresses})
                for piece in _derive_finely(project, known, layer):
                    cover.append(under_cover(piece, cover))
                    strata.append(cover[-1])
        top = layer.bottom
    return tuple(strata)


def split(stratum: Stratum, depths: Iterable[float]) -> list[Stratum]:
    """A stratum cut at those of `depths` that lie inside it."""
    inside = sorted({round(depth, 6) for depth in depths if stratum.top + 1e-5 < depth < stratum.bottom - 1e-5})
    return (
        [stratum.between(*ends) for ends in pairwise([stratum.top, *inside, stratum.bottom])] if inside else [stratum]
    )


def _derive_finely(project: Project, stratum: Stratum, layer: Layer) -> list[Stratum]:
    """Properties are linear in a stratum, so it is sliced where one that is read follows a curved rule."""
    law, whole = LAWS[stratum.springs], _derive(stratum, layer, project.ground)
    read = {
        *law.stiffness_needs(stratum.soil),
        *law.strength_needs(stratum.soil),
        *AXIAL_METHODS[project.method.axial].shaft_needs(stratum),
        *["phi"] * (project.pile.section == "screw"),
        *["g0"] * bool(project.checks.settlement),
    }
    curved = read & (_CURVED | {"n"} if layer.qc else _CURVED) & rules_for(layer).keys()
    if all(len(set(whole.properties[name])) == 1 for name in curved):
        return [whole]

    if layer.qc or layer.assumed:
        # An investigation makes many such layers, and each slice costs every sample time.
        return _straight_parts(stratum, layer, project.ground, curved)
    parts = split(stratum, np.linspace(stratum.top, stratum.bottom, _SLICES + 1))
    return [_derive(part, layer, project.ground) for part in parts]


def _straight_parts(stratum: Stratum, layer: Layer, ground: Ground, curved: Set[str]) -> list[Stratum]:
    """Halved, again and again, only where a straight line is far from a property's rule."""
    whole, third = _derive(stratum, layer, ground), stratum.thickness / 3
    if stratum.thickness < 2 * _THINNEST_SLICE:
        return [whole]
    inner = _derive(stratum.between(stratum.top + third, stratum.bottom - third), layer, ground)
    if all(
        abs(one(whole.at(name, depth)) - true) <= (_STRAIGHT_PHI if name == "phi" else _STRAIGHT * true)
        for name in curved
        for depth, true in zip((inner.top, inner.bottom), map(one, inner.properties[name]), strict=True)
    ):
        return [whole]
    halves = split(stratum, [(stratum.top + stratum.bottom) / 2])
    return [part for half in halves for part in _straight_parts(half, layer, ground, curved)]


def _derive(stratum: Stratum, layer: Layer, ground: Ground) -> Stratum:
    properties = dict(stratum.properties)
    ends = [
        Point(ground, layer, depth, {name: float(pair[end]) for name, pair in properties.items()})
        for end, depth in enumerate((stratum.top, stratum.bottom))
    ]
    for name, rule in rules_for(layer).items():
        for end in ends:
            end.values[name] = rule.apply(end.values[rule.takes], end)
        properties[name] = (ends[0].values[name], ends[1].values[name])
    # One object for both ends tells the mechanics that a property is constant, which halves their work.
    shared = {name: (upper, upper if upper == lower else lower) for name, (upper, lower) in properties.items()}
    return replace(stratum, properties=shared)


def varied(stratum: Stratum, factor: Samples, names: frozenset[str]) -> Stratum:
    """The stratum with `factor` times its blow count: the named properties move as their correlations with N do."""

    def move(name: str, value: Samples) -> Samples:
        if name == "phi":
            least = np.minimum(value, correlations.PHI_OF_NO_BLOWS)
            return np.minimum(least + (value - least) * np.sqrt(factor), np.maximum(value, 45.0))
        return np.minimum(value * np.sqrt(factor), 1.0) if name == "dr" else value * factor

    properties = dict(stratum.properties)
    if "qc" in names:
        # The factor stands apart, as it scales a whole trace too and must not reclassify the soil.
        properties[CONE_FACTOR] = (factor, factor)
    for name in (names - {"qc"}) & properties.keys():
        upper, lower = properties[name]
        moved = move(name, upper)
        properties[name] = (moved, moved if upper is lower else move(name, lower))
    return replace(stratum, properties=properties)
