"""Hirose and Suzuki's 1.8 m pile in each of their backfill cases."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import designer
from designer.checks.code_check import CheckResult
from designer.checks.settlement import pile_of
from pile_models.settlement.springs import POISSON
from studies.tables import published

HERE = Path(__file__).parent
# Their Tables 6 and 7: the offset and the depth of the hole, in m.
CASES = {
    "00": None,
    "D0-L22": (0.0, 22),
    "D19-L22": (1.9, 22),
    "D0-L24": (0.0, 24),
    "D04-L24": (0.4, 24),
    "D09-L24": (0.9, 24),
    "D14-L24": (1.4, 24),
    "D19-L24": (1.9, 24),
}


def shear_modulus(young: str) -> float:
    """In kPa, from MPa."""
    return 1e3 * float(young) / (2 * (1 + POISSON))


def _layer(row: dict[str, str]) -> dict[str, object]:
    """The layer whose friction is the paper's own shaft limit."""
    limit = float(row["shaft_limit_kPa"])
    strength = (
        {"su": f"{limit} kPa"} if row["soil"] == "clay" else {"n": float(row["n"]) if limit == 100 else 0.3 * limit}
    )
    return {
        "bottom": f"{row['bottom_m'] or 35} m",
        "soil": row["soil"],
        "g0": f"{shear_modulus(row['e0_MPa'])} kPa",
        **strength,
    }


def backfill_table(hole: tuple[float, float]) -> dict[str, object]:
    # Their Table 5 holds design values, so no scatter is left. The density is the one that gives their E0.
    values = {"qu": "66.4 kPa", "vs": "192 m/s", "density": "1.15 t/m3"}
    holes = [{"diameter": "2 m", "offset": f"{hole[0]} m", "depth": f"{hole[1]} m"}]
    return {name: {"mean": value, "cv": 0} for name, value in values.items()} | {"holes": holes}


def check_case(hole: tuple[float, float] | None) -> CheckResult:
    tables = {
        "format": 1,
        "pile": {"section": "solid", "diameter": "1.8 m", "embedment": "24 m", "modulus": "28 GPa"},
        "ground": {"water": "2 m", "layers": [_layer(row) for row in published("hirose_suzuki_table3.csv")]},
        "loads": {"compression": "8000 kN"},
        "method": {"axial": "mlit-1113"},
        "checks": {"settlement": "20 mm"},
    }
    if hole:
        tables["backfill"] = backfill_table(hole)
    return designer.check(tables)


def report() -> None:
    results = {name: check_case(hole) for name, hole in CASES.items()}
    print("| Case | Perimeter in backfill | Shaft (kN) | Tip (kN) | Tip loss | Settlement at 8,000 kN (mm) |")
    print("|---" * 6 + "|")
    for name, result in results.items():
        found, backfill = result.to_json(), result.backfill
        share, loss = (backfill.stretches[0].backfill, backfill.tip_loss) if backfill else (0, 0)
        print(
            f"| {name} | {share:.1%} | {result.axial.shaft:,.0f} | {result.axial.tip:,.0f} | {loss:.1%} "
            f"| {found['settlement']['head_mm']:.1f} |"
        )

    figure = Figure(figsize=(9, 3.4), layout="constrained")
    head, tip, profile = figure.subplots(1, 3)
    for name in ("00", "D0-L22", "D09-L24", "D0-L24"):
        summary = results[name].settlement
        head.plot(summary.curve.head_load / 1e3, summary.curve.head_settlement * 1e3, label=name)
        profile.plot(summary.forces / 1e3, summary.depths)
    intact = pile_of(results["00"].checks["settlement"].state)
    movement = np.linspace(0, 1, 200) ** 2 * 0.18
    mobilised = sum(spring.force(movement) for spring in intact.tip) / results["00"].axial.tip
    tip.plot(mobilised, movement * 1e3, label="here")
    print("\n| Tip settlement (mm) at a share of its ultimate load | 0.1 | 1/3 | 0.5 | 0.8 |\n" + "|---" * 5 + "|")
    shares = np.array([0.1, 1 / 3, 0.5, 0.8])
    print("| Here | " + " | ".join(f"{mm:.0f}" for mm in np.interp(shares, mobilised, movement * 1e3)) + " |")
    for name, alpha, power in (("AIJ 2001", 0.3, 2.0), ("AIJ 2019, sand", 0.23, 2.7)):
        curve = 180 * (alpha * mobilised + (1 - alpha) * mobilised**power)
        tip.plot(mobilised, curve, "--", label=name)
        print(f"| {name} | " + " | ".join(f"{mm:.0f}" for mm in np.interp(shares, mobilised, curve)) + " |")
    head.set(xlabel="Head load (MN)", ylabel="Settlement (mm)")
    tip.set(xlabel="Tip load / ultimate", ylabel="Tip settlement (mm)")
    profile.set(xlabel="Axial force under 8 MN (MN)", ylabel="Depth (m)")
    for axes in (head, tip, profile):
        axes.invert_yaxis()
    for axes in (head, tip):
        axes.legend(fontsize="small")
    figure.savefig(HERE / "paper_pile.png", dpi=90)
