"""Published answers under the US, European and Japanese road codes, beside this program's.

python -m studies.published_codes.run
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import designer
from designer.assembly.design import Design
from designer.assembly.site_tests import PileKind, SiteTests
from designer.checks.code_check import check_design
from pile_models.sections.shapes import h_section
from pile_models.sections.steel import critical_moment
from studies.tables import print_table

FOOT, POUND = 0.3048, 4.448222e-3
KIP_FOOT, PSF, KGF = 1e3 * POUND * FOOT, 1e3 * POUND / FOOT**2, 9.80665e-3  # kNm, Pa, kN
TUBE = {"diameter": "406.4 mm", "thickness": "12.7 mm", "embedment": "4 m"}
SAND = {"bottom": "30 m", "soil": "sand", "n": 15}


class Answer(NamedTuple):
    case: str
    published: float
    ours: float
    why: str = ""  # they differ by more than 1%


def project(code: str, pile: dict[str, Any], layer: dict[str, Any] = SAND, **tables: Any) -> dict[str, Any]:
    return {"format": 1, "code": {"name": code}, "pile": pile, "ground": {"layers": [layer]}, **tables}


def wind_on(code: str, width: str, height: str, centre: str, **wind: Any) -> dict[str, float]:
    plate = {"width": width, "height": height, "centre_height": centre}
    loading = Design.of(
        designer.load_project(project(code, TUBE, structure={"kind": "sign", "plates": [plate]}, wind=wind))
    ).loading
    blowing = loading.cases[0].actions[1]
    return {**loading.figures["wind"], "eccentricity": blowing.torsion / blowing.along[0].force}


def winds() -> Iterator[Answer]:
    asce = {"standard": "asce7-22", "speed": "115 mph", "exposure": "C", "elevation": "3000 ft"}
    yield Answer(
        "ASCE 7-22 q, 115 mph, C, 20 ft, 3000 ft up (psf)",
        27.414,
        wind_on("us-asd", "3 ft", "2 ft", "19 ft", **asce)["pressure_Pa"] / PSF,
    )
    small = wind_on("us-asd", "3 ft", "2.493 ft", "18.753 ft", standard="asce7-22", speed="155 mph", exposure="D")
    yield Answer("ASCE 7-16 force on 7.48 ft2, 155 mph, D (lb)", 648, small["plate_force_kN"] / POUND)
    yield Answer("Its eccentricity in case B (ft)", 0.6, small["eccentricity"] / FOOT)
    board = wind_on("eurocode", "5 m", "7 m", "5 m", standard="en1991", speed="33 m/s", terrain="I")
    yield Answer("EN 1991-1-4 qp, 33 m/s, I, 5 m (kPa)", 1.61, board["pressure_Pa"] / 1e3)
    yield Answer("Its force on 5 x 7 m (kN)", 101.43, board["plate_force_kN"])
    yield Answer("Its eccentricity (m)", 1.25, board["eccentricity"])
    road = wind_on("japan", "1 m", "1 m", "5 m", standard="japan-road", speed="60 m/s")
    yield Answer("Japanese road standard, 60 m/s on 1 m2 (kgf)", 270, road["plate_force_kN"] / KGF)


def poles() -> Iterator[Answer]:
    for method, published in (("ibc", 5.02), ("ibc-restrained", 3.19)):
        tables = project(
            "us-asd",
            {"section": "solid", "diameter": "12 in"},
            {"bottom": "20 ft", "soil": "sand", "lateral_bearing": "266 psf/ft"},
            loads={"horizontal": "510 lb", "height": "4 ft"},
            method={"overturning": method},
            checks={"only": ["overturning"]},
            search={"embedment": {"min": "2 ft", "max": "9 ft", "step": "0.01 ft"}},
        )
        yield Answer(
            f"{method}, 510 lb at 4 ft, 12 in (ft)",
            published,
            designer.optimise(tables, basis="code").assessment.design.embedment / FOOT,
        )


def moment_capacity(code: str, **pile: Any) -> float:
    tables = project(
        code,
        {"embedment": "4 m", **pile},
        loads={"horizontal": "1 kN", "height": "1 m"},
        checks={"only": ["steel_stress"]},
    )
    return float(designer.check(tables).to_json()["steel"]["moment_capacity_kNm"])


def h(unit: str, *sizes: float) -> dict[str, str]:
    return {"section": "h"} | {
        key: f"{size} {unit}" for key, size in zip(("depth", "flange_width", "web", "flange"), sizes, strict=True)
    }


def steel() -> Iterator[Answer]:
    fillets = "Fillets are left out"
    w18, w21 = h("in", 18.0, 7.5, 0.355, 0.57), h("in", 20.6, 8.14, 0.35, 0.43)
    for length, gradient, published in ((11.7, 1.01, 339), (17.5, 1.3, 320)):
        ours = (
            gradient * moment_capacity("us-lrfd", **w18, steel="A992", unbraced_length=f"{length} ft") / 0.9 / KIP_FOOT
        )
        yield Answer(f"AISC W18x50, Lb {length} ft, times Cb {gradient}, Mn (kip-ft)", published, ours, fillets)
    yield Answer(
        "AISC W21x48, noncompact flange, Mn (kip-ft)",
        442,
        moment_capacity("us-lrfd", **w21, steel="A992", unbraced_length="0 ft") / 0.9 / KIP_FOOT,
        fillets,
    )
    yield Answer(
        "AISC W6x9, Lb 8 ft, ASD (kip-ft)",
        11.27,
        moment_capacity("us-asd", size="W6x9", steel="A992", unbraced_length="8 ft") / KIP_FOOT,
        "Fillets are left out of J",
    )
    for code, published in (("us-lrfd", 81.4), ("us-asd", 54.1)):
        yield Answer(
            f"AISC Pipe 8 XS, {code} (kip-ft)",
            published,
            moment_capacity(code, size="Pipe8XS", steel="A53-B") / KIP_FOOT,
        )
    beam = h_section(0.3066, 0.1657, 0.0067, 0.0118)
    yield Answer(
        "EN 1993 Mcr, UB 305x165x46, 7.61 m, times C1 1.35 (kNm)",
        120.7,
        1.35 * critical_moment(beam, 210e6, 7.61),
        fillets,
    )
    ipe = h("mm", 200, 100, 5.6, 8.5)
    yield Answer(
        "EN 1993 Mb,Rd, IPE 200, S355, 4 m (kNm)",
        30.316,
        moment_capacity("eurocode", **ipe, steel="S355", unbraced_length="4 m"),
        "Fillets, a quarter of its J, are left out",
    )


def allowed(
    mode: str,
    approach: str,
    pile: dict[str, Any],
    layer: dict[str, Any],
    tests: tuple[float, ...] = (),
    **factors: float,
) -> float:
    tables = project(
        "eurocode",
        pile,
        layer,
        loads={mode: "100 kN", "duration": "short"},
        method={"axial": "given"},
        checks={"only": [mode]},
    )
    design = Design.of(
        designer.load_project(tables | {"code": {"name": "eurocode", "approach": approach, "factors": factors}})
    )
    axial = check_design(design).axial
    predicted = (axial.uplift if mode == "uplift" else (axial.shaft or 0) + (axial.tip or 0)) or 0
    ratios = {mode: tuple(load / predicted for load in tests)}
    at_site = SiteTests(site="A", ratios=ratios, failures=ratios, kinds={mode: (PileKind(),)})
    return check_design(replace(design, tests=at_site if tests else None)).checks[mode].capacity


def piles() -> Iterator[Answer]:
    tests, ground = (
        (382, 425, 365, 412),
        {"bottom": "30 m", "soil": "sand", "skin_friction": "50 kPa", "end_bearing": "0 kPa"},
    )
    uk = {"xi_mean": 1.38, "xi_lowest": 1.15, "r4_driven": 1.7}
    yield Answer(
        "EN 1997, four tests, UK factors, DA1-2 (kN)", 169, allowed("compression", "DA1", TUBE, ground, tests, **uk)
    )
    yield Answer("The four as tension, DA2 (kN)", 313.04, allowed("uplift", "DA2", TUBE, ground, tests))
    bored, ground = (
        {"section": "solid", "diameter": "1 m", "embedment": "20 m"},
        ground | {"skin_friction": "67.975 kPa"},
    )
    for approach, published in (("DA1", 2847), ("DA2", 3882)):
        yield Answer(
            f"EN 1997, bored, Rk 4271 kN, {approach} (kN)",
            published,
            allowed("compression", approach, bored, ground, model=1.0),
        )


def answers() -> list[Answer]:
    return [*winds(), *poles(), *steel(), *piles()]


if __name__ == "__main__":
    rows = [
        (case, f"{published:g}", f"{ours:.4g}", f"{(off := ours / published - 1):+z.1%}", why * (abs(off) > 0.01))
        for case, published, ours, why in answers()
    ]
    print_table(["Case", "Published", "Here", "Difference", "Why"], rows)
