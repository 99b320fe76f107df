"""The 3D solver: against CalculiX, against other sparse solvers, as a command, and as its mesh grows.

Run `python -m studies.benchmarks.continuum [calculix] [solvers] [commands] [growth]`. The first needs `ccx`.
"""

import json
import os
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

import designer
from designer.assembly.design import Design
from designer.continuum.loading import choose_push, goal_of
from designer.continuum.model import PileModel
from pile_models.continuum.mesh import mesh_of
from pile_models.continuum.model import Layout
from pile_models.continuum.push import Goal, push
from studies.benchmarks.continuum_calculix import HEIGHT, MOVEMENTS, POST, run_calculix
from studies.benchmarks.continuum_solvers import compare_solvers
from studies.monopile_paper.continuum import TABLES as MONOPILE
from studies.tables import print_table

ONE_CORE = {"NUMBA_NUM_THREADS": "1"}


def _post(layer, interface):
    return {
        "format": 1,
        "pile": {"section": "solid", "diameter": "0.4 m", "embedment": "2.35 m"},
        "ground": {"layers": [{"bottom": "50 m", "modulus": "20 MPa", **layer}]},
        "loads": {"horizontal": "1 kN", "height": "7.5 m"},
        "continuum": {"rigid": True, "interface": interface},
    }


# Each project, and how far it is pushed.
CASES = {
    "Post in clay": (_post({"soil": "clay", "su": "30 kPa"}, {"adhesion": 1, "gap": False}), "0.84 m"),
    "Post in sand": (_post({"soil": "sand", "phi": "30 deg"}, {"friction": "20 deg"}), "5 deg"),
    "Monopile": (MONOPILE, "0.5 m"),
}


def in_child(call, environment=None):
    """What a function of this module returns in a new process, with its wall time, CPU time and peak memory (MB)."""
    script = f"import json, studies.benchmarks.continuum as here; print(json.dumps(here.{call}))"
    started = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, env=os.environ | (environment or {})
    )
    answer, (_, _, usage) = child.stdout.read(), os.wait4(child.pid, 0)
    return json.loads(answer), time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1e3


def bonded_post(fineness):
    started = time.process_time()
    response = push(Layout(POST, mesh_of(POST.geometry, fineness)), [Goal("head_movement", each) for each in MOVEMENTS])
    moved = [response.movement(step, -HEIGHT)[0, 0] for step in response.steps]
    loads = np.interp(MOVEMENTS, moved, [step.factor for step in response.steps])
    return loads.tolist(), time.process_time() - started, response.factorisations, response.layout.count


def whole_command(name):
    tables, to = CASES[name]
    return designer.solve_continuum(tables, to=to).to_json()["mesh"]["unknowns"]


def one_mesh(name, fineness):
    tables, to = CASES[name]
    design = Design.of(designer.load_project(tables))
    model = PileModel(design, choose_push(design, None), "standard")
    layout, started = Layout(model.pile, mesh_of(model.pile.geometry, fineness)), time.process_time()
    response = push(layout, [goal_of(design, model.push, to)])
    return (
        layout.count,
        response.steps[-1].factor * model.push.force,
        time.process_time() - started,
        layout.memory / 1e6,
    )


def calculix():
    rows = []
    for fineness in (0.8, 1.0):
        (ours, seconds, factorisations, unknowns), _, whole, _ = in_child(f"bonded_post({fineness})", ONE_CORE)
        theirs, their_seconds, their_factorisations = run_calculix(mesh_of(POST.geometry, fineness))
        print("CalculiX's loads (kN):", theirs.round(3), "Ours:", np.round(ours, 3))
        rows.append(
            [
                f"{unknowns:,}",
                f"{their_seconds:.0f} ({their_factorisations})",
                f"{seconds:.1f} ({factorisations})",
                f"{their_seconds / seconds:.0f}",
                f"{their_seconds / whole:.0f}",
                f"{np.abs(ours / theirs - 1).max():.1%}",
            ]
        )
    print_table(["Unknowns", "CalculiX (s)", "Ours (s)", "Ratio", "With Python's start-up", "Loads differ by"], rows)


def solvers():
    # A slipping interface, as most runs have.
    layout = Layout(replace(POST, bonded=False), mesh_of(POST.geometry, 1.0))
    with threadpool_limits(1):
        found = list(compare_solvers(layout))
    print(f"{layout.count:,} unknowns")
    rows = [
        [name, f"{factorise:.2f}", f"{factorise / found[0][1]:.1f}", f"{solve * 1e3:.0f}", f"{residual:.0e}"]
        for name, factorise, solve, residual in found
    ]
    print_table(["Solver", "Factorise (s)", "Times ours", "Solve (ms)", "Residual"], rows)


def commands():
    rows = []
    for name in CASES:
        (unknowns, wall, cpu, memory), alone = (in_child(f"whole_command({name!r})", each) for each in (None, ONE_CORE))
        rows.append([name, f"{unknowns:,}", f"{wall:.0f}", f"{cpu:.0f}", f"{alone[1]:.0f}", f"{memory:.0f}"])
    print_table(["Case", "Unknowns", "Wall (s)", "CPU (s)", "Wall on one core (s)", "Peak memory (MB)"], rows)


def growth():
    rows = []
    for name in CASES:
        for fineness in (0.4, 0.6, 1.0, 1.5):
            (unknowns, load, cpu, allowed), _, _, memory = in_child(f"one_mesh({name!r}, {fineness})")
            rows.append(
                [name, fineness, f"{unknowns:,}", f"{load:,.2f}", f"{cpu:.1f}", f"{memory:.0f}", f"{allowed:.0f}"]
            )
    print_table(["Case", "Fineness", "Unknowns", "Load (kN)", "CPU (s)", "Peak (MB)", "Estimate (MB)"], rows)


if __name__ == "__main__":
    in_child("bonded_post(0.4)")  # compiles the kernels
    for part in (calculix, solvers, commands, growth):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
