"""What a search has found for each section."""

from collections.abc import Callable

from designer.search.embedment import Outcome
from designer.search.space import Option, Space


class Ledger:
    """Enough for a search that tries every section and is not saved. `Study` adds Optuna's sampler and its journal."""

    def __init__(self, space: Space) -> None:
        self.space, self.resumed, self._trials = space, 0, 0
        self.outcomes: dict[str, Outcome] = {}
        # What another program, or other defaults, found. It is never used until it has been found again.
        self.stale: dict[str, Outcome] = {}
        by_diameter: dict[float, list[Option]] = {}
        for option in sorted(space.options, key=lambda option: option.section.diameter):
            by_diameter.setdefault(option.section.diameter, []).append(option)
        # The diameters, and the walls of each, lightest first.
        self.grid = list(by_diameter.values())
        self.place = {option.name: (i, j) for i, row in enumerate(self.grid) for j, option in enumerate(row)}

    @property
    def trials(self) -> int:
        return self._trials

    def run_trial(self, evaluate: Callable[[Option], Outcome], option: Option | None = None) -> None:
        assert option is not None
        self.outcomes[option.name] = evaluate(option)
        self._trials += 1

    def recheck(self, option: Option, evaluate: Callable[[Option], Outcome]) -> None:
        """Search a stale section again. It takes a new trial only if the answer has changed."""
        outcome = self.outcomes[option.name] = evaluate(option)
        if outcome.shortest != self.stale[option.name].shortest:
            self.run_trial(lambda _: outcome, option)
