"""Wind and self-weight on a sign or a lighting pole."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from designer.core.amounts import FORCE, LENGTH, LINE_LOAD, MOMENT, WIND_PRESSURE, chain, line, plain, product
from designer.loads.cases import Action, LoadCase, Loading, PostLoad
from designer.loads.derivation import GIVEN, STATICS, WIND_FACTORS, Derivation
from designer.loads.upright import Upright
from designer.loads.wind import WindStandard, standard_of
from designer.project.structure import Sign, Wind
from pile_models.ground.correlations import GRAVITY
from pile_models.messages import text
from pile_models.sections.section import OPEN, Section

_PLATE_WEIGHT = 0.3  # kN/m2
_KN_PER_KG = GRAVITY / 1e3
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


def sign_loading(sign: Sign, wind: Wind, post: Upright, notes: Derivation) -> Loading:
    """Dead load alone, and with wind square on the plates."""
    tallest = max(sign.post_height or 0.0, *(plate.span[1] for plate in sign.plates))
    top, standard = sign.post_height or tallest, standard_of(wind)
    reference = standard.reference_height(sign.plates, tallest)
    pressure = standard.pressure(reference, notes)
    on_plates, torsion = _wind_on_plates(sign, standard, pressure, reference, notes)
    pushes = on_plates + _wind_on_post(sign, standard, post, pressure, top, reference, notes)
    shear = sum(push.force for push in pushes)
    overturning = sum(push.force * push.level for push in pushes)
    height = overturning / shear
    notes.step(
        text("Wind resultant and its height"),
        "H_w = sum(P); h = sum(P z) / H_w",
        line("Hw = {}; {} / {} = {}", FORCE(shear), MOMENT(overturning), FORCE(shear), LENGTH(height)),
        STATICS,
    )
    service = standard.to_service(shear, notes)
    blowing = Action(
        factors=WIND_FACTORS, name=text("W"), horizontal=shear, torsion=torsion, along=tuple(pushes)
    ).times(service)

    weight, couples = _self_weight(sign, post, top, notes)
    leaning = sum(load.couple for load in couples)

    def dead(share: float) -> Action:
        turning = Action(factors=("dead",), name=text("G"), moment=leaning, along=couples).times(
            math.copysign(share, leaning)
        )
        return replace(turning, axial=weight)

    share = _share_along_wind(abs(leaning), service * overturning, post.section, notes) if leaning else 0.0
    notes.assumptions.append(text("Wind blows square on the plates. Snow and earthquake on the sign are left out."))
    cases = [
        LoadCase(
            name=text("G + W") if service == 1 else text("G + 0.6 W"), actions=(dead(share), blowing), height=height
        ),
        LoadCase(name=text("G"), actions=(dead(1.0),), height=height, long_term=True, sampled=bool(leaning)),
    ]
    return notes.loading(cases, top=top, pressure=pressure, plate_force=sum(push.force for push in on_plates))


def _with_factor(formula: str, factors: tuple[float, ...]) -> tuple[str, list[str]]:
    """The formula and the first of its numbers, with the standard's own factors where it has any."""
    return formula.replace("C_f", "K_d G_e C_f") if factors else formula, list(map(plain, factors))


def _wind_on_plates(
    sign: Sign, standard: WindStandard, pressure: float, reference: float, notes: Derivation
) -> tuple[list[PostLoad], float]:
    pushes, factor = [], standard.force_factor("plate")
    for number, plate in enumerate(sign.plates, 1):
        given, (share, level) = plate.force_coefficient, standard.on_plate(plate, reference)
        coefficient, source = (given, GIVEN) if given else standard.plate_coefficient(plate, notes)
        on_face = factor * coefficient * share * pressure
        formula, start = _with_factor("P = C_f q b d", standard.force_factors("plate"))
        factors = [*start, plain(coefficient), WIND_PRESSURE(share * pressure)]
        if on_face < standard.least_plate_pressure:
            on_face = standard.least_plate_pressure
            formula, factors = "P = q_min b d", [WIND_PRESSURE(on_face)]
        force = on_face * plate.width * plate.height
        pushes.append(PostLoad(level, force))
        pushed = product(*factors, LENGTH(plate.width), LENGTH(plate.height), equals=FORCE(force))
        numbers = line("{}, z = {}", pushed, LENGTH(level))
        notes.step(text("Wind on plate {number}", number=number), formula, numbers, source)
    eccentricity = sign.eccentricity if "eccentricity" in sign.model_fields_set else standard.eccentricity
    loaded = list(zip(pushes, sign.plates, strict=True))
    offset = abs(sum(push.force * plate.offset for push, plate in loaded))
    uneven = sum(push.force * plate.width for push, plate in loaded)
    torsion = offset + eccentricity * uneven
    if torsion:
        numbers = line("{} + {} x {} = {}", MOMENT(offset), plain(eccentricity), MOMENT(uneven), MOMENT(torsion))
        notes.step(text("Torsion"), "T = abs(sum(P x_p)) + epsilon sum(P b)", numbers, STATICS)
    if not eccentricity:
        notes.assumptions.append(text("Wind acts at the centre of each plate (structure.eccentricity)."))
    return pushes, torsion


def _wind_on_post(
    sign: Sign, standard: WindStandard, post: Upright, pressure: float, top: float, reference: float, notes: Derivation
) -> list[PostLoad]:
    """The wind on the parts of the post that no plate covers, as forces at Gauss points."""
    given, factor = sign.post_coefficient, standard.force_factor("post")
    coefficient, source = (
        standard.post_coefficient(post.at(0.5), top, pressure, notes) if given is None else (given, GIVEN)
    )
    covered = [
        plate.span
        for plate in sign.plates
        if abs(plate.offset) + post.width(min(plate.span[0] / top, 1)) / 2 <= plate.width / 2
    ]
    breaks = {0.0, top, *standard.profile_kinks, *(edge for span in covered for edge in span)}
    pushes: list[PostLoad] = []
    for low, high in pairwise(sorted(level for level in breaks if level <= top)):
        middle, half = (low + high) / 2, (high - low) / 2
        if not coefficient or any(bottom < middle < upper for bottom, upper in covered):
            continue
        levels = middle + half * _NODES
        widths, width = np.array([post.width(level / top) for level in levels]), post.width(middle / top)
        areas = widths * half * _WEIGHTS * standard.profile(levels, reference)
        forces = factor * coefficient * pressure * areas
        pushes += map(PostLoad, levels.tolist(), forces.tolist())
        formula, start = _with_factor(f"P = C_f k_z q D l; {standard.profile_formula}", standard.force_factors("post"))
        factors = *start, plain(coefficient), plain(areas.sum() / (2 * half * width)), WIND_PRESSURE(pressure)
        pushed = product(*factors, LENGTH(width), LENGTH(high - low), equals=FORCE(forces.sum()))
        notes.step(
            text("Wind on the post, {low:.4g} to {high:.4g} m", low=low, high=high),
            formula,
            line("{}, z = {}", pushed, LENGTH(forces @ levels / forces.sum())),
            source,
        )
    return pushes


def _self_weight(sign: Sign, post: Upright, top: float, notes: Derivation) -> tuple[float, tuple[PostLoad, ...]]:
    """The weight above ground, and each plate's moment about the post."""
    weights = [_PLATE_WEIGHT * p.width * p.height if p.weight is None else p.weight for p in sign.plates]
    if any(plate.weight is None for plate in sign.plates):
        notes.assumptions.append(text("A plate with no weight given weighs 0.3 kN/m2, frame included."))
    per_metre = post.mass_per_metre * _KN_PER_KG
    total = sum(weights) + per_metre * top
    numbers = line(
        "{} + {} x {} = {}", chain(" + ", map(FORCE, weights)), LINE_LOAD(per_metre), LENGTH(top), FORCE(total)
    )
    notes.step(text("Weight of the plates and the post"), "G = sum(G_p) + w l", numbers, STATICS)
    hung = zip(weights, sign.plates, strict=True)
    return total, tuple(PostLoad(plate.centre_height, 0.0, weight * plate.offset) for weight, plate in hung)


def _share_along_wind(leaning: float, overturning: float, section: Section, notes: Derivation) -> float:
    """The share of the plates' moment to add to the wind's, which is at right angles to it."""
    notes.step(text("Moment of the offset plates"), "M_g = abs(sum(G_p x_p))", MOMENT(leaning), STATICS)
    if section.shape in OPEN:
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
        "sqrt((H_w h)^2 + M_g^2) - H_w h",
        line("sqrt(({0})^2 + ({1})^2) - {0} = {2}", *map(MOMENT, (overturning, leaning, added))),
        STATICS,
    )
    return added / leaning
