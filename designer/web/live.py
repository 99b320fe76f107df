"""The answers that follow each edit: the code check, an investigation's layers, and the curves of load tests."""

import tomllib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import designer
from designer import DesignerError, InputError
from designer.core.wording import figure
from designer.report.charts.elevation import elevation_chart
from designer.report.page import Chart, Part, Prose
from designer.report.pages.check import check_page, checks_grid
from designer.report.pages.inputs import DEFAULT, input_grids
from designer.report.pages.loadtest_curve import curve_page
from designer.report.pages.site import site_page
from designer.web.draft import Draft
from designer.web.folder import WorkFolder
from designer.web.load_tests import read_curves
from designer.web.problems import problems_in
from designer.web.view import Viewer, on_screen, titled, without
from pile_models.messages import text

if TYPE_CHECKING:
    from designer.project.project import Project

_MOST_CURVE_CHARTS = 6


def _defaults(project: "Project", viewer: Viewer) -> Iterator[tuple[str, str]]:
    """The value that each empty field stands for, as the report lists it."""
    for grid in input_grids(project, unread=()):
        for _, key, value, _ in (row for row in grid.rows if row[-1] is DEFAULT):
            yield f"{grid.title.values['key']}.{key}", viewer.say(value)  # type: ignore[attr-defined]


def _sites(draft: Draft, folder: WorkFolder) -> list[str]:
    name = draft.option("calibration")
    return list(designer.load_calibration(folder / name).sites) if name else []


def on_disk(draft: Draft, folder: WorkFolder) -> dict[str, Any]:
    """What another program may have changed."""
    return {"files": draft.files(folder), "project": folder.digest_of(draft.name), "calibrations": folder.names(".nc")}


def check(draft: Draft, folder: WorkFolder) -> dict[str, Any]:
    viewer = Viewer(draft.lang, draft.units, folder)
    answer: dict[str, Any] = {"files": draft.files(folder)}
    try:
        answer["sites"] = _sites(draft, folder)
        project = draft.project(folder)
        answer["defaults"] = {"units": project.units, **dict(_defaults(project, viewer))}
        result = designer.check(project, **draft.evidence(folder))
    except DesignerError as error:
        return answer | {"problems": problems_in(error, draft, folder)}
    page = check_page(result)
    drawing, checks, shown = elevation_chart(result.design), checks_grid(result), on_screen(page)
    plain = titled(shown, text("Assumptions"))
    rest = without(shown, drawing.title, checks.title, text("Assumptions"))
    view = viewer.page(page, [drawing, checks], rest)
    return answer | {"view": view | {"assumptions": viewer.parts(plain)}}


def ground(draft: Draft, folder: WorkFolder) -> dict[str, Any]:
    """The boreholes of `ground.file`, and the layers of the one that is chosen, before the project changes them."""
    keys, answer = draft.tables.get("ground", {}), dict[str, Any](files=draft.files(folder))
    reading = {key: keys.get(key) for key in ("sheet", "encoding", "columns")}
    setting = {key: keys.get(key) for key in ("combine", "water", "unit_weight", "cone_area_ratio")}
    try:
        path = folder / str(keys.get("file"))
        if not isinstance(reading["columns"] or {}, dict) or isinstance(setting["cone_area_ratio"], str):
            raise InputError(f"{draft.name}: ground: has a key that is not valid")
        whole = designer.read_site(path, **reading)
        answer["boreholes"] = [hole.name for hole in whole.boreholes]
        named = keys.get("borehole")
        chosen = list(map(str, named if isinstance(named, list) else [named])) if named is not None else None
        site = designer.read_site(path, chosen, **reading, **setting)
        hole = site.only_borehole()
    except DesignerError as error:
        return answer | {"problems": problems_in(error, draft, folder)}
    levels = [each.water for each in whole.boreholes if each.name in (chosen or [each.name]) and each.water is not None]
    page, viewer = site_page(site), Viewer(draft.lang, draft.units, folder)
    parts = [part for part in on_screen(page) if not (isinstance(part, Prose) and part.verbatim)]
    layers = tomllib.loads(site.block or "")["ground"]["layers"]
    return answer | {
        "layers": list(zip(hole.labels, layers, strict=True)),
        "water": viewer.say(figure(min(levels), "m")) if levels else None,
        "view": viewer.page(page, [], parts) | {"warnings": []},  # the check repeats them
    }


def curves(draft: Draft, folder: WorkFolder) -> dict[str, Any]:
    files = draft.files(folder)
    try:
        result = read_curves(draft, folder)
    except DesignerError as error:
        return {"files": files, "problems": problems_in(error, draft, folder)}
    page = curve_page(result)
    charts: list[Part] = [part for part in page.parts if isinstance(part, Chart)]
    if len(charts) > _MOST_CURVE_CHARTS:
        said = text("Only the first {count} sites are drawn.", count=_MOST_CURVE_CHARTS)
        charts[_MOST_CURVE_CHARTS:] = [Prose(title=text("Other sites"), lines=[said])]
    tables = without((part for part in page.parts if not isinstance(part, Chart)), text("Other sites"))
    return {"files": files, "view": Viewer(draft.lang, draft.units, folder).page(page, charts, tables)}
