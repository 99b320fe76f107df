"""Piles for the tests of the springs and the nonlinear solver."""

import numpy as np

from pile_models.axial import AxialPile
from pile_models.beam.pushover import load_at_deflection
from pile_models.beam.solve import solve_nonlinear
from pile_models.ground.strata import Stratum
from pile_models.problem import HeadLoads, LateralPile, Outcome
from pile_models.sections.shapes import solid, tube
from pile_models.springs import LAWS
from pile_models.springs.table import SpringTable

PUBLISHED = [name for name in LAWS if name != "table"]
MIXES = [*([name] for name in PUBLISHED), PUBLISHED, PUBLISHED]
SOIL_OF = {"api-clay": "clay", "matlock": "clay", "pisa-clay": "clay", "stiff-clay": "clay", "weak-rock": "rock"}


def layer(springs, bottom, weight, soil=None, stiffness=1.0, strength=1.0, table=None, **properties):
    """A layer for `pile`: `weight` is the effective unit weight, and a property is a value or a (top, bottom) pair."""
    pairs = {name: value if isinstance(value, tuple) else (value, value) for name, value in properties.items()}
    fields = {"springs": springs, "stiffness": stiffness, "strength": strength, "table": table}
    return bottom, weight, pairs, {**fields, "soil": soil or SOIL_OF.get(springs, "sand")}


def pile(diameter, thickness, *layers, modulus=205e6, **options):
    strata, top, stress = [], 0.0, 0.0
    for bottom, weight, pairs, fields in layers:
        below = stress + weight * (bottom - top)
        strata.append(Stratum(top=top, bottom=bottom, properties={**pairs, "stress": (stress, below)}, **fields))
        top, stress = bottom, below
    return LateralPile(section=tube(diameter, thickness), modulus=modulus, strata=tuple(strata), **options)


def loads(horizontal, moment=0.0, compression=0.0):
    return HeadLoads(horizontal=horizontal, moment=moment, compression=compression)


SAND = layer("api-sand", 6, 18, phi=35, k=40e3)
SOFT_CLAY = layer("matlock", 15, 7, su=25, eps50=0.01)
DUNKIRK = layer("pisa-sand", 22.5, 10, dr=0.75, g0=(30e3, 180e3))
COWDEN = layer("pisa-clay", 22.5, 11, su=(80, 180), g0=(40e3, 280e3))

# Pile, loads, ground deflection (mm) and largest moment (kNm). The answers are from OpenSeesPy on 240 to 560
# elements, and for the AIJ law from a separate finite-element program.
CASES = {
    "sand_static": (pile(0.3, 0.008, SAND), loads(50), 6.47861, 41.3772),
    "sand_cyclic": (pile(0.3, 0.008, SAND, cyclic=True), loads(50), 7.89641, 48.1872),
    "sand_fixed_head": (pile(0.3, 0.008, SAND, fixed_head=True), loads(100), 4.71041, 90.5029),
    "solar_post": (
        pile(0.1143, 0.0045, layer("api-sand", 2, 17, phi=32, k=20e3), height=1.5),
        *(loads(4), 13.0235, 7.68075),
    ),
    "water_table": (
        pile(0.3, 0.008, layer("api-sand", 1, 18, phi=35, k=40e3), layer("api-sand", 6, 10, phi=35, k=21e3)),
        *(loads(80), 17.93495, 82.7162),
    ),
    "api_clay": (pile(0.6, 0.012, layer("api-clay", 15, 7, su=(15, 45), eps50=0.02)), loads(120), 41.0544, 296.391),
    "matlock_static": (pile(0.6, 0.012, SOFT_CLAY), loads(120), 21.8839, 227.205),
    "matlock_cyclic": (pile(0.6, 0.012, SOFT_CLAY, cyclic=True), loads(190), 51.5116, 414.601),
    "sand_over_clay": (
        pile(
            *(0.6, 0.012, layer("api-sand", 2, 9, phi=33, k=16e3), layer("api-clay", 12, 8, su=(30, 50), eps50=0.01)),
            height=2,
        ),
        *(loads(150), 46.6983, 531.611),
    ),
    "dunkirk_service": (pile(7.5, 0.068, DUNKIRK, modulus=200e6, timoshenko=True), loads(2e3, 75e3), 7.03048, 77637),
    "dunkirk_high": (pile(7.5, 0.068, DUNKIRK, modulus=200e6, timoshenko=True), loads(15e3, 562.5e3), 202.897, 590897),
    "dunkirk_euler": (pile(7.5, 0.068, DUNKIRK, modulus=200e6), loads(2e3, 75e3), 6.57781, 77738.5),
    "cowden": (pile(7.5, 0.068, COWDEN, modulus=200e6, timoshenko=True), loads(6e3, 225e3), 30.6857, 234085),
    "weak_rock": (
        pile(0.9, 0.02, layer("weak-rock", 6, 22, qu=1000, modulus=100e3, rqd=50)),
        *(loads(1500, 1000), 7.12887, 2197.22),
    ),
    "aij_sand": (pile(0.2163, 0.0058, layer("aij", 3, 18, n=10, phi=32), height=7.5), loads(3), 5.54225, 23.29435),
    "aij_clay": (
        pile(0.0486, 0.0024, layer("aij", 1.5, 18, "clay", n=3, su=20), height=0.3),
        loads(1),
        2.72879,
        0.399609,
    ),
}


def random_pile(random, laws, samples, spread=0.5):
    """Any pile from a solar post to a monopile, in one to twenty strata whose every property varies by sample."""

    def between(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    def sampled(low, high, spread=spread):
        return between(low, high) * np.exp(spread * random.standard_normal(samples))

    pisa = any(law.startswith("pisa") for law in laws)
    diameter = between(2, 10) if pisa else between(0.0486, 3)
    length = diameter * between(2, 6) if pisa else min(diameter * between(2, 300), 60)
    bottoms = [*np.sort(random.uniform(0, length, random.choice([0, 0, 1, 2, 4, 19]))), length]
    layers = []
    for bottom in bottoms:
        law = str(random.choice(laws))
        properties = {
            "n": sampled(1, 50),
            "phi": sampled(25, 42, spread / 4),
            "su": (sampled(10, 150), sampled(10, 150)),
            "k": sampled(5e3, 60e3),
            "eps50": sampled(0.004, 0.02),
            "dr": sampled(0.45, 0.9, spread / 3),
            "g0": (sampled(2e4, 2e5), sampled(2e4, 2e5)),
            "qu": sampled(500, 5000),
            "modulus": sampled(5e4, 1e6),
            "rqd": sampled(10, 90),
        }
        properties["qc"] = 400 * properties["n"]
        soil = SOIL_OF.get(law, "sand" if "sand" in law else str(random.choice(["sand", "clay"])))
        ignored = bottom < length and random.random() < 0.1
        factors = {name: 0.0 if ignored else sampled(1, 1) for name in ("stiffness", "strength")}
        layers.append(layer(law, float(bottom), random.uniform(6, 20), soil, **factors, **properties))
    options = {name: bool(random.random() < 0.3) for name in ("fixed_head", "timoshenko", "cyclic")}
    height = diameter * between(1, 40) * (random.random() < 0.7)
    return pile(diameter, diameter / between(20, 100), *layers, height=height, **options)


def random_tabulated_pile(random):
    """On a table that is smooth, banded or ragged with depth, and whose curves harden, yield at once or soften."""

    def between(low, high, size=None):
        return np.exp(random.uniform(np.log(low), np.log(high), size))

    diameter = between(0.1, 2)
    length = diameter * between(2.5, 40)
    even = np.linspace(0, length, int(between(2, 150)))
    steps = random.uniform(0, min(length, 8 * diameter), random.integers(1, 5))
    banded = np.sort(np.r_[0, steps, steps + between(1e-4, 1e-2) * diameter, 1.1 * length])
    depths, pressures = [
        (even, 60 * (even / length + 0.001) ** between(0.3, 1.5)),
        (banded, between(10, 300, len(steps) + 1).repeat(2)),
        (even, 60 * np.exp(between(0.01, 0.8) * random.standard_normal(len(even)))),
    ][random.integers(3)]
    softening = (0.3, 0.8), (1, 1), (between(1.5, 10), random.uniform(0.3, 0.9))
    shape, yields = (((0.1, 0.3), (0.4, 0.7), (1, 1)), ((1, 1),), softening)[random.integers(3)], between(1e-3, 0.05)
    rows = [
        (z, x * yields * diameter, y * p * diameter) for z, p in zip(depths, pressures, strict=True) for x, y in shape
    ]
    ground = layer("table", length, 18, table=SpringTable(["lateral"] * len(rows), *np.array(rows).T))
    options = {"height": diameter * between(0.1, 30), "fixed_head": bool(random.random() < 0.25)}
    return pile(diameter, diameter / between(20, 100), ground, **options)


def mesh_errors(number, tabulated=False):
    """Against elements six times finer, up to 0.1 D or 80% of collapse.

    The worst of deflection and moment, then the lowest and the highest of shear.
    """
    random = np.random.default_rng([2, number])
    pile = random_tabulated_pile(random) if tabulated else random_pile(random, MIXES[number % len(MIXES)], 1)
    forces = load_at_deflection(pile, loads(1.0), 0.1 * pile.section.width).factor * np.array([0.1, 0.5, 0.8, 0.98])
    forces = forces[(forces > 0) & (solve_nonlinear(pile, loads(forces / 0.8)).outcome == Outcome.SOLVED)]
    own, fine = (solve_nonlinear(pile, loads(forces), refinement=refinement) for refinement in (1, 6))
    deflection, moment, shear = (
        getattr(own, name) / getattr(fine, name) - 1 for name in ("ground_deflection", "max_moment", "max_shear")
    )
    return np.abs([deflection, moment]).max(), shear.min(), shear.max()


def bored(diameter, embedment=20.0):
    section = solid(diameter)
    return AxialPile(section=section, embedment=embedment, installation="cast-in-place", tip_area=section.gross_area)
