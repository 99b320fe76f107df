"""The three jobs in a real browser, against the command itself."""

import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import designer
from example_projects import anchor, saved

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="no Chromium on PATH")
playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect

DATA = Path(__file__).parents[2] / "data"
PATIENCE = 240_000  # ms; the first run compiles the solver and the sampler's model
MARKUP = "<img src=x onerror=alert(1)>"
SEARCH = {"diameter": ["76.3 mm", "114.3 mm"], "embedment": {"min": "1 m", "max": "8 m", "step": "0.5 m"}}
PASTE = """(cell, copied) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", copied);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
DROP = """(zone, [name, content]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([content], name));
  zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    return tmp_path_factory.mktemp("work")


@pytest.fixture(scope="module")
def address(work):
    command = [sys.executable, "-m", "designer", "serve", str(work), "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def window():
    """One for all the tests, as each costs seconds."""
    expect.set_options(timeout=PATIENCE)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu", "--disable-quic"])
        context = browser.new_context(viewport={"width": 1366, "height": 768}, locale="en-GB", reduced_motion="reduce")
        window = context.new_page()
        window.set_default_timeout(PATIENCE)
        yield window
        browser.close()


@pytest.fixture
def page(window, address):
    """It fails a test in which a script fails, or the page asks anything of another address."""
    faults = []
    window.on("pageerror", lambda error: faults.append(error))
    window.on("request", lambda request: address in request.url or faults.append(request.url))
    window.goto(address)
    yield window
    window.evaluate("localStorage.clear()")
    assert faults == []


def field(page, path):
    return page.locator(f'[data-path="{path}"]')


def card(page, name):
    return page.locator(f"[data-card={name}]")


def verdict(page, name):
    return page.locator(f"[data-verdict={name}] > span").first


def downloaded(page, button):
    with page.expect_download() as download:
        button.click()
    return Path(download.value.path())


def report(page, kind):
    return downloaded(page, page.locator(f"[data-report={kind}]")).read_text(encoding="utf-8")


def open_anchor(page, work, name, job, **changes):
    path = saved(anchor(**{"search": SEARCH, **changes}), work / name)
    page.set_input_files("[data-file=project]", path)
    page.click(f"[data-tab={job}]")
    return path


def test_checking_a_pile(page, work):
    page.click("[data-template=sign]")
    expect(verdict(page, "check")).to_contain_text("PASS: 267.4x6, embedded 3 m")

    field(page, "pile.embedment").fill("2.9 mtr")
    expect(page.locator(".field:has([aria-invalid]) .problem")).to_contain_text('"mtr" is not a unit')
    assert card(page, "check").locator(".answer.stale").count() == 1
    assert page.locator("[data-report=check]").is_disabled()
    page.reload()
    expect(page.locator("[aria-invalid]")).to_have_value("2.9 mtr")
    field(page, "pile.embedment").fill("2.9")

    copied = f'Name\tBottom (ft)\tSoil\tN\r\n"{MARKUP}"\t5\t粘土\t4\r\n\t40\tSand\t12\r\n'
    field(page, "ground.layers.1.bottom").evaluate(PASTE, copied)
    field(page, "ground.layers.2.n").evaluate(PASTE, "15\t19\n")
    page.click("[data-run=reliability]")
    expect(verdict(page, "reliability")).to_contain_text("index")
    page.click("[data-save]")
    expect(page.locator(".file .hint")).to_have_text("Saved")

    content = (work / "sign.toml").read_text(encoding="utf-8")
    assert tomllib.loads(content)["ground"]["layers"] == [
        {"name": MARKUP, "bottom": "5 ft", "soil": "clay", "n": 4},
        {"bottom": "40 ft", "soil": "sand", "n": 15, "unit_weight": "19 kN/m3"},
    ]
    assert 'embedment = "2.9 m"' in content and "# off the outer face" in content
    own = designer.assess_reliability(work / "sign.toml")
    assert f"index {own.limit_states[own.governing].beta:.2f}" in verdict(page, "reliability").inner_text()
    assert "Load tests behind each index" in card(page, "reliability").inner_text()

    field(page, "lang").select_option("ja")
    assert "信頼性指標" in verdict(page, "reliability").inner_text()
    expect(verdict(page, "check")).to_contain_text("根入れ長 2.9 m")
    assert "計算書" in report(page, "check")

    field(page, "loads.horizontal").fill("4")
    assert "未計算" in verdict(page, "reliability").inner_text()
    assert card(page, "reliability").locator(".outdated, .answer.stale").count() == 2

    (work / "sign.toml").write_text("format = 1\n")
    page.click("[data-save]")
    expect(page.locator("dialog")).to_contain_text("別のプログラムで変更")
    assert (work / "sign.toml").read_text() == "format = 1\n"


def test_a_dropped_log_gives_the_layers_for_as_long_as_it_is_unchanged(page, work):
    def log(n):
        return f"depth_m,n,soil\n1,{n},{MARKUP} sand\n9,{n},{MARKUP} sand\n"

    page.click("[data-template=solar]")
    page.locator(".form .drop").evaluate(DROP, ["b1.csv", log(12)])
    expect(card(page, "check").locator(".answer:not(.stale) svg")).to_contain_text("N = 12")
    expect(page.locator(".form")).to_contain_text(MARKUP[:10])
    assert page.locator("main img").count() == 0

    (work / "b1.csv").write_text(log(3))
    expect(card(page, "check").locator(".answer:not(.stale) svg")).to_contain_text("N = 3")


def test_finding_the_shortest_pile(page, work):
    path = open_anchor(page, work, "anchor.toml", "search")
    best = designer.optimise(path).design

    field(page, "search.embedment.step").fill("1 mm")
    page.click("[data-run=search]")
    card(page, "search").get_by_role("button", name="Cancel").click()
    expect(card(page, "search")).to_contain_text("Cancelled.")

    field(page, "search.embedment.step").fill("0.5 m")
    page.click("[data-run=search]")
    pile = f"{best.section.name}, embedded {best.embedment:g} m"
    expect(card(page, "search").locator(".verdict")).to_contain_text(pile)
    expect(page.locator(".map .chosen")).to_have_attribute("title", f"{pile.replace('embedded ', '')}: Chosen")
    shown = card(page, "search").inner_text()
    assert all(title in shown for title in ("The two bases", "Length against mass", "What makes it fail"))

    page.locator(".map button.fails0").first.click()
    expect(verdict(page, "reliability")).to_contain_text("FAIL")
    page.click(".map .chosen")
    expect(verdict(page, "reliability")).to_contain_text(f"PASS: {pile}")
    assert field(page, "pile.embedment").input_value() == f"{best.embedment:g} m"
    assert pile in report(page, "search")

    page.reload()
    expect(page.locator(".answer:not(.stale) .map")).to_be_visible()
    field(page, "loads.uplift").fill("9")
    assert card(page, "search").locator(".answer:not(.stale)").count() == 0


def test_using_load_tests(page, work):
    search = {"embedment": {"min": "1 m", "max": "5 m", "step": "0.25 m"}}
    path = open_anchor(page, work, "farm.toml", "tests", uplift=5, search=search, uncertainty__uplift_model=None)
    readings = re.sub(r"North.*\n", "", (DATA / "synthetic_pull_tests.csv").read_text(encoding="utf-8-sig"))
    page.locator(".sheet tbody input").first.evaluate(PASTE, readings.replace(",", "\t"))
    expect(card(page, "records").locator(".verdict")).to_have_text("6 piles: 3 failed, 3 held (lower bounds).")
    assert card(page, "records").locator("svg").count() == 1

    page.click("[data-run=calibrate]")
    page.wait_for_selector("[data-card=calibrate] :is(.verdict, .problems)")
    assert "prior and posterior" in card(page, "calibrate").inner_text()
    calibration = downloaded(page, page.get_by_role("button", name="Download the calibration"))
    assert calibration.read_bytes() == (work / "farm.nc").read_bytes()
    assert "calibrate farm-capacities.csv --project farm.toml --out farm.nc" in report(page, "calibrate")

    field(page, "option.site").select_option("South")
    page.click("[data-run=compare]")
    designs = [designer.optimise(path, **tests).design for tests in ({}, {"calibration": calibration, "site": "South"})]
    assert designs[1].embedment < designs[0].embedment
    piles = [f"{design.section.name}, embedded {design.embedment:g} m" for design in designs]
    expect(card(page, "compare").locator(".pile strong")).to_have_text(piles)

    for name, typed in {"piles": "2,000", "test_cost": "400", "metre_cost": "12"}.items():
        field(page, f"option.{name}").fill(typed)
    page.click("[data-run=plan]")
    expect(field(page, "option.piles")).to_have_attribute("aria-invalid", "true")
    field(page, "option.piles").fill("2000")
    page.click("[data-run=plan]")
    expect(card(page, "plan")).to_contain_text("2,000 piles, 400 a test, 12 a metre")

    page.locator(".sheet tbody input").nth(22).fill("2.1")
    assert page.locator(".outdated").count() == 3
    expect(verdict(page, "check")).to_contain_text("No result")
    page.click("[data-run=compare]")
    expect(card(page, "compare").locator(".problems")).to_contain_text("edited since farm.nc was made")
    card(page, "records").get_by_role("button", name="Clear").click()
    expect(verdict(page, "check")).to_contain_text(re.compile("PASS|FAIL"))


@pytest.mark.parametrize(
    ("second_row", "names", "horizontal"),
    [
        ("\t(lb)\t-", ["D", "E"], "0.25 lb"),
        ("W\t±6\t", ["W", "D", "E"], "0.25 kip"),
        ("\t６\t", ["", "D", "E"], "0.25 kip"),
        ("W\tTBD\t", ["W", "D", "E"], "0.25 kip"),
    ],
)
def test_only_units_under_pasted_headers_are_taken_for_units(page, second_row, names, horizontal):
    page.click("[data-template=us-tracker]")
    copied = f"Case\tShear\tCompression (kip)\n{second_row}\nD\t\t0.6\nE\t0.25\t\n"
    field(page, "structure.cases.1.name").evaluate(PASTE, copied)
    expect(field(page, f"structure.cases.{len(names)}.name")).to_have_value("E")
    assert [field(page, f"structure.cases.{row + 1}.name").input_value() for row in range(len(names))] == names
    assert field(page, f"structure.cases.{len(names)}.horizontal").input_value() == horizontal


def test_a_paste_takes_the_unit_of_its_heading(page):
    page.click("[data-template=us-tracker]")
    field(page, "structure.cases.3.horizontal").fill("1800 lb")
    field(page, "structure.cases.4.horizontal").evaluate(PASTE, "6\n0.25\n")
    expect(field(page, "structure.cases.4.horizontal")).to_have_value("6 kip")


def test_a_chosen_file_is_not_hidden_by_a_template_of_its_name_and_says_which_files_it_uses(page, work, tmp_path):
    (work / "here.csv").write_text("depth_m,n,soil\n1,25,sand\n9,25,sand\n")
    page.click("[data-template=building]")
    page.get_by_role("button", name="Open…").click()
    mine = tmp_path / "building.toml"
    mine.write_text('format = 1\n[ground]\nfile = "here.csv"\n')
    page.set_input_files("[data-file=project]", mine)
    page.get_by_role("button", name="Discard it, and open the file").click()
    expect(page.locator("dialog")).to_contain_text("building.toml uses here.csv, as found in")
    expect(page.locator(".file .hint")).to_have_text("Saved")


def test_no_typed_value_is_lost_to_another_standard_or_another_tab(page):
    page.click("[data-template=lighting-pole]")
    expect(field(page, "wind.site_speed")).to_have_value("34 m/s")
    other = page.context.new_page()
    other.goto(page.url)
    expect(field(other, "wind.site_speed")).to_have_value("34 m/s")
    field(page, "wind.site_speed").fill("46")
    expect(field(other, "wind.site_speed")).to_have_value("46 m/s")
    other.click("[data-tab=search]")
    other.close()
    page.reload()
    for standard in ("en1991", "japan-road"):
        field(page, "wind.standard").select_option(standard)
    expect(field(page, "wind.site_speed")).to_have_value("46 m/s")
