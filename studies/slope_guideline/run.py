"""The NEDO guideline's three test piles on level, 15 and 30 degree ground, from its own cone soundings."""

from pathlib import Path

import designer
from designer.tables.site import read_investigation
from pile_models.beam.pushover import load_at_deflection
from studies.tables import print_table

SOUNDINGS = Path(__file__).parents[2] / "data" / "nedo_portable_cone.csv"
CHANNEL = {"section": "channel", "depth": "108 mm", "flange_width": "100 mm", "lip": "26 mm", "thickness": "3.2 mm"}
# Each pile, and the diameter of which a tenth is its failure movement. The screw's wall is an assumption.
PILES = {
    "tube 48.6 x 2.4": ({"diameter": "48.6 mm", "thickness": "2.4 mm"}, 0.0486),
    "channel 108 x 100": (CHANNEL, 0.152),
    "screw 76, blade 96": ({"section": "screw", "diameter": "76 mm", "thickness": "3 mm", "blade": "96 mm"}, 0.076),
}
SLOPES = (0, 15, 30)


def mean_blow_count():
    counts = [
        test.n for hole in read_investigation(SOUNDINGS).boreholes for test in hole.tests if test.reading.depth <= 1.5
    ]
    return sum(counts) / len(counts)


def resistances(pile, diameter, slope, n):
    """Loads (kN) at a ground deflection of 0.1 D by three models, and the uplift resistance."""
    project = designer.load_project(
        {
            "format": 1,
            "pile": pile | {"embedment": "1.5 m"},
            "ground": {"slope": f"{slope} deg", "layers": [{"bottom": "3 m", "soil": "clay", "n": n}]},
            "loads": {"horizontal": "1 kN", "height": "0.3 m"},
            "method": {"lateral": "aij-linear", "reference_deflection": f"{diameter / 10} m"},
        }
    )
    linear = designer.check(project)
    yielding = designer.check(project.changed({"method.lateral": "aij", "loads.horizontal": "0.1 kN"})).lateral.state
    return {
        "Chang": diameter / 10 / linear.lateral.figures["chang_deflection"],
        "finite, linear": diameter / 10 / linear.lateral.figures["ground_deflection"],
        "finite, yielding": 0.1 * load_at_deflection(yielding.pile, yielding.head_loads, diameter / 10).factor[0],
        "uplift": linear.axial.uplift,
    }


def main():
    n = mean_blow_count()
    print(f"Mean N over the top 1.5 m: {n:.2f}\n")
    rows = []
    for name, (pile, diameter) in PILES.items():
        level, *sloping = (resistances(pile, diameter, slope, n) for slope in SLOPES)
        for model, load in level.items():
            rows.append([name, model, f"{load:.2f}", *(f"{other[model] / load:.0%}" for other in sloping)])
    print_table(["Pile", "Model", "Level (kN)", "15 degrees", "30 degrees"], rows)


if __name__ == "__main__":
    main()
