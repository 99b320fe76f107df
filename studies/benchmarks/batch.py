"""How `batch` scales: time and memory against the number of distinct zones, and a zone against one `optimise`.

python -m studies.benchmarks.batch [--zones 100 1000] [--basis reliability] [--stock 4] [--workers N]
"""

import argparse
import json
import os
import subprocess
import sys
import time
import tomllib
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from designer.tables.writing import write_table

SEPARATE_RUNS = 5
TEMPLATE = (files("designer.project") / "templates" / "solar.toml").read_text(encoding="utf-8")


@dataclass
class Run:
    wall: float
    cpu: float  # of the command and its workers
    memory: float  # MB, of the largest process
    answer: dict


def measure(*arguments: object) -> Run:
    """Needs a Unix, for wait4."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "designer", *map(str, arguments), "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        answer = json.load(process.stdout)
        _, _, usage = os.wait4(process.pid, 0)
    memory = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Run(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, memory, answer)


def project(n: float = 10, slope: float = 0, position: str = "edge") -> str:
    """The solar template with one section, which is stout enough for nearly every zone."""
    changes = {
        '"139.8 mm"': '"165.2 mm"',
        '"4.5 mm"': '"6 mm"',
        "n = 10 ": f"n = {n} ",
        '"0 deg"': f'"{slope} deg"',
        '"edge"': f'"{position}"',
        "\ncatalogue =": "\n# catalogue =",
        "\ndiameter = {": "\n# diameter = {",
    }
    content = TEMPLATE
    for old, new in changes.items():
        content = content.replace(old, new)
    assert set(tomllib.loads(content)["search"]) == {"embedment"}
    return content


def synthetic_zones(count: int) -> list[tuple[float, float, str]]:
    """N, slope and position. A quarter are at the edge."""
    draws = np.random.default_rng(1).uniform((6, 0, 0), (25, 20, 1), (count, 3)).round(3).tolist()
    return [(n, slope, "edge" if lot < 0.25 else "centre") for n, slope, lot in draws]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--zones", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--basis", default="reliability")
    parser.add_argument("--stock", type=int, default=4)
    parser.add_argument("--workers", type=int)
    options = parser.parse_args()
    shared = [
        "--basis",
        options.basis,
        "--stock",
        options.stock,
        *["--workers", options.workers] * bool(options.workers),
    ]
    with TemporaryDirectory() as folder:
        file, separate = Path(folder, "project.toml"), []
        # The first run may compile the solver, so it is not counted.
        for zone in synthetic_zones(SEPARATE_RUNS + 1):
            file.write_text(project(*zone), encoding="utf-8")
            separate.append(measure("optimise", file, "--basis", options.basis))
        cpu, wall = np.mean([(run.cpu, run.wall) for run in separate[1:]], axis=0)
        print(f"A separate optimise: {cpu:.2f} s of CPU, {wall:.2f} s in all (mean of {SEPARATE_RUNS} zones)\n")
        print("| Zones | With a pile | Time (s) | CPU a zone (s) | Against optimise | Peak memory (MB) | Resumed (s) |")
        print("|---|---|---|---|---|---|---|")
        file.write_text(project(), encoding="utf-8")
        for count in options.zones:
            table = Path(folder, f"synthetic_zones_{count}.csv")
            rows = [(f"Z{number}", *zone, 50) for number, zone in enumerate(synthetic_zones(count), start=1)]
            write_table(table, ("zone", "ground.layers.1.n", "slope_deg", "position", "piles"), rows)
            run, again = (measure("batch", file, table, *shared) for _ in range(2))
            totals, each = run.answer["totals"], run.cpu / count
            assert totals["distinct_zones"] == count
            print(
                f"| {count:,} | {totals['zones_by_status'].get('ok', 0):,} | {run.wall:.0f} | {each:.3f} "
                f"| {each / cpu:.2f} | {run.memory:.0f} | {again.wall:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
