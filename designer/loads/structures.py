"""From `[structure]` and `[wind]` to load cases on one pile, and to the uncertainties that multiply them."""

from designer.core.distributions import Uncertainty
from designer.core.errors import InputError
from designer.loads.cases import Loading
from designer.loads.derivation import Derivation
from designer.loads.given import given_loading
from designer.loads.signs import sign_loading
from designer.loads.solar import solar_loading
from designer.loads.station import station_warnings
from designer.loads.uncertainties import dead_load, wind_coefficient, wind_pressure, yearly_load
from designer.loads.upright import Upright
from designer.project.climate import Quake, Snow, Wind
from designer.project.code import Code
from designer.project.structure import GivenCases, Sign, Solar, Structure
from designer.tables.sources import Folder
from pile_models.messages import text

_JAPAN = Code()
_ANY_SNOW = Snow.model_validate({"depth": "1 m"})  # for given cases, which need only its scatter


def structure_loading(
    structure: Structure, wind: Wind | None, post: Upright, folder: Folder, code: Code = _JAPAN
) -> Loading:
    """The service load cases on a pile that carries this post. Paths are relative to `folder`."""
    if isinstance(structure, GivenCases):
        return given_loading(structure, folder, code, given_notes(wind, folder))
    if wind is None:
        raise InputError(f'[wind] is missing; kind = "{structure.kind}" needs its speed and roughness, or its pressure')
    notes = Derivation(warnings=station_warnings(wind, folder))
    if isinstance(structure, Sign):
        return sign_loading(structure, wind, post, notes)
    return solar_loading(structure, wind, code, notes)


def load_uncertainties(
    structure: Structure | None, wind: Wind | None, years: float, folder: Folder
) -> dict[str, Uncertainty]:
    """The uncertainty of every cause of load, over a life of `years`."""
    wind = wind or Wind()
    solar = structure if isinstance(structure, Solar) else None
    every = (
        wind_pressure(wind, years, folder),
        wind_coefficient(wind, sign=isinstance(structure, Sign)),
        dead_load(),
        yearly_load((solar and solar.snow) or _ANY_SNOW, years),
        yearly_load(solar.quake if solar else Quake(), years),
    )
    return {uncertainty.name: uncertainty for uncertainty in every}


def given_notes(wind: Wind | None, folder: Folder) -> Derivation:
    """For loads that are given, of which `[wind]` can only say how the real wind scatters."""
    notes = Derivation(warnings=station_warnings(wind, folder) if wind else [])
    if wind and (wind.pressure or wind.speed):
        notes.warnings.append(text("The load cases are used as given: [wind] does not change their size."))
    return notes
