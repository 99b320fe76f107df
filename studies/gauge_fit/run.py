"""How far the constrained fit is from a known solution, as the pile lengthens: python -m studies.gauge_fit.run"""

import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

from data import make_synthetic_records as synthetic
from designer.loadtest.gauges import fit_gauges
from designer.tables.writing import write_table
from pile_models.arrays import Array
from pile_models.records.moment_fit import GaugedPile

SOILS: dict[str, Callable[[Array, Array], Array]] = {
    "uniform": lambda depth, y: 2500 * np.tanh(y / 0.012),
    "stiffening with depth": synthetic.soil_reaction,
    "clay-like": lambda depth, y: (1200 + 250 * depth) * y / (0.003 + np.sqrt(y**2 + 1e-10)),
    "soft over stiff": lambda depth, y: (3300 + 2700 * np.tanh((depth - 3) / 0.2)) * np.tanh(y / 0.012),
}
EMBEDMENTS, SEEDS = (8, 10, 13, 20), range(4)


def errors(record: Path, soil: Callable[[Array, Array], Array], embedment: float, seed: int) -> list[float]:
    """At the largest load, as fractions."""
    write_table(record, synthetic.GAUGE_HEADERS, synthetic.gauge_rows(np.random.default_rng(seed), embedment, soil))
    pile = GaugedPile(
        embedment=embedment, rigidity=synthetic.RIGIDITY, height=synthetic.HEIGHT, dial_height=synthetic.DIAL_HEIGHT
    )
    step = fit_gauges(record, pile, spacing=synthetic.SPACING).steps[-1]
    assert step.free is not None and step.constrained.centre is not None
    depth = np.linspace(0, embedment, 401)
    deflection, _, moment, _ = synthetic.solve_pile(step.readings.load, embedment, soil)(depth)
    reaction = soil(depth, deflection)
    return [
        step.constrained.misfit,
        abs(step.max_moment / moment.max() - 1),
        np.abs(step.constrained.deflection(depth) - deflection).max() / deflection[0],
        abs(step.constrained.centre / depth[np.argmax(deflection < 0)] - 1),
        *(
            np.sqrt(np.mean((fit.reaction(depth) - reaction) ** 2)) / np.abs(reaction).max()
            for fit in (step.constrained, step.free)
        ),
    ]


if __name__ == "__main__":
    print("| Ground | Embedment | Misfit | Largest moment | Deflection | Centre | Reaction | Reaction, free fit |")
    print("|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for name, soil in SOILS.items():
            for embedment in EMBEDMENTS:
                mean = np.mean([errors(Path(folder, "gauges.csv"), soil, embedment, seed) for seed in SEEDS], axis=0)
                print(f"| {name} | {embedment} m | " + " | ".join(f"{error:.1%}" for error in mean) + " |")
