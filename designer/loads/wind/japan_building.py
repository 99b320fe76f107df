"""Wind by Enforcement Order Art. 87 and Notification 1454. The speed is a 10-minute mean, from 30 to 46 m/s."""

from designer.core.amounts import AIR, LENGTH, SPEED, WIND_PRESSURE, line, plain, product, squared
from designer.loads.derivation import GIVEN, Derivation
from designer.loads.wind.standard import WindStandard
from designer.project.structure import Plate
from pile_models.actions.wind import (
    TERRAINS,
    Terrain,
    cylinder_coefficient,
    gust_factor,
    height_factor,
    pressure_profile,
    velocity_pressure,
)
from pile_models.arrays import Array
from pile_models.messages import text

_PLATE_COEFFICIENT = 1.2
_AIR = 0.6e-3  # kPa for each (m/s)^2


class JapanBuilding(WindStandard):
    name = "japan-building"
    title = text("Enforcement Order Art. 87 and Notification 1454")

    def pressure_from_speed(self, height: float, notes: Derivation) -> float:
        wind = self.wind
        self.required("speed", "roughness")
        assert wind.speed and wind.roughness
        if not 30 <= wind.speed <= 46:
            notes.warnings.append(
                text(
                    "wind.speed is {speed:.3g} m/s, outside Japan's 30 to 46 m/s. It is read as a 10-minute mean; "
                    "for a gust speed, name its wind.standard.",
                    speed=wind.speed,
                )
            )
        terrain, code = (
            TERRAINS[wind.roughness],
            text("Notification 1454, category {category}", category=wind.roughness),
        )
        er = wind.height_factor or height_factor(terrain, height)
        if wind.height_factor:
            notes.step(text("Height factor"), "E_r", f"{er:g}", GIVEN)
        else:
            heights = map(LENGTH, (height, terrain.base, terrain.gradient))
            numbers = line("1.7 x (max({}, {}) / {})^{} = {}", *heights, plain(terrain.exponent), plain(er))
            notes.step(text("Height factor"), "E_r = 1.7 (max(H, z_min) / z_g)^alpha", numbers, code)
        gf = wind.gust_factor or gust_factor(terrain, height)
        notes.step(
            text("Gust factor"),
            "G_f",
            line("H = {}: Gf = {}", LENGTH(height), plain(gf)),
            GIVEN if wind.gust_factor else code,
        )
        speed = wind.speed * wind.speed_up
        self.note_hills(notes)
        if wind.speed_up != 1:
            numbers = product(plain(wind.speed_up), SPEED(wind.speed), equals=SPEED(speed))
            notes.step(text("Local speed"), "V = c_o V_0", numbers, GIVEN)
        pressure = velocity_pressure(speed, er, gf) * wind.importance
        factors = AIR(_AIR), f"{plain(er)}^2", plain(gf), squared(SPEED(speed)), plain(wind.importance)
        notes.step(
            text("Velocity pressure"),
            line("q = {} E_r^2 G_f V^2 I_w", AIR.constant(_AIR)),
            product(*factors, equals=WIND_PRESSURE(pressure)),
            text("Enforcement Order Art. 87; Iw from JIS C 8955"),
        )
        return pressure

    def plate_coefficient(self, plate: Plate, notes: Derivation) -> tuple[float, str]:
        notes.assumptions.append(text("A plate's force coefficient is 1.2, as is usual in the sign trade."))
        return _PLATE_COEFFICIENT, text("Cf from sign-trade practice")

    def round_coefficient(self, diameter: float, height: float, pressure: float) -> tuple[float, str]:
        return cylinder_coefficient(height, diameter), text("Notification 1454, cylinder")

    @property
    def _terrain(self) -> Terrain | None:
        """None where the pressure is given."""
        return TERRAINS[self.wind.roughness] if self.wind.roughness else None

    @property
    def profile_formula(self) -> str:
        return "k_z = (max(z, z_min) / max(H, z_min))^(2 alpha)" if self._terrain else super().profile_formula

    @property
    def profile_kinks(self) -> tuple[float, ...]:
        return (self._terrain.base,) if self._terrain else ()

    def profile(self, levels: Array, height: float) -> Array:
        return pressure_profile(self._terrain, levels, height) if self._terrain else super().profile(levels, height)
