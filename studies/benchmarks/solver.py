"""Time the nonlinear solver beside OpenSeesPy and openpile on one core, and show how its time grows.

    python -m studies.benchmarks.solver --opensees PYTHON --openpile PYTHON

Each PYTHON is an interpreter that has that peer; a peer without one is left out. All times are CPU times. Ours is the
whole `reliability --method monte-carlo` command, start-up included; the peers' leave out their start-up.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import time
import tracemalloc
from itertools import pairwise
from pathlib import Path

import numpy as np

from pile_models.beam.mesh import mesh_of
from pile_models.beam.solve import solve_nonlinear
from pile_models.ground.strata import Stratum
from pile_models.problem import HeadLoads, LateralPile
from pile_models.sections.shapes import tube

HERE = Path(__file__).parent


def sand_pile(layers: int, stiffness: float | np.ndarray) -> LateralPile:
    properties = {"phi": (35.0, 35.0), "k": (40e3, 40e3), "stress": (0.0, 108.0)}
    sand = Stratum(top=0.0, bottom=6.0, soil="sand", springs="api-sand", properties=properties, stiffness=stiffness)
    strata = tuple(sand.between(*ends) for ends in pairwise(np.linspace(0, 6, layers + 1).tolist()))
    return LateralPile(section=tube(0.3, 0.008), modulus=205e6, strata=strata)


def time_command(samples: int) -> float:
    """CPU seconds for each sample of a Monte Carlo run."""
    command = [sys.executable, "-m", "designer", "reliability", str(HERE / "solver_pile.toml"), "--json"]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = subprocess.run([*command, "--method", "monte-carlo", "--samples", str(samples)], capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if run.returncode > 1:
        raise SystemExit(run.stderr.decode())
    return (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime) / samples


def time_peer(name: str, python: str) -> dict[str, float]:
    run = subprocess.run([python, str(HERE / "solver_peers.py"), name], capture_output=True, text=True)
    if run.returncode:
        raise SystemExit(run.stderr)
    return json.loads(next(line for line in run.stdout.splitlines() if line.startswith("{")))


def time_solver(samples: int, layers: int, refinement: int) -> tuple[int, float, float]:
    """Elements, the best of three CPU times, and the peak memory beyond the results."""
    scatter = np.exp(0.3 * np.random.default_rng(1).standard_normal((2, samples)))
    pile, loads, times = sand_pile(layers, scatter[0]), HeadLoads(horizontal=50 * scatter[1]), []
    for _ in range(3):
        start = time.process_time()
        solve_nonlinear(pile, loads, refinement=refinement)
        times.append(time.process_time() - start)
    tracemalloc.start()
    response = solve_nonlinear(pile, loads, refinement=refinement)
    held, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del response
    return len(mesh_of(pile, refinement).depth) - 1, min(times), peak - held


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--opensees", metavar="PYTHON")
    parser.add_argument("--openpile", metavar="PYTHON")
    parser.add_argument("--samples", type=int, default=1_000_000)
    options = parser.parse_args()
    os.environ.update(NUMBA_NUM_THREADS="1", OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

    deflection = solve_nonlinear(sand_pile(1, 1.0), HeadLoads(horizontal=50.0)).ground_deflection[0]
    ours = time_command(options.samples)
    print("| Program | Deflection (mm) | Time a pile (µs) | Times ours |\n|---|---|---|---|")
    print(f"| pile-designer, {options.samples:,} samples | {deflection * 1e3:.3f} | {ours * 1e6:.1f} | 1 |")
    for name in ("opensees", "openpile"):
        if python := getattr(options, name):
            peer = time_peer(name, python)
            seconds = peer["seconds"]
            print(f"| {name} | {peer['deflection'] * 1e3:.3f} | {seconds * 1e6:,.0f} | {seconds / ours:,.0f} |")

    print("\n| Samples | Layers | Elements | Time (ms) | Times the first | Working memory (MB) |\n" + "|---" * 6 + "|")
    cases = [(20_000, 1, 1), (20_000, 1, 10), (20_000, 10, 1), (200_000, 1, 1), (10, 10, 1)]
    timed = [time_solver(*case) for case in cases]
    for (samples, layers, _), (elements, seconds, memory) in zip(cases, timed, strict=True):
        growth = seconds / timed[0][1]
        print(f"| {samples:,} | {layers} | {elements} | {seconds * 1e3:.1f} | {growth:.3g} | {memory / 1e6:.1f} |")


if __name__ == "__main__":
    main()
