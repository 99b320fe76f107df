"""The backfill paper's piles, the elastic check of the load-transfer model, and a worked building pile."""

import math
from importlib.resources import files
from itertools import product

import numpy as np
from matplotlib.figure import Figure

import designer
from designer.backfill.assess import assess_samples
from designer.project.project import Project
from studies.backfill_paper import loaded_piles, paper_pile

HERE = paper_pile.HERE


def elastic_error() -> float:
    """The largest relative difference from Randolph and Wroth's head stiffness, for a pile of 1 m with G = 40 MPa."""
    errors = []
    for length, ratio in product((5, 10, 20, 50, 100), (300, 1000, 3000, 10_000)):
        tables = {
            "format": 1,
            "pile": {"section": "solid", "diameter": "1 m", "embedment": f"{length} m", "modulus": f"{40 * ratio} MPa"},
            "ground": {"layers": [{"bottom": "110 m", "soil": "clay", "su": "50 kPa", "g0": "40 MPa"}]},
            "loads": {"compression": "0.001 kN"},
            "checks": {"settlement": "20 mm"},
        }
        zeta = math.log(2.5 * 0.7 * length / 0.5)
        mu = math.sqrt(2 / (zeta * ratio)) / 0.5
        reach = math.tanh(mu * length) / mu / 0.5
        exact = 40e3 * 0.5 * (4 / 0.7 + 2 * math.pi / zeta * reach) / (1 + 4 * reach / (math.pi * ratio * 0.7))
        errors.append(abs(0.001 / designer.check(tables).checks["settlement"].demand / exact - 1))
    return max(errors)


def variants() -> dict[str, Project]:
    building = designer.load_project(str(files("designer.project") / "templates" / "building.toml"))
    building = building.changed({"search.diameter": ["1.8 m"]})
    return {
        "Intact ground": building.changed({"backfill": None}),
        "Hole to 22 m, 0.9 m off centre": building,
        "Hole to 24 m, concentric": building.changed({"backfill.holes": [{"diameter": "2 m", "depth": "24 m"}]}),
    }


def worked(projects: dict[str, Project]) -> None:
    calibration = assess_samples(HERE.parents[1] / "data" / "synthetic_backfill_samples.csv").calibration
    runs = [(name, project, None) for name, project in projects.items()]
    runs.append(("The same, with the samples' calibration", runs[-1][1], calibration))
    print(
        "| Ground | Compression | Settlement (mm) | Index, compression | Index, settlement | Shortest by code (m) ",
        end="",
    )
    print("| By reliability (m) |\n" + "|---" * 7 + "|")
    for name, project, evidence in runs:
        checks = designer.check(project).checks
        indices = designer.assess_reliability(project, calibration=evidence).to_json()["limit_states"]
        shortest = (designer.optimise(project, basis="code"), designer.optimise(project, calibration=evidence))
        print(
            f"| {name} | {checks['compression'].utilisation:.2f} | {checks['settlement'].demand * 1e3:.1f} "
            f"| {indices['compression']['beta']:.2f} | {indices['settlement']['beta']:.2f} | "
            + " | ".join(f"{found.design.embedment:g}" if found.design else "none" for found in shortest)
            + " |"
        )


def draw_capacity(projects: dict[str, Project]) -> None:
    figure = Figure(figsize=(5.5, 4), layout="constrained")
    axes, depths = figure.subplots(), np.arange(12, 30.01, 0.1).round(1)
    for name, project in projects.items():
        found = (designer.check(project.changed({"pile.embedment": f"{depth} m"})).axial for depth in depths)
        axes.plot([(axial.shaft + axial.tip) / 1e3 for axial in found], depths, label=name)
    axes.set(xlabel="Ultimate resistance (MN)", ylabel="Depth of the tip (m)", ylim=(30, 12))
    axes.legend(fontsize="small")
    figure.savefig(HERE / "capacity.png", dpi=90)


if __name__ == "__main__":
    print(f"Largest difference from Randolph and Wroth: {elastic_error():.2%}\n")
    paper_pile.report()
    print()
    loaded_piles.report()
    print()
    worked(variants())
    draw_capacity(variants())
