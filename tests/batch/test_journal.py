import pytest

from batch.batch_examples import (
    BOREHOLES,
    INVESTIGATED,
    RANDOM_MODEL,
    SyntheticCalibration,
    journal_keys,
    without_resumed,
    write_site,
)
from designer.batch.journal import Journal
from designer.batch.run import design_zones
from designer.core.errors import ComputationError, InputError

ZONES = "zone,borehole,slope_deg,piles\nA,B-1,0,1\nB,B-1,10,1\nC,B-2,0,1\n"


def _run(folder, **options):
    options = {"basis": "code", "workers": 1, "journal": folder / "journal"} | options
    return design_zones(folder / "project.toml", folder / "zones.csv", **options)


def test_a_journal_cut_anywhere_keeps_its_whole_lines_and_takes_more(tmp_path):
    path = tmp_path / "journal"
    journal, ends = Journal(path), {}
    header = path.stat().st_size
    for key in "ab":
        journal.add(key, f'{{"{key}": 1.25}}')
        ends[key] = path.stat().st_size
    whole = path.read_bytes()
    for cut in range(header, len(whole) + 1):
        path.write_bytes(whole[:cut])
        Journal(path).add("c", "{}")
        found = {key: answer.strip() for key in "abc" if (answer := Journal(path).get(key))}
        assert found == {key: f'{{"{key}": 1.25}}' for key in ends if ends[key] <= cut} | {"c": "{}"}


def test_a_changed_digit_is_not_believed(tmp_path):
    path = tmp_path / "journal"
    Journal(path).add("a", '{"length": 2.5}')
    path.write_bytes(path.read_bytes().replace(b"2.5", b"1.5"))
    assert Journal(path).get("a") is None


@pytest.mark.parametrize("content", [b"my notes", b"\xff\x00\n", b"pile-designer batch journal, format 2\nmore"])
def test_another_file_is_never_touched(tmp_path, content):
    (tmp_path / "journal").write_bytes(content)
    with pytest.raises(InputError, match="left as it is"):
        Journal(tmp_path / "journal")
    assert (tmp_path / "journal").read_bytes() == content


def test_a_second_run_computes_nothing_and_writes_the_same_report(tmp_path, cli):
    files = write_site(tmp_path, ZONES, ground=INVESTIGATED)
    command = ["batch", *files, "--workers", 1, "--stock", 2, "--json", "--lang", "ja", "--report", tmp_path / "r.html"]
    first, written = cli(*command), [(tmp_path / name).read_bytes() for name in ("zones.csv.journal", "r.html")]
    second = cli(*command)
    assert [(tmp_path / name).read_bytes() for name in ("zones.csv.journal", "r.html")] == written
    assert without_resumed(second.json) == without_resumed(first.json)
    assert "3 distinct zones resumed" in second.err


@pytest.mark.parametrize(
    ("file", "old", "new", "redone"),
    [
        ("zones.csv", "B,B-1,10,1", "B,B-1,25,1", 1),
        ("zones.csv", "B,B-1,10,1", "renamed,B-1,10,99", 0),
        ("holes.csv", BOREHOLES.splitlines()[2], "B-2,1,6,sand,12", 1),
        ("project.toml", "30 kN", "40 kN", 3),
        ("project.toml", 'uplift = "30 kN"', 'uplift = "30000 N"  # the same', 0),
    ],
)
def test_only_what_a_change_affects_is_redone(tmp_path, file, old, new, redone):
    write_site(tmp_path, ZONES, ground=INVESTIGATED)
    _run(tmp_path)
    (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, new))
    result = _run(tmp_path)
    assert (result.resumed, result.changed) == (3 - redone, redone)
    assert len(journal_keys(tmp_path / "journal")) == 2 * (3 + redone)
    assert without_resumed(result.to_json()) == without_resumed(_run(tmp_path, journal=None).to_json())


def test_another_seed_calibration_site_or_basis_is_noticed(tmp_path):
    write_site(tmp_path, "zone\nA\n", more=RANDOM_MODEL)
    first = {"basis": "reliability", "calibration": SyntheticCalibration()}
    changes = [{}, {"seed": 2}, {"calibration": SyntheticCalibration(1.5)}, {"site": "S1"}, {"calibration": None}]
    changes += [{"basis": "code", "calibration": None}, {}]
    assert [_run(tmp_path, **first | change).resumed for change in changes] == [0, 0, 0, 0, 0, 0, 1]


def test_work_by_other_code_is_neither_resumed_nor_accepted_from_a_worker(tmp_path, monkeypatch):
    write_site(tmp_path, "zone\nA\n")
    _run(tmp_path)
    monkeypatch.setattr("designer.batch.run.program_fingerprint", lambda: "newer")
    with pytest.raises(ComputationError, match="another version"):
        _run(tmp_path)


def test_a_change_in_a_file_that_the_project_names_is_noticed(tmp_path):
    write_site(tmp_path, "zone\nA\n", more='catalogue = "tubes.csv"')
    for diameter, embedment in ((200, 2.2), (100, 4.3)):
        (tmp_path / "tubes.csv").write_text(f"name,diameter_mm,thickness_mm\nours,{diameter},5\n")
        assert _run(tmp_path).zones[0].pile.embedment == embedment
