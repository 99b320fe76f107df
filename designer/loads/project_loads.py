"""The load cases of a project, from `[loads]` or from its structure."""

from dataclasses import replace

from designer.core.errors import InputError
from designer.loads.cases import Action, LoadCase, Loading
from designer.loads.derivation import WIND_FACTORS
from designer.loads.structures import given_notes, structure_loading
from designer.loads.upright import Upright
from designer.project.project import Project
from designer.project.settings import Loads
from pile_models.messages import text

_REVERSED = text(
    "The moment is taken as turning with the negative horizontal load. To make them oppose each other, give a positive "
    "load and a negative moment."
)


def project_loading(project: Project, post: Upright) -> Loading:
    if project.structure is None:
        return _direct_loading(project)
    try:
        return structure_loading(project.structure, project.wind, post, project.origin.folder, project.code)
    except InputError as error:
        raise InputError(f"{project.origin.name}: {error}") from None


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
