"""The same mesh and soil in CalculiX: a rigid post, bonded to von Mises soil, pushed at its head."""

import os
import re
import resource
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from pile_models.continuum.kernel.records import Law
from pile_models.continuum.problem import ContinuumPile, Geometry
from pile_models.continuum.soils import soil_records

MODULUS, POISSON, STRENGTH, HEIGHT = 20e3, 0.3, 30.0, 7.5
MOVEMENTS = (0.01, 0.02, 0.042, 0.084, 0.17, 0.28, 0.42)  # of the head
POST = ContinuumPile(
    geometry=Geometry(diameter=0.4, embedment=2.35, extent=(9.4, 5.9)),
    ground=lambda x, y, depth: soil_records(len(x), Law.VON_MISES, modulus=MODULUS, poisson=POISSON, cohesion=STRENGTH),
    bonded=True,
    height=HEIGHT,
    horizontal=1.0,
)


def input_deck(mesh):
    """One more node holds the head's movement along x, its lean, and its rise. The soil on the pile follows it."""
    head, on_pile = len(mesh.nodes) + 1, np.unique(mesh.pile_faces()[0])
    lines = ["*NODE", *(f"{n},{x:.10g},{y:.10g},{z:.10g}" for n, (x, y, z) in enumerate(mesh.nodes, start=1))]
    lines += ["*NODE,NSET=HEAD", f"{head},0,0,{HEIGHT}", "*ELEMENT,TYPE=C3D20R,ELSET=SOIL"]
    for number, nodes in enumerate((mesh.bricks + 1).astype(str), start=1):
        lines += [f"{number},{','.join(nodes[:15])},", ",".join(nodes[15:])]
    lines.append("*EQUATION")
    for node in on_pile:
        x, _, z = mesh.nodes[node]
        lines += ["3", f"{node + 1},1,1,{head},1,-1,{head},2,{HEIGHT - z:.10g}"]
        lines += ["3", f"{node + 1},3,1,{head},3,-1,{head},2,{x:.10f}"]
    held = mesh.held.copy()
    held[on_pile, 1] = True
    lines += ["*BOUNDARY", *(f"{node + 1},{axis + 1},{axis + 1}" for node, axis in zip(*held.nonzero(), strict=True))]
    lines += ["*MATERIAL,NAME=SOIL", "*ELASTIC", f"{MODULUS},{POISSON}", "*PLASTIC", f"{STRENGTH * 3**0.5:.10g},0"]
    lines += ["*SOLID SECTION,ELSET=SOIL,MATERIAL=SOIL", "*NSET,NSET=PILE", *(str(node + 1) for node in on_pile)]
    for movement in MOVEMENTS:
        lines += ["*STEP,INC=1000", "*STATIC", "1,1", "*BOUNDARY", f"{head},1,1,{movement}"]
        lines += ["*NODE PRINT,NSET=PILE,TOTALS=ONLY,FREQUENCY=1000", "RF", "*END STEP"]
    return "\n".join(lines) + "\n"


def run_calculix(mesh):
    """The loads on the whole pile, the CPU time on one core, and the number of factorisations."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "post.inp").write_text(input_deck(mesh))
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        log = subprocess.check_output(["ccx", "post"], cwd=folder, text=True, env=os.environ | {"OMP_NUM_THREADS": "1"})
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        totals = re.findall(r"total force.*\s+(\S+)", (Path(folder) / "post.dat").read_text())
    if len(totals) != len(MOVEMENTS):
        raise RuntimeError(f"CalculiX did not finish:\n{log[-2000:]}")
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return 2 * np.array(totals, dtype=float), seconds, log.count("Factoring the system")
