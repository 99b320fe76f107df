"""A rack maker's signed reactions, as the horizontal load, moment, uplift and compression of each case."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.columns import Row, Table, aliased
from designer.tables.headers import plain
from pile_models.messages import text

_FORCE = Dimension.FORCE
SIGNED_COLUMNS = (
    aliased("downward", _FORCE, "vertical down, axial down, axial compression positive, 鉛直下向き"),
    aliased("upward", _FORCE, "vertical up, axial up, axial tension positive, 鉛直上向き"),
    aliased(
        "axial", _FORCE, "vertical, axial load, axial force, vertical load, vertical reaction, 軸力, 鉛直力, 鉛直反力"
    ),
    *(aliased(f"f{axis}", _FORCE, f"r{axis}, v{axis}, shear {axis}, force {axis}") for axis in "xyz"),
    *(aliased(f"m{axis}", Dimension.MOMENT, f"moment {axis}") for axis in "xyz"),
)
_ROUND_OFF = 1e-3
_VERTICAL = ("downward", "upward", "axial")
_DEAD = re.compile(r"(?i)(?:1(?:\.0)? ?)?(?:D|DL|G)|dead(?: load| only)?|self[- ]?weight|固定(?:荷重)?|自重|常時")


def _dead_case(table: Table) -> Row | None:
    return next(
        (row for row in table.rows if any(_DEAD.fullmatch(plain(row[k] or "")) for k in ("name", "cause"))), None
    )


def _vertical(table: Table) -> tuple[str, float, list[str]]:
    """The column that holds the vertical force, the sign that makes it downward, and how that is known."""
    named = [name for name in (*_VERTICAL, "uplift", "compression") if name in table.headers]
    if len(named) > 1:
        both = " and ".join(f'"{table.headers[name]}"' for name in named[:2])
        raise InputError(f"{table.path}: columns {both} both give the vertical load; remove one")
    if named in (["downward"], ["upward"]):
        return named[0], 1.0 if named == ["downward"] else -1.0, []
    dead = _dead_case(table)
    candidates = named or [name for name in ("fx", "fy", "fz") if name in table.headers]
    sizes = sorted((abs(dead[name] or 0), name) for name in candidates) if dead else []
    # Only a weight that dwarfs the other forces shows which way is down.
    if (
        dead is None
        or not sizes
        or sizes[-1][0] <= 3 * sum(size for size, _ in sizes[:-1])
        or (not named and len(sizes) < 2)
    ):
        raise InputError(
            f'{table.path}: does not show which way is down. Head the vertical force "downward" if a positive value '
            'presses the pile down, or "upward" if it lifts it; or give structure.columns = { downward = "Fz" }'
        )
    name = sizes[-1][1]
    said = text(
        '{path}: the case "{case}" is taken as dead weight, so "{column}" is vertical, and {sign} presses down.',
        path=table.path.name,
        case=dead["name"],
        column=table.headers[name],
        sign="+" if dead[name] > 0 else "-",
    )
    return name, math.copysign(1.0, dead[name]), [said]


def _without_signs(table: Table) -> Table:
    """Uplift and compression in columns of their own, one of which is written below zero throughout."""
    warnings, rows = list(table.warnings), table.rows
    for name in ("uplift", "compression"):
        values = [row[name] for row in rows if row[name]]
        if not values or min(values) > 0:
            continue
        # With no uplift beside it, a negative compression may well be one.
        if max(values) > 0 or not any(row["uplift"] for row in rows):
            cause = 'cannot be negative; head one column of signed forces "downward" or "upward", by what + means'
            raise table.error(next(row for row in rows if (row[name] or 0) < 0), name, cause)
        rows = tuple(replace(row, values={**row.values, name: row[name] and -row[name]}) for row in rows)
        warnings.append(
            text(
                '{path}: "{column}" is negative throughout; its size is used.',
                path=table.path.name,
                column=table.headers[name],
            )
        )
    return replace(table, rows=rows, warnings=tuple(warnings))


def _bends_both_ways(table: Table, forces: Sequence[str], moments: Sequence[str]) -> bool:
    """In one plane there is one force, and one moment about another axis."""

    def acting(names: Sequence[str]) -> set[str]:
        sizes = {name: max((abs(row[name] or 0) for row in table.rows), default=0) for name in names}
        return {name for name, size in sizes.items() if size > _ROUND_OFF * max(sizes.values())}

    along, about = acting(forces), acting(moments)
    return len(along) > 1 or len(about) > 1 or any(f"f{axis}" in along and f"m{axis}" in about for axis in "xyz")


def unsigned(table: Table) -> tuple[Table, bool]:
    """Components as resultants, each moment turning with its force; and whether they bend the pile about both axes."""
    headers, rows = dict(table.headers), table.rows
    if not headers.keys() & {column.name for column in SIGNED_COLUMNS}:
        return _without_signs(table), False
    apart = {"uplift", "compression"} <= headers.keys() and not headers.keys() & set(_VERTICAL)
    table = _without_signs(table) if apart else table
    vertical, down, warnings = ("", 0.0, []) if apart else _vertical(table)
    forces = [name for name in ("horizontal", "fx", "fy", "fz") if name in headers and name != vertical]
    spare = [axis for axis in "xyz" if f"f{axis}" not in forces]
    if not spare or ("horizontal" in forces and len(forces) > 1):
        raise InputError(f"{table.path}: has too many columns of horizontal force; give one, or two components")
    lettered = re.match(r"(?i)[FR]([xyz])", headers.get(vertical, ""))
    axis = lettered[1].lower() if lettered else spare[0] if len(spare) == 1 else ""
    moments = [name for name in ("moment", "mx", "my", "mz") if name in headers and name != f"m{axis}"]

    def loads(row: Row) -> dict[str, Any]:
        values = {"torsion": row["torsion"] or row.values.get(f"m{axis}")}
        for load, names in (("horizontal", forces), ("moment", moments)):
            parts = [row[name] for name in names if row[name] is not None]
            values[load] = math.hypot(*parts) if parts else None
        if vertical and row[vertical] is not None:
            values |= {"compression": max(down * row[vertical], 0.0), "uplift": max(-down * row[vertical], 0.0)}
        return values

    rows = tuple(replace(row, values={**row.values, **loads(row)}) for row in table.rows)
    given: dict[str, Sequence[str]] = {
        "horizontal": forces,
        "moment": moments,
        "uplift": [vertical],
        "compression": [vertical],
    }
    headers = {load: headers[names[0]] for load, names in given.items() if names and names[0]} | headers
    warnings.append(
        text("{path}: signs are dropped, so each moment adds to its horizontal load.", path=table.path.name)
    )
    resultants = replace(table, headers=headers, rows=rows, warnings=(*table.warnings, *warnings))
    return resultants, _bends_both_ways(table, forces, moments)
