import re
import warnings
from pathlib import Path

import matplotlib
import pytest

from designer.core.workings import Step
from designer.report.html import render
from designer.report.page import Chapter, Chart, Grid, Page, Prose, Workings
from designer.report.provenance import file_hashes
from designer.report.terminal import show
from pile_models.messages import text
from report_reading import Report

HOSTILE = '<script>x</script></text></svg> & "q" $a^$ {{ 7*7 }}'
# The test vector of FIPS 180-2.
SHA256_OF_ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"


def report_of(*parts, lang="en", inputs=(), seed=None, arguments=(), **page):
    page = Page(**{"title": "Title", "verdict": "Verdict", "parts": parts} | page)
    return Report(render(page, lang=lang, hashes=file_hashes(inputs), seed=seed, arguments=arguments))


def chart(label, scale="linear"):
    def draw(canvas, translate):
        axes = canvas.subplots()
        axes.plot([1, 1000], [1, 2], "o-", label=translate(label))
        axes.set(xlabel=translate(label), xscale=scale)
        canvas.legend(loc="outside right upper")

    return Chart(title=label, draw=draw)


def test_users_text_is_shown_as_written_everywhere():
    report = report_of(
        Grid(title=HOSTILE, columns=[HOSTILE], rows=[[HOSTILE]], note=HOSTILE),
        Prose(title="Lines", lines=[HOSTILE]),
        Prose(title="Verbatim", lines=[HOSTILE], verbatim=True),
        Workings(title="Steps", steps=[Step(label=HOSTILE, formula=HOSTILE, numbers=HOSTILE, source=HOSTILE)]),
        chart(HOSTILE),
        verdict=HOSTILE,
        warnings=[HOSTILE],
    )
    assert "script" not in {tag for tag, _ in report.tags}
    assert report.chart_text.count(HOSTILE) == 2
    assert report.text.count(HOSTILE) == 15


def test_unprintable_characters_cannot_hide_or_reverse_text():
    report = report_of(chart("a\x00\u202e\udcffb"), verdict="c\x1b\u202e\udcffd")
    assert "a???b" in report.chart_text
    assert "c???d" in report.text


def test_charts_refer_only_to_ids_of_their_own_page():
    report = report_of(chart("same"), chart("same"), warnings=["careful"])
    ids = [attributes["id"] for _, attributes in report.tags if "id" in attributes]
    targets = re.findall(r'(?:href="|src="|url\()([^")]*)', report.html)
    assert len(ids) == len(set(ids))
    assert len(targets) > 4
    assert set(targets) <= {f"#{name}" for name in ids}
    assert "http:" not in report.html


def test_japanese_labels_get_a_full_em_each_without_a_font_for_them():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        report = report_of(chart("地" * 12))
    start = float(re.search(r'text-anchor: start" x="([\d.]+)"[^>]*>地', report.html)[1])
    assert 7 * 72 - start == pytest.approx(12 * 8.5, abs=12)
    assert start + 12 * 8.5 <= 7 * 72


def test_a_log_axis_shows_numbers_and_not_mathtext():
    assert {"1", "10", "100", "1000"} <= set(report_of(chart("x", "log")).chart_text)


def test_the_users_matplotlib_settings_do_not_change_the_report():
    plain = report_of(chart("x")).html
    with matplotlib.rc_context({"lines.linewidth": 9, "text.usetex": True}):
        assert report_of(chart("x")).html == plain


def test_it_ends_with_what_reproduces_it_and_no_folder(tmp_path):
    given, out = tmp_path / "my site.toml", tmp_path / "fit.nc"
    given.write_bytes(b"abc")
    arguments = ["go", str(given), f"--out={out}", "--report", "a.html", "--json", "--site", "A/1"]
    report = report_of(inputs=[given], seed=7, arguments=arguments, warnings=[f"{out} is large"])
    assert report.row("Command")[1] == "pile-designer go 'my site.toml' --out fit.nc --site A/1"
    assert report.row("Seed")[1] == "7"
    assert report.row("my site.toml")[1] == f"SHA-256 {SHA256_OF_ABC}"
    assert "Prepared by" in report.text and "Checked by" in report.text
    assert "fit.nc is large" in report.text
    assert tmp_path.name not in report.html


def test_an_input_that_is_a_pipe_or_is_gone_has_no_hash_but_still_a_report():
    assert report_of(inputs=[Path("gone.csv")]).row("gone.csv")[1] == "cannot be read again for its hash"


def test_a_chapter_is_built_only_for_the_report(capsys):
    built = []
    table = Grid(title="Brief", rows=[["a", "1"]], terminal_only=True)
    parts = [table, Chapter(title="Long", build=lambda: built.append(1) or [Prose(title="Inside", lines=["x"])])]
    show(Page(title="Title", verdict="Verdict", parts=parts))
    assert "Brief" in capsys.readouterr().out
    assert not built
    shown = report_of(*parts, Chapter(title="Hollow", build=lambda: [Grid(title="Bare", rows=[])])).text
    assert [word for word in ("Brief", "Inside", "Hollow", "Bare") if word in shown] == ["Inside"]


def test_the_language_reaches_the_frame_tables_and_charts():
    report = report_of(Grid(title="T", rows=[["Pile", text("Pile")]]), chart(text("Depth (m)")), lang="ja")
    assert ("html", {"lang": "ja"}) in report.tags
    assert report.rows[0] == ["Pile", "杭"]
    assert "深さ (m)" in report.chart_text
    assert "照査者" in report.text


def test_workings_give_each_clause_a_line_and_a_long_formula_once():
    formula = "a = f(x; y); b = " + "long " * 12
    steps = [Step(label=label, formula=formula, numbers="1 + 2 = 3; 2 x 3^2 = 18", source="Book") for label in "AB"]
    report = report_of(Workings(title="Steps", steps=steps))
    assert re.findall(r'class="formula">([^<]{1,11})', report.html) == ["a = f(x; y)", "b = long lo", "as above"]
    assert report.html.count('class="numbers">1 + 2 = 3<') == report.html.count('class="numbers">2 × 3² = 18<') == 2
