"""The moment in a concrete pile, against the capacity that the user designed it for."""

from collections.abc import Iterator

from designer.assembly.design import Design
from designer.assembly.state import State
from designer.checks.limit_state import LATERAL_UNCERTAINTIES, LimitState, Trend, bends
from designer.checks.members import largest_moment
from designer.codes import code_of
from designer.core.amounts import MOMENT, line
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Samples, one
from pile_models.ground.strata import Needs
from pile_models.messages import text


class Concrete(LimitState):
    name = "concrete"
    purpose = "strength"
    unit = ("kNm", 1.0)
    uses = ("steel", *LATERAL_UNCERTAINTIES)

    def applies(self, design: Design, case: LoadCase) -> bool:
        return not design.of_steel and bends(case)

    def by_default(self, design: Design) -> bool:
        return design.project.pile.moment_capacity is not None

    def trend(self, design: Design) -> Trend:
        return "smooth"

    def needs(self, design: Design) -> Needs:
        if design.project.pile.moment_capacity is None:
            raise design.project.error("pile.moment_capacity", "is missing, and the concrete check needs it")
        return design.needs_to_deflect()

    def assumptions(self, design: Design) -> Iterator[str]:
        yield text(
            "For reliability the concrete section is {margin:g} times as strong as pile.moment_capacity, and scatters "
            "as steel does: an assumption.",
            margin=code_of(design.project).concrete_margin,
        )

    def warnings(self, design: Design) -> Iterator[str]:
        if design.project.search.diameter or design.project.search.catalogue:
            yield text("pile.moment_capacity is taken for every size that is searched; confirm it for this one.")

    def compare(self, state: State) -> tuple[Samples, Samples]:
        project = state.design.project
        margin = 1.0 if state.allowable else code_of(project).concrete_margin * state.draw["steel"]
        return largest_moment(state), (project.pile.moment_capacity or 0.0) * margin

    def steps(self, state: State) -> list[Step]:
        moment, capacity = map(one, self.compare(state))
        numbers = line("{} / {} = {}", MOMENT(moment), MOMENT(capacity), figure(moment / capacity))
        return [
            Step(label=text("Largest moment"), formula="M / M_c", numbers=numbers, source=text("Given in the project"))
        ]
