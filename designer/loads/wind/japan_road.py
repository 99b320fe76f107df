"""Wind on road signs and lighting poles in Japan: one speed, of 40 to 60 m/s, with no height or gust factor."""

from designer.core.amounts import AIR, SPEED, WIND_PRESSURE, line, plain, product, squared
from designer.loads.derivation import Derivation
from designer.loads.wind.standard import WindStandard
from designer.project.structure import Plate
from pile_models.messages import text

_RATE = 0.613e-3  # kPa for each (m/s)^2: V^2 / 16 in kgf/m2
_OPEN_COUNTRY = 0.6e-3 * 2.2  # the same for a 10-minute mean, 10 m above category II, by Notification 1454


class JapanRoad(WindStandard):
    name = "japan-road"
    title = text("The 1975 notice on foundations of road appurtenances; JIL 1003")
    gust_ratio = (_OPEN_COUNTRY / _RATE) ** 0.5

    def pressure_from_speed(self, height: float, notes: Derivation) -> float:
        wind = self.wind
        self.required("speed")
        assert wind.speed
        if wind.speed < 40:
            notes.warnings.append(
                text(
                    "japan-road asks for 40 m/s on a roadside sign, 50 m/s on one over the road and 60 m/s on a "
                    "lighting pole. It has no gust factor, so a basic speed of {speed:.3g} m/s is too low for it.",
                    speed=wind.speed,
                )
            )
        self.note_hills(notes)
        speed = wind.speed * wind.speed_up
        pressure = _RATE * speed**2 * wind.importance
        numbers = product(AIR(_RATE), squared(SPEED(speed)), plain(wind.importance), equals=WIND_PRESSURE(pressure))
        notes.step(text("Velocity pressure"), line("q = {} V^2 I_w", AIR.constant(_RATE)), numbers, self.title)
        return pressure

    def plate_coefficient(self, plate: Plate, notes: Derivation) -> tuple[float, str]:
        return 1.2, self.title

    def round_coefficient(self, diameter: float, height: float, pressure: float) -> tuple[float, str]:
        return 0.7, self.title

    @property
    def excess(self) -> float:
        """Without the site's own speed, the design speed is taken as the gust that has the return period."""
        wind = self.wind
        if wind.site_speed is None:
            return super().excess
        return (
            super().excess
            * (wind.pressure or _RATE * (wind.speed or 0) ** 2 or 1)
            / (_OPEN_COUNTRY * wind.site_speed**2)
        )
