"""The lateral response as tables for a spreadsheet."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from designer.checks.code_check import CheckResult
from designer.checks.lateral_summary import LateralSummary
from designer.tables.springs import spring_sheet
from designer.tables.writing import Grid, write_table
from pile_models.messages import text


def _profile(lateral: LateralSummary) -> Grid | None:
    if (profile := lateral.profile) is None:
        return None
    columns = (
        profile.depth,
        profile.deflection[0] * 1e3,
        profile.rotation[0] * 1e3,
        profile.moment[0],
        profile.shear[0],
        profile.reaction[0],
    )
    headers = ["depth_m", "deflection_mm", "rotation_mrad", "moment_kNm", "shear_kN", "reaction_kN/m"]
    return headers, np.column_stack(columns).tolist()


def _load_curve(lateral: LateralSummary) -> Grid | None:
    if lateral.state is None or (curve := lateral.load_curve) is None:
        return None
    loads, response = lateral.state.head_loads, curve.response
    columns = (
        curve.factor * loads.horizontal,
        curve.factor * loads.moment,
        response.ground_deflection * 1e3,
        response.ground_rotation * 1e3,
        response.top_deflection * 1e3,
        response.max_moment,
    )
    headers = [
        "horizontal_kN",
        "moment_kNm",
        "ground_deflection_mm",
        "ground_rotation_mrad",
        "top_deflection_mm",
        "max_moment_kNm",
    ]
    return headers, np.column_stack(columns).tolist()


def _springs(lateral: LateralSummary) -> Grid | None:
    if lateral.state is None or lateral.equilibrium is None:
        return None
    from pile_models.beam.export import curves_used

    return spring_sheet(curves_used(lateral.state.pile, lateral.state.head_loads))


def export_lateral(
    result: CheckResult, profile: Path | None, load_curve: Path | None, springs: Path | None
) -> CheckResult:
    """Write the tables that were asked for. The result gains a warning for each that does not exist."""
    warnings = list(result.warnings)
    for path, tabulate in ((profile, _profile), (load_curve, _load_curve), (springs, _springs)):
        if path is not None and (sheet := tabulate(result.lateral)) is not None:
            write_table(path, *sheet, result.design.project.units)
        elif path is not None:
            warnings.append(text("{file} was not written: the pile has no lateral response to show.", file=str(path)))
    return replace(result, warnings=tuple(warnings))
