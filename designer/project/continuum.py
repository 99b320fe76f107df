"""The `[continuum]` table, and the keys of a layer that only the 3D model reads."""

from typing import Annotated, Any

from pydantic import Discriminator, Tag

from designer.project.fields import Angle, Block, Fraction, Number, Pressure, one_of, within

MODELS = ("elastic", "mohr-coulomb", "hardin-drnevich", "hs-small")
MESHES = ("coarse", "standard", "fine")

Stiffness = Annotated[Pressure, within(100, 1e8, "kPa")]


class ContinuumLayer(Block):
    model: Annotated[str, one_of(MODELS)] | None = None
    """The soil law of `continuum`; left out: mohr-coulomb, which with su is Tresca."""
    poisson: Annotated[Number, within(0, 0.499)] | None = None
    cohesion: Annotated[Pressure, within(0, 5e4, "kPa")] | None = None
    """Effective, beside phi."""
    dilation: Annotated[Angle, within(0, 55, "deg")] | None = None
    k0: Annotated[Number, within(0.1, 4)] | None = None
    """Horizontal over vertical effective stress, at rest."""
    reference_strain: Annotated[Number, within(1e-6, 0.05)] | None = None
    """A fraction: the shear strain at which the secant modulus is 0.5 of g0 (hardin-drnevich) or 0.7 (hs-small)."""
    e50_ref: Stiffness | None = None
    """Of hs-small, at p_ref, as are eoed_ref, eur_ref and g0_ref."""
    eoed_ref: Stiffness | None = None
    eur_ref: Stiffness | None = None
    g0_ref: Stiffness | None = None
    p_ref: Annotated[Pressure, within(1, 1e4, "kPa")] | None = None
    power: Fraction | None = None
    """m: the power of stress with which the moduli of hs-small grow."""
    failure_ratio: Annotated[Number, within(0.5, 0.99)] | None = None
    ocr: Annotated[Number, within(1, 100)] | None = None
    """How many times larger the cap of hs-small is than the stress at rest."""


class Interface(Block):
    friction: Annotated[Angle, within(0, 55, "deg")] | None = None
    """Against soil that has friction; left out: two thirds of its phi."""
    adhesion: Fraction | None = None
    """A share of su, or of the cohesion; left out: 0.5."""
    gap: bool = True
    """Whether the soil may part from the pile."""


def _form(written: Any) -> str:
    return "<table>" if isinstance(written, dict | Interface) else "<word>"


class Continuum(Block):
    rigid: bool = False
    interface: Annotated[
        Annotated[Interface, Tag("<table>")] | Annotated[str, one_of(("bonded",)), Tag("<word>")], Discriminator(_form)
    ] = Interface()
    mesh: Annotated[str, one_of(MESHES)] = "standard"
    memory_gb: Annotated[Number, within(0.01, 1000)] = 4.0
    """A mesh that would need more is refused."""
