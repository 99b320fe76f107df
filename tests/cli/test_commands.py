import csv
import hashlib
import json
import os
import signal
import subprocess
import sys
import time
import tomllib

import jsonschema
import pytest
from typer.main import get_command

from designer.api import check
from designer.cli.app import COMMANDS, app
from example_projects import anchor, layer, saved, sign
from pile_models.problem import Outcome

PROGRAM = [sys.executable, "-m", "designer"]
TEMPLATES = ["sign", "solar", "monopile", "building", "lighting-pole", "us-tracker", "us-pole", "eu-sign"]


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_help_needs_none_of_the_scientific_stack():
    script = (
        "import sys; from designer.cli.app import app, COMMANDS\n"
        "for words in [[], *([name] for name in COMMANDS)]: app([*words, '--help'], standalone_mode=False)\n"
        "print(sorted({'numpy', 'scipy', 'numba', 'pint', 'optuna', 'pymc', 'matplotlib'} & set(sys.modules)))"
    )
    shown = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert shown.endswith("[]\n") and shown.count("Usage:") == 1 + len(COMMANDS)


@pytest.mark.parametrize(("asked", "threads"), [(None, "1"), ("3", "3")])
def test_blas_has_one_thread_unless_more_are_asked_for(monkeypatch, asked, threads):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    if asked:
        monkeypatch.setenv("OPENBLAS_NUM_THREADS", asked)
    script = (
        "import atexit, os; from designer.cli.app import main\n"
        "atexit.register(lambda: print(os.environ['OPENBLAS_NUM_THREADS'])); main()"
    )
    assert subprocess.check_output([sys.executable, "-c", script, "--version"], text=True).split()[-1] == threads


@pytest.mark.parametrize("kind", TEMPLATES)
def test_a_template_runs_as_it_is_and_fits_the_schema(cli, tmp_path, kind):
    path = tmp_path / "p.toml"
    assert cli("init", kind, path).status == 0
    jsonschema.validate(tomllib.loads(path.read_text(encoding="utf-8")), cli("schema").json)
    for command in ("check", "reliability"):
        assert cli(command, path).out.startswith("PASS")
    best = cli("optimise", path, "--json")
    assert best.status == 0 and best.json["confirmation"]["passed"]


def test_the_signs_commented_structure_works_too(cli, tmp_path):
    path = tmp_path / "p.toml"
    cli("init", "sign", path)
    before, rest = path.read_text().split("\n[loads]")
    structure = rest[rest.index("# [structure]") : rest.index("[method]")].replace("# ", "").replace("#", "")
    path.write_text(f"{before}\n{structure}{rest[rest.index('[method]') :]}")
    # Er = 1.7 (8 / 350)^0.15 = 0.9645, and 0.6 x 0.9645^2 x 2.2 x 30^2 = 1105 Pa.
    assert cli("check", path, "--json").json["wind"]["pressure_Pa"] == pytest.approx(1105, abs=1)


@pytest.mark.parametrize(
    "slip", [{"pile": {"diameter": 200}}, {"pile": {"embedmnet": "2 m"}}, {"method": {"lateral": "x"}}]
)
def test_the_schema_catches_slips(cli, slip):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({**sign().origin.written, **slip}, cli("schema").json)


def test_exit_statuses(cli, tmp_path):
    assert cli("check", saved(anchor(), tmp_path / "a.toml")).status == 0
    failing = cli("check", saved(anchor(uplift=30), tmp_path / "b.toml"), "--json")
    assert (failing.status, failing.json["passed"], failing.json["format"]) == (1, False, 1)
    missing = cli("check", tmp_path / "none.toml", "--json")
    assert (missing.status, missing.out) == (2, "") and "none.toml: no such file" in missing.err


def test_a_solver_that_gives_no_answer_is_status_3(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(
        "pile_models.beam.solve.solve_samples", lambda results, **_: results.fill(Outcome.NOT_CONVERGED)
    )
    monkeypatch.setattr("pile_models.beam.solve.find_shares", lambda shares, **_: shares.fill(0))
    path = saved(sign(method__lateral="aij", checks__only=["ground_deflection"]), tmp_path / "p.toml")
    methods = (["reliability", "--samples", 500, "--method", name] for name in ("monte-carlo", "subset-simulation"))
    for command in (["check"], ["reliability"], *methods):
        run = cli(*command, path, "--json")
        assert (run.status, run.out) == (3, "") and "did not converge" in run.err


def test_no_input_is_overwritten_and_a_bad_path_is_found_first(cli, tmp_path, monkeypatch):
    path = saved(anchor(), tmp_path / "p.toml")
    content = path.read_text()
    monkeypatch.setattr("designer.api.optimise", None)
    for arguments in (("init", "sign", path), ("check", path, "--report", path), ("optimise", path, "--study", path)):
        assert cli(*arguments).status == 2
    assert "cannot be written" in cli("optimise", path, "--report", tmp_path / "no" / "r.html").err
    assert path.read_text() == content and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("law", ["aij", "pisa-clay"])
def test_exported_tables_agree_with_the_check_and_the_curves_read_back(cli, tmp_path, law):
    ground = [layer(9, 10, "clay", g0="60 MPa")]
    project = sign(600, 2.4, ground, method__lateral=law, loads__horizontal="12 kN", loads__height="4 m")
    files = [word for name in ("profile", "load-curve", "springs") for word in (f"--{name}", tmp_path / f"{name}.csv")]
    lateral = cli("check", saved(project, tmp_path / "p.toml"), *files, "--json").json["lateral"]
    assert max(float(row["moment_kNm"]) for row in rows(tmp_path / "profile.csv")) == pytest.approx(
        lateral["max_moment_kNm"], rel=3e-3
    )
    last = rows(tmp_path / "load-curve.csv")[-1]
    assert (float(last["ground_deflection_mm"]), float(last["horizontal_kN"])) == pytest.approx(
        (60, lateral["load_at_tenth_diameter_kN"])
    )
    tabulated = saved(
        project.changed({"method": {"lateral": "table", "curves": str(tmp_path / "springs.csv")}}), tmp_path / "t.toml"
    )
    again = cli("check", tabulated, "--json").json["lateral"]
    assert again["ground_deflection_mm"] == pytest.approx(lateral["ground_deflection_mm"], rel=1e-2)
    fit = cli("fit-springs", tabulated, "--json", "--out", tmp_path / "fitted.csv").json
    assert fit["normalised_by"] == "su" and rows(tmp_path / "fitted.csv")
    if law == "pisa-clay":
        assert fit["springs"]["lateral"]["rms_error"] < 0.005
        assert fit["parametric"]["ground_deflection_mm"] == pytest.approx(lateral["ground_deflection_mm"], rel=3e-2)


@pytest.mark.parametrize("encoding", ["cp932", "cp1252", "ascii"])
def test_a_narrow_console(tmp_path, encoding):
    path = saved(anchor(ground__layers=[layer(9, 3, "clay", name="盛土 é [red]")]), tmp_path / "p.toml")
    done = subprocess.run(
        [*PROGRAM, "check", path], capture_output=True, env={**os.environ, "PYTHONIOENCODING": encoding}
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert "[red]" in done.stdout.decode(encoding)


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_closed_pipe_keeps_the_verdict(tmp_path, options):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*PROGRAM, "check", saved(anchor(), tmp_path / "p.toml"), *options], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_stops_quietly_and_the_search_resumes(cli, tmp_path):
    project, study = saved(anchor(search={"catalogue": "jis-g3444"}), tmp_path / "p.toml"), tmp_path / "s.log"
    with subprocess.Popen(
        [*PROGRAM, "optimise", project, "--study", study],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        while running.poll() is None and not (study.exists() and study.read_text().count('"outcome"') > 2):
            time.sleep(0.01)
        running.send_signal(signal.SIGINT)
        assert b"Traceback" not in running.communicate()[1] and running.returncode == 130
    resumed = json.loads(cli("optimise", project, "--study", study, "--json").out)
    assert resumed["resumed"] >= 2 and resumed["design"] == cli("optimise", project, "--json").json["design"]


def leaves():
    """Every command that runs, by the words that name it."""
    for name, command in get_command(app).commands.items():
        inner = getattr(command, "commands", {"": command})
        yield from ((f"{name} {word}".strip(), leaf) for word, leaf in inner.items())


def test_every_command_takes_the_common_options():
    common = {"--json", "--seed", "--report", "--lang"}
    flags = {name: {flag for given in command.params for flag in given.opts} for name, command in leaves()}
    lacking = {name: common - taken for name, taken in flags.items() if common - taken}
    assert lacking == {"init": {"--report", "--lang"}, "schema": common, "serve": common}
    assert all(("--sheet" in taken) == ("--encoding" in taken) for taken in flags.values())


def test_help_fits_80_columns_and_cuts_no_summary_short(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    for name in ("", "loadtest", *dict(leaves())):
        lines = cli(*name.split(), "--help").out.splitlines()
        assert not [line for line in lines[1:] if len(line) > 80 or line.endswith("...")]


def test_calibrate_protects_the_files_that_its_project_reads(cli, tmp_path):
    ground, tests = tmp_path / "ground.csv", tmp_path / "tests.csv"
    ground.write_text(content := "depth_m,n,soil,bottom_m\n1,10,sand,9\n")
    tests.write_text("measured_kN\n10\n")
    project = saved(anchor().changed({"ground": {"file": str(ground)}}), tmp_path / "p.toml")
    for flag in ("--report", "--out"):
        run = cli("calibrate", tests, "--project", project, flag, ground)
        assert run.status == 2 and "already reads" in run.err
    assert ground.read_text() == content


def test_a_report_has_the_hash_of_what_was_read_though_it_is_edited_meanwhile(cli, tmp_path, monkeypatch):
    path, report = saved(anchor(), tmp_path / "p.toml"), tmp_path / "r.html"
    read = hashlib.sha256(path.read_bytes()).hexdigest()

    def check_while_editing(project, **tables):
        path.write_text("edited")
        return check(project)

    monkeypatch.setattr("designer.api.check", check_while_editing)
    assert cli("check", path, "--report", report).status == 0
    assert read in report.read_text(encoding="utf-8")


def test_an_error_that_quotes_a_file_sends_no_codes_to_the_terminal(cli, tmp_path):
    samples = tmp_path / "s.csv"
    samples.write_text("qu_kPa\n100\n120\n1\x1b[2J\n")
    run = cli("backfill", samples, "--rule-only")
    assert run.status == 2 and "?[2J" in run.err and "\x1b" not in run.err
