"""Matsumoto et al.'s test pile in 3D, and on the tabulated and the parametric springs that this gives. No tuning."""

import tempfile
from pathlib import Path

from matplotlib.figure import Figure

import designer
from designer.report.pages.continuum_charts import draw_ground
from studies.tables import print_table

HERE = Path(__file__).parent
SANDSTONE = {
    "bottom": "11.85 m",
    "soil": "rock",
    "unit_weight": "16.41 kN/m3",
    "model": "hs-small",
    "cohesion": "203.9 kPa",
    "phi": "32.4 deg",
    "dilation": "2.4 deg",
    "k0": 0.429,
    "e50_ref": "74.8 MPa",
    "g0_ref": "300.3 MPa",
}
TABLES = {
    "format": 1,
    "pile": {"diameter": "1.6 m", "thickness": "40 mm", "embedment": "10.1 m", "modulus": "213 GPa", "steel": "SKK490"},
    "ground": {"water": "0 m", "layers": [SANDSTONE]},
    "loads": {"horizontal": "1843 kN", "height": "7.3 m"},
    "method": {"beam": "timoshenko"},
    # The paper's reconstituted interface.
    "continuum": {"interface": {"friction": "35.49 deg", "adhesion": 3.74 / 203.9}},
}
VARIANTS = {
    "3D, undisturbed interface": {"continuum.interface": {"friction": "32.4 deg", "adhesion": 1.0}},
    "3D, E50 of 99.6 MPa": {"ground.layers.1.e50_ref": "99.6 MPa"},
}


def row(name, figures, load):
    return [
        name,
        f"{load:,.0f} ({load / 4126 - 1:+.0%})",
        f"{figures['ground_deflection'] * 1e3:.1f}",
        f"{figures['max_moment']:,.0f}",
        f"{figures['max_moment_depth']:.2f}",
        f"{figures['rotation_centre_depth']:.2f}",
    ]


def main():
    project, figure = designer.load_project(TABLES), Figure(figsize=(9, 3.6), layout="constrained")
    curve, moments = figure.subplots(1, 2, width_ratios=(3, 2))
    rows = [["**Measured**", "4,126", "only in a figure", "(13,987 by its 3D model)", "1.3 to 2.1", "5.5 to 6.6"]]
    with tempfile.TemporaryDirectory() as folder:
        tabulated, parametric = (str(Path(folder) / name) for name in ("tabulated.csv", "parametric.csv"))
        solid = designer.solve_continuum(project, out=tabulated)
        rows.append(row("3D", solid.at_load, solid.final["load"]))
        rows.append(row("3D, the coarser mesh", solid.coarser.at_load, solid.coarser.final["load"]))
        steps, profile = solid.to_frame(), solid.profile
        curve.plot(steps["ground_deflection_mm"], steps["load_kN"], "o", label="3D")
        moments.plot(profile.moment[::4], profile.depth[::4], "o", markersize=3)
        on_springs = project.changed({"method.lateral": "table", "method.curves": tabulated})
        fit = designer.fit_springs(on_springs, out=parametric)
        for name, file in (("Tabulated springs", tabulated), ("Parametric springs", parametric)):
            beam = designer.check(on_springs.changed({"method.curves": file})).lateral
            rows.append(row(name, beam.figures, beam.figures["load_at_tenth_diameter"]))
            curve.plot(beam.load_curve.response.ground_deflection * 1e3, beam.load_curve.factor * 1843, label=name)
            moments.plot(beam.profile.moment[0], beam.profile.depth)
        for name, changes in VARIANTS.items():
            variant = designer.solve_continuum(project.changed(changes), out=tabulated)
            rows.append(row(name, variant.at_load, variant.final["load"]))
    headers = [
        "Load at 0.1 D (kN)",
        "Deflection (mm)",
        "Largest moment (kNm)",
        "Its depth (m)",
        "Centre of rotation (m)",
    ]
    print_table(["Model", *headers], rows)
    print(solid.springs.contents(), *solid.warnings, sep="\n")
    print({spring.spring: f"{spring.rms_error:.1%}" for spring in fit.fit.springs})

    curve.plot(160, 4126, "k*", markersize=12, label="measured")
    curve.axhline(3000, color="k", linestyle=":", label="measured first yield")
    curve.set(xlabel="Ground deflection (mm)", ylabel="Horizontal load (kN)", xlim=(0, 170), ylim=(0, None))
    curve.legend(fontsize="small", frameon=False)
    moments.axhspan(1.3, 2.1, color="0.9")
    moments.set(xlabel="Moment under 1,843 kN (kNm)", ylabel="Depth (m)", ylim=(10.1, 0))
    figure.savefig(HERE / "continuum.png", dpi=90)
    ground = Figure(figsize=(9, 4.4), layout="constrained")
    draw_ground(solid, ground, str)
    ground.savefig(HERE / "ground.png", dpi=90)


if __name__ == "__main__":
    main()
