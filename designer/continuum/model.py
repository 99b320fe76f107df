"""A design as a pile in a continuum, and its solution on two meshes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from designer.assembly.derived_curves import lateral_loads
from designer.assembly.design import Design
from designer.assembly.post import post_rigidity
from designer.continuum.ground import ContinuumGround
from designer.continuum.loading import Push, axial_load
from designer.continuum.soils import settings_of
from designer.core.errors import ComputationError
from designer.project.continuum import Interface
from pile_models.beam.mesh import POISSON
from pile_models.continuum.iteration import NotConverged
from pile_models.continuum.mesh import mesh_of
from pile_models.continuum.model import Layout
from pile_models.continuum.problem import ContinuumPile, Geometry, Rigidities
from pile_models.continuum.push import Goal, push
from pile_models.continuum.response import Response
from pile_models.messages import text
from pile_models.sections.section import SOLID

# The mesh that each is compared with, and its own: how many elements each way, against the standard mesh.
FINENESS = {"coarse": (0.4, 0.6), "standard": (0.6, 1.0), "fine": (1.0, 1.5)}
# A toe's bearing needs fine elements at its edge, and hardly any round a pile that is the same in every direction.
_AXIAL_EDGE, _AXIAL_SECTORS = 0.025, 4
_LEAST_EMBEDMENT = 0.25  # diameters
_WORK = 1.5  # the time of a solution goes as this power of its unknowns


@dataclass(frozen=True, eq=False)
class PileModel:
    """Raises InputError, before anything is solved, for a design that the 3D model cannot take."""

    design: Design
    push: Push
    mesh: str

    @cached_property
    def ground(self) -> ContinuumGround:
        return ContinuumGround(self.design, self.push.kind != "lateral")

    @cached_property
    def pile(self) -> ContinuumPile:
        design, ground, push = self.design, self.ground, self.push
        project, section, settings = design.project, design.section, settings_of(design.project)
        if ground.axial and section.shape not in ("tube", "solid"):
            raise project.error(
                "pile.section", f'the 3D model is of a round pile, so it cannot take "{section.shape}" axially'
            )
        if ground.toe < _LEAST_EMBEDMENT * section.width:
            raise project.error("pile.embedment", "has less than a quarter of its width in ground that resists")
        ground.require_standing()
        geometry = Geometry(
            diameter=section.width,
            embedment=ground.toe,
            slope=project.ground.slope,
            depths=tuple(ground.changes),
            radii=ground.radii,
            edge=_AXIAL_EDGE if ground.axial else Geometry.edge,
            sectors=_AXIAL_SECTORS if ground.axial and ground.round else Geometry.sectors,
        )
        shear = design.modulus / (2 * (1 + POISSON)) * section.shear_area
        rigidities = Rigidities(
            bending=design.rigidity,
            shear=shear,
            axial=design.modulus * section.area,
            post_bending=post_rigidity(design, push.case.height),
        )
        return ContinuumPile(
            geometry=geometry,
            ground=ground,
            rigidities=None if settings.rigid else rigidities,
            height=ground.surface + (0.0 if ground.axial else push.case.height),
            datum=ground.surface - project.ground.scour,
            scour=project.ground.scour,
            fixed_head=design.fixed_head,
            bonded=not isinstance(settings.interface, Interface),
            gap=isinstance(settings.interface, Interface) and settings.interface.gap,
            horizontal=push.horizontal,
            moment=push.moment,
            compression=push.compression,
        )

    @cached_property
    def layouts(self) -> tuple[Layout, Layout]:
        """The coarser first."""
        coarser, finer = (Layout(self.pile, mesh_of(self.pile.geometry, each)) for each in FINENESS[self.mesh])
        if finer.memory > (limit := settings_of(self.design.project).memory_gb) * 1e9:
            raise self.design.project.error(
                "continuum.memory_gb",
                f"the {self.mesh} mesh has {finer.count:,} unknowns and may need {finer.memory / 1e9:.2g} GB of "
                f"memory, more than the limit of {limit:g} GB; take a coarser --mesh, or raise the limit",
            )
        return coarser, finer

    @property
    def work(self) -> float:
        return sum(layout.count**_WORK for layout in self.layouts)

    def solve(
        self, goals: Sequence[Goal], most: Goal | None, advance: Callable[[float], None]
    ) -> tuple[Response, Response]:
        """The coarser first. `advance` is told each further part of `work` that is done."""
        coarser, finer = (self._solve(layout, goals, most, advance) for layout in self.layouts)
        return coarser, finer

    def _solve(
        self, layout: Layout, goals: Sequence[Goal], most: Goal | None, advance: Callable[[float], None]
    ) -> Response:
        done = 0.0

        def report(share: float) -> None:
            nonlocal done
            advance(max(share - done, 0) * layout.count**_WORK)
            done = max(share, done)

        try:
            return push(layout, goals, most, report)
        except NotConverged as error:
            load = self.push.in_words(error.carried)
            raise ComputationError(
                f"{self.design.project.origin.name}: the 3D model did not converge in the step after {load}, on the "
                f"mesh of {layout.count:,} unknowns ({error}). That does not show that the pile fails. Try a smaller "
                "--to, or another --mesh"
            ) from None

    def assumptions(self) -> Iterator[str]:
        design, pile = self.design, self.pile
        yield text("The pile is wished into place, weighs as much as the soil that it replaces, and stays elastic.")
        yield text("The ground neither settles nor heaves by itself, and torsion is left out.")
        if pile.rigidities is None:
            yield text("The pile and its post are rigid.")
        elif not design.of_steel and design.project.pile.modulus is None:
            yield text("The concrete has a modulus of 25 GPa and is uncracked: an assumption.")
        if design.section.shape not in SOLID:
            yield text("The toe is closed, or plugged with soil that moves with it.")
        if design.project.ground.slope and self.push.kind == "lateral":
            yield text("Loads reverse, so they act down the slope.")
        yield from self.ground.assumptions()

    def warnings(self) -> Iterator[str]:
        design, section, case = self.design, self.design.section, self.push.case
        if section.shape not in ("tube", "solid"):
            yield text(
                "The 3D model is of a round pile {width:g} mm wide, with this section's stiffness and no blade.",
                width=round(section.width * 1e3, 1),
            )
        if self.push.kind == "axial" and design.project.pile.tip_area(section) < section.gross_area:
            yield text("The tube is open, and the 3D model takes it as plugged. If it is not, the toe bears far less.")
        if self.push.kind == "lateral" and axial_load(case):
            yield text("The axial load of this case is left out, and with it any second-order effect.")
        if self.push.kind != "lateral" and any(lateral_loads(case)):
            yield text("The horizontal load and the moment of this case are left out.")
        if design.project.pile.head == "fixed" and not design.fixed_head and self.push.kind == "lateral":
            yield text("Nothing is known to hold the head, so it is taken as free, as `check` takes it.")
        if self.pile.bonded:
            yield text("A bonded interface never slips or opens. It suits small loads, and overstates any resistance.")
        if design.project.pile.spacing:
            yield text("The 3D model is of a lone pile: its neighbours are left out.")
        if design.project.method.cyclic:
            yield text("The 3D model is pushed once: it holds no loss under cyclic load.")
        yield from self.ground.warnings(self.layouts[1].mesh.levels)
