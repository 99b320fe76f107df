"""Makes synthetic_pull_tests.csv and synthetic_gauges.csv. Nothing in them was measured.

Run it from anywhere: python data/make_synthetic_records.py
"""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from scipy.integrate import solve_bvp

from designer.tables.writing import write_table
from pile_models.arrays import Array

PULL_HEADERS = (
    "site", "pile", "mode", "diameter_mm", "thickness_mm", "embedment_m", "load_kN", "displacement_mm",
)  # fmt: skip
GAUGE_HEADERS = (
    "step", "load_kN", "displacement_mm", "rotation_mrad", "depth_m", "tension_microstrain", "compression_microstrain",
)  # fmt: skip
# A tube of 1.6 m x 40 mm with its gauges inside, and its dial 0.5 m above the ground.
EMBEDMENT, HEIGHT, DIAL_HEIGHT, RIGIDITY, SPACING = 10.0, 7.0, 0.5, 205e6 * 0.062, 1.52
LOADS = (200.0, 400.0, 600.0, 800.0, 1000.0, 1200.0)


def pull_rows(rng: np.random.Generator) -> Iterator[list[object]]:
    """Twelve 76 mm piles with hyperbolic curves, pulled in 2 kN steps to a proof load of 16 kN with one unloading."""
    for site, median in (("North", 16.0), ("South", 20.0)):
        for number in range(1, 7):
            ultimate, half_way = median * rng.lognormal(0, 0.18), rng.uniform(1.2, 2.0)
            readings = [(0.0, 0.0)]
            for load in np.arange(2.0, 17.0, 2.0):
                # A pile that cannot hold the next step is pulled out to 15 mm.
                load = min(load, ultimate * 15 / (15 + half_way))
                moved = half_way * load / (ultimate - load)
                readings += [(load, 0.95 * moved), (load, moved)]
                if load == 8:
                    readings += [(0.0, 0.4 * moved), (load, 1.02 * moved)]
                if moved > 10:
                    break
            readings.append((0.0, 0.7 * moved))
            for load, moved in readings:
                yield [site, f"P{number}", "uplift", 76.3, 3.2, 2.0, round(float(load), 2), round(float(moved), 2)]


def soil_reaction(depth: Array, deflection: Array) -> Array:
    """Sand-like springs, whose stiffness and strength both grow with depth."""
    return (300 + 450 * depth) * np.tanh(deflection / 0.012)


def solve_pile(
    load: float, embedment: float = EMBEDMENT, reaction: Callable[[Array, Array], Array] = soil_reaction
) -> Callable[[Array], Array]:
    """Deflection, rotation, moment and shear against depth, by collocation: independent of the package's solvers."""
    unit = np.array([[1e-2], [1e-3], [load * HEIGHT], [load]])

    def slopes(depth: Array, scaled: Array) -> Array:
        deflection, rotation, moment, shear = scaled * unit
        return np.array([-rotation, -moment / RIGIDITY, shear, -reaction(depth, deflection)]) / unit

    def ends(ground: Array, toe: Array) -> Array:
        return np.array([ground[2] - 1, ground[3] - 1, toe[2], toe[3]])

    solution = solve_bvp(slopes, ends, np.linspace(0, embedment, 41), np.zeros((4, 41)), tol=1e-6, max_nodes=20_000)
    if not solution.success:
        raise RuntimeError(solution.message)
    return lambda depth: solution.sol(np.atleast_1d(depth)) * unit


def gauge_rows(
    rng: np.random.Generator, embedment: float = EMBEDMENT, reaction: Callable[[Array, Array], Array] = soil_reaction
) -> list[list[object]]:
    """Ten pairs of working gauges, each with a 1% error of scale and 2 microstrain of noise."""
    depths = (np.arange(10) + 0.5) * embedment / 10
    scale = rng.normal(1, 0.01, (len(depths), 2)) * [1, -1]
    rows: list[list[object]] = []
    for step, load in enumerate(LOADS, start=1):
        pile = solve_pile(load, embedment, reaction)
        deflection, rotation = pile(np.zeros(1))[:2, 0]
        up = DIAL_HEIGHT
        deflection += rotation * up + load * (HEIGHT * up**2 / 2 - up**3 / 6) / RIGIDITY
        rotation += load * (HEIGHT * up - up**2 / 2) / RIGIDITY
        head = [step, load, round(float(deflection) * 1e3, 2), round(float(rotation) * 1e3, 3)]
        strain = 1e6 * pile(depths)[2, :, None] * SPACING / (2 * RIGIDITY) * scale + rng.normal(0, 2, scale.shape)
        rows += [[*head, *row] for row in np.column_stack([depths, strain.round(1)]).tolist()]
    return rows


def with_faults(rows: list[list[object]]) -> list[list[object]]:
    """One gauge never reads, and another goes open-circuit under the last two loads."""
    for row in rows:
        if row[4] == 3.5:
            row[5] = None
        if row[4] == 6.5 and row[1] in LOADS[-2:]:
            row[6] = 99999
    return rows


def sign_test_rows(rng: np.random.Generator) -> list[list[object]]:
    """Eight short tubes pushed over in the sign template's sand, which is made 35% stronger than its N suggests."""
    passive = np.tan(np.radians(45 + (200**0.5 + 15) / 2)) ** 2
    # Loaded 1 m up and 1.2 m deep, a rigid pile turns where the pressure's moment about the load is half its total.
    centre = max(np.roots([2 / 3, 1, 0, -(1.2**2 / 2 + 1.2**3 / 3)]).real)
    loads = 1.35 * 3 * passive * 18 * 0.2674 * (centre**2 - 1.2**2 / 2) * rng.lognormal(0, 0.1, 8)
    return [["Depot", f"T{number}", "overturning", round(load, 2), 1.2, 1.0] for number, load in enumerate(loads, 1)]


if __name__ == "__main__":
    here = Path(__file__).parent
    sign_headers = ["site", "pile", "mode", "measured_kN", "embedment_m", "height_m"]
    write_table(here / "synthetic_sign_tests.csv", sign_headers, sign_test_rows(np.random.default_rng(1)))
    write_table(here / "synthetic_pull_tests.csv", PULL_HEADERS, list(pull_rows(np.random.default_rng(1))))
    write_table(here / "synthetic_gauges.csv", GAUGE_HEADERS, with_faults(gauge_rows(np.random.default_rng(1))))
