"""What a project's gravel piles do to the ground round its pile."""

from dataclasses import dataclass
from typing import Any

from designer.assembly.design import Design
from designer.assembly.gravel_piles import UNTREATED_N
from pile_models.ground.strata import Stratum


@dataclass(frozen=True, kw_only=True)
class ImprovementSummary:
    """The shortest embedments are those of the design's own section by the code checks; None where none passes.

    They take a search, which `designer.gravel.saving` adds.
    """

    ratio: float
    treated: tuple[Stratum, ...]
    shortest: float | None = None
    shortest_untreated: float | None = None

    @property
    def saved(self) -> float | None:
        return self.shortest_untreated - self.shortest if self.shortest and self.shortest_untreated else None

    def contents(self) -> dict[str, Any]:
        return {
            "area_ratio": self.ratio,
            "treated": [
                {
                    "top_m": part.top,
                    "bottom_m": part.bottom,
                    "n_before": part.properties[UNTREATED_N],
                    "n_after": part.properties["n"],
                }
                for part in self.treated
            ],
            "shortest_m": self.shortest,
            "shortest_untreated_m": self.shortest_untreated,
            "saved_m": self.saved,
        }


def summarise_improvement(design: Design) -> ImprovementSummary | None:
    if (table := design.project.improvement) is None:
        return None
    treated = tuple(stratum for stratum in design.strata if UNTREATED_N in stratum.properties)
    return ImprovementSummary(ratio=table.area_ratio, treated=treated)
