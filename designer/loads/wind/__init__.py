"""Wind standards. A new one is one file with a `WindStandard`, one line here, and its keys in `project/climate.py`."""

from designer.loads.wind.asce import Asce
from designer.loads.wind.en1991 import En1991
from designer.loads.wind.japan_building import JapanBuilding
from designer.loads.wind.japan_road import JapanRoad
from designer.loads.wind.standard import WindStandard
from designer.project.climate import Wind

__all__ = ["STANDARDS", "WindStandard", "standard_of"]

STANDARDS: dict[str, type[WindStandard]] = {
    standard.name: standard for standard in (JapanBuilding, JapanRoad, Asce, En1991)
}


def standard_of(wind: Wind) -> WindStandard:
    return STANDARDS[wind.standard](wind)
