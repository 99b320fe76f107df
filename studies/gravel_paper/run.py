"""Shingu and Otsuka's Tables 1 to 3, recomputed; the formula's error against their cone tests; a worked pile."""

import math
from pathlib import Path

from matplotlib.figure import Figure

import designer
from designer.assembly.gravel_tests import BED_DEPTH, CONE_TESTS, EMAX, EMIN, PILE_LENGTH, gain_error
from designer.gravel.design import design_gravel_piles
from designer.gravel.inputs import GravelInputs
from pile_models.ground.gravel import area_ratio
from studies.tables import published

HERE = Path(__file__).parent
SAND_MASSES = {0.4: 72.252, 0.6: 75.062}  # kg in the same box


def density(before: float, ratio: float, settlement: float) -> float:
    given = GravelInputs(
        dr=before, emax=EMAX, emin=EMIN, ratio=ratio, length=PILE_LENGTH, depth=BED_DEPTH, settlement=settlement
    )
    return design_gravel_piles(given).relative_density


def area_ratios() -> None:
    print("| Layout | Diameter (mm) | Distance (mm) | Paper (%) | Here (%) |\n|---|---|---|---|---|")
    for row in published("shingu_otsuka_tables1_2.csv"):
        paper = 100 * float(row["area_ratio"])
        diameter, distance = float(row["diameter_mm"]), float(row["distance_mm"])
        ratio = (
            (diameter / 2 / distance) ** 2 if row["layout"] == "single" else area_ratio(diameter, distance, "square")
        )
        print(f"| {row['layout']} | {diameter:g} | {distance:g} | {paper:g} | {100 * ratio:.1f} |")


def densities() -> None:
    print(
        "\n| Before | Ratio | Settlement (mm) | Paper (%) | Here (%) | No settlement (%) | Cone (%) |\n"
        + "|---" * 7
        + "|"
    )
    for written in published("shingu_otsuka_table3.csv"):
        row = {key: float(value) for key, value in written.items()}
        here, design = (density(row["initial_dr"], row["area_ratio"], mm / 1000) for mm in (row["settlement_mm"], 0))
        print(
            f"| {row['initial_dr']:.0%} | {row['area_ratio']:.0%} | {row['settlement_mm']:.1f} "
            f"| {100 * row['calculated_dr']:.1f} | {100 * here:.1f} | {100 * design:.1f} "
            f"| {100 * row['cone_dr_low']:.0f} to {100 * row['cone_dr_high']:.0f} |"
        )


def draw() -> None:
    figure = Figure(figsize=(5, 3.6), layout="constrained")
    axes = figure.subplots()
    middles = [50 * (test.low + test.high) for test in CONE_TESTS]
    half_widths = [50 * (test.high - test.low) for test in CONE_TESTS]
    for label, marker, share in (("with the measured settlement", "o", 1), ("with none, as in design", "s", 0)):
        calculated = [100 * density(test.before, test.ratio, share * test.settlement) for test in CONE_TESTS]
        axes.errorbar(calculated, middles, half_widths, fmt=marker, capsize=3, label=label)
    axes.axline((50, 50), slope=1, color="0.6")
    axes.set(xlabel="Calculated relative density (%)", ylabel="By the cone (%)")
    axes.legend()
    figure.savefig(HERE / "cone_tests.png", dpi=90)


def worked() -> None:
    treated = designer.load_project(HERE / "house.toml")
    print(
        "\n| Ground | Compression | Index, compression | Shortest by code (m) | By reliability (m) |\n"
        + "|---" * 5
        + "|"
    )
    for name, project in (("Untreated", treated.changed({"improvement": None})), ("With gravel piles", treated)):
        use = designer.check(project).checks["compression"].utilisation
        index = designer.assess_reliability(project).to_json()["limit_states"]["compression"]["beta"]
        code, reliable = (designer.optimise(project, basis=basis).design.embedment for basis in ("code", "reliability"))
        print(f"| {name} | {use:.2f} | {index:.2f} | {code:g} | {reliable:g} |")


if __name__ == "__main__":
    loose, dense = SAND_MASSES
    # Mass is inversely proportional to 1 + e = (emax - emin)(constant - Dr).
    constant = (dense * SAND_MASSES[dense] - loose * SAND_MASSES[loose]) / (SAND_MASSES[dense] - SAND_MASSES[loose])
    print(f"(1 + emax) / (emax - emin): {constant:.4f} from the masses, {(1 + EMAX) / (EMAX - EMIN):.4f} used\n")
    area_ratios()
    densities()
    error = gain_error()
    print(f"\nReal gain over calculated: median {math.exp(error.centre):.3f}, scale {error.scale:.3f}")
    print(", ".join(f"{p:.0%} point {error.quantile(p):.3f}" for p in (0.01, 0.05, 0.1, 0.95)))
    draw()
    worked()
