"""The post, or a length of pile in very soft ground, buckles as a column."""

from collections.abc import Iterator

import numpy as np

from designer.assembly.design import Design
from designer.assembly.ground import ignored_depth
from designer.assembly.state import State
from designer.checks.downdrag import Downdrag, drags, largest_force
from designer.checks.limit_state import Trend, bends, presses
from designer.checks.members import column_of, loaded_members, members_of
from designer.checks.steel import OfSteel, SteelStress
from designer.codes import code_of
from designer.codes.members import Forces, SteelMember, SteelRules
from designer.core.amounts import SMALL_LENGTH, line, plain
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Samples, one
from pile_models.ground.strata import Needs
from pile_models.lateral.column import FIXITY_IN_WIDTHS
from pile_models.messages import text

_MOST_SLENDER = 200


class Buckling(OfSteel):
    name = "buckling"
    uses = SteelStress.uses

    def uses_in(self, design: Design) -> tuple[str, ...]:
        dragged = Downdrag.uses if design.project.ground.settling else ()
        return SteelStress().uses_in(design) if design.fixed_head else ("steel", *dragged)

    def trend(self, design: Design) -> Trend:
        return "smooth"

    def applies(self, design: Design, case: LoadCase) -> bool:
        return (bool(design.of_steel or design.project.post) and presses(case)) or (
            design.of_steel and drags(design, case)
        )

    def needs(self, design: Design) -> Needs:
        if design.fixed_head:
            return SteelStress().needs(design)
        return Downdrag().needs(design) if design.project.ground.settling else ()

    def assumptions(self, design: Design) -> Iterator[str]:
        yield text("For buckling the post sways freely and is held 5 widths below the ground: an assumption.")
        if design.of_steel and column_of(design).soft:
            yield text(
                "Ground with N under 4, or su under 25 kPa, holds the pile against buckling only as springs of 50 "
                "su, or of 700 kPa times N: an assumption."
            )

    def warnings(self, design: Design) -> Iterator[str]:
        held = design.embedment - ignored_depth(design.project.ground) >= FIXITY_IN_WIDTHS * design.section.width
        if design.height and not (held or design.fixed_head or any(map(bends, design.loading.cases))):
            yield text(
                "So short a pile may topple under its compression. That is checked only with a sideways load: give "
                "one, however small."
            )
        if (slenderness := members_of(design)[-1][0].slenderness) > _MOST_SLENDER:
            yield text(
                "The post's slenderness of {value:.0f} is above 200, the limit for building columns.", value=slenderness
            )

    def loaded(self, state: State) -> list[tuple[SteelMember, Forces]]:
        # A pull does not relieve the drag, which is there before it and after it.
        force = np.maximum(largest_force(state), state.load("axial")) if drags(state.design, state.case) else None
        return loaded_members(state, solved=state.design.fixed_head, in_pile=force)

    def judged(self, rules: SteelRules, member: SteelMember, forces: Forces, case: LoadCase) -> tuple[Samples, Samples]:
        return rules.column_use(member, forces, case), 1.0

    def shown(self, state: State) -> tuple[float, float, str]:
        forces = self.worst_member(state)[1]
        return self.in_proportion(state, *((forces.axial, "kN") if one(forces.axial) > 0 else (forces.moment, "kNm")))

    def steps(self, state: State) -> list[Step]:
        member, forces = self.worst_member(state)
        length, slenderness = member.column_length, member.slenderness
        first = Step(
            label=text("Slenderness"),
            formula="lambda = L_k / i",
            numbers=line("{} / {} = {}", SMALL_LENGTH(length), SMALL_LENGTH(length / slenderness), plain(slenderness)),
            source=text("Assumption"),
        )
        return self.of_member(
            state, member, [first, *code_of(state.design.project).column_steps(member, forces, state.case)]
        )
