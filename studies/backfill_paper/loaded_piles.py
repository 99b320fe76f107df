"""The shafts of the paper's two test piles: one in intact ground, one where an old pile had been pulled out."""

import math

import numpy as np

from pile_models.backfill.material import HardinDrnevich
from pile_models.settlement.springs import influence_radius, shaft_spring, tip_springs
from pile_models.settlement.transfer import LoadTransfer, ShaftSprings
from studies.backfill_paper.paper_pile import shear_modulus
from studies.tables import published

LENGTH, RADIUS, OLD_HOLE_RADIUS, OLD_PILE_LENGTH = 13.0, 0.35, 0.39, 12.0
# Assumptions: the text gives neither the concrete of the SC pile nor where the upper shaft limit ends.
RIGIDITY = 205e6 * math.pi * 0.691 * 0.009 + 40e6 * math.pi * 0.591 * 0.091
UPPER_PART = 6.7
# Measured: the modulus left in rings 0.5 m wide round the old hole, down to each depth.
MODULUS_LEFT = {2.3: (0.7, 0.8, 1.0, 1.0), 6.7: (0.5, 0.8, 0.7, 0.8)}


def shaft_alone(upper: float, lower: float, left: dict[float, tuple[float, ...]]) -> LoadTransfer:
    """With the measured shaft limits in kPa. The text gives no tip resistance, so the tip carries nothing."""
    shaft, top = [], 0.0
    for row in published("hirose_suzuki_table2.csv"):
        bottom = min(float(row["bottom_m"]), LENGTH)
        if bottom <= top:
            break
        g0, strain = shear_modulus(row["e_MPa"]), float(row["reference_strain"])
        ratios = next((ratios for depth, ratios in left.items() if bottom <= depth), ())
        rings = [(OLD_HOLE_RADIUS + 0.5 * number, ratio * g0) for number, ratio in enumerate(ratios, start=1)]
        zones = [
            (outer, HardinDrnevich(g0=modulus, strength=modulus * strain))
            for outer, modulus in [*rings, (influence_radius(LENGTH, RADIUS), g0)]
        ]
        area = 2 * math.pi * RADIUS * (bottom - top) / 8
        spring = shaft_spring(RADIUS, area, upper if bottom <= UPPER_PART else lower, zones)
        shaft.append(ShaftSprings(edges=np.linspace(top, bottom, 9), spring=spring))
        top = bottom
    nothing = tip_springs(2 * RADIUS, HardinDrnevich(g0=0.0, strength=0.0), 0.0)
    return LoadTransfer(length=LENGTH, rigidity=RIGIDITY, shaft=shaft, tip=nothing)


def report() -> None:
    piles = {"1: intact": shaft_alone(36.8, 60.0, {}), "2: after removal": shaft_alone(20.6, 55.8, MODULUS_LEFT)}
    print("| Test pile | Shaft (kN) | First stiffness (kN/mm) | Settlement at 600 kN (mm) | At 1,000 kN (mm) |")
    print("|---" * 5 + "|")
    for name, pile in piles.items():
        first, *settled = pile.under_load(np.array([1.0, 600.0, 1000.0])).head_settlement * 1e3
        print(f"| {name} | {pile.capacity[0]:,.0f} | {1 / first:.0f} | {settled[0]:.2f} | {settled[1]:.2f} |")
    intact, loosened = (pile.capacity[0] for pile in piles.values())
    below_hole = 60.0 * 2 * math.pi * RADIUS * (LENGTH - OLD_PILE_LENGTH)
    by_default = 0.56 * (intact - below_hole) + below_hole
    print(
        f"\nShaft left after removal: {loosened / intact:.0%} measured, {by_default / intact:.0%} by the default ring"
    )
