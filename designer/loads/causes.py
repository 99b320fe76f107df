"""A rack maker's loads given cause by cause (D, S, W, E), for the code to combine."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

from designer.core.errors import InputError
from designer.loads.cases import Action, LoadCase
from designer.loads.derivation import Derivation
from designer.project.code import Code
from designer.project.structure import GivenCase, GivenCases
from pile_models.messages import text

_NAMES = {
    "dead": "d|dl|g|dead|self[- ]?weight|固定|自重",
    "snow": "s|sl|snow|積雪|雪",
    "wind": "w|wl|wu|wd|wup|wdown|wind|風",
    "quake": "e|el|eq|k|seismic|quake|earthquake|地震",
}
_SUM = re.compile(r"\+\s*[\d.]*\s*[^\W\d]")  # D+W or D + 0.6W, and not W+ or W +30
_JOINED = re.compile(r"&|\b(?:and|with|plus)\b|及び|および|と")
_COMPASS = re.compile(r"(?<![a-z])(?:e[-/]w|w[-/]e|n[-/]s|s[-/]n)(?![a-z])")
_BOUND = re.compile(r"(?<![a-z])(?:min|max)|最小|最大")


def _words(name: str) -> str:
    return _COMPASS.sub("", unicodedata.normalize("NFKC", name).casefold()).strip()


def _mentioned(name: str) -> list[str]:
    return [cause for cause, names in _NAMES.items() if re.search(rf"(?<![a-z])({names})(?![a-z])", _words(name))]


def _is_combination(name: str) -> bool:
    return bool(_SUM.search(_words(name)) or (_JOINED.search(_words(name)) and len(_mentioned(name)) > 1))


def _named_cause(name: str) -> str | None:
    """Only of a name that starts with a cause, and holds nothing that could be another."""
    words, causes = _words(name), _mentioned(name)
    if len(causes) != 1 or _SUM.search(words) or _JOINED.search(words):
        return None
    return causes[0] if re.match(rf"({_NAMES[causes[0]]})(?![a-z])", words) else None


def _sole_cause(case: GivenCase) -> str | None:
    """None for a total, and for a case that does not say."""
    cause = case.cause or _named_cause(case.name)
    return None if _is_combination(case.name) or (case.dead and cause != "dead") else cause


def _hinted_cause(case: GivenCase) -> str | None:
    """As "Uplift wind" hints at wind: enough to ask, and not to assume."""
    causes = _mentioned(case.name)
    hints = len(causes) == 1 and not (case.dead or _is_combination(case.name))
    return _sole_cause(case) or (causes[0] if hints else None)


def _dead_and_another(causes: set[str | None]) -> bool:
    return "dead" in causes and bool(causes - {"dead", None})


def are_apart(structure: GivenCases, cases: Sequence[GivenCase], code: Code, notes: Derivation) -> bool:
    if structure.combine is not None:
        return structure.combine
    if not _dead_and_another({_hinted_cause(case) for case in cases}):
        return False
    if code.name == "japan":
        notes.warnings.append(
            text(
                "The cases look like single causes, but are checked as totals. If each is one cause, set "
                "structure.combine = true."
            )
        )
        return False
    # Either guess can be unsafe: totals are never added up, and the US codes reduce a cause that is given alone.
    if unknown := next((case for case in cases if _sole_cause(case) is None), None):
        raise InputError(
            f'structure.combine is missing: some cases are single causes, but "{unknown.name}" is not known as one. '
            "If it is one, give its cause (dead, snow, wind or quake) and set combine = true; if every case is a "
            "total, set combine = false"
        )
    if not _dead_and_another({_named_cause(case.name) for case in cases}):
        raise InputError("structure.combine is missing: set true if each case is its cause alone, or false for totals")
    notes.warnings.append(
        text(
            "The cases are named like single causes, so the code combines them. If they are totals, set "
            "structure.combine = false."
        )
    )
    return True


def alone(case: GivenCase) -> GivenCase:
    cause = case.cause or _named_cause(case.name)
    if _is_combination(case.name) or (case.dead and cause != "dead"):
        raise InputError(f'structure.combine: "{case.name}" is already a combination; give each cause alone')
    if cause is None:
        raise InputError(f'structure.combine: "{case.name}" needs a cause: dead, snow, wind or quake')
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
    others, cases = list(_both_ways(causes)), []
    for base in _dead_loads(dead, notes):
        cases.append(base)
        for case in others:
            share = code.service_share(case.cause_of(case.actions[0]))
            actions = (*base.actions, *(action.times(share) for action in case.actions))
            cases.append(
                replace(case, name=f"{base.name} + {f'{share:g} ' * (share != 1)}{case.name}", actions=actions)
            )
    return cases


def _dead_loads(dead: Sequence[LoadCase], notes: Derivation) -> list[LoadCase]:
    """Several may be alternatives or parts of one. Unless they are named as bounds, both readings are checked."""
    each = [replace(case, long_term=True) for case in dead]
    if len(dead) == 1 or all(_BOUND.search(_words(case.name)) for case in dead):
        return each
    name, actions = " + ".join(case.name for case in dead), tuple(action for case in dead for action in case.actions)
    notes.warnings.append(
        text(
            "Several cases are dead load, so each is checked alone, and so is their sum, {name}. Add up the parts of "
            'one load in one case, and name alternatives "D min" and "D max".',
            name=name,
        )
    )
    return [*each, replace(each[0], name=name, actions=actions)]


def _bends_or_twists(action: Action) -> bool:
    return bool(action.horizontal or action.moment or action.torsion)


def _both_ways(causes: Sequence[LoadCase]) -> Iterator[LoadCase]:
    """Every load but the dead. An earthquake reverses too, where that is more than a mirror image."""
    leaning = any(_bends_or_twists(case.actions[0]) for case in causes if case.causes & {"dead", "snow"})
    for case in causes:
        if case.causes != {"dead"}:
            yield case
        if case.causes == {"quake"} and (leaning or case.actions[0].axial):
            name = f"(-{case.name})"
            yield replace(case, name=name, actions=(replace(case.actions[0].times(-1), name=name),))
