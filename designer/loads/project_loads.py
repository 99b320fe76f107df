"""The load cases of a project, from `[loads]` or from its structure."""

from dataclasses import replace

from designer.core.errors import InputError
from designer.loads.cases import Action, LoadCase, Loading
from designer.loads.derivation import WIND_FACTORS
from designer.loads.structures import given_notes, structure_loading
from designer.loads.upright import Upright
from designer.loads.wind import standard_of
from designer.project.project import Project
from designer.project.settings import Loads
from designer.project.structure import GivenCases
from pile_models.messages import text

_REVERSED = text(
    "The moment is taken as turning with the negative horizontal load. To make them oppose each other, give a positive "
    "load and a negative moment."
)


def project_loading(project: Project, post: Upright) -> Loading:
    if project.structure is None:
        return _direct_loading(project)
    try:
        mixed = _mixed_standards(project)
        loading = structure_loading(project.structure, project.wind, post, project.origin.folder, project.code)
    except InputError as error:
        raise InputError(f"{project.origin.name}: {error}") from None
    return replace(loading, warnings=(*loading.warnings, *mixed))


def _mixed_standards(project: Project) -> list[str]:
    """A code's factors hold for the wind of its own standards."""
    wind, code, given = project.wind, project.code.name, isinstance(project.structure, GivenCases)
    if wind is None or code in (standard := standard_of(wind)).codes:
        return []
    if given and "standard" not in wind.model_fields_set:
        return []
    if standard.service_share != 1 and not given:
        raise InputError(
            f'wind.standard: "{wind.standard}" gives wind at strength level, for which the {code} code has no '
            'factors. Set code.name = "us-asd" or "us-lrfd", or give the wind by a standard of that code'
        )
    return [
        text(
            "The factors of the {code} code were not made for {standard} wind. The service load is taken as the wind "
            "of once in 50 years: confirm that, or use the code's own wind standard.",
            code=code,
            standard=wind.standard,
        )
    ]


def _direct_loading(project: Project) -> Loading:
    """As a rack maker's cases are: what lasts is dead load, and the rest is wind."""
    loads, notes = project.loads or Loads(), given_notes(project.wind, project.origin.folder)
    # Beside a negative force, either sign of the moment could be meant as "the same way": take the worse.
    reversed_pair = loads.horizontal < 0 and loads.moment != 0
    moment = abs(loads.moment) if reversed_pair else loads.moment

    def case(name: str, axial: float, *, alone: bool = False) -> LoadCase:
        long_term = alone or loads.duration == "long"
        factors = ("load",) if project.uncertainty.load else ("dead",) if long_term else WIND_FACTORS
        action = Action(factors=factors, axial=axial)
        if not alone:
            action = replace(action, horizontal=abs(loads.horizontal), moment=moment, torsion=loads.torsion)
        actions: tuple[Action, ...] = (action,)
        if axial > 0 and not alone and loads.duration is None and project.code.name != "japan":
            # These codes factor the two apart.
            actions = (Action(factors=("dead",), axial=axial), replace(action, axial=0.0))
        return LoadCase(
            name=name,
            actions=actions,
            height=loads.height,
            long_term=long_term,
            sampled=not (alone and project.uncertainty.load),
        )

    cases, assumptions = [], []
    if loads.compression:
        cases.append(case(text("given loads with compression"), loads.compression))
    if loads.uplift:
        cases.append(case(text("given loads with uplift"), -loads.uplift))
    if loads.compression and loads.duration is None:
        cases.append(case(text("compression alone, long term"), loads.compression, alone=True))
        assumptions.append(
            text("loads.duration is not given: the compression is taken as long term, and the rest as short term.")
        )
    elif loads.duration is None:
        assumptions.append(text("loads.duration is not given: the loads are taken as short term, like wind."))
    return Loading(
        cases=tuple(cases or [case(text("given loads"), 0.0)]),
        top=loads.height if loads.top is None else loads.top,
        assumptions=tuple(assumptions),
        warnings=(*notes.warnings, *[_REVERSED] * reversed_pair),
    )
