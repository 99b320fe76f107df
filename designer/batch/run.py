"""A pile for every zone of a site."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from designer.batch.journal import Journal
from designer.batch.planning import Case, Planner
from designer.batch.result import BatchResult, ZoneResult
from designer.batch.schedule import Schedule, by_remark, zone_names
from designer.batch.tasks import Answer, Settings, Task
from designer.batch.workers import Runner, open_runner
from designer.batch.zones import Zone, ZoneTable, read_zones
from designer.calibration.loading import Calibrations, load_evidence
from designer.core.errors import ComputationError, InputError
from designer.core.files import require_writable
from designer.core.program import program_fingerprint
from designer.core.results import DEFAULT_SEED
from designer.core.stored_words import read_json
from designer.project.loading import ProjectSource, as_project
from designer.search.optimiser import ENUMERABLE, make_judge
from designer.search.space import search_space
from designer.tables.reading import refusal
from designer.tables.sources import TableSource, as_source
from pile_models.messages import text


class _Desk:
    """Answers tasks from the journal where it can, and has the rest done."""

    def __init__(self, settings: Settings, journal: Journal, run: Runner, progress: Callable[[int, int], None]) -> None:
        self.settings, self.journal, self.run, self.progress = settings, journal, run, progress
        self.done = self.recalled = self.expected = 0

    def ask(self, tasks: Sequence[Task]) -> list[Answer]:
        keys = [task.key(self.settings) for task in tasks]
        answers = {key: read_json(kept) for key in keys if (kept := self.journal.get(key))}
        self.recalled += len(answers)
        self.expected = max(self.expected, self.done + len(tasks))
        for key, written in self.run({key: task for key, task in zip(keys, tasks, strict=True) if key not in answers}):
            answers[key] = read_json(written)
            # An error may be the machine's, so the next run tries again.
            if "error" not in answers[key]:
                self.journal.add(key, written)
            self.progress(self.done + len(answers), self.expected)
        self.done += len(tasks)
        return [answers[key] for key in keys]


def design_zones(
    project: ProjectSource,
    zones: ZoneTable | TableSource,
    *,
    stock: int | None = None,
    basis: str = "reliability",
    calibration: Calibrations = None,
    site: str | None = None,
    seed: int = DEFAULT_SEED,
    journal: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> BatchResult:
    """A confirmed pile for each zone: its own best, or one of at most `stock` types chosen for the least steel.

    With `journal`, finished work is kept in that file and is not done again. The work is shared among `workers`
    processes (default: one for each core) or sent to the Dask `scheduler`. A script that uses several processes must
    call this under `if __name__ == "__main__":`. A table from `read_zones` already holds its project.
    """
    if stock is not None and stock < 1:
        raise InputError("--stock: must be 1 or more")
    table = (
        zones
        if isinstance(zones, ZoneTable)
        else read_zones(as_project(project), as_source(zones, columns), encoding=encoding, sheet=sheet)
    )
    space, calibrations = search_space(table.project), load_evidence(calibration)
    if table.project.search.post:
        raise table.project.error("search.post", "`batch` sizes only the pile; give the post's size in [post]")
    make_judge(basis, calibrations, site, seed)  # refuses options that contradict each other
    if len(space.options) > ENUMERABLE:
        cause = f"has {len(space.options):,} sections, and `batch` tries each in every zone; the limit is {ENUMERABLE}"
        raise table.project.error("search", cause)
    path = None if journal is None else Path(journal)
    require_writable([path], table.input_files)
    settings = Settings(
        basis=basis, calibrations=calibrations, seed=seed, contents=table.contents, program=program_fingerprint()
    )
    tested = any(item.sites for item in calibrations)
    placed = _cases([replace(zone, site=(zone.site if tested else None) or site) for zone in table.zones])
    cases, planner = list(dict.fromkeys(case for _, case in placed if case)), Planner(space)
    with open_runner(settings, workers, scheduler) as run:
        desk = _Desk(settings, Journal(path), run, progress or (lambda done, total: None))
        desk.expected = 2 * len(cases)
        for case, answer in zip(cases, desk.ask([case.task for case in cases]), strict=True):
            case.note_search(answer)
        resumed = desk.recalled
        planner.settle(cases, stock, desk.ask)
    schedule = Schedule(space, planner, placed)
    _require_an_answer(table, schedule.zones)
    warnings = [*_left_out(schedule.zones), *table.warnings]
    if not tested and any(zone.site for zone in table.zones):
        warnings.append(text("The tested sites in the table are not used, as no calibration of load tests is given."))
    return BatchResult(
        table=table,
        zones=schedule.zones,
        stock=tuple(schedule.types.values()),
        worst_case=schedule.worst_case(),
        most_types=stock,
        basis=basis,
        distinct=len(cases),
        resumed=resumed,
        changed=len(cases) - resumed if len(desk.journal) else 0,
        warnings=(*warnings, *by_remark([(zone.zone.name, zone.warnings) for zone in schedule.zones], most=15)),
    )


def _cases(zones: Sequence[Zone]) -> list[tuple[Zone, Case | None]]:
    """Each zone with its case, which it shares with any zone of the same inputs. A bad row has none."""
    cases: dict[tuple[str, str | None], Case] = {}
    placed: list[tuple[Zone, Case | None]] = []
    for zone in zones:
        case = None
        if zone.inputs is not None:
            new = Case(task=Task(inputs=zone.inputs, site=zone.site))
            case = cases.setdefault((zone.inputs.fingerprint, zone.site), new)
            case.piles += zone.piles or 0
        placed.append((zone, case))
    return placed


def _require_an_answer(table: ZoneTable, zones: Sequence[ZoneResult]) -> None:
    statuses = {zone.status for zone in zones}
    if statuses <= {"bad_input", "not_computed"}:
        error = refusal([f"{table.path}, {zone.problem}" for zone in zones])
        raise ComputationError(str(error)) if "not_computed" in statuses else error


def _left_out(zones: Sequence[ZoneResult]) -> list[str]:
    names = [zone.zone.name for zone in zones if zone.pile is None]
    warning = text("These zones have no pile, and are in none of the totals: {zones}.", zones=zone_names(names))
    return [warning] if names else []
