import json
import logging
import os
import sys
from dataclasses import dataclass
from importlib import import_module

import pytest
from hypothesis import settings

from designer.cli.app import main

# Workers that each start a thread for every core slow one another down.
if "PYTEST_XDIST_WORKER" in os.environ:
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def short_chains():
    """A test that needs a far tail asks for its own draws."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(import_module("designer.calibration.calibrate"), "DRAWS", 600)
        yield


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command in this process: cli("check", path, "--json")."""
    monkeypatch.setenv("PILE_DESIGNER_DEBUG", "1")
    monkeypatch.setattr(logging.getLogger("pile_models"), "disabled", True)  # any test may be the first to compile

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["pile-designer", *map(str, arguments)])
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main()
        return Run(stopped.value.code or 0, *capsys.readouterr())

    return run
