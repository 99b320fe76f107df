"""pile-designer fit-springs"""

from pathlib import Path
from typing import Annotated

import typer

import designer
from designer.cli.options import Json, Lang, Language, ProjectFile, Report, UnusedSeed
from designer.cli.output import Output


def command(
    project_file: ProjectFile,
    out: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Write the fitted curves as a table.")] = None,
    seed: UnusedSeed = 0,
    as_json: Json = False,
    report: Report = None,
    lang: Lang = Language.EN,
) -> None:
    """How well does the PISA conic fit my tabulated springs?"""
    from designer.report.pages.spring_fit import spring_fit_page

    project = designer.load_project(project_file)
    output = Output(
        as_json=as_json,
        report=report,
        lang=lang,
        units=project.units,
        inputs=[project_file, *project.input_files],
        outputs=[out],
    )
    result = designer.fit_springs(project, out=out)
    output.finish(result, spring_fit_page(result), project)
