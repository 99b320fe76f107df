"""What a release offers to programs: its flags, Python names and JSON keys.

`python tests/released_interface.py > tests/released/VERSION.json` records it. Never change an earlier record.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import pkgutil
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

import typer

import designer
import pile_models
from designer.cli.app import app

ROOT = Path(__file__).parent.parent
DOCUMENTED = """
designer.batch.run.design_zones designer.planning.plan.plan_tests designer.files.write_text
designer.checks.registry.LIMIT_STATES designer.checks.limit_state.LimitState designer.report.page.Page
pile_models.beam.solve.solve_nonlinear pile_models.beam.pushover.load_curve
pile_models.beam.pushover.load_at_deflection pile_models.beam.pushover.load_at_moment
pile_models.beam.export.curves_used pile_models.beam.conic_fit.fit_conics
pile_models.lateral.depths.max_moment_depth pile_models.lateral.depths.rotation_centre_depth
pile_models.springs.LAWS pile_models.springs.SpringLaw pile_models.springs.curves.Curves
pile_models.springs.curves.Family pile_models.messages.text
"""
RUNS = """
init building new.toml
check solar.toml
check building.toml
check improved.toml
check monopile.toml --springs springs.csv
fit-springs tabulated.toml
reliability project.toml
optimise project.toml
optimise project.toml --basis code
optimise hopeless.toml --basis code
calibrate synthetic_outlier.csv --method aij-small
plan-tests project.toml --tests 3 --piles 10 --test-cost 1 --metre-cost 1
loadtest curve synthetic_pull_tests.csv
loadtest gauges synthetic_gauges.csv --embedment 10m --height 7m --dial-height 0.5m --spacing 1.52m --inertia 0.062m4
site synthetic_screw_weight.csv
backfill synthetic_backfill_samples.csv
gravel --n 6 --fines 10 --depth 6m --water 1m --diameter 400mm --target-n 11
batch project.toml synthetic_zones.csv --basis code --workers 1
"""
# The keys under these are names that come from the project, and not from the interface.
NAMED_BY_DATA = {"checks", "limit_states", "uncertainties", "design_point", "importance", "sites", "limited_by"}


def flags(command=None, name=""):
    command = command or typer.main.get_command(app)
    own = {f"{name} {flag}".strip() for option in command.params for flag in option.opts}
    return own.union(*(flags(inner, f"{name} {key}") for key, inner in getattr(command, "commands", {}).items()))


def python_names():
    """Each public object, with the parameters that it takes."""
    public = [f"{package.__name__}.{name}" for package in (designer, pile_models) for name in package.__all__]
    return {path: parameters(path) for path in [*public, *DOCUMENTED.split()]}


def parameters(path):
    found = pkgutil.resolve_name(path)
    if not (inspect.isfunction(found) or dataclasses.is_dataclass(found)):
        return []
    return [
        "*" * (each.kind is each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty)
        for each in inspect.signature(found).parameters.values()
    ]


def key_paths(value, path=""):
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, f"{path}[]")}
    if not isinstance(value, dict):
        return set()
    by_data = path.rpartition(".")[2] in NAMED_BY_DATA
    inner = [(f"{path}.{'*' if by_data else key}", item) for key, item in value.items()]
    return {found for name, item in inner for found in (name, *key_paths(item, name))}


def _printed(line):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        app(shlex.split(line), standalone_mode=False)
    return printed.getvalue()


def _write_inputs():
    for source in [*(ROOT / "data").glob("*.csv"), *(ROOT / "tests" / "format_1").iterdir()]:
        shutil.copy(source, ".")
    for kind in ("solar", "building", "monopile"):
        _printed(f"init {kind}")
    solar, monopile, small = (Path(f"{name}.toml").read_text("utf-8") for name in ("solar", "monopile", "project"))
    Path("improved.toml").write_text(f'{solar}[improvement]\ndepth = "5 m"\nratio = 0.06\nfines = 10', "utf-8")
    Path("tabulated.toml").write_text(monopile.replace('"pisa-sand"', '"table"\ncurves = "springs.csv"'), "utf-8")
    rows = "".join(f"A,{load},10\n" for load in (10, 10.5, 11, 9.5, 9, 10.2, 9.8, 3))
    Path("synthetic_outlier.csv").write_text(f"site,measured_kN,predicted_kN\n{rows}", "utf-8")
    Path("hopeless.toml").write_text(small.replace('uplift = "3 kN"', 'uplift = "300 kN"'), "utf-8")


def json_keys():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        _write_inputs()
        return {line: key_paths(json.loads(_printed(f"{line} --json"))) for line in RUNS.strip().splitlines()}


def project_keys():
    schema = json.loads(_printed("schema"))

    def inside(node, path):
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        options = [*node.get("anyOf", ()), *node.get("oneOf", ()), *([node["items"]] if "items" in node else [])]
        own = {found for key, item in node.get("properties", {}).items() for found in inside(item, f"{path}.{key}")}
        return {path, *own}.union(*(inside(option, path) for option in options))

    return inside(schema, "")


if __name__ == "__main__":
    record = {"flags": flags(), "python": python_names(), "project": project_keys(), "json": json_keys()}
    json.dump(record, sys.stdout, indent=0, default=sorted)
