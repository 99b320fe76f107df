"""Short piles on slopes in 3D, against the NEDO guideline's factors and its one measurement. No tuning."""

from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure

import designer
from designer.assembly.design import Design
from designer.continuum.analysis import Analysis, run_all
from designer.continuum.loading import choose_push
from designer.continuum.model import PileModel
from designer.report.pages.continuum_charts import draw_ground
from pile_models.continuum.push import Goal
from studies.slope_guideline.run import PILES, mean_blow_count
from studies.tables import print_table

HERE = Path(__file__).parent
POST = {"diameter": "406.4 mm", "thickness": "7.9 mm", "embedment": "2.35 m"}


def project_of(pile, layer, height, slope):
    ground = {"slope": f"{slope} deg", "layers": [{"bottom": "10 m", **layer}]}
    loads = {"horizontal": "0.1 kN", "height": height}
    return designer.load_project({"format": 1, "pile": pile, "ground": ground, "loads": loads})


def pushed(project, direction=1):
    """To 0.1 D at the ground. The command always pushes down the slope, so this goes below it."""
    design = Design.of(project)
    model = PileModel(design, replace(choose_push(design, "lateral"), horizontal=0.1 * direction), "standard")
    goal = Goal("ground_movement", 0.1 * design.section.width)
    return next(run_all([Analysis.of(model, [goal], None, springs=False)], None))


def in_design(project):
    return designer.check(project).lateral.figures["load_at_tenth_diameter"]


def main():
    clay, screw = {"soil": "clay", "n": mean_blow_count()}, PILES["screw 76, blade 96"][0] | {"embedment": "1.5 m"}
    cases = {
        "Screw in the guideline's clay": (screw, clay, "0.3 m", (15, 30)),
        "Screw in sand, N = 20": (screw, {"soil": "sand", "n": 20}, "0.3 m", (15, 30)),
        "Sign post in sand, N = 20": (POST, {"soil": "sand", "n": 20}, "7.5 m", (15, 30)),
    }
    figure, rows = Figure(figsize=(9, 3.3), layout="constrained"), []
    for axes, (name, (*inputs, slopes)) in zip(figure.subplots(1, 3, sharey=True), cases.items(), strict=True):
        flat = project_of(*inputs, 0)
        level, shares = pushed(flat).final["load"], [(1.0, 1.0, 1.0)]
        for slope in slopes:
            project = project_of(*inputs, slope)
            down, up = pushed(project), pushed(project, -1)
            shares.append((down.final["load"] / level, up.final["load"] / level, in_design(project) / in_design(flat)))
            rows.append(
                [name, f"{level:.2f}", slope, *(f"{share:.0%}" for share in shares[-1]), f"{down.difference:.0%}"]
            )
            print(rows[-1], flush=True)
        for values, label, style in zip(
            zip(*shares, strict=True), ("3D, down", "3D, up", "design"), ("C0o-", "C2o-", "k--"), strict=True
        ):
            axes.plot((0, *slopes), values, style, label=label)
        axes.set(title=name, xlabel="Slope (degrees)", xticks=(0, *slopes), ylim=(0, 1.6))
        axes.title.set_size("medium")
    print_table(["Case", "Level (kN)", "Slope", "3D, down", "3D, up", "Design", "Meshes differ"], rows)
    first = figure.axes[0]
    first.plot((30, 30), (0.6, 1.2), "k*", markersize=12, label="measured")
    first.set_ylabel("Load at 0.1 D, over level ground's")
    first.legend(fontsize="small", frameon=False, loc="lower left")
    figure.savefig(HERE / "continuum.png", dpi=90)
    ground = Figure(figsize=(9, 5), layout="constrained")
    draw_ground(down, ground, str)
    ground.savefig(HERE / "ground.png", dpi=90)


if __name__ == "__main__":
    main()
