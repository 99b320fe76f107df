"""Allowable-stress design under Japan's Building Standard Law. The values are from second-hand sources."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import State
from designer.codes.code import COMMON, DesignCode, Factor, Purpose, Resistance
from designer.codes.combinations import Combination, combine
from designer.codes.members import Forces, SteelMember, stresses, unbraced_step, von_mises
from designer.core.amounts import FORCE, MOMENT, SECTION_AREA, SECTION_MODULUS, STRESS, chain, line, plain, product
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from designer.project.structure import GivenCases
from pile_models.actions.snow import COMPANION_SHARE, LONG_TERM_SHARE
from pile_models.arrays import Array, Samples, one
from pile_models.messages import text
from pile_models.sections.steel import buckling_stress, limiting_slenderness

_THINNEST_WALL = 23.5e6  # D/t times F
_TORSION_STRESS = 89e6  # in the AIJ's formula for lateral-torsional buckling
_STEEL_SOURCE = text("Building Standard Law, Notifications 2464 and 1024; AIJ steel standard")


def allowable_buckling_stress(slenderness: float, strength: Samples, modulus: float) -> Array:
    """The long-term allowable compressive stress fc of Notification 1024. Short term it is 1.5 times this."""
    square = np.asarray(slenderness / limiting_slenderness(strength, modulus)) ** 2
    return buckling_stress(slenderness, strength, modulus) / (1.5 + 2 / 3 * np.minimum(square, 1))


def lateral_share(member: SteelMember) -> float:
    """The allowable bending stress over that in tension: the AIJ's pair of formulas with C = 1, as commonly quoted."""
    plates, length, strength = member.section.plates, member.unbraced_length, one(member.strength)
    if not (plates and member.section.twists_sideways and length):
        return 1.0
    flange = plates.flange_width * plates.flange
    by_torsion = _TORSION_STRESS * flange / (length * plates.depth) / (strength / 1.5)
    radius = math.sqrt(flange * plates.flange_width**2 / 12 / (flange + plates.web * plates.depth / 6))
    by_warping = 1 - 0.4 * (length / radius / one(limiting_slenderness(strength, member.modulus))) ** 2
    return min(max(by_torsion, by_warping if member.section.shape == "h" else 0.0), 1.0)


def _has_snow_apart(design: Design) -> bool:
    """In a rack maker's cases. An array knows its own depth of snow, and has its combinations already."""
    loading = design.loading
    given = isinstance(design.project.structure, GivenCases)
    return given and loading.apart and any("snow" in case.causes for case in loading.cases)


class Japan(DesignCode):
    name = "japan"
    title = text("Building Standard Law of Japan, with Notifications 1113 (2001), 2464 (2000) and 1024 (2001)")
    unit = ("N/mm2", 1e-3)
    concrete_margin = 1.1
    FACTORS = {  # noqa: RUF012
        "uplift": Factor(1.5, text("On uplift resistance, short term")),
        "uplift_long": Factor(3.0, text("The same, long term")),
        "compression": Factor(1.5, text("On compression resistance, short term")),
        "compression_long": Factor(3.0, text("The same, long term")),
        "overturning": Factor(1.5, text("On overturning, short term: an assumption")),
        "overturning_long": Factor(3.0, text("The same, long term")),
        "steel": Factor(1.0, text("On the strength of steel, short term")),
        "steel_long": Factor(1.5, text("The same, long term")),
        "snow_companion": Factor(
            COMPANION_SHARE, text("On snow given apart, with wind or earthquake"), may_be_zero=True
        ),
        "snow_long": Factor(LONG_TERM_SHARE, text("On snow given apart, long term"), may_be_zero=True),
        "frost": Factor(1.5, text("On the resistance below the frost: an assumption")),
        "frost_dead": Factor(1.0, text("On the dead load that resists frost"), may_be_zero=True),
        **COMMON,
    }
    overturning_assumption = text(
        "The code check takes a safety factor on overturning of 1.5 short term and 3 long term: an assumption, "
        "borrowed from the rule for axial load tests in Notification 1113."
    )

    def cases(self, design: Design, purpose: Purpose) -> Iterable[LoadCase]:
        loading, companion, lasting = design.loading, self["snow_companion"], self["snow_long"]
        if not _has_snow_apart(design):
            return loading.cases
        short = [Combination(1.0, (cause, 1.0), ("snow", companion)) for cause in ("wind", "quake") if companion]
        with_snow = (case for case in combine(loading, short, {}) if "snow" in case.causes)
        long = combine(loading, [Combination(1.0, ("snow", lasting))] if lasting else [], {})
        return (*loading.cases, *with_snow, *(replace(case, long_term=True) for case in long))

    def assumptions(self, design: Design) -> Iterator[str]:
        if _has_snow_apart(design) and (self["snow_companion"] or self["snow_long"]):
            yield text(
                "Snow is combined as in an area of heavy snow. Elsewhere, set code.factors.snow_companion and "
                "snow_long to 0."
            )

    def _by_term(self, name: str, case: LoadCase) -> float:
        return self[f"{name}_long" if case.long_term else name]

    def safety_factor(self, resistance: Resistance, state: State, *, tested: bool = False) -> float:
        return self._by_term(resistance, state.case)

    def usual_factor(self, resistance: Resistance) -> float:
        return self[resistance]

    def ground_source(self, resistance: Resistance, design: Design, *, tested: bool = False) -> str:
        if resistance != "overturning" and (tested or design.axial_method.name == "mlit-1113"):
            return text("Notification 1113: two thirds of the ultimate short term, one third long term")
        return text("The usual Japanese factors of 1.5 and 3, on a resistance that is not the notification's")

    def _allowed(self, member: SteelMember, case: LoadCase) -> Samples:
        return member.strength * member.section.local_buckling / self._by_term("steel", case)

    def _stresses(self, member: SteelMember, forces: Forces) -> tuple[Array, Array, Array, Array]:
        return stresses(member.section, forces, member.section.section_modulus * lateral_share(member))

    def moment_capacity(self, member: SteelMember, case: LoadCase) -> Samples:
        return self._allowed(member, case) * member.section.section_modulus * lateral_share(member)

    def section_use(self, member: SteelMember, forces: Forces, case: LoadCase) -> tuple[Samples, Samples]:
        return von_mises(*self._stresses(member, forces)), self._allowed(member, case)

    def _column_stress(self, member: SteelMember, case: LoadCase) -> Array:
        long_term = allowable_buckling_stress(
            member.slenderness, member.strength * member.section.local_buckling, member.modulus
        )
        return long_term * 1.5 / self._by_term("steel", case)

    def column_use(self, member: SteelMember, forces: Forces, case: LoadCase) -> Array:
        axial = np.maximum(forces.axial, 0) / member.column_section.area
        return axial / self._column_stress(member, case) + forces.moment / self.moment_capacity(member, case)

    def section_steps(self, member: SteelMember, forces: Forces, case: LoadCase) -> list[Step]:
        section, share = member.section, lateral_share(member)
        axial, bending, torsion, shear = map(STRESS, self._stresses(member, forces))
        stress, allowed = self.section_use(member, forces, case)
        lateral = Step(
            label=text("Lateral-torsional buckling"),
            formula=line(
                "chi_b = min(1, max(1 - 0.4 (L_b / (i_b Lambda))^2, {} A_f / (L_b d F)))",
                STRESS.constant(1.5 * _TORSION_STRESS),
            ),
            numbers=plain(share),
            source=text("AIJ steel standard, as commonly quoted and not confirmed"),
        )
        modulus = SECTION_MODULUS(section.section_modulus)
        modulus = line("({} x {})", plain(share), modulus) if section.twists_sideways else modulus
        quotients = (
            (FORCE(abs(forces.axial)), SECTION_AREA(section.area), axial),
            (MOMENT(forces.moment), modulus, bending),
            (MOMENT(forces.torsion), SECTION_MODULUS(section.torsion_modulus), torsion),
            (FORCE(forces.shear), SECTION_AREA(section.shear_area), shear),
        )
        fibre = line("sqrt(({} + {})^2 + 3 x ({})^2)", axial, bending, torsion)
        neutral = line("sqrt(({})^2 + 3 x ({} + {})^2)", axial, torsion, shear)
        combined = line("max({}, {}) = {}", fibre, neutral, STRESS(stress))
        factors = plain(section.local_buckling), STRESS(member.strength), plain(self._by_term("steel", case))
        return [
            *unbraced_step(member),
            *[lateral] * section.twists_sideways,
            Step(
                label=text("Stresses"),
                formula=f"sigma_n = N / A; sigma_b = M / {'(chi_b Z)' if section.twists_sideways else 'Z'}; tau_t "
                "= T / Z_t; tau_q = H / A_s",
                numbers=chain("; ", (line("{} / {} = {}", *each) for each in quotients)),
                source=text("After corrosion"),
            ),
            Step(
                label=text("Allowable stress"),
                formula="f = k_l F / gamma",
                numbers=line("{} x {} / {} = {}", *factors, STRESS(allowed)),
                source=_STEEL_SOURCE,
            ),
            Step(
                label=text("Combined stress"),
                formula="max(sqrt((sigma_n + sigma_b)^2 + 3 tau_t^2), sqrt(sigma_n^2 + 3 (tau_t + tau_q)^2)) / f",
                numbers=line(
                    "{}; {} / {} = {}", combined, STRESS(stress), STRESS(allowed), figure(one(stress / allowed))
                ),
                source="von Mises",
            ),
        ]

    def column_steps(self, member: SteelMember, forces: Forces, case: LoadCase) -> list[Step]:
        reduced, column = member.strength * member.section.local_buckling, STRESS(self._column_stress(member, case))
        limiting = one(limiting_slenderness(reduced, member.modulus))
        ratio = member.slenderness / limiting
        curve = "((1 - 0.4 r^2) / (1.5 + 2 r^2 / 3))" if ratio <= 1 else "(0.277 / r^2)"
        on_curve = "(1 - 0.4 x {0}^2) / (1.5 + 2 x {0}^2 / 3)" if ratio <= 1 else "0.277 / {0}^2"
        relative = f"{plain(member.slenderness)} / {plain(limiting)} = {plain(ratio)}"
        short_term = line("(1.5 x {} / {})", STRESS(reduced), plain(self._by_term("steel", case)))
        axial = STRESS(max(one(forces.axial), 0) / member.column_section.area)
        moments = MOMENT(forces.moment), MOMENT(self.moment_capacity(member, case))
        use = figure(one(self.column_use(member, forces, case)))
        return [
            Step(
                label=text("Allowable compressive stress"),
                formula=f"r = lambda / Lambda; f_c = (1.5 k_l F / gamma) {curve}",
                numbers=line("{}; {}", relative, product(short_term, on_curve.format(plain(ratio)), equals=column)),
                source=_STEEL_SOURCE,
            ),
            Step(
                label=text("Compression with bending"),
                formula="sigma_n / f_c + M / M_c",
                numbers=line("{} / {} + {} / {} = {}", axial, column, *moments, use),
                source=_STEEL_SOURCE,
            ),
        ]

    def member_warnings(self, member: SteelMember) -> Iterator[str]:
        section = member.section
        if (
            section.thickness
            and not section.plates
            and (ratio := section.diameter / section.thickness) > _THINNEST_WALL / one(member.strength)
        ):
            yield text("D/t = {ratio:.0f} is above 23,500/F: check the buckling of the wall separately.", ratio=ratio)
