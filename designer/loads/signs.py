"""Wind and self-weight on a sign whose post is its pile."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from designer.loads.cases import Action, LoadCase, Loading
from designer.loads.derivation import GIVEN, STATICS, WIND_FACTORS, Derivation
from designer.loads.wind import WindStandard, standard_of
from designer.project.structure import Sign, Wind
from pile_models.ground.correlations import GRAVITY
from pile_models.messages import text
from pile_models.sections.section import Section

_PLATE_WEIGHT = 0.3  # kN/m2
_KN_PER_KG = GRAVITY / 1e3
_OPEN_SHAPES = ("h", "channel")
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


class _Push(NamedTuple):
    force: float
    level: float


def sign_loading(sign: Sign, wind: Wind, section: Section, notes: Derivation) -> Loading:
    """Dead load alone, and with wind square on the plates."""
    tallest = max(sign.post_height or 0.0, *(plate.span[1] for plate in sign.plates))
    top = sign.post_height or tallest
    standard = standard_of(wind)
    pressure = standard.pressure(tallest, notes)
    on_plates, torsion = _wind_on_plates(sign, standard, pressure, notes)
    pushes = on_plates + _wind_on_post(sign, standard, section, pressure, top, tallest, notes)
    shear = sum(force for force, _ in pushes)
    overturning = sum(force * level for force, level in pushes)
    height = overturning / shear
    notes.step(
        text("Wind resultant and its height"),
        "H = sum P; h = sum(P z) / H",
        f"H = {shear:.3f} kN; h = {overturning:.3f} / {shear:.3f} = {height:.3f} m",
        STATICS,
    )
    bending = sum(_tip_bending(push, top) for push in pushes) - _tip_bending(_Push(shear, height), top)
    blowing = Action(factors=WIND_FACTORS, horizontal=shear, torsion=torsion, top_bending=bending)

    weight, couples = _self_weight(sign, section, top, notes)
    leaning = sum(moment for moment, _ in couples)
    sag = sum(moment * (level * (top - level / 2) - height * (top - height / 2)) for moment, level in couples)

    def dead(share: float) -> Action:
        turn = math.copysign(share, leaning)
        return Action(factors=("dead",), axial=weight, moment=turn * leaning, top_bending=turn * sag)

    share = _share_along_wind(abs(leaning), overturning, section, notes) if leaning else 0.0
    notes.assumptions.append(text("Wind blows square on the plates. Snow and earthquake on the sign are left out."))
    cases = [
        LoadCase(name=text("G + W"), actions=(dead(share), blowing), height=height),
        LoadCase(name=text("G"), actions=(dead(1.0),), height=height, long_term=True, sampled=bool(leaning)),
    ]
    return notes.loading(cases, top=top, pressure=pressure)


def _tip_bending(push: _Push, top: float) -> float:
    """EI times the deflection at the top of a cantilever."""
    return push.force * push.level**2 * (3 * top - push.level) / 6


def _wind_on_plates(
    sign: Sign, standard: WindStandard, pressure: float, notes: Derivation
) -> tuple[list[_Push], float]:
    pushes = []
    for number, plate in enumerate(sign.plates, 1):
        given = plate.force_coefficient
        coefficient, source = (given, GIVEN) if given else standard.plate_coefficient(plate, notes)
        force = coefficient * pressure * plate.width * plate.height
        pushes.append(_Push(force, plate.centre_height))
        notes.step(
            text("Wind on plate {number}", number=number),
            "P = Cf q b d",
            f"{coefficient:g} x {pressure:.4f} x {plate.width:g} x {plate.height:g} = {force:.3f} kN, "
            f"z = {plate.centre_height:g} m",
            source,
        )
    loaded = list(zip(pushes, sign.plates, strict=True))
    offset = abs(sum(push.force * plate.offset for push, plate in loaded))
    uneven = sum(push.force * plate.width for push, plate in loaded)
    torsion = offset + sign.eccentricity * uneven
    if torsion:
        numbers = f"{offset:.3f} + {sign.eccentricity:g} x {uneven:.3f} = {torsion:.3f} kNm"
        notes.step(text("Torsion"), "T = |sum(P offset)| + eccentricity sum(P b)", numbers, STATICS)
    if not sign.eccentricity:
        notes.assumptions.append(text("Wind acts at the centre of each plate (structure.eccentricity)."))
    return pushes, torsion


def _wind_on_post(
    sign: Sign, standard: WindStandard, section: Section, pressure: float, top: float, tallest: float, notes: Derivation
) -> list[_Push]:
    """The wind on the parts of the post that no plate covers, as forces at Gauss points."""
    given = sign.post_coefficient
    coefficient, source = standard.post_coefficient(section, top, notes) if given is None else (given, GIVEN)
    covered = [plate.span for plate in sign.plates if abs(plate.offset) + section.width / 2 <= plate.width / 2]
    breaks = {0.0, top, *standard.profile_kinks, *(edge for span in covered for edge in span)}
    pushes: list[_Push] = []
    for low, high in pairwise(sorted(level for level in breaks if level <= top)):
        middle, half = (low + high) / 2, (high - low) / 2
        if not coefficient or any(bottom < middle < upper for bottom, upper in covered):
            continue
        levels = middle + half * _NODES
        profile = standard.profile(levels, tallest)
        forces = coefficient * pressure * section.width * half * _WEIGHTS * profile
        pushes += map(_Push, forces.tolist(), levels.tolist())
        notes.step(
            text("Wind on the post, {low:g} to {high:g} m", low=low, high=high),
            f"P = Cf kz q D L; {standard.profile_formula}",
            f"{coefficient:.3g} x {_WEIGHTS @ profile / 2:.3f} x {pressure:.4f} x {section.width:g} x {high - low:g}"
            f" = {forces.sum():.3f} kN, z = {forces @ levels / forces.sum():.3f} m",
            source,
        )
    return pushes


def _self_weight(
    sign: Sign, section: Section, top: float, notes: Derivation
) -> tuple[float, list[tuple[float, float]]]:
    """The weight above ground, and each plate's moment about the post with the level where it acts."""
    weights = [_PLATE_WEIGHT * p.width * p.height if p.weight is None else p.weight for p in sign.plates]
    if any(plate.weight is None for plate in sign.plates):
        notes.assumptions.append(text("A plate with no weight given weighs 0.3 kN/m2, frame included."))
    per_metre = section.mass_per_metre * _KN_PER_KG
    total = sum(weights) + per_metre * top
    numbers = f"{' + '.join(f'{weight:.3f}' for weight in weights)} + {per_metre:.4f} x {top:g} = {total:.3f} kN"
    notes.step(text("Weight of the plates and the post"), "G = sum Gp + w L", numbers, STATICS)
    return total, [(weight * p.offset, p.centre_height) for weight, p in zip(weights, sign.plates, strict=True)]


def _share_along_wind(leaning: float, overturning: float, section: Section, notes: Derivation) -> float:
    """The share of the plates' moment to add to the wind's, which is at right angles to it."""
    notes.step(text("Moment of the offset plates"), "Mg = |sum(Gp offset)|", f"{leaning:.3f} kNm", STATICS)
    if section.shape in _OPEN_SHAPES:
        notes.warnings.append(
            text(
                "An offset plate bends an H or channel post about both axes. Its moment is added to the wind's; "
                "check bending about the other axis separately."
            )
        )
        return 1.0
    added = math.hypot(overturning, leaning) - overturning
    notes.step(
        text("What that moment adds to the wind's"),
        "sqrt((H h)^2 + Mg^2) - H h",
        f"sqrt({overturning:.3f}^2 + {leaning:.3f}^2) - {overturning:.3f} = {added:.3f} kNm",
        STATICS,
    )
    return added / leaning
