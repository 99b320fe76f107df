"""Many zones on a local Dask cluster, one of whose two workers is killed half way through the searches.

python -m studies.benchmarks.cluster [--zones 10000] [--basis code]

The piles are anchors, with one check, so that the run measures the machinery around the zones. Needs a Unix.
"""

import argparse
import math
import os
import signal
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil
from distributed import Client, LocalCluster

import designer
from designer.tables.writing import write_table
from studies.tables import print_table

PULL, DIAMETER, STEP = 10.0, 0.1, 0.05
PROJECT = {
    "format": 1,
    "pile": {"diameter": f"{DIAMETER} m", "thickness": "4 mm", "embedment": "2 m"},
    "ground": {"layers": [{"bottom": "12 m", "soil": "sand", "n": 10}]},
    "loads": {"uplift": f"{PULL} kN"},
    "checks": {"only": ["uplift"]},
    "search": {"embedment": {"min": "0.5 m", "max": "11 m", "step": f"{STEP} m"}},
}


def by_hand(n):
    """The code's length: friction of 10 N / 3, but at most three cones of sand, with a factor of 1.5."""
    lengths, radius = STEP * np.arange(1, 200), DIAMETER / 2
    top = radius + lengths * math.tan(math.radians(math.sqrt(20 * n) + 15))
    cone = 18 * math.pi * lengths * (radius**2 + radius * top + top**2) / 3
    friction = math.pi * DIAMETER * lengths * 10 * n / 3
    return lengths[np.minimum(friction, 3 * cone) >= 1.5 * PULL - 1e-9][0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--zones", type=int, default=10_000)
    parser.add_argument("--basis", default="code")
    options = parser.parse_args()
    blows, rows = np.random.default_rng(1).permutation(np.linspace(6, 25, options.zones)).tolist(), []
    os.environ.update(NUMBA_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with TemporaryDirectory() as folder, cluster, Client(cluster) as client:
        table, journal, start = Path(folder, "synthetic_zones.csv"), Path(folder, "journal"), time.perf_counter()
        write_table(table, ("zone", "ground.layers.1.n"), [(f"Z{index}", n) for index, n in enumerate(blows)])

        def watch(done, _):
            if done % (options.zones // 4):
                return
            workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
            megabytes = [process.memory_info().rss / 1e6 for process in (psutil.Process(), *workers)]
            rows.append(
                [f"{done:,}", f"{time.perf_counter() - start:.0f}", f"{max(megabytes[1:]):.0f}", f"{megabytes[0]:.0f}"]
            )
            if done == options.zones // 2:
                workers[0].send_signal(signal.SIGKILL)

        result = designer.design_zones(
            PROJECT, table, basis=options.basis, journal=journal, scheduler=cluster.scheduler_address, progress=watch
        )
    print_table(["Tasks done", "Time (s)", "Largest worker (MB)", "Command and scheduler (MB)"], rows)
    zones = result.to_json()["zones"]
    print(f"{sum(zone['status'] == 'ok' for zone in zones):,} of {options.zones:,} zones have a pile.")
    if options.basis == "code":
        right = sum(
            math.isclose(zone["design"]["embedment_m"], by_hand(n)) for zone, n in zip(zones, blows, strict=True)
        )
        print(f"{right:,} have the length that a hand calculation gives.")
        raise SystemExit(right < options.zones)


if __name__ == "__main__":
    main()
