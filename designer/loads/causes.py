"""A rack maker's loads given cause by cause (D, S, W, E), for the code to combine."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from designer.core.errors import InputError
from designer.loads.cases import LoadCase
from designer.loads.derivation import Derivation
from designer.project.code import Code
from designer.project.structure import GivenCase, GivenCases
from pile_models.messages import text

_NAMES = {
    "dead": "d|dl|g|dead|固定",
    "snow": "s|sl|snow|積雪|雪",
    "wind": "w|wl|wu|wd|wup|wdown|wind|風",
    "quake": "e|el|eq|k|seismic|quake|earthquake|地震",
}
_COMBINATION = re.compile(r"\+\s*[\d.]*\s*[^\W\d]")  # D+W or D + 0.6W, and not W+ or W +30


def _named_cause(name: str) -> str | None:
    word = unicodedata.normalize("NFKC", name).strip().casefold()
    found = (cause for cause, names in _NAMES.items() if re.match(rf"({names})(?![a-z])", word))
    return None if _COMBINATION.search(word) else next(found, None)


def are_apart(structure: GivenCases, cases: Sequence[GivenCase], code: Code, notes: Derivation) -> bool:
    if structure.combine is not None:
        return structure.combine
    causes = [_named_cause(case.name) for case in cases]
    if len(cases) < 2 or None in causes or "dead" not in causes or any(case.dead for case in cases):
        return False
    if code.name == "japan":
        notes.warnings.append(
            text(
                "The cases are named like single causes, but are checked as totals. If each is one cause, set "
                "structure.combine = true."
            )
        )
        return False
    notes.warnings.append(
        text(
            "The cases are named like single causes, so the code combines them. If they are totals, set "
            "structure.combine = false."
        )
    )
    return True


def alone(case: GivenCase) -> GivenCase:
    cause = case.cause or _named_cause(case.name)
    if cause is None:
        raise InputError(f'structure.combine: "{case.name}" needs a cause: dead, snow, wind or quake')
    if _COMBINATION.search(case.name) or (case.dead and cause != "dead"):
        raise InputError(f'structure.combine: "{case.name}" is already a combination; give each cause alone')
    return case.model_copy(update={"cause": cause, "dead": None, "compression": case.compression or case.dead or 0.0})


def combined(causes: Sequence[LoadCase], code: Code, notes: Derivation) -> list[LoadCase]:
    """The dead load alone, and with each other load at service level."""
    if len({case.height for case in causes}) > 1:
        raise InputError("structure.combine: the causes act at different heights; give them at one, with their moments")
    dead = [case for case in causes if case.causes == {"dead"}]
    if not dead:
        raise InputError("structure.combine: no case is the dead load")
    notes.assumptions.append(
        text(
            "Each load is at the level of ASCE {edition}, before its factor: wind and earthquake at strength level.",
            edition=code.edition or "7-22",
        )
        if code.is_american
        else text("Each load is one cause alone, with no load factor.")
    )
    lasting, name = tuple(action for case in dead for action in case.actions), " + ".join(case.name for case in dead)
    cases = [replace(dead[0], name=name, actions=lasting, long_term=True)]
    for case in (case for case in causes if case not in dead):
        share = code.service_share(case.cause_of(case.actions[0]))
        actions = (*lasting, *(action.times(share) for action in case.actions))
        cases.append(replace(case, name=f"{name} + {f'{share:g} ' * (share != 1)}{case.name}", actions=actions))
    return cases
