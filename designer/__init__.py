"""Calibrate pile design to load tests, quantify its reliability, and find the shortest safe pile."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from designer.core.errors import ComputationError, DesignerError, InputError

if TYPE_CHECKING:
    from designer.api import (
        assess_backfill,
        assess_reliability,
        check,
        design_gravel,
        fit_springs,
        init_project,
        loadtest_curve,
        loadtest_gauges,
        optimise,
        read_site,
        solve_continuum,
    )
    from designer.batch.run import design_zones
    from designer.calibration.calibrate import calibrate
    from designer.calibration.loading import load_calibration
    from designer.planning.plan import plan_tests
    from designer.project.loading import load_project
    from designer.project.schema import project_schema

__all__ = [
    "ComputationError",
    "DesignerError",
    "InputError",
    "assess_backfill",
    "assess_reliability",
    "calibrate",
    "check",
    "design_gravel",
    "design_zones",
    "fit_springs",
    "init_project",
    "load_calibration",
    "load_project",
    "loadtest_curve",
    "loadtest_gauges",
    "optimise",
    "plan_tests",
    "project_schema",
    "read_site",
    "solve_continuum",
]

# Imported on first use, so that `pile-designer --help` never waits for the scientific stack.
_HOMES = {
    "assess_backfill": "designer.api",
    "assess_reliability": "designer.api",
    "calibrate": "designer.calibration.calibrate",
    "check": "designer.api",
    "design_gravel": "designer.api",
    "design_zones": "designer.batch.run",
    "fit_springs": "designer.api",
    "init_project": "designer.api",
    "load_calibration": "designer.calibration.loading",
    "load_project": "designer.project.loading",
    "loadtest_curve": "designer.api",
    "loadtest_gauges": "designer.api",
    "optimise": "designer.api",
    "plan_tests": "designer.planning.plan",
    "project_schema": "designer.project.schema",
    "read_site": "designer.api",
    "solve_continuum": "designer.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'designer' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
