"""Real processes, and a real cluster on loopback."""

import os
import signal
import socket
import subprocess
import sys

import pytest

from batch.batch_examples import SyntheticCalibration, journal_keys, varied_zones, without_resumed, write_site
from designer.batch import workers
from designer.batch.run import design_zones
from designer.batch.zones import read_zones
from designer.project.loading import load_project

COUNT = 24
# Runs the command, and has it signalled when its fifth zone is done.
SIGNALLED = """
import contextlib, os, signal
import designer.cli.batch
from designer.cli.app import main

def advance(done, total):
    if done == 5:
        {action}

designer.cli.batch.progress = lambda task: contextlib.nullcontext(advance)
main()
"""
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and process groups")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Zones with a calibration and a catalogue outside the project folder, and their answer in this process."""
    folder = tmp_path_factory.mktemp("site")
    (folder / "project").mkdir()
    (folder / "tubes.csv").write_text("diameter_mm,thickness_mm\n200,5\n250,4.5\n")
    project, zones = write_site(folder / "project", varied_zones(COUNT), more='catalogue = "../tubes.csv"')
    options = {"stock": 3, "calibration": SyntheticCalibration(), "site": "S1"}
    table = read_zones(load_project(project), zones)
    expected = design_zones(project, table, workers=1, **options).to_json()
    assert expected["passed"]
    return table, options, expected


def test_processes_give_the_same_answer(site):
    table, options, expected = site
    environment = dict(os.environ)
    assert design_zones(table.project, table, workers=2, **options).to_json() == expected
    assert os.environ == environment


@posix_only
def test_a_cluster_that_loses_a_worker_gives_the_same_answer_without_our_files(site):
    distributed = pytest.importorskip("distributed")
    table, options, expected = site
    catalogue, killed = table.project.input_files[0], []
    hidden = catalogue.with_name("hidden")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:  # fmt: skip

        def sabotage(done, total):
            if not killed:
                catalogue.rename(hidden)
                killed.append(next(iter(cluster.workers.values())).pid)
                os.kill(killed[0], signal.SIGKILL)

        try:
            result = design_zones(
                table.project, table, scheduler=cluster.scheduler_address, progress=sabotage, **options
            )
        finally:
            hidden.rename(catalogue)
        assert killed[0] not in [nanny.pid for nanny in cluster.workers.values()]
    assert result.to_json() == expected


@posix_only
@pytest.mark.parametrize(
    ("action", "status"), [("os.kill(os.getpid(), signal.SIGKILL)", -9), ("os.killpg(0, signal.SIGINT)", 130)]
)
def test_a_stopped_run_leaves_no_worker_and_resumes(tmp_path, cli, action, status):
    files = write_site(tmp_path, varied_zones(COUNT))
    command = ["batch", *map(str, files), "--basis", "code", "--stock", "3", "--json", "--workers"]
    # Workers share the pipes, so this returns only once they have all gone.
    stopped = subprocess.run(
        [sys.executable, "-c", SIGNALLED.format(action=action), *command, "2"],
        capture_output=True, text=True, timeout=300, start_new_session=True, check=False,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it ignored
    )  # fmt: skip
    assert stopped.returncode == status
    assert "Traceback" not in stopped.stderr
    resumed = cli(*command, 1).json
    assert resumed["resumed"] == 5
    keys = journal_keys(tmp_path / "zones.csv.journal")
    assert len(keys) == len(set(keys)) == 2 * COUNT
    assert without_resumed(resumed) == without_resumed(cli(*command, 1, "--journal", tmp_path / "new").json)


def test_without_dask_the_message_says_what_to_install(tmp_path, cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    run = cli("batch", *write_site(tmp_path, "zone\nA\n"), "--scheduler", "unused")
    assert run.status == 2
    assert "pip install distributed" in run.err


def test_a_scheduler_that_does_not_answer_is_bad_input(tmp_path, cli, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        run = cli("batch", *write_site(tmp_path, "zone\nA\n"), "--scheduler", address)
    assert run.status == 2
    assert "no Dask scheduler answers" in run.err
