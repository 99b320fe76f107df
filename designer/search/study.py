"""The Optuna study behind a search: one trial for each section, kept in memory or in a journal file."""

import json
import os
from collections.abc import Callable, Mapping
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import optuna
from optuna.storages.journal import JournalFileBackend

from designer.core.errors import InputError
from designer.core.program import program_fingerprint
from designer.search.embedment import Outcome
from designer.search.ledger import Ledger
from designer.search.space import Option, Space
from designer.tables.text import read_bytes

SEARCH_FORMAT = 1
_STUDY = "pile-designer"


class _SoleWriter:
    """No lock: one process writes a study, and a killed one must not leave a lock behind."""

    def acquire(self) -> bool:
        return True

    def release(self) -> None:
        pass


def _open_journal(path: Path) -> optuna.storages.JournalStorage:
    content = read_bytes(path) if path.exists() else b""
    whole = content[: content.rfind(b"\n") + 1]
    try:
        records = [json.loads(line) for line in whole.splitlines()]
        ours = not content or records[0]["study_name"] == _STUDY
    except (ValueError, LookupError, TypeError):
        ours = False
    if not ours:
        raise InputError(f"{path}: is damaged, or is not a search saved by pile-designer; it was left as it is")
    settings = {
        key: value for record in records for key, value in record.get("user_attr", {}).items() if "study_id" in record
    }
    if settings.get("format", SEARCH_FORMAT) != SEARCH_FORMAT:
        raise InputError(f"{path}: has format {settings['format']}, and this version reads format {SEARCH_FORMAT}")
    if whole != content:
        os.truncate(path, len(whole))  # a killed run can leave half a line
    return optuna.storages.JournalStorage(JournalFileBackend(str(path), lock_obj=_SoleWriter()))  # type: ignore[arg-type]


class Study(Ledger):
    """Optuna proposes a diameter and a wall. A trial's values are that section's shortest safe length and its steel."""

    def __init__(self, space: Space, path: Path | None, inputs: Mapping[str, Any], seed: int) -> None:
        optuna.logging.set_verbosity(optuna.logging.ERROR)
        super().__init__(space)
        self._seed, self._program = seed, program_fingerprint() if path else ""
        try:
            storage = _open_journal(path) if path else None
            self.study = optuna.create_study(
                storage=storage, study_name=_STUDY, directions=["minimize", "minimize"], load_if_exists=True
            )
            self.outcomes = self._resume(path, inputs)
        except (LookupError, TypeError, ValueError, AssertionError) as error:
            raise InputError(f"{path}: is damaged, and the search cannot go on from it") from error
        self.resumed = len(self.outcomes | self.stale)

    def _resume(self, path: Path | None, inputs: Mapping[str, Any]) -> dict[str, Outcome]:
        saved = self.study.user_attrs.get("inputs")
        if saved is None:
            self.study.set_user_attr("format", SEARCH_FORMAT)
            self.study.set_user_attr("version", version("pile-designer"))
            self.study.set_user_attr("inputs", dict(inputs))
        elif changed := [key for key in saved if saved[key] != inputs.get(key)]:
            raise InputError(f"{path}: was saved with another {' and '.join(changed)}; give a new file to --study")
        outcomes: dict[str, Outcome] = {}
        for trial in self.study.get_trials(deepcopy=False):
            if trial.state == optuna.trial.TrialState.COMPLETE and trial.user_attrs["section"] in self.place:
                ours = trial.user_attrs.get("program") == self._program
                (outcomes if ours else self.stale)[trial.user_attrs["section"]] = Outcome(**trial.user_attrs["outcome"])
            elif trial.state == optuna.trial.TrialState.RUNNING:
                self.study.tell(trial.number, state=optuna.trial.TrialState.FAIL)
        return outcomes

    @property
    def trials(self) -> int:
        return len(self.study.get_trials(deepcopy=False, states=[optuna.trial.TrialState.COMPLETE]))

    def run_trial(self, evaluate: Callable[[Option], Outcome], option: Option | None = None) -> None:
        """Try `option`, or the section that the TPE sampler thinks most promising."""
        if option is None:
            # Seeded by the count, so that a resumed search goes on as an uninterrupted one would.
            self.study.sampler = optuna.samplers.TPESampler(seed=(self._seed + 7919 * self.trials) % 2**32)
        else:
            diameter, wall = self.place[option.name]
            fixed = {"diameter": diameter, "thickness": wall}
            self.study.sampler = _Given(fixed)
        trial = self.study.ask()
        row = self.grid[trial.suggest_int("diameter", 0, len(self.grid) - 1)]
        option = row[min(trial.suggest_int("thickness", 0, max(map(len, self.grid)) - 1), len(row) - 1)]
        outcome = self.outcomes[option.name] = evaluate(option)
        index = min(outcome.stop, len(self.space.lengths) - 1) if outcome.shortest is None else outcome.shortest
        trial.set_user_attr("program", self._program)
        trial.set_user_attr("section", option.name)
        trial.set_user_attr("outcome", asdict(outcome))
        shortfall = -outcome.nearest[1] if outcome.nearest else 1.0
        trial.set_constraint("shortfall", shortfall if outcome.shortest is None else 0.0)
        self.study.tell(trial, [self.space.lengths[index], self.space.amount(option, index)])


class _Given(optuna.samplers.RandomSampler):
    """Unlike an enqueued trial, it leaves nothing waiting in the journal if the run is killed."""

    def __init__(self, params: Mapping[str, int]) -> None:
        super().__init__(seed=0)
        self._params = params

    def sample_independent(self, study: Any, trial: Any, param_name: str, param_distribution: Any) -> Any:
        return self._params[param_name]
