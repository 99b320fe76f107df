"""Hirose and Suzuki's 1.8 m pile in 3D, in each of their cases of depth and offset. No tuning."""

from pathlib import Path

from matplotlib.figure import Figure

import designer
from designer.report.pages.continuum_charts import draw_ground
from studies.backfill_paper.paper_pile import CASES, backfill_table, shear_modulus
from studies.tables import print_table, published

HERE = Path(__file__).parent
# Their Table 3, in per cent. For As1 and Ds3 it gives a range, of which this is the middle.
REFERENCE_STRAINS = {"As1": 0.06, "Ac1": 0.18, "As2": 0.07, "Ds1": 0.08, "Dc1": 0.18, "Ds2": 0.08, "Ds3": 0.135}


def _layer(row):
    g0 = shear_modulus(row["e0_MPa"])
    return {
        "bottom": f"{row['bottom_m'] or 48} m",
        "soil": row["soil"],
        "n": float(row["n"]),
        "unit_weight": f"{9.81 * g0 / float(row['vs_m/s']) ** 2} kN/m3",
        "model": "hardin-drnevich",
        "g0": f"{g0} kPa",
        "poisson": 0.3,
        "reference_strain": REFERENCE_STRAINS[row["layer"]] / 100,
        "skin_friction": f"{row['shaft_limit_kPa']} kPa",
    }


def solve_case(hole):
    tables = {
        "format": 1,
        "pile": {"section": "solid", "diameter": "1.8 m", "embedment": "24 m", "modulus": "28 GPa"},
        "ground": {"layers": [_layer(row) for row in published("hirose_suzuki_table3.csv")]},
        "continuum": {"interface": {"gap": False}},
    }
    return designer.solve_continuum(
        tables | ({"backfill": backfill_table(hole)} if hole else {}), load="axial", to=0.18
    )


def main():
    figure, rows, intact = Figure(figsize=(9, 3.4), layout="constrained"), [], None
    head, tip = figure.subplots(1, 2)
    for name, hole in CASES.items():
        result = solve_case(hole)
        intact, final, steps = intact or result, result.final, result.to_frame()
        losses = [
            1 - getattr(result, mesh).final["tip"] / getattr(intact, mesh).final["tip"] for mesh in ("finer", "coarser")
        ]
        rows.append(
            [
                name,
                f"{final['load'] - final['tip']:,.0f}",
                f"{final['tip']:,.0f}",
                *(f"{loss:z.1%}" for loss in losses),
                f"{result.difference:.1%}",
            ]
        )
        print(rows[-1], result.finer.response.layout.count, flush=True)
        if not name.startswith("D19"):
            head.plot(steps["load_kN"] / 1e3, steps["settlement_mm"], label=name)
            tip.plot(steps["tip_kN"] / 1e3, steps["settlement_mm"])
        if name == "D09-L24":
            ground = Figure(figsize=(9, 4.4), layout="constrained")
            draw_ground(result, ground, str)
            ground.savefig(HERE / "ground.png", dpi=90)
    print_table(["Case", "Shaft (kN)", "Tip (kN)", "Tip loss", "On the coarser mesh", "Meshes differ"], rows)
    tip.plot(12.3, 180, "k*", markersize=12, clip_on=False)
    tip.annotate("the paper's D0-L24", (12.3, 180), (8.8, 168), fontsize="small")
    head.set(xlabel="Head load (MN)", ylabel="Settlement (mm)", ylim=(185, 0))
    tip.set(xlabel="Tip load (MN)", ylim=(185, 0))
    head.legend(fontsize="small", frameon=False)
    figure.savefig(HERE / "continuum.png", dpi=90)


if __name__ == "__main__":
    main()
