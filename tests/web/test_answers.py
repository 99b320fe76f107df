"""The page's answers are those of the commands, and each problem names its field."""

import html
import re
import shlex
from pathlib import Path

import pytest

import designer
from designer.report.choices import section_map
from designer.report.pages.workings import utilisation_text
from designer.search.restating import Restater
from designer.search.space import search_space
from designer.web.draft import Draft
from designer.web.folder import digest
from designer.web.jobs import JOBS
from example_projects import anchor

DATA = Path(__file__).parents[2] / "data"


def run(kind, body, folder):
    return JOBS[kind](Draft(**body), folder, lambda done, total: None)


def test_the_check_is_that_of_the_command(client, draft):
    body = draft(pile={"embedment": "2.1 m"}, checks={"ground_deflection": "2 mm"})
    view, expected = client.post("/api/live/check", json=body).json["view"], designer.check(body["tables"])
    drawing, checks = view["parts"]
    assert view["passed"] is expected.passed is False
    assert [row[3] for row in checks["rows"]] == [
        utilisation_text(check.utilisation) for check in expected.checks.values()
    ]
    assert "Embedment 2.1 m" in drawing["svg"]
    assert view["assumptions"][0]["lines"][-1] == expected.notes.assumptions[-1]


def test_us_units_in_japanese(client, draft):
    answer = client.post("/api/live/check", json=draft("us-pole") | {"lang": "ja"}).json
    assert "根入れ長 9 ft" in answer["view"]["verdict"]
    assert answer["view"]["parts"][1]["rows"][0][1].split()[-1] in ("kip", "kip-ft", "ft")
    assert answer["defaults"]["ground.scour"] == "0 ft"


@pytest.mark.parametrize(
    ("changes", "keys", "cause"),
    [
        ({"pile": {"embedment": "3 kN"}}, ["pile.embedment"], '"kN" is not a unit for this; write it like 2.5 m'),
        ({"pile": {"embedment": "30 m"}}, ["pile.embedment"], "30 m goes below the last layer, which ends at 10 m"),
        ({"pile": {"diameter": None, "embedment": None}}, ["pile.diameter", "pile.embedment"], "is missing; only the"),
        ({"pile": {"thickness": "200 mm"}}, ["pile"], "thickness 200 mm passes the centre"),
        ({"ground": {"layers": [{"bottom": "9 m", "soil": "sand", "n": -1}]}}, ["ground.layers.1.n"], "cannot be neg"),
        ({"ground": {"file": "none.csv", "layers": None}}, ["ground.file"], "none.csv: no such file"),
    ],
)
def test_a_problem_names_its_fields(client, draft, changes, keys, cause):
    answer = client.post("/api/live/check", json=draft(**changes)).json
    (problem,) = answer["problems"]
    assert problem["keys"] == keys and problem["cause"]["en"].startswith(cause)
    assert "view" not in answer


def test_several_problems_come_apart_and_are_translated(client, draft):
    problems = client.post("/api/live/check", json=draft(pile={"embedment": "x"}, target={"years": "y"})).json[
        "problems"
    ]
    assert [problem["keys"] for problem in problems] == [["pile.embedment"], ["target.years"]]
    assert problems[1]["cause"]["ja"] == "単位のない数値にしてください"


def test_an_investigation_offers_its_boreholes_and_then_its_layers(client, folder, draft):
    (folder.root / "site.ags").write_bytes((DATA / "synthetic_survey.ags").read_bytes())
    several = client.post("/api/live/ground", json=draft(ground={"file": "site.ags"})).json
    assert len(several["boreholes"]) > 1 and several["problems"][0]["keys"] == ["ground.file"]

    ground = {"file": "site.ags", "borehole": "BH1", "layers": None}
    one = client.post("/api/live/ground", json=draft(ground=ground)).json
    project = Draft(**draft(ground=ground)).project(folder)
    assert [label for label, _ in one["layers"]] == list(project.origin.labels)
    assert [layer["bottom"] for _, layer in one["layers"]] == [f"{each.bottom:g} m" for each in project.ground.layers]


def test_records_are_never_taken_as_uplift_tests_unasked(client, folder, draft):
    cells = [["load_kN", "displacement_mm"], ["0", "0"], ["5", "2"], ["8", "20"]]
    body = draft() | {"tests": {"cells": cells}, "options": {"diameter": "100 mm"}}
    assert client.post("/api/live/curves", json=body).json["problems"][0]["keys"] == ["option.mode"]

    body["options"]["mode"] = "compression"
    assert "its capacity is 6.33 kN" in client.post("/api/live/curves", json=body).json["view"]["verdict"]
    assert list(folder.root.iterdir()) == []


def test_a_report_is_that_of_the_command_which_it_names(client, folder, cli, monkeypatch):
    tables = {**anchor().origin.written, "units": "us", "report": {"client": "A & B"}}
    body = {"name": "anchor.toml", "tables": tables}
    unsaved = run("report-check", body, folder)["html"]
    body |= client.post("/api/project", json=body).json
    saved = run("report-check", body, folder)["html"]
    assert f"Saved, it has SHA-256 {digest((folder.root / 'anchor.toml').read_bytes())}" in unsaved

    monkeypatch.chdir(folder.root)
    command = shlex.split(html.unescape(re.search(r">pile-designer (check .*?)<", saved)[1]))
    assert cli(*command, "--report", "own.html").status == 0
    assert (folder.root / "own.html").read_text(encoding="utf-8") == saved


def test_a_remembered_result_does_not_outlive_its_file(folder, draft):
    def verdict(n):
        (folder.root / "b.csv").write_text(f"depth_m,n,soil\n1,{n},sand\n9,{n},sand\n")
        body = draft(ground={"file": "b.csv", "layers": None}, checks={"only": ["overturning"]})
        return run("reliability", body, folder)["views"]["en"]["passed"]

    assert (verdict(30), verdict(1)) == (True, False)


def test_a_us_project_is_priced_by_the_foot(folder, draft, monkeypatch):
    def stop(project, **options):
        raise designer.InputError(f"{options['foot_cost']:g} {options.get('metre_cost')}")

    monkeypatch.setattr(designer, "plan_tests", stop)
    with pytest.raises(designer.InputError, match=r"^10 None$"):
        run("plan", draft("us-pole") | {"options": {"foot_cost": "10"}}, folder)


def test_each_cell_of_the_map_is_what_the_check_says_of_that_pile():
    search = {"diameter": ["60 mm", "100 mm", "140 mm"], "embedment": {"min": "0.5 m", "max": "3 m", "step": "0.25 m"}}
    project = anchor(search=search)
    result = designer.optimise(project, basis="code")
    found, states = section_map(result, lambda done, total: None), []
    for (name, section), row in zip(found.sections, found.cells, strict=True):
        for (length, embedment), cell in zip(found.embedments, row, strict=True):
            check = designer.check(project.changed(section | embedment))
            assert (check.design.section.name, check.design.embedment) == (name, length)
            assert (cell.state in ("safe", "chosen"), cell.check) == (check.passed, None if check.passed else "uplift")
            states.append(cell.state)
    assert states.count("chosen") == 1 and {"safe", "fails"} < set(states)


OWN_CATALOGUE = "name,shape,diameter_mm,thickness_mm,depth_mm,flange_width_mm,web_mm,flange_mm\n"
OWN_CATALOGUE += "Ours,tube,120,5,,,,\nBeam,h,,,150,150,7,10\n"


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("sign", {}),
        ("us-tracker", {}),
        ("us-pole", {}),
        ("eu-sign", {}),
        ("monopile", {}),
        ("sign", {"search": {"catalogue": "w6"}}),
        ("sign", {"search": {"catalogue": "own.csv"}}),
        ("solar", {"pile": {"section": "screw", "blade": "300 mm"}}),
    ],
)
def test_one_tried_pile_can_follow_another(folder, draft, kind, changes):
    (folder.root / "own.csv").write_text(OWN_CATALOGUE)
    project = Draft(**draft(kind, **changes)).project(folder)
    space = search_space(project)
    restater = Restater(space)
    for option in (space.options[-1], space.options[0], space.options[len(space.options) // 2]):
        project = project.changed(restater.section(option) | restater.embedment(3))
        section = project.pile.make_section(project.pile.entry())
        assert (section.inertia, section.gross_area) == (option.section.inertia, option.section.gross_area)
        assert project.pile.embedment == pytest.approx(space.lengths[3], abs=1e-9)
        assert option.post is None or project.post.make_section(project.post.entry()) == option.post
        assert search_space(project).options == space.options
