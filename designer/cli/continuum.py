"""pile-designer continuum"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import designer
from designer.cli.options import Json, Lang, Language, ProjectFile, Report, UnusedSeed, option
from designer.cli.output import Output, progress


class Load(StrEnum):
    LATERAL = "lateral"
    AXIAL = "axial"
    UPLIFT = "uplift"


class Mesh(StrEnum):
    COARSE = "coarse"
    STANDARD = "standard"
    FINE = "fine"


def command(
    project_file: ProjectFile,
    load: Annotated[
        Load | None, typer.Option(help="Which of the project's loads to apply.  [default: lateral, if it has one]")
    ] = None,
    to: Annotated[
        str | None,
        option(
            "MOVEMENT", 'Push the load point this far: "50 mm" or "5 deg".', "to the load; with --out, to 0.1 D too"
        ),
    ] = None,
    mesh: Annotated[
        Mesh | None, typer.Option(help="The finer of the two meshes, in place of continuum.mesh.  [default: standard]")
    ] = None,
    out: Annotated[Path | None, option("FILE.csv", "Write the four reaction curves, for the `table` springs.")] = None,
    family: Annotated[
        bool, typer.Option("--family", help="Run a few piles that span [search], so that `optimise` can interpolate.")
    ] = False,
    vtk: Annotated[Path | None, option("FILE.vtu", "Write the ground at the last step, for a VTK viewer.")] = None,
    profile: Annotated[Path | None, option("FILE.csv", "Write movements and forces with depth.")] = None,
    load_curve: Annotated[Path | None, option("FILE.csv", "Write the load-movement curve.")] = None,
    seed: UnusedSeed = 0,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
) -> None:
    """How does this pile move in a 3D model, and on what springs?"""
    from designer.report.pages.continuum import continuum_page

    project = designer.load_project(project_file)
    inputs, outputs = [project_file, *project.input_files], [out, vtk, profile, load_curve]
    output = Output(as_json=as_json, report=report, lang=lang, units=project.units, inputs=inputs, outputs=outputs)
    with progress("Solving") as advance:
        result = designer.solve_continuum(
            project,
            load=load.value if load else None,
            to=to,
            mesh=mesh.value if mesh else None,
            out=out,
            family=family,
            vtk=vtk,
            profile=profile,
            load_curve=load_curve,
            progress=advance,
        )
    output.finish(result, continuum_page(result), project)
