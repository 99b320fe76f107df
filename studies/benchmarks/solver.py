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
from pile_models.beam.pushover import load_at_deflection
from pile_models.beam.solve import solve_nonlinear
from pile_models.ground.strata import Soil, Stratum
from pile_models.problem import HeadLoads, LateralPile
from pile_models.sections.shapes import tube
from studies.tables import print_table

HERE = Path(__file__).parent
_TURNS = 6  # the least time counts: a shared machine slows down for seconds at a time


GROUNDS: dict[str, tuple[Soil, dict[str, float]]] = {
    "api-sand": ("sand", {"phi": 35.0, "k": 40e3}),
    "matlock": ("clay", {"su": 50.0, "eps50": 0.007}),
    "pisa-sand": ("sand", {"dr": 0.7, "g0": 40e3}),
    "pisa-clay": ("clay", {"su": 50.0, "g0": 40e3}),
}


def pile_in(law: str, layers: int, stiffness: float | np.ndarray) -> LateralPile:
    """6 m long. PISA holds only for stout piles, so there it is 1.5 m wide."""
    soil, given = GROUNDS[law]
    properties = {name: (value, value) for name, value in given.items()} | {"stress": (0.0, 108.0)}
    ground = Stratum(top=0.0, bottom=6.0, soil=soil, springs=law, properties=properties, stiffness=stiffness)
    strata = tuple(ground.between(*ends) for ends in pairwise(np.linspace(0, 6, layers + 1).tolist()))
    return LateralPile(section=tube(1.5 if "pisa" in law else 0.3, 0.008), modulus=205e6, strata=strata)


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


def time_solver(law: str, samples: int, layers: int, refinement: int) -> tuple[int, float, float]:
    """Elements, the best of three CPU times, and the peak memory beyond the results."""
    scatter = np.exp(0.3 * np.random.default_rng(1).standard_normal((2, samples)))
    nominal = pile_in(law, layers, 1.0)
    force = load_at_deflection(nominal, HeadLoads(horizontal=1.0), 0.02 * nominal.section.width).factor
    pile, loads, times = pile_in(law, layers, scatter[0]), HeadLoads(horizontal=force * scatter[1]), []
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

    deflection = solve_nonlinear(pile_in("api-sand", 1, 1.0), HeadLoads(horizontal=50.0)).ground_deflection[0]
    pythons = {name: python for name in ("opensees", "openpile") if (python := getattr(options, name))}
    turns = [
        (time_command(options.samples), {name: time_peer(name, python) for name, python in pythons.items()})
        for _ in range(_TURNS)
    ]
    ours = min(own for own, _ in turns)
    print("| Program | Deflection (mm) | Time a pile (µs) | Times ours |\n|---|---|---|---|")
    print(f"| pile-designer, {options.samples:,} samples | {deflection * 1e3:.3f} | {ours * 1e6:.1f} | 1 |")
    for name in pythons:
        peer = min((peers[name] for _, peers in turns), key=lambda run: run["seconds"])
        seconds = peer["seconds"]
        print(f"| {name} | {peer['deflection'] * 1e3:.3f} | {seconds * 1e6:,.0f} | {seconds / ours:,.0f} |")

    cases = [(law, 20_000, 1, 1) for law in GROUNDS]
    cases += [("api-sand", *sizes) for sizes in ((20_000, 1, 10), (20_000, 10, 1), (200_000, 1, 1))]
    turns = [[time_solver(*case) for case in cases] for _ in range(_TURNS)]
    timed = [min(each) for each in zip(*turns, strict=True)]
    print()
    print_table(
        ["Springs", "Samples", "Layers", "Elements", "Time a pile (µs)", "Times the first", "Working memory (MB)"],
        [
            [
                law,
                f"{samples:,}",
                layers,
                elements,
                f"{seconds / samples * 1e6:.1f}",
                f"{seconds / samples / (timed[0][1] / cases[0][1]):.2f}",
                f"{memory / 1e6:.1f}",
            ]
            for (law, samples, layers, _), (elements, seconds, memory) in zip(cases, timed, strict=True)
        ],
    )


if __name__ == "__main__":
    main()
