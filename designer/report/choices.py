"""The piles of a search, for a page on which one can be picked."""

from collections.abc import Callable
from dataclasses import dataclass

from designer.search.front import Candidate
from designer.search.optimiser import SearchResult
from designer.search.restating import Changes, Restater
from designer.search.survey import Cell, survey


@dataclass(frozen=True, kw_only=True)
class SectionMap:
    """Sections down and embedments across, each with the keys that put it in the project."""

    sections: list[tuple[str, Changes | None]]
    embedments: list[tuple[float, Changes]]
    cells: tuple[tuple[Cell, ...], ...]


def section_map(result: SearchResult, progress: Callable[[int, int], None]) -> SectionMap:
    found, restater = survey(result, progress), Restater(result.space)
    return SectionMap(
        sections=[(option.name, restater.section(option)) for option in found.options],
        embedments=[(result.space.lengths[index], restater.embedment(index)) for index in found.indices],
        cells=found.cells,
    )


def pile_changes(result: SearchResult) -> Callable[[Candidate | None], Changes | None]:
    """Gives the keys that put a pile of this search, on either basis, in the project."""
    restater = Restater(result.space)

    def changes(pile: Candidate | None) -> Changes | None:
        if pile is None or (section := restater.section(pile.option)) is None:
            return None
        return section | restater.embedment(pile.index)

    return changes
