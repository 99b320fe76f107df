"""Wind by ASCE 7-22, on rigid signs and posts. The speed is a 3-second gust, and the loads are at strength level."""

from typing import Literal

import numpy as np

from designer.core.amounts import AIR, LENGTH, SPEED, WIND_PRESSURE, line, plain, product, squared
from designer.loads.derivation import GIVEN, Derivation
from designer.loads.wind.standard import WindStandard
from designer.project.climate import RISK_PERIODS
from designer.project.code import US_SERVICE_SHARES
from designer.project.structure import Plate
from pile_models.actions import wind_abroad as asce
from pile_models.arrays import Array, one
from pile_models.messages import text

_MAPPED = (38.0, 95.0)  # m/s: 85 to 212 mph
_RIGID_GUST = 0.85
_AIR = 0.613e-3  # kPa for each (m/s)^2. It is 0.002559 in US units, which the standard rounds to 0.00256


class Asce(WindStandard):
    name = "asce7-22"
    title = "ASCE 7-22"
    codes = ("us-asd", "us-lrfd")
    service_share = US_SERVICE_SHARES["wind"]
    gust_ratio = 1.45
    eccentricity = 0.2  # case B
    least_plate_pressure = 0.766  # 16 psf, as commonly quoted

    def pressure_from_speed(self, height: float, notes: Derivation) -> float:
        wind = self.wind
        self.required("speed", "exposure")
        assert wind.speed and wind.exposure
        if not _MAPPED[0] <= wind.speed <= _MAPPED[1]:
            notes.warnings.append(
                text(
                    "wind.speed is {speed:.3g} m/s, outside the maps of ASCE 7. It is read as a 3-second gust.",
                    speed=wind.speed,
                )
            )
        self.note_hills(notes)
        kz = wind.height_factor or one(asce.exposure_coefficient(wind.exposure, height))
        if wind.height_factor:
            notes.step(text("Height factor"), "K_z", f"{kz:g}", GIVEN)
        else:
            alpha, gradient = asce.EXPOSURES[wind.exposure]
            heights = map(LENGTH, (height, asce.LOWEST_IN_ASCE, gradient))
            numbers = line("2.41 x (max({}, {}) / {})^(2 / {}) = {}", *heights, plain(alpha), plain(kz))
            source = text("ASCE 7-22, exposure {exposure}", exposure=wind.exposure)
            notes.step(text("Height factor"), "K_z = 2.41 (max(H, z_min) / z_g)^(2 / alpha)", numbers, source)
        ke, kzt = asce.elevation_factor(wind.elevation), wind.speed_up**2
        pressure = _AIR * kz * kzt * ke * wind.speed**2 * wind.importance
        factors = *map(plain, (kz, kzt, ke)), squared(SPEED(wind.speed)), plain(wind.importance)
        numbers = product(AIR(_AIR), *factors, equals=WIND_PRESSURE(pressure))
        notes.step(
            text("Velocity pressure"), line("q = {} K_z K_zt K_e V^2 I_w", AIR.constant(_AIR, 3)), numbers, self.title
        )
        return pressure

    def plate_coefficient(self, plate: Plate, notes: Derivation) -> tuple[float, str]:
        if plate.width >= 2 * plate.height:
            notes.warnings.append(
                text(
                    "A plate is at least twice as wide as deep, so ASCE 7 asks for its case C too, which is not "
                    "checked."
                )
            )
        if self.wind.gust_factor is None:
            notes.assumptions.append(text("The sign is rigid, at 1 Hz or more, so G is 0.85 (wind.gust_factor)."))
        return asce.solid_sign_coefficient(plate.width, plate.height, plate.span[1]), text("ASCE 7-22, solid signs")

    def round_coefficient(self, diameter: float, height: float, pressure: float) -> tuple[float, str]:
        return asce.round_post_coefficient(diameter, height, pressure), text("ASCE 7-22, round posts")

    def force_factors(self, part: Literal["plate", "post", "array"]) -> tuple[float, ...]:
        """Kd and G. An array's coefficients hold G already, as those of wind tunnels do."""
        direction = self.wind.directionality or (1.0 if part == "post" else 0.85)
        return (direction,) if part == "array" else (direction, self.wind.gust_factor or _RIGID_GUST)

    def on_plate(self, plate: Plate, height: float) -> tuple[float, float]:
        raised = 0.05 * plate.height if plate.span[0] < 1e-6 else 0.0
        return one(self.profile(np.array(plate.span[1]), height)), plate.centre_height + raised

    @property
    def return_period(self) -> float:
        wind = self.wind
        return (
            wind.return_period if "return_period" in wind.model_fields_set else RISK_PERIODS[wind.risk_category or "II"]
        )

    @property
    def profile_formula(self) -> str:
        return "k_z = (max(z, z_min) / max(H, z_min))^(2 / alpha)" if self.wind.exposure else super().profile_formula

    @property
    def profile_kinks(self) -> tuple[float, ...]:
        return (asce.LOWEST_IN_ASCE,)

    def profile(self, levels: Array, height: float) -> Array:
        if (exposure := self.wind.exposure) is None:
            return super().profile(levels, height)
        return asce.exposure_coefficient(exposure, levels) / asce.exposure_coefficient(exposure, height)
