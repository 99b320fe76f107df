"""One candidate pile in a project: everything about it that is not random."""

from dataclasses import dataclass, replace
from functools import cached_property

from designer.assembly.ground import PROPERTIES, build_strata, ignored_depth, layer_number
from designer.assembly.site_tests import SiteTests
from designer.loads.cases import Loading
from designer.loads.project_loads import project_loading
from designer.loads.upright import Upright
from designer.project.project import Project
from designer.project.structure import Sign, Solar
from pile_models.axial import AXIAL_METHODS, AxialMethod, AxialPile
from pile_models.axial.bearing import PUNCHING_DEPTH
from pile_models.ground.slope import friction_slope_factor, lateral_slope_factor
from pile_models.ground.strata import SAME_DEPTH, Needs, Stratum, clip_strata, strata_at
from pile_models.lateral.groups import p_multiplier
from pile_models.sections.section import Section
from pile_models.springs import LAWS
from pile_models.springs.table import SpringSource


@dataclass(frozen=True, eq=False)
class Design:
    project: Project
    section: Section
    embedment: float
    post: Section | None = None  # that a search chose, in place of the project's own
    tests: SiteTests | None = None  # for the code check

    @classmethod
    def with_sizes(cls, project: Project, embedment: float) -> "Design":
        return cls(project, project.pile.make_section(project.pile.entry()), embedment)

    @classmethod
    def of(cls, project: Project) -> "Design":
        """The pile that the project file states."""
        pile, ground = project.pile, project.ground
        if missing := pile.missing_sizes() + ["embedment"] * (pile.embedment is None):
            keys = ", ".join(f"pile.{key}" for key in missing)
            raise project.error(keys, "is missing; only `optimise` can do without")
        assert pile.embedment is not None
        if pile.embedment > ground.depth + SAME_DEPTH:
            cause = f"{pile.embedment:g} m goes below the last layer, which ends at {ground.depth:g} m"
            raise project.error("pile.embedment", cause)
        if pile.embedment < ground.scour + 1e-3:
            raise project.error("pile.embedment", f"does not reach below the scour of {ground.scour:g} m")
        return cls.with_sizes(project, pile.embedment)

    @cached_property
    def memo(self) -> dict[object, object]:
        """For what the layers above work out once for each design."""
        return {}

    def at_depth(self, embedment: float) -> "Design":
        """The same with another embedment, which shares the work on its loads."""
        other = replace(self, embedment=embedment)
        if "loading" in vars(self):
            vars(other)["loading"] = self.loading
        return other

    def with_curves(self, curves: SpringSource) -> "Design":
        """The same, with these in place of its project's table of curves."""
        project = self.project.model_copy()
        project._origin = replace(project.origin, curves=curves)
        return replace(self, project=project)

    @cached_property
    def loading(self) -> Loading:
        return project_loading(self.project, self.upright)

    @cached_property
    def upright(self) -> Upright:
        if (post := self.project.post) is None:
            return Upright(self.section)
        if self.post is None and (missing := post.missing_sizes()):
            raise self.project.error(
                f"post.{missing[0]}", "is missing; only `optimise` with search.post can do without"
            )
        return Upright(self.post or post.make_section(post.entry()), post.top_diameter)

    @cached_property
    def strata(self) -> tuple[Stratum, ...]:
        """The nominal ground, down to where it stops mattering to the tip."""
        return build_strata(self.project, self.embedment + self.axial_method.reach * self.tip_diameter)

    @cached_property
    def shaft_strata(self) -> tuple[Stratum, ...]:
        """The ground that resists along the shaft."""
        return clip_strata(self.strata, ignored_depth(self.project.ground), self.embedment)

    @cached_property
    def axial_pile(self) -> AxialPile:
        pile, section = self.project.pile, self.section
        return AxialPile(
            section=section,
            embedment=self.embedment,
            installation=pile.installation_of(section),
            tip_area=pile.tip_area(section),
            surface=ignored_depth(self.project.ground),
            scour=self.project.ground.scour,
            thread_length=pile.thread_length,
            helices=pile.helices_of(section),
        )

    @property
    def tip_diameter(self) -> float:
        return self.axial_pile.tip_diameter

    @property
    def modulus(self) -> float:
        return self.project.pile.modulus_of(self.section)

    @property
    def rigidity(self) -> float:
        return self.modulus * self.section.inertia

    @property
    def of_steel(self) -> bool:
        return self.project.pile.is_steel(self.section)

    @cached_property
    def fixed_head(self) -> bool:
        """Only where something can hold it. A given moment is all that the structure passes to the head."""
        if self.project.pile.head != "fixed" or isinstance(self.project.structure, Sign | Solar):
            return False
        return not any(action.moment for case in self.loading.cases for action in case.actions)

    def _without(self, key: str) -> "Design":
        ground = self.project.ground.model_copy(update={key: 0.0})
        return replace(self, project=self.project.model_copy(update={"ground": ground}))

    @cached_property
    def before_scour(self) -> "Design | None":
        return self._without("scour") if self.project.ground.scour else None

    @cached_property
    def undiminished(self) -> "Design":
        """With its topsoil and without old holes: ground that is not counted on to resist can still drag."""
        whole = self._without("ignore_top") if self.project.ground.ignore_top else self
        if self.project.backfill is None:
            return whole
        return replace(whole, project=whole.project.model_copy(update={"backfill": None}))

    @cached_property
    def axial_method(self) -> AxialMethod:
        try:
            return AXIAL_METHODS[self.project.method.axial].applied_to(self.axial_pile)
        except ValueError as error:
            raise self.project.error("method.axial", str(error)) from None

    @cached_property
    def strata_below(self) -> tuple[Stratum, ...]:
        """The ground within the depth that a tip can punch through to; none where it is uniform."""
        deepest, layers = self.embedment + PUNCHING_DEPTH * self.tip_diameter, self.project.ground.layers
        holding = next((layer for layer in layers if layer.bottom > self.embedment), layers[-1])
        weakens = any((pair := getattr(holding, name)) and pair[1] < pair[0] for name in PROPERTIES)
        if not weakens and (holding is layers[-1] or holding.bottom >= deepest):
            return ()
        return clip_strata(build_strata(self.project, deepest), self.embedment, deepest)

    @cached_property
    def linear(self) -> bool:
        return all(LAWS[stratum.springs].linear for stratum in self.shaft_strata)

    @property
    def second_order(self) -> bool:
        return self.project.method.second_order and not self.linear

    @property
    def length(self) -> float:
        """Of the piece that goes into the ground: with its post, unless the post is one of its own."""
        return self.embedment + (0.0 if self.project.post else self.height)

    @property
    def height(self) -> float:
        """Of the post."""
        return max(self.loading.top, *(case.height for case in self.loading.cases))

    @property
    def post_mass(self) -> float:
        """Of a post of its own."""
        return self.upright.mass_per_metre * self.height if self.project.post else 0.0

    @property
    def mass(self) -> float:
        return self.section.mass_per_metre * self.length + self.post_mass

    def contents(self) -> dict[str, object]:
        section = self.section
        return {
            "section": section.name,
            "diameter_mm": section.diameter * 1e3,
            "thickness_mm": None if section.thickness is None else section.thickness * 1e3,
            "embedment_m": self.embedment,
            "mass_kg": self.mass,
            "post": self.upright.section.name if self.project.post else None,
        }

    @cached_property
    def slope_factors(self) -> dict[str, float]:
        """The shares of level-ground stiffness, lateral pressure and shaft friction that are left on the slope."""
        ground = self.project.ground
        usual = lateral_slope_factor(ground.slope)
        stiffness = ground.slope_stiffness or usual
        return {
            "stiffness": stiffness,
            "pressure": ground.slope_pressure or min(stiffness, usual),  # a stiffness does not vouch for strength
            "friction": ground.slope_friction or friction_slope_factor(ground.slope),
        }

    @cached_property
    def group_factor(self) -> float:
        """The p-multiplier."""
        pile = self.project.pile
        try:
            return p_multiplier(pile.spacing / self.section.width, pile.rows) if pile.spacing else 1.0
        except ValueError as error:
            raise self.project.error("pile.spacing", str(error)) from None

    def needs_to_overturn(self) -> Needs:
        for stratum in self.shaft_strata:
            yield from ((stratum, name) for name in LAWS[stratum.springs].strength_needs(stratum.soil))

    def needs_to_deflect(self) -> Needs:
        for stratum in self.shaft_strata:
            law = LAWS[stratum.springs]
            names = law.stiffness_needs(stratum.soil) + (() if law.linear else law.strength_needs(stratum.soil))
            yield from ((stratum, name) for name in names)

    def needs_for_shaft(self) -> Needs:
        return ((stratum, name) for stratum in self.shaft_strata for name in self.axial_method.shaft_needs(stratum))

    def needs_for_tip(self) -> Needs:
        """What the tip stands in must be known. Other ground near it bears nothing where it is not."""
        method, holding = self.axial_method, strata_at(self.strata, self.embedment)[0]
        for stratum in self.strata:
            near = stratum.bottom > self.embedment - self.tip_diameter + SAME_DEPTH
            if stratum is holding or (near and method.knows_bearing(stratum)):
                yield from ((stratum, name) for name in method.tip_needs(stratum))

    def has(self, needs: Needs) -> bool:
        return all(name in stratum.properties for stratum, name in needs)

    def require(self, needs: Needs, purpose: str) -> None:
        for stratum, name in needs:
            if name not in stratum.properties:
                number = layer_number(self.project.ground, stratum)
                if self.project.ground.file:
                    label, missing = self.project.layer_label(number), name if "n" in stratum.properties else "n"
                    bottom = self.project.ground.layers[number - 1].bottom
                    raise self.project.error(
                        "ground.file",
                        f"has no {missing} from {stratum.top:g} to {bottom:g} m, "
                        f"and {purpose} needs it; give it under [ground.layers.{label}], or use another hole",
                    )
                key = f"ground.layers[{number}].{name}"
                other = (
                    ""
                    if name in ("n", "rqd", "skin_friction", "end_bearing", "lateral_bearing")
                    or "n" in stratum.properties
                    else ", or n to derive it from"
                )
                raise self.project.error(key, f"is missing, and {purpose} needs it{other}")
