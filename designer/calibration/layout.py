"""Where a load-test calibration keeps each thing in its netCDF file. Both formats: see docs/methods/calibration.md."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from designer.assembly.site_tests import PileKind
from designer.calibration.container import DRAW_DIMS, Container, Variable
from designer.calibration.diagnostics import Diagnostics
from designer.calibration.load_tests import LENGTHS, LoadTest, tests_of
from designer.calibration.posterior import Posterior
from designer.core.stored_words import read_json, with_templates
from designer.reliability.priors import Priors
from designer.reliability.quantities import STIFFNESS, directions_of

KIND = "load-tests"
FORMAT = 2
_OPTIONAL = (*LENGTHS, "torque")
_WORDS = ("shape", "installation")  # of a PileKind; the rest are numbers
_PARAMETERS = ("mu", "between", "within", "site_effects", "site_scatters", "slope", "defect")
_STATS = ("diverging", "energy", "step_size", "n_steps")
_OBSERVED = {"measured": "measured_kN", "failed": "failed"}
_CONSTANT = {
    "predicted": "predicted_kN",
    "slope": "slope_deg",
    "torque": "torque_kNm",
    **{name: f"{name}_m" for name in LENGTHS},
    **{
        name: name
        for name in (
            "site",
            "pile",
            "mode",
            "direction",
            "defect",
            "extrapolated",
            "criterion",
            "section",
            "installation",
            "borehole",
            "file",
            "row",
        )
    },
}
TEST_HEADERS = {"site": "site", "pile": "pile", "mode": "mode"} | _OBSERVED | _CONSTANT


@dataclass(frozen=True, kw_only=True, eq=False)
class Contents:
    tests: tuple[LoadTest, ...]
    methods: Mapping[str, str | None]  # the design method of each calibrated mode; None where it was not stated
    posteriors: Mapping[str, Posterior]  # by quantity
    seed: int
    version: str  # of the program that made it
    updates: tuple[str, ...] = ()  # fingerprints of the calibrations it was built on, oldest first
    criticism: Mapping[str, Sequence[str]] | None = None  # warnings by mode, for every design; None in format 1

    def tests_behind(self, quantity: str) -> list[LoadTest]:
        """The tests that the posterior of a quantity rests on."""
        if quantity == STIFFNESS:
            return [test for test in self.tests if test.surface is not None]
        sharing = [test for test in self.tests if quantity == "overturning" and test.feels_strength]
        return tests_of(quantity, self.tests) + sharing


def _columns(tests: Sequence[LoadTest], names: Mapping[str, str]) -> dict[str, Variable]:
    columns = {}
    for attribute, name in names.items():
        values = [getattr(test, attribute) for test in tests]
        columns[name] = Variable(("test",), np.array(values, dtype=float if attribute in _OPTIONAL else None))
    return columns


def _posterior_variables(posterior: Posterior) -> dict[str, Variable]:
    quantity = posterior.quantity
    site, direction = f"{quantity}_site", f"{quantity}_direction"
    variables = {
        site: Variable((site,), np.array(posterior.sites)),
        direction: Variable((direction,), np.array(directions_of(quantity))),
    }
    for name in _PARAMETERS:
        draws = getattr(posterior, name)
        further = {"site_effects": (site,), "site_scatters": (site,), "slope": (direction,)}.get(name, ())
        chained = draws.reshape(*posterior.stats["diverging"].shape, *draws.shape[1:])
        variables[f"{quantity}_{name}"] = Variable((*DRAW_DIMS, *further), chained)
    return variables


def to_container(contents: Contents) -> Container:
    posteriors, tests = contents.posteriors.values(), contents.tests
    constant = _columns(tests, _CONSTANT)
    for aspect in vars(PileKind()):
        values = [getattr(test.kind, aspect) for test in tests]
        stored = np.array([value or "" for value in values]) if aspect in _WORDS else np.array(values, dtype=float)
        constant[f"kind_{aspect}"] = Variable(("test",), stored)
    if surfaces := {index: test.surface for index, test in enumerate(tests) if test.surface is not None}:
        constant["surface_test"] = Variable(("surface",), np.array(list(surfaces)))
        constant["log_load"] = Variable(
            ("surface", "stiffness_step", "strength_step"), np.array(list(surfaces.values()))
        )
    stats = {f"{p.quantity}_{name}": Variable(DRAW_DIMS, p.stats[name]) for p in posteriors for name in _STATS}
    stats["diverging"] = Variable(DRAW_DIMS, np.any([p.stats["diverging"] for p in posteriors], axis=0))
    return Container(
        kind=KIND,
        format=FORMAT,
        seed=contents.seed,
        version=contents.version,
        metadata={
            "methods": dict(contents.methods),
            "priors": {p.quantity: asdict(p.priors) for p in posteriors},
            "diagnostics": {p.quantity: asdict(p.diagnostics) for p in posteriors},
            "updates": list(contents.updates),
            "criticism": with_templates(contents.criticism),
        },
        groups={
            "posterior": {name: variable for p in posteriors for name, variable in _posterior_variables(p).items()},
            "sample_stats": stats,
            "observed_data": _columns(tests, _OBSERVED),
            "constant_data": constant,
        },
    )


def _known(value: Any) -> Any:
    return None if value == "" or (isinstance(value, float) and math.isnan(value)) else value


def _tests(container: Container) -> tuple[LoadTest, ...]:
    stored = {**container.groups["observed_data"], **container.groups["constant_data"]}
    columns = {attribute: stored[name].values.tolist() for attribute, name in TEST_HEADERS.items() if name in stored}
    for name in columns.keys() & _OPTIONAL:
        columns[name] = [_known(value) for value in columns[name]]
    if "kind_shape" in stored:
        names = [name for name in vars(PileKind()) if f"kind_{name}" in stored]
        aspects = zip(*(map(_known, stored[f"kind_{name}"].values.tolist()) for name in names), strict=True)
        columns["kind"] = [PileKind(**dict(zip(names, values, strict=True))) for values in aspects]
    else:
        sizes = zip(columns["diameter"], columns["embedment"], strict=True)
        columns["kind"] = [PileKind(diameter=diameter, length=length) for diameter, length in sizes]
    tests = [LoadTest(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)]
    if "log_load" in stored:
        for index, surface in zip(stored["surface_test"].values, stored["log_load"].values, strict=True):
            tests[index] = replace(tests[index], surface=surface)
    return tuple(tests)


def _posterior(container: Container, quantity: str) -> Posterior:
    draws, stats = container.groups["posterior"], container.groups["sample_stats"]
    parameters: dict[str, Any] = {
        name: np.concatenate(draws[key].values) for name in _PARAMETERS if (key := f"{quantity}_{name}") in draws
    }
    # Format 1 has one scatter for all sites.
    parameters.setdefault(
        "site_scatters", np.broadcast_to(parameters["within"][:, None], parameters["site_effects"].shape)
    )
    return Posterior(
        quantity=quantity,
        priors=Priors.from_json(container.metadata["priors"][quantity]),
        sites=tuple(draws[f"{quantity}_site"].values),
        stats={name: stats[f"{quantity}_{name}"].values for name in _STATS},
        diagnostics=Diagnostics(**container.metadata["diagnostics"][quantity]),
        **parameters,
    )


def from_container(container: Container) -> Contents:
    return Contents(
        tests=_tests(container),
        methods=container.metadata["methods"],
        posteriors={quantity: _posterior(container, quantity) for quantity in container.metadata["priors"]},
        seed=container.seed,
        version=container.version,
        updates=tuple(container.metadata["updates"]),
        criticism=read_json(json.dumps(container.metadata.get("criticism"))),
    )
