"""The pile schedule of a site."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from designer.batch.tasks import Answer
from designer.batch.zones import Zone, ZoneTable
from designer.core.results import Result
from designer.tables.writing import write_table

Status = Literal["ok", "no_safe_pile", "not_in_stock", "bad_input", "not_computed"]


@dataclass(frozen=True, kw_only=True)
class ZonePile:
    section: str
    embedment: float
    length: float  # with the part above ground
    mass: float  # kg
    confirmed: bool  # by a full analysis in this zone, and not only by the search

    def contents(self) -> dict[str, Any]:
        return {
            "section": self.section,
            "embedment_m": self.embedment,
            "length_m": self.length,
            "mass_kg": self.mass,
            "confirmed": self.confirmed,
        }


@dataclass(frozen=True, kw_only=True)
class StockType:
    label: str
    section: str
    length: float
    mass: float  # of one pile, in kg
    zones: int
    piles: int

    @property
    def steel(self) -> float:
        return self.mass * self.piles

    def contents(self) -> dict[str, Any]:
        pile = {"type": self.label, "section": self.section, "length_m": self.length, "mass_kg": self.mass}
        return pile | {"zones": self.zones, "piles": self.piles, "steel_kg": self.steel}


@dataclass(frozen=True, kw_only=True)
class ZoneResult:
    zone: Zone
    status: Status
    pile: ZonePile | None = None  # the one to build
    label: str | None = None  # of its type
    own_best: ZonePile | None = None  # were there no limit on types
    analysis: Answer | None = None  # of `pile` or, where none is safe, of one that failed
    problem: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def governing(self) -> str | None:
        return self.analysis["governing"] if self.analysis else None

    @property
    def margin(self) -> dict[str, float]:
        """The utilisation of the governing check, or its index and target."""
        return self.analysis["checks"][self.governing] if self.analysis else {}

    def contents(self) -> dict[str, Any]:
        zone, failed = self.zone, None if self.pile else self.analysis
        return {
            "zone": zone.name,
            "row": zone.line,
            "status": self.status,
            "piles": zone.piles,
            "x_m": zone.x,
            "y_m": zone.y,
            "borehole": zone.borehole,
            "site": zone.site,
            "changes": zone.changes,
            "type": self.label,
            "design": self.pile and self.pile.contents(),
            "own_best": self.own_best and self.own_best.contents(),
            "closest": failed and {"section": failed["section"], "embedment_m": failed["embedment"]},
            "governing": self.governing,
            "checks": self.analysis and self.analysis["checks"],
            "problem": self.problem,
            "warnings": self.warnings,
        }


@dataclass(frozen=True, kw_only=True)
class BatchResult(Result):
    """Every row of the table, in its order. The totals cover the zones that have a pile, and no others."""

    table: ZoneTable
    zones: tuple[ZoneResult, ...]
    stock: tuple[StockType, ...]  # lightest first
    worst_case: StockType | None  # the best single type for the same zones, by the search alone
    most_types: int | None
    basis: str
    distinct: int  # zones with different inputs
    resumed: int  # of those, the ones whose search was in the journal
    changed: int  # and the ones that were not, although it held earlier work

    @cached_property
    def left_out(self) -> list[ZoneResult]:
        return [zone for zone in self.zones if zone.pile is None]

    @property
    def passed(self) -> bool:
        return not self.left_out

    @property
    def piles(self) -> int:
        return sum(item.piles for item in self.stock)

    @property
    def steel(self) -> float:
        return sum(item.steel for item in self.stock)

    @property
    def saved(self) -> float | None:
        """Steel, in kg, against the worst-case pile in every zone."""
        return None if self.worst_case is None else self.worst_case.steel - self.steel

    def rows(self) -> list[dict[str, Any]]:
        """The schedule."""
        margins = ("utilisation",) if self.basis == "code" else ("beta", "beta_low", "target")
        return [_schedule_row(zone, margins) for zone in self.zones]

    def contents(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "basis": self.basis,
            "most_types": self.most_types,
            "totals": {
                "zones": len(self.zones),
                "zones_by_status": Counter(zone.status for zone in self.zones),
                "distinct_zones": self.distinct,
                "piles": self.piles,
                "piles_left_out": sum(zone.zone.piles or 0 for zone in self.left_out),
                "steel_kg": self.steel,
                "steel_saved_kg": self.saved,
            },
            "stock": [item.contents() for item in self.stock],
            "worst_case": self.worst_case and self.worst_case.contents(),
            "zones": [zone.contents() for zone in self.zones],
            "resumed": self.resumed,
        }

    def write_schedule(self, path: Path | str) -> None:
        """One row for each zone, as CSV or xlsx. A zone with no pile has its status and cause instead."""
        rows = self.rows()
        write_table(Path(path), list(rows[0]), [list(row.values()) for row in rows], self.table.project.units)


def _schedule_row(result: ZoneResult, margins: Iterable[str]) -> dict[str, object]:
    zone, pile, own = result.zone, result.pile, result.own_best
    return {
        "zone": zone.name,
        "status": result.status,
        "piles": zone.piles,
        "type": result.label,
        "section": pile and pile.section,
        "length_m": pile and pile.length,
        "embedment_m": pile and pile.embedment,
        "mass_kg": pile and round(pile.mass, 2),
        "steel_kg": pile and round(pile.mass * (zone.piles or 0), 1),
        "governing": result.governing,
        **{name: round(result.margin[name], 3) if result.margin else None for name in margins},
        "own_best_section": own and own.section,
        "own_best_embedment_m": own and own.embedment,
        "own_best_confirmed": own and own.confirmed,
        "x_m": zone.x,
        "y_m": zone.y,
        "problem": result.problem,
        "warnings": " ".join(result.warnings),
    }
