"""Wind by EN 1991-1-4 with its recommended values. The speed is a 10-minute mean that returns in 50 years."""

from collections.abc import Sequence

import numpy as np

from designer.core.amounts import AIR, LENGTH, SPEED, WIND_PRESSURE, line, plain, product, squared
from designer.core.distributions import Distribution, Parametric
from designer.loads.derivation import ASSUMED, Derivation
from designer.loads.extremes import LargestInYears
from designer.loads.wind.standard import WindStandard
from designer.project.structure import Plate
from pile_models.actions.wind_abroad import TERRAINS, peak_pressure
from pile_models.arrays import Array, one
from pile_models.messages import text

_PRESSURE_COV = 0.23  # of the yearly maximum, which the standard takes in proportion to 1 - 0.2 ln(-ln(1 - p))
_FASTEST_MAPPED = 40.0  # m/s
_AIR = 0.625e-3  # kPa for each (m/s)^2


class En1991(WindStandard):
    name = "en1991"
    codes = ("eurocode",)
    title = "EN 1991-1-4"
    eccentricity = 0.25

    def pressure_from_speed(self, height: float, notes: Derivation) -> float:
        wind = self.wind
        self.required("speed", "terrain")
        assert wind.speed and wind.terrain
        if wind.speed > _FASTEST_MAPPED:
            notes.warnings.append(
                text(
                    "wind.speed is {speed:.3g} m/s. en1991 reads it as a 10-minute mean, not a gust.", speed=wind.speed
                )
            )
        self.note_hills(notes)
        notes.assumptions.append(
            text("The wind's profile is the recommended one. Where a national annex has its own, give wind.pressure.")
        )
        roughness, lowest = TERRAINS[wind.terrain]
        pressure = one(peak_pressure(wind.speed, wind.terrain, height, wind.speed_up)) * wind.importance
        factor, logarithm = 0.19 * (roughness / 0.05) ** 0.07, wind.speed_up * np.log(max(height, lowest) / roughness)
        source = text("EN 1991-1-4, terrain {terrain}", terrain=wind.terrain)
        turbulence, mean = plain(1 / logarithm), SPEED(factor * logarithm * wind.speed)
        heights = LENGTH(max(height, lowest)), LENGTH(roughness)
        notes.step(
            text("Mean speed and turbulence"),
            "I_v = 1 / (c_o ln(max(H, z_min) / z_0)); v_m = k_r V / I_v",
            line(
                "1 / ({} x ln({} / {})) = {}; {} x {} / {} = {}",
                plain(wind.speed_up),
                *heights,
                turbulence,
                plain(factor),
                SPEED(wind.speed),
                turbulence,
                mean,
            ),
            source,
        )
        factors = f"(1 + 7 x {turbulence})", AIR(_AIR), squared(mean), plain(wind.importance)
        notes.step(
            text("Velocity pressure"),
            line("q = (1 + 7 I_v) {} v_m^2 I_w", AIR.constant(_AIR)),
            product(*factors, equals=WIND_PRESSURE(pressure)),
            source,
        )
        return pressure

    def plate_coefficient(self, plate: Plate, notes: Derivation) -> tuple[float, str]:
        if plate.span[0] < plate.height / 4 and plate.width > plate.height:
            notes.warnings.append(
                text("EN 1991-1-4 takes a plate this near the ground as a wall; give that force_coefficient.")
            )
        notes.assumptions.append(text("The sign is small and stiff, so its structural factor is 1."))
        return 1.8, text("EN 1991-1-4, signboards")

    def round_coefficient(self, diameter: float, height: float, pressure: float) -> tuple[float, str]:
        """The standard's highest for a cylinder; a rough, wide post may have less."""
        return 1.2, ASSUMED

    def reference_height(self, plates: Sequence[Plate], tallest: float) -> float:
        return max(plate.centre_height for plate in plates)

    def on_plate(self, plate: Plate, height: float) -> tuple[float, float]:
        return one(self.profile(np.array(plate.centre_height), height)), plate.centre_height

    def largest_pressure(self, years: float) -> tuple[Distribution, str]:
        if "cov" in self.wind.model_fields_set:
            return super().largest_pressure(years)
        yearly = Parametric(dist="gumbel", mean=1.0, cov=_PRESSURE_COV)
        distribution = LargestInYears(
            yearly=yearly, return_period=self.return_period, years=years, importance=self.excess
        )
        return distribution, text("Gumbel pressure, as in the probability factor of EN 1991-1-4")

    @property
    def profile_formula(self) -> str:
        return "k_z = q_z / q" if self.wind.terrain else super().profile_formula

    @property
    def profile_kinks(self) -> tuple[float, ...]:
        return (TERRAINS[self.wind.terrain][1],) if self.wind.terrain else ()

    def profile(self, levels: Array, height: float) -> Array:
        if (terrain := self.wind.terrain) is None:
            return super().profile(levels, height)
        return peak_pressure(1.0, terrain, levels, self.wind.speed_up) / peak_pressure(
            1.0, terrain, height, self.wind.speed_up
        )
