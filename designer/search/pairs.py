"""The front and the rear pile of an array, each at its own length."""

from collections.abc import Sequence
from dataclasses import replace

from designer.project.structure import Solar
from designer.reliability.variables import Evidence
from designer.search.optimiser import SearchResult, find_best


def with_each_of_a_pair(
    result: SearchResult, calibrations: Sequence[Evidence], site: str | None, seed: int
) -> SearchResult:
    """In the section that serves both."""
    project = result.space.project
    solar = project.structure
    if result.best is None or not isinstance(solar, Solar) or solar.support != "pair" or solar.pile != "both":
        return result
    piles = {}
    for name in ("front", "rear"):
        alone = project.model_copy(update={"structure": solar.model_copy(update={"pile": name})})
        options = {"basis": result.basis, "objective": result.space.objective, "seed": seed, "only": result.best.option}
        found = find_best(alone, calibrations, site, **options).best  # type: ignore[arg-type]
        # The pile for both has been confirmed under these loads too.
        piles[name] = found if found and found.index <= result.best.index else result.best
    return replace(result, of_a_pair=piles)
