"""What the two US codes share: allowable-stress combinations and the IBC's factors for the soil, and AISC 360."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import State
from designer.codes.code import COMMON, DesignCode, Factor, Purpose, Resistance
from designer.codes.combinations import Combination, combine
from designer.codes.members import Forces, SteelMember, unbraced_step
from designer.core.amounts import FORCE, MOMENT, line, plain, product
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import CAUSES, LoadCase, Loading
from pile_models.arrays import Array, Samples, one
from pile_models.messages import text
from pile_models.sections import aisc
from pile_models.sections.section import Section
from pile_models.sections.shapes import tube

AISC_MODULUS = 199.948e6  # 29,000 ksi
_AISC = "AISC 360-16"
_MEASURES = (FORCE, MOMENT, FORCE, MOMENT)  # of `Forces`
SHARED = {
    "wind": Factor(0.6, text("On wind, for allowable stress")),
    "snow": Factor(0.7, text("On snow, for allowable stress")),
    "quake": Factor(0.7, text("On earthquake, for allowable stress")),
    "together": Factor(0.75, text("On each of two loads that act together"), may_be_zero=True),
    "dead_helping": Factor(0.6, text("On dead load that helps, for allowable stress"), may_be_zero=True),
    "sds": Factor(0.0, text("SDS, for the vertical earthquake 0.2 SDS D"), may_be_zero=True),
    "uplift": Factor(2.0, text("On uplift resistance by analysis, under wind or earthquake (IBC 1810.3.3.1.5)")),
    "uplift_long": Factor(3.0, text("The same, under other loads")),
    "uplift_tested": Factor(1.5, text("On uplift resistance from tests, under wind or earthquake (IBC 1810.3.3.1.5)")),
    "uplift_tested_long": Factor(2.0, text("The same, under other loads")),
    "compression": Factor(2.5, text("On compression resistance by analysis: an assumption, as reports use 2 to 3")),
    "compression_tested": Factor(2.0, text("On compression resistance from tests, not confirmed")),
    "overturning": Factor(2.0, text("On overturning under wind or earthquake: an assumption")),
    "overturning_long": Factor(3.0, text("The same, under other loads")),
    "frost": Factor(2.0, text("On the resistance below the frost: an assumption")),
    "frost_dead": Factor(0.6, text("On the dead load that resists frost"), may_be_zero=True),
    "wall": Factor(0.93, text("The design wall of a tube over its nominal wall")),
    **COMMON,
}


class _Available(NamedTuple):
    compression: float
    tension: float
    moment: float
    shear: float
    torsion: float


def _held_down(loading: Loading) -> tuple[LoadCase, ...]:
    """The cases in which dead load resists wind or an earthquake that lifts."""
    return tuple(
        case
        for case in loading.cases
        if "dead" in case.causes and case.causes & {"wind", "quake"} and any(part.axial < 0 for part in case.actions)
    )


class American(DesignCode):
    second_order_level: float  # what the loads are multiplied by to find their second-order effects
    overturning_assumption = text(
        "The code check takes a safety factor on overturning of 2 under wind or earthquake and otherwise 3: an "
        "assumption from US solar practice, as the IBC gives none for this method."
    )

    @property
    def factors(self) -> dict[str, Factor]:
        return self.FACTORS | ({"snow": SHARED["snow"]._replace(value=1.0)} if self.settings.edition == "7-16" else {})

    @property
    @abstractmethod
    def steel_share(self) -> float:
        """The available strength over the nominal."""

    @property
    def service_shares(self) -> dict[str, float]:
        return {cause: self.settings.service_share(cause) for cause in CAUSES}

    def cases(self, design: Design, purpose: Purpose) -> Iterable[LoadCase]:
        wind, snow, quake, both, helping = (
            self[name] for name in ("wind", "snow", "quake", "together", "dead_helping")
        )
        vertical = 0.2 * self["sds"] * quake
        lightened = [Combination(helping, ("wind", wind)), Combination(helping - vertical, ("quake", quake))]
        if not design.loading.apart:
            return self._totals(design.loading, lightened)
        with_quake = both * snow if self.settings.edition == "7-16" else 0.1
        table = [
            Combination(1.0),
            Combination(1.0, ("snow", snow)),
            Combination(1.0, ("wind", wind)),
            lightened[0],
            Combination(1 + vertical, ("quake", quake)),
            lightened[1],
        ]
        if any("snow" in case.causes for case in design.loading.cases):
            table.append(Combination(1.0, ("wind", both * wind), ("snow", both * snow)))
            table.append(Combination(1 + both * vertical, ("quake", both * quake), ("snow", with_quake)))
        return combine(design.loading, table, self.service_shares)

    def _totals(self, loading: Loading, lightened: list[Combination]) -> Iterator[LoadCase]:
        """As they are given and, where they state the dead load that holds the pile down, with less of it."""
        yield from (replace(case, helping_factor=self["dead_helping"]) for case in loading.cases)
        as_given = {"wind": self["wind"], "quake": self["quake"]}
        yield from combine(replace(loading, cases=_held_down(loading)), lightened, as_given)

    def safety_factor(self, resistance: Resistance, state: State, *, tested: bool = False) -> float:
        name = resistance + "_tested" * (tested and resistance != "overturning")
        passing = resistance == "compression" or state.case.causes & {"wind", "quake"}
        return self[name if passing else f"{name}_long"]

    def usual_factor(self, resistance: Resistance) -> float:
        return self[resistance]

    def ground_source(self, resistance: Resistance, design: Design, *, tested: bool = False) -> str:
        if resistance == "uplift":
            return text("The factor is that of IBC 1810.3.3.1.5")
        return text("The factor is usual US practice")

    def assumptions(self, design: Design) -> Iterator[str]:
        if not design.loading.apart and _held_down(design.loading):
            yield text(
                "Only {share:g} of a total's dead part resists uplift. If the total has that factor already, leave "
                "dead out.",
                share=self["dead_helping"],
            )
        if not self["sds"] and design.loading.apart and any("quake" in case.causes for case in design.loading.cases):
            yield text("The vertical earthquake is left out (code.factors.sds).")

    def _designed(self, section: Section) -> Section:
        if section.plates or section.thickness is None:
            return section
        wall = max(self["wall"] * section.thickness, section.corrosion + 1e-6)
        return tube(section.diameter, wall, section.corrosion)

    def _modulus(self, member: SteelMember) -> float:
        return member.modulus if member.modulus_given else AISC_MODULUS

    def _available(self, member: SteelMember) -> _Available:
        section, steel = self._designed(member.section), (one(member.strength), self._modulus(member))
        nominal = (
            aisc.compression(self._designed(member.column_section), *steel, member.column_length),
            section.area * steel[0],
            one(aisc.moment(section, *steel, member.unbraced_length)),
            aisc.shear_stress(section, *steel) * section.shear_area,
            aisc.shear_stress(section, *steel, torsion=True) * section.torsion_modulus,
        )
        return _Available(*(self.steel_share * strength for strength in nominal))

    def moment_capacity(self, member: SteelMember, case: LoadCase) -> Samples:
        return self._available(member).moment

    def _shares(self, member: SteelMember, forces: Forces) -> tuple[Array, Array, Array, Array]:
        """Of the axial force, moment, shear and torsion."""
        able = self._available(member)
        axial = np.where(forces.axial > 0, forces.axial / able.compression, -forces.axial / able.tension)
        return axial, forces.moment / able.moment, forces.shear / able.shear, forces.torsion / able.torsion

    def section_use(self, member: SteelMember, forces: Forces, case: LoadCase) -> tuple[Samples, Samples]:
        axial, bending, shear, torsion = self._shares(member, forces)
        together = np.where(axial >= 0.2, axial + 8 / 9 * bending, axial / 2 + bending)
        twisted = axial + bending + (shear + torsion) ** 2
        return np.maximum(np.where(torsion > 0.2, twisted, together), np.maximum(shear, torsion)), 1.0

    def _euler_load(self, member: SteelMember) -> float:
        return replace(member, column_section=self._designed(member.column_section)).euler_load(self._modulus(member))

    def _amplified(self, member: SteelMember, forces: Forces) -> Forces:
        left = 1 - self.second_order_level * np.maximum(forces.axial, 0) / self._euler_load(member)
        return Forces(np.maximum(forces.axial, 0), forces.moment / np.maximum(left, 1e-3), np.zeros(1), np.zeros(1))

    def column_use(self, member: SteelMember, forces: Forces, case: LoadCase) -> Array:
        return np.asarray(self.section_use(member, self._amplified(member, forces), case)[0])

    def _strengths(self, member: SteelMember, forces: Forces) -> tuple[float, ...]:
        """The available strength against each of the forces."""
        able = self._available(member)
        return (able.compression if one(forces.axial) > 0 else able.tension, *able[2:])

    def _interaction(self, member: SteelMember, forces: Forces, case: LoadCase) -> Step:
        axial, _, shear, torsion = map(one, self._shares(member, forces))
        use = one(self.section_use(member, forces, case)[0])
        p, m, v, t = (
            line("{} / {}", measure(abs(force)), measure(strength))
            for measure, force, strength in zip(_MEASURES, forces, self._strengths(member, forces), strict=True)
        )
        formula, numbers, clause = "N / (2 N_c) + M / M_c", line("({}) / 2 + {}", p, m), "H1"
        if use in (shear, torsion):
            formula, numbers, clause = "max(H / H_c, T / T_c)", line("max({}, {})", v, t), "G, H3"
        elif torsion > 0.2:
            formula, clause = "N / N_c + M / M_c + (H / H_c + T / T_c)^2", "H3"
            numbers = line("{} + {} + ({} + {})^2", p, m, v, t)
        elif axial >= 0.2:
            formula, numbers = "N / N_c + 8 M / (9 M_c)", line("{} + 8 x ({}) / 9", p, m)
        return Step(
            label=text("Interaction"),
            formula=formula,
            numbers=line("{} = {}", numbers, figure(use)),
            source=f"{_AISC}, {clause}",
        )

    def section_steps(self, member: SteelMember, forces: Forces, case: LoadCase) -> list[Step]:
        required = (measure(abs(force)) for measure, force in zip(_MEASURES, forces, strict=True))
        available = (
            product(plain(self.steel_share), measure(strength / self.steel_share), equals=measure(strength))
            for measure, strength in zip(_MEASURES, self._strengths(member, forces), strict=True)
        )
        return [
            *unbraced_step(member),
            Step(
                label=text("Required strengths"),
                formula="N; M; H; T",
                numbers=line("N = {}, M = {}, H = {}, T = {}", *required),
                source=case.name,
            ),
            Step(
                label=text("Available strengths"),
                formula="N_c = phi_s N_n; M_c = phi_s M_n; H_c = phi_s H_n; T_c = phi_s T_n",
                numbers=line("Nc = {}; Mc = {}; Hc = {}; Tc = {}", *available),
                source=f"{_AISC}, D2, E3, E7, F2, F3, F6, F8, G, H3",
            ),
            self._interaction(member, forces, case),
        ]

    def column_steps(self, member: SteelMember, forces: Forces, case: LoadCase) -> list[Step]:
        amplified, level = self._amplified(member, forces), self.second_order_level
        loads = FORCE(amplified.axial), FORCE(self._euler_load(member))
        second_order = Step(
            label=text("Second-order moment"),
            formula=f"M = M_1 / (1 - {level:g} N / N_e)",
            numbers=line(
                "{} / (1 - {} x {} / {}) = {}", MOMENT(forces.moment), plain(level), *loads, MOMENT(amplified.moment)
            ),
            source=text("Amplified by the Euler load, after AISC 360-16"),
        )
        return [second_order, self._interaction(member, amplified, case)]

    def member_warnings(self, member: SteelMember) -> Iterator[str]:
        if member.section.shape == "channel":
            yield text(
                "AISC 360 does not cover a cold-formed channel. Its strength is an estimate: check it by AISI S100."
            )
        if aisc.is_too_thin(self._designed(member.section), one(member.strength), self._modulus(member)):
            yield text("D/t is above 0.45 E / Fy, where AISC 360 ends: check the buckling of the wall separately.")
