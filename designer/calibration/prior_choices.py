"""Priors other than the defaults: from published statistics of a design method, or from the user's file."""

import csv
import math
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, TypeAdapter, ValidationError

from designer.calibration.methods import split_mode
from designer.calibration.priors import LEAST_SCATTER, FactorPrior, Priors, ScatterPrior
from designer.calibration.quantities import AXIAL_MODES, directions_of
from designer.core.errors import InputError
from designer.project.fields import Block, Number
from designer.tables.text import read_text
from pile_models.messages import text

_WITHIN_SHARE = 0.21 / 0.49  # of the whole standard deviation, for 48 tests in clay (Lehane et al. 2022)
# Assumptions: three published tests to a site, and ten sites where their number is not given;
# a further 10% of doubt on the median, and 35% on the scatters, for other ground and other piles.
_TESTS_PER_SITE, _UNSTATED_TESTS, _TRANSFER_SD, _TRANSFER_COV = 3, 30, 0.1, 0.35


def _published(name: str) -> dict[str, str]:
    lines = files(__package__).joinpath("published.csv").read_text(encoding="utf-8").splitlines()
    table = {row["name"]: row for row in csv.DictReader(lines)}
    if name.lower() not in table:
        raise InputError(f'--published: "{name}" is not one of {", ".join(table)}')
    return table[name.lower()]


def _from_statistics(priors: Priors, row: Mapping[str, str]) -> Priors:
    sd = math.sqrt(math.log1p(float(row["cov"]) ** 2))
    mean = math.log(float(row["mean"])) - sd**2 / 2
    sites = int(row["tests"] or _UNSTATED_TESTS) / _TESTS_PER_SITE
    source = text("{method}, {source}; the division of its scatter and the spread are assumptions", **row)
    return replace(
        priors,
        mu=FactorPrior(
            mean=mean if row["ratio"] == "measured/calculated" else -mean,
            sd=math.hypot(sd / math.sqrt(sites), _TRANSFER_SD),
            source=source,
        ),
        between=ScatterPrior(mean=sd * math.sqrt(1 - _WITHIN_SHARE**2), cov=_TRANSFER_COV, source=source),
        within=ScatterPrior(mean=sd * _WITHIN_SHARE, cov=_TRANSFER_COV, least=LEAST_SCATTER, source=source),
    )


def with_published(priors: Mapping[str, Priors], entries: Iterable[str]) -> tuple[dict[str, Priors], list[str]]:
    """Each entry is NAME, for both axial modes, or MODE=NAME."""
    chosen, warnings = dict(priors), list[str]()
    for mode, name in sorted((split_mode(entry, "--published") for entry in entries), key=lambda pair: bool(pair[0])):
        if mode not in (None, *AXIAL_MODES):
            raise InputError(f"--published: the published statistics are of axial resistance, not {mode}")
        row = _published(name)
        for each in [mode] if mode else AXIAL_MODES:
            chosen[each] = _from_statistics(priors[each], row)
        warnings.append(
            text(
                "The published prior is for {piles}, predicted by {method}. It does not hold for another method.", **row
            )
        )
        if row["own_tests"] == "yes":
            warnings.append(text("The statistics of {method} are its authors' own, and probably optimistic.", **row))
    return chosen, warnings


class _Factor(Block):
    median: Annotated[Number, Field(ge=0.01, le=100)]
    log_sd: Annotated[Number, Field(ge=0.001, le=10)]


class _Scatter(Block):
    mean: Annotated[Number, Field(ge=LEAST_SCATTER, le=3)]
    cov: Annotated[Number, Field(ge=0.01, le=10)]


class _Chosen(Block):
    factor: _Factor | None = None
    between_sites: _Scatter | None = None
    within_site: _Scatter | None = None
    slope: _Factor | None = None
    slope_up: _Factor | None = None
    slope_across: _Factor | None = None
    defect: _Factor | None = None


_FILE = TypeAdapter(dict[Literal["uplift", "compression", "lateral", "overturning", "lateral_stiffness"], _Chosen])


def with_file(priors: Mapping[str, Priors], path: Path) -> dict[str, Priors]:
    """The priors with those of a TOML file in their place."""
    try:
        tables = _FILE.validate_python(tomllib.loads(read_text(path)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: is not valid TOML: {error}") from error
    except ValidationError as error:
        problems = [f"{path}: {'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors()]
        raise InputError("\n".join(problems)) from error
    source = text("Set in {file}", file=path.name)

    def factor(given: _Factor | None, old: FactorPrior) -> FactorPrior:
        return FactorPrior(mean=math.log(given.median), sd=given.log_sd, source=source) if given else old

    def scatter(given: _Scatter | None, old: ScatterPrior) -> ScatterPrior:
        return replace(old, mean=given.mean, cov=given.cov, source=source) if given else old

    chosen = dict(priors)
    for quantity, table in tables.items():
        old, slopes = priors[quantity], (table.slope, table.slope_up, table.slope_across)
        if any(slopes[len(directions_of(quantity)) :]):
            raise InputError(f"{path}: {quantity}: an axial load has no direction on the slope; use the key slope")
        chosen[quantity] = Priors(
            mu=factor(table.factor, old.mu),
            between=scatter(table.between_sites, old.between),
            within=scatter(table.within_site, old.within),
            slope=tuple(map(factor, slopes, old.slope)),
            defect=factor(table.defect, old.defect),
        )
    return chosen
