"""Wind standards. A new one is one file with a `WindStandard` in it, and one line here."""

from designer.loads.wind.japan_building import JapanBuilding
from designer.loads.wind.standard import WindStandard
from designer.project.climate import Wind

__all__ = ["STANDARDS", "WindStandard", "standard_of"]

STANDARDS: dict[str, type[WindStandard]] = {standard.name: standard for standard in (JapanBuilding,)}


def standard_of(wind: Wind) -> WindStandard:
    """The standard that reads this `[wind]`. The project file cannot name another yet."""
    return STANDARDS[JapanBuilding.name](wind)
