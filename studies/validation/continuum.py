"""The 3D solver on random projects: does it converge, and does the beam on its springs, or a family's, follow it?

The beam is compared at a load that was no step of the push that made its springs, so a second 3D run is needed.
Run `python -m studies.validation.continuum [PROJECTS]`.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import designer
from studies.tables import print_table

MODELS = ("mohr-coulomb", "mohr-coulomb", "hardin-drnevich", "hs-small")


def random_tables(rng):
    """Made up: a tube 3 to 25 diameters deep in up to four layers, perhaps on a slope or beside an old hole."""
    diameter = float(np.exp(rng.uniform(np.log(0.08), np.log(2.5))))
    embedment = diameter * float(np.exp(rng.uniform(np.log(3), np.log(25))))
    layers = []
    for bottom in [*np.sort(rng.uniform(0.1, 1.3, rng.integers(4))) * embedment, 3 * embedment]:
        sand, model = rng.random() < 0.6, str(rng.choice(MODELS))
        layer = {
            "bottom": f"{bottom} m",
            "soil": "sand" if sand else "clay",
            "n": int(rng.integers(4, 40 if sand else 15)),
        }
        layers.append(layer | ({"model": model} if sand or model != "hs-small" else {}))
        if sand and model != "hardin-drnevich" and rng.random() < 0.4:
            layers[-1]["dilation"] = f"{rng.uniform(0, 10):.1f} deg"
    ground = {"layers": layers}
    for key, chance, value in (
        ("water", 0.4, f"{rng.uniform(0, embedment)} m"),
        ("slope", 0.25, f"{rng.uniform(5, 22)} deg"),
        ("ignore_top", 0.15, f"{0.1 * embedment} m"),
        ("scour", 0.1, f"{0.15 * embedment} m"),
    ):
        ground |= {key: value} if rng.random() < chance else {}
    pile = {"diameter": f"{diameter} m", "thickness": f"{diameter / 40} m", "embedment": f"{embedment} m"}
    tables = {
        "format": 1,
        "pile": pile | ({"head": "fixed"} if rng.random() < 0.15 else {}),
        "ground": ground,
        "loads": {"height": f"{embedment * rng.choice([0, 0.3, 3])} m"},
        "continuum": {"mesh": "coarse"},
    }
    if rng.random() < 0.2:
        values = {"qu": "100 kPa", "vs": "150 m/s", "density": "1.4 t/m3"}
        hole = {
            "diameter": f"{1.2 * diameter} m",
            "depth": f"{embedment} m",
            "offset": f"{diameter * rng.choice([0, 0.7])} m",
        }
        tables["backfill"] = {name: {"mean": mean, "cv": 0.2} for name, mean in values.items()} | {"holes": [hole]}
    return tables, diameter


def beam_miss(project, folder, share):
    """The beam's ground deflection over the 3D model's, less 1, at a share of the load at 0.1 D, in level ground."""
    springs = folder / "springs.csv"
    made = designer.solve_continuum(project, out=springs)
    level = project.changed({"ground.slope": None})
    load = share * made.final["load"] / (made.springs.kept_on_slope or 1)
    loaded = level.changed({"loads.horizontal": f"{load} kN"})
    beam = designer.check(loaded.changed({"method.lateral": "table", "method.curves": str(springs)})).lateral
    return beam.figures["ground_deflection"] / designer.solve_continuum(loaded).at_load["ground_deflection"] - 1, made


def interpolation():
    """In the middle of a family whose neighbours are as far apart as they may be."""
    grounds = {
        "Sand": [{"bottom": "20 m", "soil": "sand", "n": 10}],
        "Clay": [{"bottom": "20 m", "soil": "clay", "n": 5}],
        "Soft clay on sand": [{"bottom": "1.8 m", "soil": "clay", "n": 2}, {"bottom": "20 m", "soil": "sand", "n": 30}],
        "Soft on stiff clay": [
            {"bottom": "2.2 m", "soil": "clay", "n": 1},
            {"bottom": "20 m", "soil": "clay", "n": 20},
        ],
        "Soft clay on a sand that the toe just enters": [
            {"bottom": "2 m", "soil": "clay", "n": 2},
            {"bottom": "20 m", "soil": "sand", "n": 40},
        ],
        "Sand on soft clay": [{"bottom": "1.8 m", "soil": "sand", "n": 30}, {"bottom": "20 m", "soil": "clay", "n": 2}],
    }
    rows = []
    for name, layers in grounds.items():
        tables = {
            "format": 1,
            "pile": {"diameter": "0.283 m", "thickness": "9 mm", "embedment": "2.12 m"},
            "ground": {"layers": layers},
            "loads": {"horizontal": "0.5 kN", "height": "5 m"},
            "search": {"diameter": ["0.2 m", "0.4 m"], "embedment": {"min": "1.5 m", "max": "3 m", "step": "0.1 m"}},
            "continuum": {"mesh": "coarse"},
        }
        project, figures = designer.load_project(tables), []
        with tempfile.TemporaryDirectory() as folder:
            springs = str(Path(folder) / "springs.csv")
            for family in (True, False):
                designer.solve_continuum(project, family=family, out=springs)
                on_springs = project.changed({"method.lateral": "table", "method.curves": springs})
                figures.append(designer.check(on_springs).lateral.figures)
        rows.append(
            [name, *(f"{figures[0][key] / figures[1][key] - 1:+.0%}" for key in ("ultimate_load", "ground_deflection"))]
        )
    print_table(["Ground", "Overturning load", "Deflection"], rows)


def random_projects(count):
    rows, misses, refused, failed = [], [], 0, 0
    for seed in range(count):
        rng = np.random.default_rng(seed)
        (tables, diameter), started = random_tables(rng), time.process_time()
        project, load = designer.load_project(tables), ("lateral", "axial", "lateral", "uplift", "lateral")[seed % 5]
        try:
            if load == "lateral":
                with tempfile.TemporaryDirectory() as folder:
                    miss, result = beam_miss(project, Path(folder), rng.uniform(0.1, 0.85))
                misses.append(miss)
            else:
                miss, result = np.nan, designer.solve_continuum(project, load=load, to=0.1 * diameter)
        except designer.DesignerError as error:
            refused, failed = (
                refused + isinstance(error, designer.InputError),
                failed + isinstance(error, designer.ComputationError),
            )
            print(seed, error, flush=True)
            continue
        rows.append([seed, load, f"{result.difference:.1%}", f"{miss:+.1%}", f"{time.process_time() - started:.0f}"])
    print_table(["Seed", "Load", "Meshes differ", "Beam misses", "CPU (s)"], rows)
    print(f"{len(rows)} solved, {refused} refused, {failed} not converged.")
    print(f"The beam misses by {min(misses):+.1%} to {max(misses):+.1%}, with a median of {np.median(misses):+.1%}.")


if __name__ == "__main__":
    interpolation()
    random_projects(int(sys.argv[1]) if sys.argv[1:] else 40)
