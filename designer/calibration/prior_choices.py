"""Priors other than the defaults: from published statistics of a design method, or from the user's file."""

import csv
import math
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, TypeAdapter, ValidationError

from designer.assembly.kinds import AXIAL_MODES
from designer.calibration.methods import split_mode
from designer.core.errors import InputError
from designer.project.fields import Block, Number
from designer.reliability.priors import LEAST_SCATTER, Belief, FactorPrior, Priors, ScatterPrior, default_priors
from designer.reliability.quantities import directions_of
from designer.tables.text import read_text
from pile_models.messages import text

# Assumptions: three published tests to a site, and ten sites where their number is not given;
# a further 10% of doubt on the median for other ground and other piles.
_TESTS_PER_SITE, _UNSTATED_TESTS, _TRANSFER_SD = 3, 30, 0.1


def _published(name: str) -> dict[str, str]:
    lines = files(__package__).joinpath("published.csv").read_text(encoding="utf-8").splitlines()
    table = {row["name"]: row for row in csv.DictReader(lines)}
    if name.lower() not in table:
        raise InputError(f'--published: "{name}" is not one of {", ".join(table)}')
    return table[name.lower()]


def _from_statistics(priors: Priors, row: Mapping[str, str]) -> Priors:
    cov, mean = float(row["cov"]), float(row["mean"])
    sampled = math.sqrt(math.log1p(cov**2) * _TESTS_PER_SITE / int(row["tests"] or _UNSTATED_TESTS))
    belief = Belief(
        mean=mean if row["ratio"] == "measured/calculated" else (1 + cov**2) / mean,
        cov=math.hypot(cov, _TRANSFER_SD),
        doubt=math.hypot(sampled, _TRANSFER_SD),
        source=text("{method}, {source}; the division of its scatter and the spread are assumptions", **row),
    )
    published = default_priors("uplift", belief)
    return replace(priors, mu=published.mu, between=published.between, within=published.within)


def is_chosen(prior: FactorPrior | ScatterPrior) -> bool:
    """Whether the user chose it, by --priors or --published. A saved file tells that only by its source."""
    return prior.source.startswith("Set in ") or "the division of its scatter" in prior.source


def keeping_choices(old: Priors, new: Priors) -> Priors:
    """Today's priors, with any that the user chose for an older calibration."""

    def kept(before: Any, now: Any) -> Any:
        return before if is_chosen(before) else now

    names = ("mu", "between", "within", "defect")
    chosen = {name: kept(getattr(old, name), getattr(new, name)) for name in names}
    return replace(new, slope=tuple(map(kept, old.slope, new.slope)), **chosen)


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
            # A scatter that is said to be well known is so at every site.
            spread=min(old.spread, table.within_site.cov) if table.within_site else old.spread,
        )
    return chosen
