"""From the page's load tests to a saved calibration. Each table on the way stays in the folder, beside it."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import designer
from designer import InputError
from designer.core.wording import tidy_name
from designer.web.draft import Draft
from designer.web.folder import WorkFolder
from pile_models.messages import text

if TYPE_CHECKING:
    from designer.calibration.result import CalibrationResult
    from designer.loadtest.curves import CurveResult
    from designer.project.project import Project

_READING_OPTIONS = ("criterion", "displacement", "mode", "diameter", "embedment", "height", "axial_stiffness", "sheet")


def _table(draft: Draft, folder: WorkFolder) -> Any:
    """A grid is read as a DataFrame, so that typing in it writes no file."""
    if draft.tests.file:
        return folder / draft.tests.file
    import pandas

    headers, *rows = draft.tests.cells or [[]]
    if any(len(row) != len(headers) for row in rows):
        raise InputError("every row of the tests must have a cell under each header")
    return pandas.DataFrame(rows, columns=headers, index=range(1, len(rows) + 1))


def records_file(draft: Draft, folder: WorkFolder) -> str:
    """The name of the file that holds the tests. A grid is written to one."""
    tests = draft.tests
    return tests.file or folder.keep(f"{draft.stem}-{tests.kind}.csv", lambda path: path.write_bytes(tests.as_csv()))


def reading_options(draft: Draft) -> dict[str, Any]:
    options = {name: draft.option(name) for name in _READING_OPTIONS}
    return {**options, "site": draft.option("test_site"), "rezero": draft.option("rezero") == "true"}


def read_curves(draft: Draft, folder: WorkFolder, table: Path | None = None, out: Path | None = None) -> "CurveResult":
    try:
        result = designer.loadtest_curve(table or _table(draft, folder), out=out, **reading_options(draft))
    except InputError as error:
        raise InputError(str(error).replace("DataFrame, ", "").replace("DataFrame: ", "")) from None
    # The command line would take them as uplift tests, with a warning that only its written table brings.
    if any(pile.record.details["mode"] is None for pile in result.piles):
        raise InputError("--mode: is missing")
    return result


def _borrowed_sizes(result: "CalibrationResult", project: "Project", file: str) -> list[str]:
    """On the page one click changes the project's pile, and with it the prediction for each such test."""
    own = (test for test in result.calibration.tests if test.file == tidy_name(file))
    count = sum(test.embedment is None or not (test.diameter or test.section) for test in own)
    pile = project.origin.written.get("pile", {})
    stated = ", ".join(str(pile[key]) for key in ("size", "diameter", "width", "depth", "embedment") if key in pile)
    said = text(
        "{count} test(s) give no embedment or no size, and are taken as on the pile in the project: {pile}.",
        count=count,
        pile=stated,
    )
    return [said] if count else []


def calibrate(draft: Draft, folder: WorkFolder) -> tuple["CalibrationResult", list[str]]:
    """The result, and the arguments of the command that repeats it."""
    project, sheet = draft.project(folder), draft.option("sheet")
    if draft.tests.kind == "readings":
        read_curves(draft, folder)  # before any file is written
    name = records_file(draft, folder)
    if draft.tests.kind == "readings":
        records = folder / name
        name = folder.keep(f"{draft.stem}-capacities.csv", lambda path: read_curves(draft, folder, records, path))
        sheet = None
    update = draft.option("update")
    result = designer.calibrate(folder / name, project=project, update=folder / update if update else None, sheet=sheet)
    saved = folder.keep(f"{draft.stem}.nc", result.calibration.save)
    arguments = ["calibrate", name, "--project", draft.name, "--out", saved]
    arguments += [*(["--update", update] if update else []), *(["--sheet", sheet] if sheet else [])]
    warnings = (*_borrowed_sizes(result, project, name), *result.warnings)
    return replace(result, path=Path(saved), warnings=warnings), arguments
