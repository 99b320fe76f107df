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
from designer.project.climate import Quake, Snow, Wind
from designer.project.structure import GivenCases, Sign, Solar, Structure
from designer.tables.sources import Folder
from pile_models.sections.section import Section

_ANY_SNOW = Snow.model_validate({"depth": "1 m"})  # for given cases, which need only its scatter


def structure_loading(structure: Structure, wind: Wind | None, section: Section, folder: Folder) -> Loading:
    """The nominal load cases on a pile of this section. Paths are relative to `folder`."""
    if isinstance(structure, Sign):
        wind, notes = _start(structure, wind, folder)
        return sign_loading(structure, wind, section, notes)
    return _loading_of_any_section(structure, wind, folder)


def load_uncertainties(structure: Structure, wind: Wind | None, years: float, folder: Folder) -> dict[str, Uncertainty]:
    """One uncertainty for each name in the factors of the structure's actions, over a life of `years`."""
    if isinstance(structure, Sign):
        used = {"wind", "wind_coefficient", "dead"}
    else:
        cases = _loading_of_any_section(structure, wind, folder).cases
        used = {name for case in cases for action in case.actions for name in action.factors}
    wind = wind or Wind()
    solar = structure if isinstance(structure, Solar) else None
    every = (
        wind_pressure(wind, years, folder),
        wind_coefficient(wind, sign=isinstance(structure, Sign)),
        dead_load(),
        yearly_load((solar and solar.snow) or _ANY_SNOW, years),
        yearly_load(solar.quake if solar else Quake(), years),
    )
    return {uncertainty.name: uncertainty for uncertainty in every if uncertainty.name in used}


def _loading_of_any_section(structure: Solar | GivenCases, wind: Wind | None, folder: Folder) -> Loading:
    wind, notes = _start(structure, wind, folder)
    if isinstance(structure, Solar):
        return solar_loading(structure, wind, notes)
    return given_loading(structure, wind, folder, notes)


def _start(structure: Structure, wind: Wind | None, folder: Folder) -> tuple[Wind, Derivation]:
    if wind is None and not isinstance(structure, GivenCases):
        raise InputError(f'[wind] is missing; kind = "{structure.kind}" needs its speed and roughness, or its pressure')
    wind = wind or Wind()
    return wind, Derivation(warnings=station_warnings(wind, folder))
