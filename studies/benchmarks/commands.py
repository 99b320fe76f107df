"""The everyday commands, beside another installed version in the same run.

python -m studies.benchmarks.commands --against PYTHON [JOB ...]

PYTHON is an interpreter that has the other version. Both get its templates, and take turns. Times are the least CPU
seconds of the whole command, start-up included, so a run that fills the caches does not count. Needs a Unix.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from studies.benchmarks.batch import synthetic_zones
from studies.tables import print_table

DATA = Path(__file__).resolve().parents[2] / "data"
ZONES = 20
# Each job's arguments, and how many times the best is taken of.
JOBS = {
    "check": ("check sign.toml", 7),
    "reliability": ("reliability solar.toml", 7),
    "optimise": ("optimise solar.toml", 7),
    "catalogue": ("optimise sign_whole_catalogue.toml", 7),
    "batch": ("batch one_section.toml synthetic_zones.csv --stock 4 --workers 1", 3),
    "calibrate": ("calibrate synthetic_pulls.csv --out c.nc", 3),
    "lateral": ("calibrate synthetic_pushes.csv --project solar.toml --out c.nc", 3),
    "backfill": (f"backfill {DATA / 'synthetic_backfill_samples.csv'} --out b.nc", 3),
    "first": ("optimise solar.toml", 3),  # with no compiled kernels
}


def seconds(python, arguments, folder, cold=False):
    (folder / "synthetic_zones.csv.journal").unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as empty:
        settings = {"NUMBA_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"} | (
            {"NUMBA_CACHE_DIR": empty} if cold else {}
        )
        command = [python, "-m", "designer", *arguments.split()]
        process = subprocess.Popen(command, cwd=folder, env=os.environ | settings, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) > 1:
        sys.exit(f"{python}: {arguments} failed")
    return usage.ru_utime + usage.ru_stime


def write_inputs(python, folder):
    for kind in ("sign", "solar"):
        seconds(python, f"init {kind}", folder)
    sign, solar = ((folder / f"{kind}.toml").read_text() for kind in ("sign", "solar"))
    stout = solar.replace('"139.8 mm"', '"165.2 mm"').replace('"4.5 mm"', '"6 mm"')
    zones = (f"Z{index},{n},{slope},{position}" for index, (n, slope, position) in enumerate(synthetic_zones(ZONES)))
    pushes = (f"A,lateral,{load},{moved},1.5,0.3" for load, moved in ((3, 3), (3.6, 3), (6.5, 14), (7.5, 14), (8, 14)))
    for name, content in {
        "sign_whole_catalogue.toml": re.sub(r"(?m)^diameter = \{.*\n", "", sign),
        "one_section.toml": re.sub(r"(?m)^(catalogue =|diameter = \{).*\n", "", stout),
        "synthetic_zones.csv": "\n".join(["zone,ground.layers.1.n,slope_deg,position", *zones]),
        "synthetic_pulls.csv": "site,measured_kN,predicted_kN\nA,12,10\nA,14,10\nA,11,10\nA,13,10",
        "synthetic_pushes.csv": "\n".join(["site,mode,measured_kN,displacement_mm,embedment_m,height_m", *pushes]),
    }.items():
        (folder / name).write_text(content)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--against", required=True, metavar="PYTHON")
    parser.add_argument("jobs", nargs="*", default=list(JOBS))
    options, rows = parser.parse_args(), []
    pythons = (options.against, sys.executable)
    with tempfile.TemporaryDirectory() as scratch:
        write_inputs(options.against, folder := Path(scratch))
        for job in options.jobs:
            arguments, repeats = JOBS[job]
            turns = [[seconds(python, arguments, folder, job == "first") for python in pythons] for _ in range(repeats)]
            other, ours = map(min, zip(*turns, strict=True))
            rows.append([job, f"{other:.1f}", f"{ours:.1f}", f"{other / ours:.1f}"])
    print_table(["Job", "The other (s)", "This (s)", "Times faster"], rows)


if __name__ == "__main__":
    main()
