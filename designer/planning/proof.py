"""The pile that is tested, the mode, and the load."""

import math

import numpy as np

from designer.assembly.design import Design
from designer.calibration.mechanics import predicted_load
from designer.checks.registry import LIMIT_STATES, active_checks
from designer.core.errors import InputError
from designer.planning.belief import SiteBelief
from designer.planning.result import ProofTest
from designer.project.project import Project
from designer.search.optimiser import SearchResult

# Each calibrates one factor. Lateral tests calibrate stiffness and strength together, and are not planned.
MODES = ("uplift", "compression", "overturning")
_SIZE_KEYS = ("diameter", "thickness", "depth", "flange_width", "web", "flange", "lip")


def default_mode(today: SearchResult) -> str:
    """Uplift if the pile is pulled at all; otherwise what bears on the governing check, or on any."""
    checks = active_checks(today.assessment.design)
    if any(limit.name == "uplift" for limit in checks):
        return "uplift"
    in_turn = (LIMIT_STATES[today.governing], *checks)
    return next((mode for limit in in_turn for mode in MODES if f"{mode}_model" in limit.uses), "uplift")


def _with_pile(project: Project, optimum: Design) -> Project:
    section = optimum.section
    changes: dict[str, object] = {f"pile.{key}": None for key in ("size", *_SIZE_KEYS)}
    changes |= {"pile.section": section.shape, "pile.embedment": f"{optimum.embedment!r} m"}
    if section.shape in ("h", "channel"):
        changes["pile.size"] = section.name
    else:
        changes["pile.diameter"] = f"{section.diameter!r} m"
        changes["pile.thickness"] = section.thickness and f"{section.thickness!r} m"
    try:
        return project.changed(changes)
    except InputError as error:
        raise project.error("pile", "give the sizes and embedment of the pile to be tested") from error


def proof_test(today: SearchResult, mode: str, load: float | None, belief: SiteBelief) -> ProofTest:
    """On the project's pile, or else today's optimum. The default load is the pile's median capacity, rounded."""
    project, optimum = today.space.project, today.assessment.design
    stated = project.pile.embedment is not None and not project.pile.missing_sizes()
    if not stated:
        whole = not project.pile.missing_sizes() and project.pile.make_section(project.pile.entry()) == optimum.section
        project = (
            project.changed({"pile.embedment": f"{optimum.embedment!r} m"}) if whole else _with_pile(project, optimum)
        )
    pile = Design.of(project)
    try:
        predicted = predicted_load(project, mode)
    except InputError as error:
        raise InputError(f"the test pile cannot be predicted: {error}") from error
    proof = float(f"{predicted * belief.predictive.quantiles()['median']:.2g}") if load is None else load
    return ProofTest(
        mode=mode,
        pile=pile,
        stated=stated,
        predicted=predicted,
        load=proof,
        assumed=load is None,
        failing=float(np.interp(math.log(proof / predicted), belief.log_factors, belief.below)),
    )
