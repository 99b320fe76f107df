"""The loads on the piles of a ground-mounted array; in Japan, with the values and combinations of JIS C 8955:2017."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial

from designer.core.amounts import (
    AREA,
    FORCE,
    LENGTH,
    PRESSURE,
    UNIT_WEIGHT,
    WIND_PRESSURE,
    degrees,
    line,
    plain,
    product,
)
from designer.core.errors import InputError
from designer.loads.cases import Action, LoadCase, Loading
from designer.loads.derivation import ASSUMED, GIVEN, STATICS, WIND_FACTORS, Derivation
from designer.loads.racks import ArrayForce, on_pair, on_post
from designer.loads.wind import standard_of
from designer.project.code import Code
from designer.project.structure import Solar, Wind
from pile_models.actions import snow
from pile_models.actions.quake import seismic_load
from pile_models.actions.wind import solar_coefficients
from pile_models.messages import text

_CODE = text("JIS C 8955:2017")
_POST_ECCENTRICITY = 0.1


@dataclass(frozen=True, kw_only=True)
class _Forces:
    dead: ArrayForce
    winds: tuple[ArrayForce, ...]
    quakes: tuple[ArrayForce, ...]
    snow: ArrayForce | None
    heavy_snow: bool


def solar_loading(solar: Solar, wind: Wind, code: Code, notes: Derivation) -> Loading:
    """Every combination, on the post or on each chosen pile of a pair."""
    piles = 2 if solar.support == "pair" else 1
    area, weight = piles * solar.area, piles * solar.weight
    standard = standard_of(wind)
    pressure = standard.pressure(solar.height, notes)
    if (code.name, wind.standard) != ("japan", "japan-building") and not (
        solar.pressure_coefficient and solar.uplift_coefficient
    ):
        raise InputError(
            "structure.pressure_coefficient and uplift_coefficient are needed: those of JIS C 8955 hold only with the "
            "japan code and japan-building wind. Give the net coefficients of your standard or wind-tunnel report"
        )
    coefficients = _coefficients(solar, notes)
    if (on_array := pressure * standard.force_factor("array") * standard.service_share) != pressure:
        factors = map(plain, (standard.service_share, standard.force_factor("array")))
        numbers = product(*factors, WIND_PRESSURE(pressure), equals=WIND_PRESSURE(on_array))
        notes.step(text("Wind as a service load"), "q_s = 0.6 K_d q", numbers, standard.title)
        notes.assumptions.append(text("The array's coefficients include the gust factor G."))
    notes.step(
        text("Panel area and dead load, on a pair") if piles == 2 else text("Panel area and dead load"),
        "A = n A_1; G = n G_1",
        line(
            "A = {0} x {1} = {2}; G = {0} x {3} = {4}",
            str(piles),
            AREA(solar.area),
            AREA(area),
            FORCE(solar.weight),
            FORCE(weight),
        ),
        GIVEN,
    )
    winds = _winds(solar, on_array, coefficients, piles, notes)
    lying, heavy = _snow(solar, area, code, notes)
    forces = _Forces(
        dead=ArrayForce(name=text("G"), factors=("dead",), down=weight),
        winds=winds,
        quakes=_quakes(solar, weight, lying if heavy else 0.0, code, notes),
        snow=ArrayForce(name=text("S"), factors=("snow",), down=lying) if lying else None,
        heavy_snow=heavy,
    )
    if solar.head_height is None:
        height = solar.height
        cases = list(_combinations(forces, partial(on_post, solar=solar, notes=notes), height))
    else:
        height = solar.head_height
        cases = list(_pair_cases(forces, solar, height, notes))
    return notes.loading(cases, top=height, pressure=pressure, uplift_coefficient=coefficients[1])


def _pair_cases(forces: _Forces, solar: Solar, height: float, notes: Derivation) -> Iterator[LoadCase]:
    notes.assumptions.append(
        text(
            "The frame is rigid and pinned to both piles, and the rear one takes {share:.0%} of the horizontal load "
            "(structure.rear_share).",
            share=solar.rear_share,
        )
    )
    for rear in {"front": [False], "rear": [True], "both": [False, True]}[solar.pile]:
        for case in _combinations(forces, partial(on_pair, solar=solar, notes=notes, rear=rear), height):
            yield replace(case, pile="rear" if rear else "front").named(case.name)


def _combinations(forces: _Forces, resolve: Callable[[ArrayForce], Action], height: float) -> Iterator[LoadCase]:
    on_pile = cache(resolve)  # so that each force writes its step once

    def case(*others: ArrayForce, long_term: bool = False, sampled: bool = True) -> LoadCase:
        name = forces.dead.name
        for force in others:
            name = text("{first} + {second}", first=name, second=force.name)
        actions = tuple(on_pile(force) for force in (forces.dead, *others))
        return LoadCase(name=name, actions=actions, height=height, long_term=long_term, sampled=sampled)

    yield case(long_term=True, sampled=False)
    yield from (case(wind) for wind in forces.winds)
    companions: tuple[ArrayForce, ...] = ()
    if forces.snow:
        yield case(forces.snow)
        if forces.heavy_snow:
            lasting = replace(forces.snow, name=text("0.7 S"), down=snow.LONG_TERM_SHARE * forces.snow.down)
            yield case(lasting, long_term=True, sampled=False)
            # The worst storm does not meet the worst snow, so the snow keeps its companion value.
            companion = ArrayForce(name=text("0.35 S"), factors=(), down=snow.COMPANION_SHARE * forces.snow.down)
            companions, settled = (companion,), on_pile(companion)
            for wind in forces.winds:
                only_relieves = on_pile(wind).axial < 0 < settled.axial and not settled.moment
                yield case(companion, wind, sampled=not only_relieves)
    yield from (case(*companions, quake) for quake in forces.quakes)


def _coefficients(solar: Solar, notes: Derivation) -> tuple[float, float]:
    """Ca pressing down, then lifting."""
    down, up = solar.pressure_coefficient, solar.uplift_coefficient
    labels = text("Wind coefficient, pressing down"), text("Wind coefficient, lifting")
    for label, given in zip(labels, (down, up), strict=True):
        if given:
            notes.step(label, "C_a", f"{given:g}", GIVEN)
    if down and up:
        return down, up
    key, tilt = ("tilt", solar.tilt) if solar.tilt_to_ground is None else ("tilt_to_ground", solar.tilt_to_ground)
    try:
        at_edge = solar_coefficients(tilt)
    except ValueError as error:
        raise InputError(f"structure.{key}: {error}; give pressure_coefficient and uplift_coefficient") from None
    if solar.tilt_to_ground is None:
        notes.assumptions.append(text("The array meets the ground at its tilt (on a slope, give tilt_to_ground)."))
    shelter = solar.centre_factor if solar.position == "centre" else 1.0
    notes.assumptions.append(
        text("Other arrays shelter this one, so the code's wind coefficients are x {factor:g}.", factor=shelter)
        if solar.position == "centre"
        else text("The array is at the edge of the plant, with no shelter (structure.position).")
    )
    formulas = "0.35 + 0.055 t - 0.0005 t^2", "0.85 + 0.048 t - 0.0005 t^2"
    for label, given, formula, edge in zip(labels, (down, up), formulas, at_edge, strict=True):
        if not given:
            numbers = f"{shelter:g} x ({formula.replace('t', f'x {tilt:g}')}) = {plain(shelter * edge)}"
            notes.step(label, f"C_a = k_s ({formula.replace('t', 'theta')})", numbers, _CODE)
    return down or shelter * at_edge[0], up or shelter * at_edge[1]


def _winds(
    solar: Solar, pressure: float, coefficients: tuple[float, float], piles: int, notes: Derivation
) -> tuple[ArrayForce, ...]:
    area, drag, tilt = piles * solar.area, piles * solar.drag_area, math.radians(solar.tilt)
    if not drag:
        notes.assumptions.append(text("Wind on the rack and the post is left out (structure.drag_area)."))
    arm = _pressure_arm(solar, area, notes)
    winds = []
    for name, coefficient, sense in (text("W (uplift)"), coefficients[1], -1), (text("W (down)"), coefficients[0], 1):
        normal = coefficient * pressure * area
        horizontal, down = sense * (normal * math.sin(tilt) + pressure * drag), sense * normal * math.cos(tilt)
        notes.step(
            text("{load}: normal to the array", load=name),
            "N = C_a q A",
            product(plain(coefficient), WIND_PRESSURE(pressure), AREA(area), equals=FORCE(normal)),
            STATICS,
        )
        on_rack = line("{} x {}", WIND_PRESSURE(pressure), AREA(drag))
        across = line("({} x sin({}) + {})", FORCE(normal), degrees(solar.tilt), on_rack)
        rearward = product(str(sense), across, equals=FORCE(horizontal))
        downward = product(str(sense), FORCE(normal), _cosine(solar), equals=FORCE(down))
        notes.step(
            text("{load}: towards the rear, and downwards", load=name),
            "H_w = ±(N sin(theta) + q A_d); N_v = ±N cos(theta)",
            line("{}; {}", rearward, downward),
            STATICS,
        )
        winds.append(ArrayForce(name=name, factors=WIND_FACTORS, horizontal=horizontal, down=down, couple=normal * arm))
    return tuple(winds)


def _cosine(solar: Solar) -> str:
    return f"cos({degrees(solar.tilt)})"


def _pressure_arm(solar: Solar, area: float, notes: Derivation) -> float:
    """How far along the array from its centre the wind acts."""
    share = solar.eccentricity
    if share is None and solar.support == "single":
        share = _POST_ECCENTRICITY
        notes.assumptions.append(
            text(
                "Wind acts a tenth of the array's length from its centre, on the worse side; the code's even "
                "pressure would put no moment on a single post (structure.eccentricity)."
            )
        )
    elif share is None:
        notes.assumptions.append(text("Wind presses evenly on the array, as in the code (structure.eccentricity)."))
    if not share:
        return 0.0
    length = solar.length or math.sqrt(area)
    if solar.length is None:
        notes.assumptions.append(
            text("The array is {length:.2f} m long, as if its area were square (structure.length).", length=length)
        )
    notes.step(
        text("Distance of the wind from the centre"),
        "e = epsilon l",
        product(plain(share), LENGTH(length), equals=LENGTH(share * length)),
        GIVEN if solar.eccentricity and solar.length else ASSUMED,
    )
    return share * length


def _snow(solar: Solar, area: float, code: Code, notes: Derivation) -> tuple[float, bool]:
    """The snow load, and whether the combinations for heavy snow apply."""
    given = solar.snow
    if given is None:
        notes.assumptions.append(text("There is no snow (structure.snow)."))
        return 0.0, False
    if given.load is not None:
        factor = snow.sliding_factor(solar.tilt) if given.slope_factor == "sliding" else given.slope_factor
        load = code.service_share("snow") * factor * given.load * area * math.cos(math.radians(solar.tilt))
        shares = map(plain, (code.service_share("snow"), factor))
        numbers = product(*shares, PRESSURE(given.load), AREA(area), _cosine(solar), equals=FORCE(load))
        notes.step(text("Snow load"), "S = f_s C_s p A cos(theta)", numbers, GIVEN)
        return load, bool(given.heavy) and code.name == "japan"
    if code.name != "japan":
        raise InputError(f"structure.snow: under {code.name}, give its load in place of its depth")
    heavy = given.depth >= snow.HEAVY_DEPTH if given.heavy is None else given.heavy
    if given.heavy is None:
        notes.assumptions.append(
            text("Snow 1 m deep or more makes this an area of heavy snow (structure.snow.heavy).")
            if heavy
            else text("Snow under 1 m deep is not heavy, unless it lies 30 days a year (structure.snow.heavy).")
        )
    unit_weight = given.unit_weight or snow.least_unit_weight(heavy)
    if given.unit_weight is None:
        notes.assumptions.append(text("Snow weighs {weight:g} kN/m3, the least the code allows.", weight=unit_weight))
    if given.slope_factor == "sliding":
        factor = snow.sliding_factor(solar.tilt)
        notes.step(text("Snow slope factor"), "C_s = sqrt(max(cos(1.5 theta), 0))", plain(factor), _CODE)
    else:
        factor = given.slope_factor
        if factor == 1:
            notes.assumptions.append(text("No snow slides off the array (structure.snow.slope_factor)."))
    load = snow.snow_load(given.depth, unit_weight, area, solar.tilt, factor)
    lying = UNIT_WEIGHT(unit_weight), LENGTH(given.depth), AREA(area)
    numbers = product(plain(factor), *lying, _cosine(solar), equals=FORCE(load))
    notes.step(text("Snow load"), "S = C_s gamma_s Z_s A cos(theta)", numbers, _CODE)
    return load, heavy


def _quakes(solar: Solar, weight: float, heavy_snow: float, code: Code, notes: Derivation) -> tuple[ArrayForce, ...]:
    quake = solar.quake
    shaken = weight + snow.COMPANION_SHARE * heavy_snow
    force = seismic_load(shaken, quake.coefficient, quake.zone, quake.importance) * code.service_share("quake")
    if not force:
        return ()
    if "coefficient" not in quake.model_fields_set:
        notes.assumptions.append(
            text("The seismic coefficient is the 0.3 of JIS C 8955 (structure.quake.coefficient).")
        )
    notes.step(
        text("Earthquake load"),
        "K = k_H Z I_k (G + 0.35 S)" if heavy_snow else f"K = {'0.7 ' * code.is_american}k_H Z I_k G",
        product(
            *["0.7"] * code.is_american,
            *map(plain, (quake.coefficient, quake.zone, quake.importance)),
            FORCE(shaken),
            equals=FORCE(force),
        ),
        _CODE,
    )
    if solar.support == "single" and not solar.offset:
        return (ArrayForce(name=text("K"), factors=("quake",), horizontal=force),)
    return (
        ArrayForce(name=text("K (rearward)"), factors=("quake",), horizontal=force),
        ArrayForce(name=text("K (forward)"), factors=("quake",), horizontal=-force),
    )
