"""From what the planner settled to each zone's line of the schedule."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from designer.batch.planning import Case, PileType, Planner
from designer.batch.result import StockType, ZonePile, ZoneResult
from designer.batch.zones import Zone
from designer.core.wording import named
from designer.search.space import Space
from pile_models.messages import text

_NAMES_SHOWN = 4


class Schedule:
    def __init__(self, space: Space, planner: Planner, zones: Sequence[tuple[Zone, Case | None]]) -> None:
        self.planner, self.options = planner, {option.name: option for option in space.options}
        self._served = [(zone, case) for zone, case in zones if case and case.pile]
        used = Counter(case.pile for _, case in self._served if case.pile)
        piles: Counter[PileType | None] = Counter()
        for zone, case in self._served:
            piles[case.pile] += zone.piles or 0
        self.types = {
            pile: self._type(f"P{number}", pile, used[pile], piles[pile])
            for number, pile in enumerate(sorted(used, key=lambda pile: (self._mass(pile), pile)), start=1)
        }
        self.zones = tuple(self._result(zone, case) for zone, case in zones)

    def _mass(self, pile: PileType) -> float:
        return self.options[pile.section].section.mass_per_metre * pile.length

    def _type(self, label: str, pile: PileType, zones: int, piles: int) -> StockType:
        mass = self._mass(pile)
        return StockType(label=label, section=pile.section, length=pile.length, mass=mass, zones=zones, piles=piles)

    def worst_case(self) -> StockType | None:
        """It is not confirmed. A confirmation could only make it heavier, so the saving is never overstated."""
        cases = list(dict.fromkeys(case for _, case in self._served))
        chosen = set(self.planner.from_stock(cases, 1))
        if len(chosen) != 1 or (pile := chosen.pop()) is None:
            return None
        return self._type("worst case", pile, len(self._served), sum(case.piles for case in cases))

    def _pile(self, case: Case, pile: PileType) -> ZonePile:
        return ZonePile(
            section=pile.section,
            embedment=case.embedment(pile),
            length=pile.length,
            mass=self._mass(pile),
            confirmed=pile in case.confirmed,
        )

    def _result(self, zone: Zone, case: Case | None) -> ZoneResult:
        if case is None:
            return ZoneResult(zone=zone, status="bad_input", problem=zone.problem)
        if case.error:
            problem = f"row {zone.line}: {case.error['error']}"
            return ZoneResult(
                zone=zone, status="bad_input" if case.error["bad_input"] else "not_computed", problem=problem
            )
        best, analysis = self.planner.own_best(case), case.confirmed[case.pile] if case.pile else case.miss
        warnings = tuple(dict.fromkeys([*zone.warnings, *self._warnings(case)]))
        if best is None:
            problem = _blocked(case)
            return ZoneResult(zone=zone, status="no_safe_pile", analysis=analysis, problem=problem, warnings=warnings)
        own = self._pile(case, best)
        if case.pile is None:
            problem = text("None of the stock types suits it, though another pile may; allow more with --stock.")
            return ZoneResult(zone=zone, status="not_in_stock", own_best=own, problem=problem, warnings=warnings)
        return ZoneResult(
            zone=zone,
            status="ok",
            pile=self._pile(case, case.pile),
            label=self.types[case.pile].label,
            own_best=own,
            analysis=analysis,
            warnings=warnings,
        )

    def _warnings(self, case: Case) -> Iterator[str]:
        yield from case.search["warnings"]
        if reason := case.search["cut"]:
            yield text("Some longer piles could not be analysed, and were left out. {reason}", reason=reason)
        if case.pile is None:
            return
        yield from case.confirmed[case.pile]["warnings"]
        shortest, longest = case.search["range"]
        if case.embedment(case.pile) <= shortest < longest:
            yield text("The pile is at the shortest embedment searched; a shorter one may be safe too.")
        if not self.options[case.pile.section].confirmed:
            yield text(
                "Ask your supplier about {name}: this size was not checked against the standard's text.",
                name=case.pile.section,
            )


def _blocked(case: Case) -> str:
    if case.miss is None:
        return text("No pile could be confirmed.")
    check = case.miss["governing"]
    margin = case.miss["checks"][check]
    values = {"section": case.miss["section"], "embedment": case.miss["embedment"], "check": named(check), **margin}
    # Rounded away from the limit, so that a pile that fails never seems to meet it.
    if "utilisation" in margin:
        values["utilisation"] = np.ceil(100 * margin["utilisation"]) / 100
        return text(
            "{section} embedded {embedment:g} m fails {check}, at a utilisation of {utilisation:.2f}.", **values
        )
    values["beta_low"] = np.floor(100 * margin["beta_low"]) / 100
    return text(
        "{section} embedded {embedment:g} m fails {check}, with an index from {beta_low:.2f} against {target:g}.",
        **values,
    )


def zone_names(names: Sequence[str]) -> str:
    shown = ", ".join(names[:_NAMES_SHOWN])
    more = len(names) - _NAMES_SHOWN
    return text("{names} and {more:,} more", names=shown, more=more) if more > 0 else shown


def _template(line: str) -> str:
    return getattr(line, "template", line)


def by_remark(
    remarks: Sequence[tuple[str, Iterable[str]]], kind: Callable[[Any], str] = _template, most: int = 3
) -> list[str]:
    """Each remark once, with the zones that it applies to. Past `most` of a `kind`, only the extremes are shown."""
    kinds: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for name, lines in remarks:
        for line in lines:
            kinds[kind(line)][line].append(name)
    said: list[str] = []
    for wordings in kinds.values():
        shown = list(wordings) if len(wordings) <= most else [min(wordings), max(wordings)]
        for line in shown:
            everywhere = len(wordings[line]) == len(remarks)
            said.append(
                line if everywhere else text("{zones}: {remark}", zones=zone_names(wordings[line]), remark=line)
            )
        if others := [name for line, names in wordings.items() if line not in shown for name in names]:
            zones = zone_names(list(dict.fromkeys(others)))
            said[-1] = text("{remark} Likewise, with their own values: {zones}.", remark=said[-1], zones=zones)
    return said
