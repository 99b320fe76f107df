"""A project's `[improvement]`: the N of the treated sand."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from designer.assembly.gravel_range import range_warnings
from designer.project.improvement import Improvement
from designer.project.project import Project
from pile_models.arrays import Samples
from pile_models.ground.gravel import Sand, meyerhof_density, n_at_density
from pile_models.ground.strata import Stratum
from pile_models.messages import text

# The property in which a treated stratum remembers its N from before.
UNTREATED_N = "untreated_n"
# N after treatment is curved with depth, and a stratum is straight: cutting this often (m) keeps them together.
_SLICE = 2.0


def treatment_depths(table: Improvement | None, stratum: Stratum) -> list[float]:
    """Where a stratum must be cut before `treat`."""
    if table is None or stratum.soil != "sand":
        return []
    return [*np.arange(_SLICE, table.depth, _SLICE).tolist(), table.depth]


def treat(project: Project, part: Stratum, stresses: tuple[float, float]) -> Mapping[str, tuple[Samples, Samples]]:
    """The properties of a stratum with these effective stresses, after the project's gravel piles."""
    table = project.improvement
    if table is None or part.soil != "sand" or (part.top + part.bottom) / 2 > table.depth:
        return part.properties
    if "n" not in part.properties:
        raise project.error("improvement", f"needs the n of the sand between {part.top:g} and {part.bottom:g} m")
    before = part.properties["n"]
    upper, lower = (float(treated_n(table, n, stress)) for n, stress in zip(before, stresses, strict=True))
    return {**part.properties, "n": (upper, lower), UNTREATED_N: before}


def _density_after(table: Improvement, n: Samples, stress: Samples, error: Samples = 1.0) -> Samples:
    emax, emin = table.void_ratios
    sand = Sand(density=np.minimum(meyerhof_density(n, stress), 1.0), emax=emax, emin=emin)
    return sand.density_after(table.area_ratio * error)


def treated_n(table: Improvement, n: Samples, stress: Samples, error: Samples = 1.0) -> Samples:
    """`error` multiplies the gain in relative density."""
    return n_at_density(n, _density_after(table, n, stress, error), stress, table.fines)


def error_factor(table: Improvement, stratum: Stratum, error: Samples) -> Samples:
    """What the model error makes of a treated stratum's N, as a multiple of the nominal."""
    middle = (stratum.top + stratum.bottom) / 2
    n, stress = (stratum.at(name, middle).item() for name in (UNTREATED_N, "stress"))
    return treated_n(table, n, stress, error) / treated_n(table, n, stress)


def improvement_assumptions(project: Project) -> Iterator[str]:
    if project.improvement is None:
        return
    yield text(
        "Gravel piles raise the N of the sand by Shingu and Otsuka's formula with no surface settlement, through "
        "Meyerhof's relative density and method C for the fines. The gravel itself carries nothing, and "
        "whatever else a layer states (phi, k, g0) stays as it is."
    )


def improvement_warnings(table: Improvement | None, strata: Sequence[Stratum]) -> Iterator[str]:
    if table is None:
        return
    treated = [stratum for stratum in strata if UNTREATED_N in stratum.properties]
    if not treated:
        yield text("The gravel piles change nothing: there is no sand round the pile above improvement.depth.")
        return
    ends = (
        end for part in treated for end in zip(part.properties[UNTREATED_N], part.properties["stress"], strict=True)
    )
    densest = max(float(_density_after(table, n, stress)) for n, stress in ends)
    yield from range_warnings(ratio=table.area_ratio, penetration=1.0, density=densest, fines=table.fines)
