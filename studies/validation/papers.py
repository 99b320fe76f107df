"""Every number of the five papers that can be recomputed, with ours beside it.

python -m studies.validation.papers
"""

from pile_models.backfill.material import backfill_soil, reduction_factor, shaft_limit
from pile_models.ground.soundings import portable_cone_n
from pile_models.sections.shapes import tube
from studies.backfill_paper.paper_pile import check_case
from studies.gravel_paper.run import density
from studies.monopile_paper.run import MODELS, predict
from studies.sign_paper.run import BLOW_COUNTS, DEFLECTIONS, DIAMETERS, chang_ratios, lateral, shortest, trial
from studies.slope_guideline.run import PILES, mean_blow_count, resistances
from studies.tables import print_table, published


def joined(values, digits=2):
    return ", ".join(f"{value:.{digits}f}" for value in values)


def sign_paper():
    ratios = chang_ratios([0.4, 1])
    projects = [trial(diameter, n) for diameter in DIAMETERS for n in BLOW_COUNTS]
    shares = [
        shortest(each, "code", DEFLECTIONS).design.embedment / lateral(each, 3)["chang_length"] for each in projects
    ]
    yield (
        "Deflection over Chang's at 0.4 π/β: moment, shear",
        "about 2",
        joined(ratios["uniform", load][0] for load in ("moment", "shear")),
    )
    yield (
        "The same for a long pile under a soft top",
        "about 2",
        joined(ratios["soft top", load][1] for load in ("moment", "shear")),
    )
    yield "Shortest pile over π/β, uniform ground", "under 0.5", f"{min(shares):.2f} to {max(shares):.2f}"


def slope_guideline():
    level, steep = (resistances(*PILES["screw 76, blade 96"], slope, mean_blow_count()) for slope in (0, 30))
    yield (
        "N from cone blows of 2, 3, 4, 5",
        "1.5, 2.3, 3.0, 3.4",
        joined(portable_cone_n(nd, "clay") for nd in (2, 3, 4, 5)),
    )
    yield (
        "Screw pile down a 30° slope, over level",
        "60% measured",
        f"{steep['finite, yielding'] / level['finite, yielding']:.0%}",
    )


def monopile_paper():
    name = "aij, su = qu / 2"
    found = predict(*MODELS[name], 1843).figures
    yield "Second moment (m⁴)", "0.062 with gauge covers", f"{tube(1.6, 0.04).inertia:.4f} without"
    yield f"Load at 0.1 D (kN), on `{name}`", "4,126 measured", f"{found['load_at_tenth_diameter']:,.0f}"
    yield "Load at first yield (kN), if F = 325", "about 3,000 measured", f"{found['first_yield_load']:,.0f}"
    yield "Largest moment at 1,843 kN (kNm)", "13,987 computed", f"{found['max_moment']:,.0f}"
    yield "Its depth (m)", "1.3 to 2.1 measured", f"{found['max_moment_depth']:.1f}"
    yield "Centre of rotation (m)", "5.5 to 6.6 measured", f"{found['rotation_centre_depth']:.1f}"


def backfill_paper():
    design = 66.4
    yield "α for a CV of 0.309", "0.598", f"{reduction_factor(0.309):.3f}"
    yield "Shaft limit (kPa) for a design qu of 66.4", "33.2", f"{shaft_limit(design):.1f}"
    yield (
        "Reference strain, with the density that gives their E0",
        "0.052%",
        f"{backfill_soil(design, 1150, 192).reference_strain:.3%}",
    )
    yield "Tip load of the enclosed pile (kN)", "12,300 computed", f"{check_case((0.0, 24)).axial.tip:,.0f}"


def gravel_paper():
    rows = [{name: float(value) for name, value in row.items()} for row in published("shingu_otsuka_table3.csv")]
    ours = (100 * density(row["initial_dr"], row["area_ratio"], row["settlement_mm"] / 1e3) for row in rows)
    yield "Table 3, calculated densities (%)", joined((100 * row["calculated_dr"] for row in rows), 1), joined(ours, 1)


def main():
    papers = {
        "Sign": sign_paper,
        "Slope": slope_guideline,
        "Monopile": monopile_paper,
        "Backfill": backfill_paper,
        "Gravel": gravel_paper,
    }
    print_table(
        ["Paper", "Quantity", "Published", "Here"], [[name, *row] for name, rows in papers.items() for row in rows()]
    )


if __name__ == "__main__":
    main()
