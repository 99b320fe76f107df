"""Named load cases from a rack maker, inline or in a table."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

from pydantic import ValidationError

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.core.wording import joined, named
from designer.loads.cached import until_changed
from designer.loads.cases import Action, LoadCase, Loading
from designer.loads.causes import alone, are_apart, combined
from designer.loads.derivation import WIND_FACTORS, Derivation
from designer.loads.reactions import SIGNED_COLUMNS, unsigned
from designer.project.code import Code
from designer.project.structure import GivenCase, GivenCases
from designer.tables.columns import Column, Row, Table
from designer.tables.reading import read_table
from designer.tables.sources import Folder, Source, as_source
from pile_models.messages import text

_SOUNDS_LASTING = re.compile(
    r"長期|常時|long.?term|permanent|sustained|^(dead( load)?|自重|固定荷重|[GD]|DL)$", re.IGNORECASE
)
_COLUMNS = (
    Column(
        name="name",
        kind="text",
        aliases=("case", "load_case", "combination", "load_combination", "combo", "lc", "荷重ケース", "ケース", "名称"),
        required=True,
    ),
    Column(
        name="horizontal",
        kind=Dimension.FORCE,
        aliases=(
            "shear",
            "lateral",
            "shear_force",
            "lateral_load",
            "horizontal_load",
            "水平荷重",
            "水平反力",
            "水平力",
            "せん断力",
        ),
    ),
    Column(
        name="moment",
        kind=Dimension.MOMENT,
        aliases=("bending_moment", "overturning_moment", "モーメント", "曲げモーメント"),
    ),
    Column(
        name="uplift",
        kind=Dimension.FORCE,
        aliases=("tension", "uplift_load", "pullout", "引抜荷重", "引抜き荷重", "引張力", "引抜力", "引抜き力"),
    ),
    Column(
        name="compression",
        kind=Dimension.FORCE,
        aliases=("downforce", "compression_load", "押込荷重", "押込み荷重", "押込力", "押込み力", "圧縮力"),
    ),
    Column(name="torsion", kind=Dimension.MOMENT, aliases=("torque", "ねじり")),
    Column(name="dead", kind=Dimension.FORCE, aliases=("dead_load", "固定荷重")),
    Column(name="height", kind=Dimension.LENGTH, aliases=("高さ",)),
    Column(name="cause", kind="text", aliases=("要因",)),
    Column(name="duration", kind="text", aliases=("期間",)),
)
# A load under a header that is not recognised would count as zero, so these columns have to be there.
_LOADS = ("horizontal", "moment", "uplift", "compression")
_WORDS = {
    **{"風": "wind", "雪": "snow", "積雪": "snow", "地震": "quake", "固定": "dead", "短期": "short", "長期": "long"},
    **{"seismic": "quake", "earthquake": "quake", "short-term": "short", "long-term": "long"},
}


_EVERY_COLUMN = tuple(
    replace(column, load=column.kind in (Dimension.FORCE, Dimension.MOMENT)) for column in (*_COLUMNS, *SIGNED_COLUMNS)
)


class _Read(NamedTuple):
    cases: tuple[GivenCase, ...]
    warnings: tuple[str, ...] = ()
    biaxial: bool = False
    not_known: tuple[tuple[int, str], ...] = ()  # the row and header of each load that is written as NaN or the like


def _given(structure: GivenCases, folder: Folder, code: Code, notes: Derivation) -> _Read:
    if not structure.table:
        return _Read(structure.cases)
    read = _read_cases(as_source(folder / structure.table, structure.columns))
    notes.warnings += read.warnings
    for row, column in read.not_known:
        # Only Japanese totals go on, because released projects with such tables must still run.
        if code.name != "japan" or structure.combine:
            raise InputError(
                f'{structure.table}, row {row}, column "{column}": is not a number; give the load, or 0 for none'
            )
        notes.warnings.append(
            text(
                '{path}, row {row}: "{column}" is not a number, and counts as no load. Give the load, or 0.',
                path=structure.table,
                row=row,
                column=column,
            )
        )
    return read


def given_loading(structure: GivenCases, folder: Folder, code: Code, notes: Derivation) -> Loading:
    """The cases as they are given, each split into its dead part and the rest."""
    read = _given(structure, folder, code, notes)
    given = read.cases
    names = [case.name for case in given]
    if repeated := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f'{structure.table or "structure.cases"}: two cases have the name "{repeated}"')
    if apart := are_apart(structure, given, code, notes):
        rows = [_load_case(alone(case), structure.height, notes, apart=True) for case in given]
        cases = combined(rows, code, notes)
    else:
        notes.assumptions.append(text("The load cases are totals at service level, and carry no load factors."))
        cases = rows = [_load_case(case, structure.height, notes) for case in given]
        if code.name != "japan" and any(case.uplift and case.dead is None for case in given):
            notes.warnings.append(
                text(
                    "This code factors dead load apart from what lifts it. Where an uplift is net of the whole dead "
                    "load, give that as dead, or the check is unsafe."
                )
            )
    causes = [text("{group}: {label}", group=row.name, label=named(row.cause_of(row.actions[-1]))) for row in rows]
    notes.assumptions.append(text("The cause taken for each case is {causes}.", causes=joined(causes)))
    highest = max(case.height for case in cases)
    if structure.top is not None and structure.top < highest:
        raise InputError(f"structure.top is below the load point, which is {highest:g} m above the ground")
    return replace(notes.loading(cases, top=structure.top or highest, apart=apart), biaxial=read.biaxial)


def _load_case(case: GivenCase, usual_height: float | None, notes: Derivation, *, apart: bool = False) -> LoadCase:
    height = usual_height if case.height is None else case.height
    if height is None:
        raise InputError(f'structure.height is missing: how far above the ground does "{case.name}" act?')
    cause = case.cause or ("dead" if case.duration == "long" else "wind")
    long_term = case.duration == "long" if case.duration else cause == "dead"
    if case.cause is None:
        notes.assumptions.append(text("A case with no cause is wind, or dead load if its duration is long."))
    if case.duration is None and not apart:
        notes.assumptions.append(text("A case with no duration is short-term, unless it is dead load."))
    if case.duration is None and case.cause is None and _SOUNDS_LASTING.search(case.name):
        notes.warnings.append(
            text(
                '"{name}" is taken as short-term wind, though its name sounds lasting. If it is, give '
                'duration = "long".',
                name=case.name,
            )
        )
    if case.horizontal * case.moment < 0:
        notes.warnings.append(
            text('In "{name}" the moment opposes the horizontal load; check its sign convention.', name=case.name)
        )
    if case.uplift and case.dead is None and cause != "dead" and not apart:
        notes.warnings.append(
            text(
                '"{name}" does not give its dead part. If its uplift is net of dead weight, reliability is overstated.',
                name=case.name,
            )
        )
    dead = case.dead or 0.0
    varying = Action(
        factors=WIND_FACTORS if cause == "wind" else (cause,),
        name=case.name,
        horizontal=case.horizontal,
        moment=case.moment,
        axial=case.compression - case.uplift - dead,
        torsion=case.torsion,
    )
    actions = (Action(factors=("dead",), axial=dead), varying) if dead else (varying,)
    return LoadCase(name=case.name, actions=actions, height=height, long_term=long_term)


@until_changed
def _read_cases(path: Source) -> _Read:
    try:
        table = read_table(path, _EVERY_COLUMN)
    except InputError as error:
        raise InputError(str(error).replace('no column "name"', 'no column "case" (or "name")')) from None
    not_known = tuple(
        (row.line, header) for row in table.rows for name, header in table.headers.items() if _is_nan(row[name])
    )
    rows = (replace(row, values={k: None if _is_nan(v) else v for k, v in row.values.items()}) for row in table.rows)
    table, biaxial = unsigned(replace(table, rows=tuple(rows)))
    if missing := [name for name in _LOADS if name not in table.headers]:
        raise InputError(
            f"{path}: no column for {', '.join(missing)}. The table needs horizontal_kN, moment_kNm, uplift_kN and "
            "compression_kN, in any unit; leave a column empty if there is no such load"
        )
    return _Read(tuple(_read_case(table, row) for row in table.rows), table.warnings, biaxial, not_known)


def _is_nan(value: object) -> bool:
    return isinstance(value, float) and math.isnan(value)


def _read_case(table: Table, row: Row) -> GivenCase:
    if all(row[name] is None for name in (*_LOADS, "torsion")):
        raise table.error(row, None, "the case has no loads")
    keys = {}
    for column in _COLUMNS:
        if (value := row[column.name]) is None:
            continue
        if isinstance(column.kind, Dimension):
            value = f"{float(value)!r} {column.kind.unit}"
        elif column.name != "name":
            value = _WORDS.get(value.lower(), value.lower())
        keys[column.name] = value
    try:
        return GivenCase.model_validate(keys)
    except ValidationError as error:
        problem = error.errors()[0]
        place = str(problem["loc"][0]) if problem["loc"] else None
        raise table.error(row, place, problem["msg"].removeprefix("Value error, ")) from None
