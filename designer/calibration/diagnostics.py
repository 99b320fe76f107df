"""Whether a sampler's draws can be trusted. Limits: Vehtari, Gelman, Simpson, Carpenter and Buerkner (2021)."""

from collections.abc import Sequence
from dataclasses import dataclass

RHAT_LIMIT = 1.01
ESS_LIMIT = 400


@dataclass(frozen=True, kw_only=True)
class Diagnostics:
    rhat_max: float
    ess_min: float  # the smaller of bulk and tail
    divergences: int

    @property
    def mixed(self) -> bool:
        return self.rhat_max <= RHAT_LIMIT and self.ess_min >= ESS_LIMIT

    @property
    def trusted(self) -> bool:
        return self.mixed and self.divergences == 0

    def describe(self) -> str:
        return f"R-hat {self.rhat_max:.3f}, effective sample size {self.ess_min:.0f}, {self.divergences} divergences"


def worst(fits: Sequence[Diagnostics]) -> Diagnostics:
    return Diagnostics(
        rhat_max=max(fit.rhat_max for fit in fits),
        ess_min=min(fit.ess_min for fit in fits),
        divergences=sum(fit.divergences for fit in fits),
    )
