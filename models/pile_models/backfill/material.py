"""Design values of the material in an old pile hole (Hirose and Suzuki, equations 1 to 5)."""

from dataclasses import dataclass

from pile_models.arrays import Samples

# The design value lies this many standard deviations below the mean.
DEVIATIONS = 1.3


def reduction_factor(cv: Samples) -> Samples:
    """alpha = 1 - 1.3 CV. It is not positive, so there is no design value, from a CV of 0.77."""
    return 1 - DEVIATIONS * cv


def shaft_limit(qu: Samples) -> Samples:
    """The friction (kPa) at which a pile slips on backfill of unconfined strength `qu` (kPa), taken as a clay."""
    return qu / 2


@dataclass(frozen=True, kw_only=True)
class HardinDrnevich:
    """Soil whose secant shear modulus is G0 / (1 + strain / reference strain), in kPa."""

    g0: Samples
    strength: Samples  # the shear stress that it tends to

    @property
    def reference_strain(self) -> Samples:
        return self.strength / self.g0

    def stress(self, strain: Samples) -> Samples:
        return self.g0 * strain / (1 + strain / self.reference_strain)


def backfill_soil(qu: Samples, density: Samples, vs: Samples) -> HardinDrnevich:
    """From the unconfined strength (kPa), wet density (kg/m3) and shear-wave speed (m/s)."""
    return HardinDrnevich(g0=density / 1000 * vs**2, strength=qu / 3)
