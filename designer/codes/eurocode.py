"""The first generation of Eurocodes, with their recommended values. Read second-hand; a national annex may differ."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import State
from designer.codes.code import COMMON, DesignCode, Factor, Purpose, Resistance
from designer.codes.combinations import Combination, combine
from designer.codes.members import Forces, SteelMember, unbraced_step
from designer.core.amounts import FORCE, MOMENT, line, plain
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import Action, LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Stratum
from pile_models.lateral.overturning import collapse
from pile_models.messages import text
from pile_models.sections import en1993
from pile_models.springs import LAWS

EUROCODE_MODULUS = 210e6
_XI_MEAN, _XI_LOWEST = (1.4, 1.3, 1.2, 1.1, 1.0), (1.4, 1.2, 1.05, 1.0, 1.0)  # for 1 to 5 static tests
# In tension, and on the total in compression of a driven and of a bored pile.
_ON_RESISTANCE = {"r1": (1.25, 1.0, 1.15), "r2": (1.15, 1.1, 1.1), "r3": (1.1, 1.0, 1.0), "r4": (1.6, 1.3, 1.5)}
_EC3 = "EN 1993-1-1"


def _resistance_factors() -> Iterator[tuple[str, Factor]]:
    for name, (tension, driven, bored) in _ON_RESISTANCE.items():
        yield f"{name}_tension", Factor(tension, text("{set}, in tension", set=name.upper()))
        yield f"{name}_driven", Factor(driven, text("{set}, on a driven pile in compression", set=name.upper()))
        yield f"{name}_bored", Factor(bored, text("{set}, on a bored pile in compression", set=name.upper()))


def _opposes_dead(case: LoadCase, cause: str) -> bool:
    """Whether dead load, with the pile's own weight, helps against this cause."""
    dead, other = ([part for part in case.actions if case.cause_of(part) == name] for name in ("dead", cause))

    def turning(actions: list[Action]) -> float:
        return sum(action.moment + action.horizontal * case.height for action in actions)

    return any(action.axial < 0 for action in other) or turning(dead) * turning(other) < 0


class Eurocode(DesignCode):
    name = "eurocode"
    concrete_margin = 1.25
    FACTORS = {  # noqa: RUF012
        "dead": Factor(1.35, text("A1, on dead load")),
        "dead_helping": Factor(1.0, text("On dead load that helps"), may_be_zero=True),
        "variable": Factor(1.5, text("A1, on wind and snow")),
        "a2_dead": Factor(1.0, text("A2, on dead load")),
        "a2_variable": Factor(1.3, text("A2, on wind and snow")),
        "quake": Factor(1.0, text("On earthquake")),
        "psi_wind": Factor(0.6, text("On wind, with snow leading"), may_be_zero=True),
        "psi_snow": Factor(0.5, text("On snow, with wind leading"), may_be_zero=True),
        "m2_friction": Factor(1.25, text("M2, on tan phi")),
        "m2_undrained": Factor(1.4, text("M2, on su")),
        **dict(_resistance_factors()),
        "model": Factor(1.4, text("On an axial resistance that is calculated: an assumption, after the UK annex")),
        "overturning": Factor(1.4, text("R2, on the soil's passive resistance, borrowed for overturning")),
        "xi_mean": Factor(0.0, text("On the mean of static tests; 0 takes it from their number"), may_be_zero=True),
        "xi_lowest": Factor(0.0, text("The same, on the lowest"), may_be_zero=True),
        "steel": Factor(1.0, text("Gamma M0, on a steel section")),
        "buckling": Factor(1.0, text("Gamma M1, on the buckling of a member")),
        "frost": Factor(2.4, text("On the resistance below the frost, as 1.5 x 1.15 x 1.4: an assumption")),
        "frost_dead": Factor(0.6, text("On the dead load that resists frost"), may_be_zero=True),
        **COMMON,
    }
    overturning_assumption = text(
        "EN 1997 has no factor on the overturning of a pile. DA2 borrows the 1.4 on passive resistance, and the other "
        "approaches weaken the soil by M2: an assumption."
    )

    @property
    def approach(self) -> str:
        return self.settings.approach or "DA2"

    @property
    def title(self) -> str:
        return text(
            "EN 1990:2002, EN 1993-1-1:2005 and EN 1997-1:2004, {approach}, recommended values", approach=self.approach
        )

    def cases(self, design: Design, purpose: Purpose) -> Iterable[LoadCase]:
        if purpose == "allowable":
            return design.loading.cases
        cases = self._set(design, "A1", self["dead"], self["variable"])
        if purpose == "ground" and self.approach == "DA1":
            cases += self._set(design, "A2", self["a2_dead"], self["a2_variable"])
        return cases

    def _set(self, design: Design, name: str, dead: float, variable: float) -> list[LoadCase]:
        wind, snow, helping = ("wind", variable), ("snow", variable), self["dead_helping"]
        table = [
            Combination(dead),
            Combination(dead, wind, ("snow", variable * self["psi_snow"])),
            Combination(helping, wind),
            Combination(dead, snow, ("wind", variable * self["psi_wind"])),
            Combination(1.0, ("quake", self["quake"])),
        ]
        if any(_opposes_dead(case, "snow") for case in design.loading.cases):
            table.append(Combination(helping, wind, ("snow", variable * self["psi_snow"])))
            table.append(Combination(helping, snow, ("wind", variable * self["psi_wind"])))
        return list(combine(design.loading, table, {}, name, helping))

    def _resistance_set(self, case: LoadCase, tested: bool) -> str:
        """DA3 has no place for load tests, which then take DA2."""
        if self.approach == "DA1":
            return "r4" if case.partial_set == "A2" else "r1"
        return "r3" if self.approach == "DA3" and not tested else "r2"

    def safety_factor(self, resistance: Resistance, state: State, *, tested: bool = False) -> float:
        design, chosen = state.design, self._resistance_set(state.case, tested)
        if resistance == "overturning":
            return 1.0 if chosen == "r1" else self["overturning"] if chosen == "r2" or tested else self._by_m2(state)
        kind = "tension" if resistance == "uplift" else "driven" if design.axial_pile.displaces else "bored"
        cohesive = any(stratum.cohesive for stratum in design.strata)
        material = self["m2_undrained" if cohesive else "m2_friction"] if chosen == "r3" else 1.0
        return self[f"{chosen}_{kind}"] * material * (1.0 if tested else self["model"])

    def _by_m2(self, state: State) -> float:
        """What the soil's resistance to overturning loses with its design strengths."""

        def weakened(stratum: Stratum) -> Stratum:
            if "phi" not in LAWS[stratum.springs].strength_needs(stratum.soil):
                return replace(stratum, strength=stratum.strength / self["m2_undrained"])
            top, bottom = (
                np.degrees(np.arctan(np.tan(np.radians(end)) / self["m2_friction"]))
                for end in stratum.properties["phi"]
            )
            return replace(stratum, properties={**stratum.properties, "phi": (top, bottom)})

        left = one(
            collapse(replace(state.pile, strata=tuple(map(weakened, state.pile.strata))), state.head_loads).load_factor
        )
        return one(state.collapse.load_factor) / left if 0 < left < math.inf else self["m2_undrained"]

    def usual_factor(self, resistance: Resistance) -> float:
        if resistance == "overturning":
            return self["variable"] * self["overturning"]
        load, chosen = (self["a2_variable"], "r4") if self.approach == "DA1" else (self["variable"], "r2")
        return load * self[f"{chosen}_{'tension' if resistance == 'uplift' else 'driven'}"] * self["model"]

    def ground_source(self, resistance: Resistance, design: Design, *, tested: bool = False) -> str:
        if resistance == "overturning":
            return text("The factor is borrowed from EN 1997-1")
        if tested:
            return text("EN 1997-1, from static load tests")
        return text("The partial factor of EN 1997-1, times an assumed model factor")

    def characteristic(self, ratios: Sequence[float]) -> tuple[float, str]:
        index, mean = min(len(ratios), len(_XI_MEAN)) - 1, sum(ratios) / len(ratios)
        first, second = self["xi_mean"] or _XI_MEAN[index], self["xi_lowest"] or _XI_LOWEST[index]
        how = text(
            "the lesser of the mean of {count} test(s) / {first:g} and the lowest / {second:g}",
            count=len(ratios),
            first=first,
            second=second,
        )
        return min(mean / first, min(ratios) / second), how

    def assumptions(self, design: Design) -> Iterator[str]:
        if self.settings.approach is None:
            yield text("code.approach is not given, so it is DA2. Your national annex says which to use.")

    def _steel(self, member: SteelMember) -> tuple[float, float]:
        return one(member.strength), member.modulus if member.modulus_given else EUROCODE_MODULUS

    def _moments(self, member: SteelMember) -> tuple[float, float]:
        """That of the section, and chi for lateral-torsional buckling."""
        steel = self._steel(member)
        return en1993.section_moment(member.section, *steel), en1993.lateral_reduction(
            member.section, *steel, member.unbraced_length
        )

    def moment_capacity(self, member: SteelMember, case: LoadCase) -> Samples:
        moment, chi = self._moments(member)
        return moment * min(1 / self["steel"], chi / self["buckling"] if member.section.twists_sideways else math.inf)

    def _in_shear(self, member: SteelMember) -> tuple[float, float]:
        """The area, and the design yield stress."""
        section = member.section
        area = 2 * section.area / math.pi if section.shape in ("tube", "screw") else section.shear_area
        return area, one(member.strength) / self["steel"]

    def _shares(self, member: SteelMember, forces: Forces, case: LoadCase) -> tuple[Array, Array, Array]:
        """Of the axial force, the moment, and shear with torsion."""
        section, (area, strength) = member.section, self._in_shear(member)
        shear = (forces.shear / area + forces.torsion / section.torsion_modulus) * 3**0.5 / strength
        squash = en1993.squash_load(section, one(member.strength)) / self["steel"]
        return np.abs(forces.axial) / squash, forces.moment / self.moment_capacity(member, case), shear

    def section_use(self, member: SteelMember, forces: Forces, case: LoadCase) -> tuple[Samples, Samples]:
        """High shear weakens the whole section here, not only its shear area."""
        axial, bending, shear = self._shares(member, forces, case)
        left = np.maximum(1 - np.clip(2 * shear - 1, 0, 1) ** 2, 1e-3)
        return np.maximum((axial + bending) / left, shear), 1.0

    def _column_terms(self, member: SteelMember, forces: Forces, case: LoadCase) -> tuple[Array, Array, Array]:
        """N over its buckling resistance about the weaker axis, the factor on the moment, and M over its resistance."""
        section, steel, load = member.column_section, self._steel(member), np.maximum(forces.axial, 0)
        squash = en1993.squash_load(section, steel[0]) / self["buckling"]
        slenderness, chi = en1993.column(section, *steel, member.column_length, section.inertia)
        least = min(chi, en1993.column(section, *steel, member.column_length, section.least_inertia)[1])
        # Annex B with Cm = 1, and the larger of its forms for a strong and a weak axis.
        growth = (
            min(2 * slenderness - 0.6, 1.4)
            if section.weak_axis
            else min(max(slenderness - 0.2, 0.6 * slenderness), 0.8)
        )
        return (
            load / (least * squash),
            1 + max(growth, 0) * load / (chi * squash),
            self._shares(member, forces, case)[1],
        )

    def column_use(self, member: SteelMember, forces: Forces, case: LoadCase) -> Array:
        axial, growth, bending = self._column_terms(member, forces, case)
        return axial + growth * bending

    def section_steps(self, member: SteelMember, forces: Forces, case: LoadCase) -> list[Step]:
        (moment, chi), capacity = self._moments(member), one(self.moment_capacity(member, case))
        shear = one(self._shares(member, forces, case)[2])
        lost, use = min(max(2 * shear - 1, 0), 1) ** 2, figure(one(self.section_use(member, forces, case)[0]))
        squash = en1993.squash_load(member.section, one(member.strength)) / self["steel"]
        shares = line(
            "{} / {} + {} / {}", FORCE(abs(forces.axial)), FORCE(squash), MOMENT(forces.moment), MOMENT(capacity)
        )
        area, strength = self._in_shear(member)
        by_shear = line("{} / {}", FORCE(forces.shear), FORCE(area * strength / 3**0.5))
        by_torsion = line("{} / {}", MOMENT(forces.torsion), MOMENT(member.section.torsion_modulus * strength / 3**0.5))
        kind = en1993.section_class(member.section, one(member.strength))
        return [
            *unbraced_step(member),
            Step(
                label=text("Moment resistance, class {kind}", kind="1-2" if kind == 2 else kind),
                formula="M_c = chi_b M_n / gamma",
                numbers=line(
                    "{} x {} / {} = {}", plain(chi), MOMENT(moment), plain(chi * moment / capacity), MOMENT(capacity)
                ),
                source=_EC3,
            ),
            Step(
                label=text("Shear and torsion"),
                formula="v = H / H_c + T / T_c; rho = max(2 v - 1, 0)^2",
                numbers=line("v = {} + {} = {}; ρ = {}", by_shear, by_torsion, plain(shear), plain(lost)),
                source=text("After EN 1993-1-1, simplified on the safe side"),
            ),
            Step(
                label=text("Interaction"),
                formula="max((N / N_c + M / M_c) / (1 - rho), v)",
                numbers=line("max(({}) / (1 - {}), {}) = {}", shares, plain(min(lost, 0.999)), plain(shear), use),
                source=text("After EN 1993-1-1, simplified on the safe side"),
            ),
        ]

    def column_steps(self, member: SteelMember, forces: Forces, case: LoadCase) -> list[Step]:
        load, (axial, growth, _) = one(forces.axial), map(one, self._column_terms(member, forces, case))
        pressed = line("{} / {}", FORCE(load), FORCE(load / axial)) if axial else "0"
        bent = line("{} x {} / {}", plain(growth), MOMENT(forces.moment), MOMENT(self.moment_capacity(member, case)))
        return [
            Step(
                label=text("Compression with bending"),
                formula="N / N_b + k_y M / M_c",
                numbers=line("{} + {} = {}", pressed, bent, figure(one(self.column_use(member, forces, case)))),
                source=text("After EN 1993-1-1, simplified on the safe side"),
            )
        ]

    def member_warnings(self, member: SteelMember) -> Iterator[str]:
        if en1993.section_class(member.section, one(member.strength)) == 4:
            yield text(
                "{name} is of class 4 or cold formed, which EN 1993-1-1 does not cover alone. Its strength is an "
                "estimate: check it by parts 1-3, 1-5 or 1-6.",
                name=member.section.name,
            )
