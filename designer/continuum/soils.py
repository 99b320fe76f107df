"""From a layer's keys to the parameters of its soil law and of its interface, deriving what was not given."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from designer.assembly.ground import layer_number, rules_for
from designer.checks.notes import Derived
from designer.core.errors import InputError
from designer.project.continuum import Continuum, ContinuumLayer, Interface
from designer.project.ground import Layer
from designer.project.project import Project
from pile_models.arrays import Array
from pile_models.continuum import hardening
from pile_models.continuum.kernel.records import Law, Records
from pile_models.continuum.soils import LEAST_COHESION, soil_records
from pile_models.ground.strata import Stratum
from pile_models.messages import text

_LAWS = {
    "elastic": Law.ELASTIC,
    "mohr-coulomb": Law.MOHR_COULOMB,
    "hardin-drnevich": Law.HARDIN_DRNEVICH,
    "hs-small": Law.HARDENING_SOIL,
}
_WALL_FRICTION, _ADHESION, _UNLOADING = 2 / 3, 0.5, 3.0
_LEAST_MODULUS = 1.0  # kPa, for the very top of a layer whose stiffness starts from nothing

_ASSUMED = text("an assumption")
_OF_THE_MODEL = text("the model's usual value: an assumption")


def settings_of(project: Project) -> Continuum:
    return project.continuum or Continuum()


@dataclass(frozen=True, eq=False)
class LayerSoil:
    """The soil of one layer. Raises InputError where the layer does not say enough, or contradicts itself."""

    project: Project
    strata: tuple[Stratum, ...]  # of this layer, from the top down
    focus: float  # the depth at which its moduli are taken to have been measured
    axial: bool

    @cached_property
    def number(self) -> int:
        return layer_number(self.project.ground, self.strata[0])

    @property
    def layer(self) -> Layer:
        return self.project.ground.layers[self.number - 1]

    @property
    def model(self) -> str:
        return self.layer.model or "mohr-coulomb"

    @property
    def undrained(self) -> bool:
        """Clay and rock are, unless they give a friction angle, and either no su or a cohesion too."""
        layer = self.layer
        drained = layer.phi is not None and (layer.cohesion is not None or not (layer.su or layer.qu))
        return self.strata[0].cohesive and not drained and self.model != "hs-small"

    @property
    def fails(self) -> bool:
        """At the layer's own strength. A given reference strain sets one that ignores su and phi."""
        limited = self.model == "hardin-drnevich" and not self.layer.reference_strain
        return limited or self.model in ("mohr-coulomb", "hs-small")

    def _error(self, key: str, cause: str) -> InputError:
        return self.project.error(f"ground.layers[{self.number}].{key}", cause)

    def _has(self, name: str) -> bool:
        return name in self.strata[0].properties

    def _property(self, name: str, depths: Array) -> Array:
        """Below the layer's end, the value at its end."""
        if not self._has(name):
            raise self._error(name, f"is missing, and the {self.model} model needs it, or n or qc to derive it from")
        found = np.empty(len(depths))
        index = np.searchsorted([stratum.bottom for stratum in self.strata[:-1]], depths)
        for number, stratum in enumerate(self.strata):
            own = depths[index == number]
            found[index == number] = stratum.at(name, own if name == "stress" else np.minimum(own, stratum.bottom))[0]
        return found

    def _parameters(self, depths: Array) -> tuple[dict[str, Array | float], dict[str, str]]:
        """The values at some depths by the names of the project file, and the rule behind each that is not given."""
        layer, model = self.layer, self.model
        values: dict[str, Array | float] = {"stress": self._property("stress", depths)}
        rules: dict[str, str] = {}

        def read(name: str) -> Array:
            found = values[name] = self._property(name, depths)
            if rule := rules_for(layer).get(name):
                rules[name] = rule.source
            return found

        def choose(name: str, otherwise: Array | float, rule: str) -> Array | float:
            if (given := getattr(layer, name)) is None:
                rules[name] = rule
            values[name] = otherwise if given is None else given
            return values[name]

        strength = "su" if self.undrained else "phi"
        if self.fails or (self._has(strength) and settings_of(self.project).interface != "bonded"):
            read(strength)
        if "phi" in values:
            choose("cohesion", 0.0, _ASSUMED)
            choose("k0", 1 - np.sin(np.radians(values["phi"])), "K0 = 1 - sin phi (Jaky)")
        else:
            gradient = np.tan(np.radians(self.project.ground.slope))
            choose("k0", 1 / (1 + gradient**2), text("cos^2 of the slope: an assumption"))
        choose("poisson", 0.2 if model == "hs-small" else 0.49 if self.undrained else 0.3, _ASSUMED)
        if "phi" in values and model in ("mohr-coulomb", "hs-small"):
            choose("dilation", 0.0, text("none, which is cautious: an assumption"))

        if model in ("elastic", "mohr-coulomb"):
            read("modulus")
        elif model == "hardin-drnevich":
            g0 = np.maximum(read("g0"), _LEAST_MODULUS)
            choose("reference_strain", _shear_strength(values) / g0 if self.fails else 0.0, text("shear strength / g0"))
        else:
            for name, usual in (("p_ref", 100.0), ("power", 0.5), ("failure_ratio", 0.9), ("reference_strain", 1e-4)):
                choose(name, usual, _OF_THE_MODEL)
            choose("ocr", 1.0, _ASSUMED)
            for name, in_place in (("e50_ref", "modulus"), ("g0_ref", "g0")):
                if getattr(layer, name) is None:
                    read(in_place)
                at_reference = 0.0 if getattr(layer, name) else self._at_reference(in_place, values)
                choose(
                    name, at_reference, text("{name} at {depth:.3g} m, taken to p_ref", name=in_place, depth=self.focus)
                )
            choose("eoed_ref", values["e50_ref"], text("Eoed = E50: an assumption"))
            choose("eur_ref", _UNLOADING * values["e50_ref"], text("Eur = 3 E50: an assumption"))
        return values, rules

    def _at_reference(self, name: str, values: dict[str, Array | float]) -> float:
        """A modulus that was measured in place, as it would be at the reference stress."""
        focus, layer = np.array([self.focus]), self.layer
        phi = self._property("phi", focus)
        soil = soil_records(
            1, Law.HARDENING_SOIL, phi=phi, **{key: values[key] for key in ("cohesion", "p_ref", "power")}
        )
        minor = min(layer.k0 or 1 - np.sin(np.radians(phi[0])), 1.0) * self._property("stress", focus)
        return float((self._property(name, focus) / hardening.stress_factor(soil, minor))[0])

    def at(self, depths: Array, on_shaft: np.ndarray) -> Records:
        """The soil at depths below the original ground. Under the toe its interface is as strong as itself."""
        values, _ = self._parameters(depths)
        soil = soil_records(len(depths), _LAWS[self.model])
        for name in values.keys() & set(soil.dtype.names):
            soil[name] = values[name]
        soil["cohesion"] = values.get("su", soil["cohesion"])
        if self.model == "hardin-drnevich":
            soil["modulus"] = 2 * (1 + soil["poisson"]) * values["g0"]
            soil["reference_strain"] = np.maximum(soil["reference_strain"], 1e-8)
        elif self.model == "hs-small":
            soil["modulus"] = values["eur_ref"]
        soil["modulus"] = np.maximum(soil["modulus"], _LEAST_MODULUS)

        if isinstance(interface := settings_of(self.project).interface, Interface):
            known = bool(values.keys() & {"su", "phi"})
            friction, adhesion = self._wall(interface, soil, depths, known)
            soil["wall_friction"] = np.where(on_shaft | (not known), friction, soil["phi"])
            soil["wall_adhesion"] = np.where(on_shaft | (not known), adhesion, soil["cohesion"])
        return soil

    @property
    def _friction_is_given(self) -> bool:
        return self.axial and self.layer.skin_friction is not None

    def _wall(self, interface: Interface, soil: Records, depths: Array, known: bool) -> tuple[Array | float, Array]:
        if self._friction_is_given:
            return 0.0, self._property("skin_friction", depths)
        adhesion = soil["cohesion"] * (_ADHESION if interface.adhesion is None else interface.adhesion)
        if known and self.undrained:
            return 0.0, adhesion
        if not known and interface.friction is None:
            cause = (
                'is missing, and the interface needs it; or give continuum.interface a friction, or make it "bonded"'
            )
            raise self._error("su" if self.undrained else "phi", cause)
        return _WALL_FRICTION * soil["phi"] if interface.friction is None else interface.friction, adhesion

    @cached_property
    def _ends(self) -> Array:
        return np.array([self.strata[0].top, self.strata[-1].bottom])

    def require_sense(self) -> None:
        layer = self.layer
        if self.model == "hs-small" and self.strata[0].cohesive and layer.phi is None:
            raise self._error("phi", "is missing: hs-small is a model of drained soil, so clay and rock must give it")
        depths = np.unique([(stratum.top, stratum.bottom) for stratum in self.strata])
        values, soil = self._parameters(depths)[0], self.at(depths, np.ones(len(depths), dtype=bool))
        for name in values.keys() & {"modulus", "g0", "su"}:
            if not np.any(values[name]):
                raise self._error(
                    name, "is zero, which the 3D model cannot take; give a small value, or use ground.ignore_top"
                )
        if (soil["dilation"] > soil["phi"]).any():
            raise self._error("dilation", f"is more than phi, which is {soil['phi'].min():.3g} degrees")
        if self.model == "hs-small":
            if (soil["modulus"] < 2 * soil["e50_ref"]).any():
                raise self._error("eur_ref", "must be at least twice e50_ref")
            if np.isnan(hardening.cap_constants(soil)[0]).any():
                raise self._error(
                    "eoed_ref", "is too high for e50_ref, eur_ref and phi: no cap can give it; give a lower one"
                )

    def derived(self) -> Iterator[Derived]:
        values, rules = self._parameters(self._ends)
        for name, rule in rules.items():
            top, bottom = np.broadcast_to(values[name], 2).tolist()
            yield Derived(
                layer=self.number,
                label=self.project.layer_label(self.number),
                name=name,
                top=top,
                bottom=bottom,
                rule=rule,
            )

    def unread(self) -> list[str]:
        """The layer's keys for the 3D model that its own model does not read."""
        read = {"model", *self._parameters(self._ends)[0]}
        given = [name for name in ContinuumLayer.model_fields if getattr(self.layer, name) is not None]
        return [f"ground.layers[{self.number}].{name}" for name in given if name not in read]

    def assumptions(self, beside_shaft: bool) -> Iterator[str]:
        interface, values = settings_of(self.project).interface, self._parameters(self._ends)[0]
        if self.layer.model is None:
            yield text("A layer with no model is Mohr-Coulomb, which in clay and rock with su is Tresca.")
        if self.model in ("mohr-coulomb", "hs-small") and np.min(values.get("cohesion", np.inf)) < LEAST_COHESION:
            yield text("Soil keeps a cohesion of at least 0.1 kPa, which the iteration needs.")
        if not (beside_shaft and isinstance(interface, Interface)):
            return
        if self._friction_is_given:
            yield text("Where a layer gives skin_friction, the shaft slips at that.")
            return
        if "phi" in values and interface.friction is None:
            yield text("The shaft's friction angle is two thirds of the soil's: an assumption.")
        if np.any(values.get("su", values.get("cohesion", 0.0))) and interface.adhesion is None:
            yield text("The shaft's adhesion is half of su, or of the cohesion: an assumption.")


def _shear_strength(values: dict[str, Array | float]) -> Array | float:
    """su, or the shear on a level plane that brings soil at rest to failure."""
    if "su" in values:
        return values["su"]
    phi, stress, k0 = np.radians(values["phi"]), values["stress"], values["k0"]
    radius = stress * (1 + k0) / 2 * np.sin(phi) + np.maximum(values["cohesion"], LEAST_COHESION) * np.cos(phi)
    return np.sqrt(np.maximum(radius**2 - (stress * (1 - k0) / 2) ** 2, LEAST_COHESION**2))
