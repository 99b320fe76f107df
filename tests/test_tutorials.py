"""Runs the commands in the README and the tutorials, and checks the output that they quote.

Each `pile-designer` line of a ```sh block runs in order, in a folder with a copy of data/. It must exit with status 0,
or 1 if it ends in `# exit 1`. If the next block is ```text, each of its lines must appear in that output. Spacing and
line breaks do not count, and `...` stands for anything left out.

Sampled results differ a little between PyMC 5 and 6, so a number may be off by 5%, or by one in its last decimal, and a
percentage by 2 points. A whole number below 100 is a count, and must be exact.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
TUTORIALS = ("shortest-pile", "reliability", "load-tests", "ground-investigation")
PAGES = [ROOT / "README.md", *(ROOT / "docs" / "tutorials" / f"{name}.md" for name in TUTORIALS)]
BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
NUMBER = r"(?<![\d.])(-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?%?)(?!\d)"


def close(quoted, printed):
    expected, found = (float(number.replace(",", "").rstrip("%")) for number in (quoted, printed))
    digits, _, exponent = quoted.partition("e")
    if quoted.endswith("%"):
        return printed.endswith("%") and abs(found - expected) <= 2
    if "." not in digits:
        return abs(found - expected) <= (0.05 * abs(expected) if abs(expected) >= 100 else 0)
    last_decimal = 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
    return abs(found - expected) <= max(0.05 * abs(expected), 1.001 * last_decimal)


def appears(line, output):
    rest = " ".join(output.split())
    for piece in line.split("..."):
        parts = re.split(NUMBER, " ".join(piece.split()))
        pattern = NUMBER.join(map(re.escape, parts[::2]))
        matches = re.finditer(f"(?=({pattern}))", rest)
        match = next((each for each in matches if all(map(close, parts[1::2], each.groups()[1:]))), None)
        if match is None:
            return False
        rest = rest[match.end(1) :]
    return True


def run_page(source, cli):
    """The number of commands that ran."""
    output, count = None, 0
    for language, block in BLOCK.findall(source):
        lines = [line.strip() for line in block.replace("\\\n", " ").splitlines()]
        if language == "text" and output is not None:
            missing = [line for line in lines if not appears(line, output)]
            assert not missing, f"{missing} is not in:\n{output}"
        output = None
        for command in (line for line in lines if language == "sh" and line.startswith("pile-designer ")):
            run = cli(*shlex.split(command.removesuffix("&&"), comments=True)[1:])
            assert run.status == command.endswith("# exit 1"), f"{command} gave {run.status}:\n{run.out}{run.err}"
            output, count = (output or "") + run.out + run.err, count + 1
    return count


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "120")


def test_the_pages_run_as_written_in_order_in_one_folder(cli):
    assert set(PAGES[1:]) == set((ROOT / "docs" / "tutorials").glob("*.md"))
    for page in PAGES:
        assert run_page(page.read_text(encoding="utf-8"), cli), page


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("3 tests give 2.50 m, saving 40,000 (8%)", True),
        ("3 tests ... (7%)", True),
        ("pf 1.3e-03", True),
        ("pf 1.2e-04", False),
        ("4 tests", False),
        ("give 2.20 m", False),
        ("give -2.55 m", False),
        ("saving 35,000", False),
        ("(7%) ... 3 tests", False),
        ("3 piles", False),
    ],
)
def test_quoted_output_is_matched_with_its_tolerance(line, expected):
    assert appears(line, "Best:  3 tests give\n2.55 m, saving 40,900 (9%), pf 1.2e-03") == expected


@pytest.mark.parametrize(
    "source",
    [
        "```sh\npile-designer check missing.toml\n```",
        "```sh\npile-designer --version  # exit 1\n```",
        "```sh\npile-designer --version\n```\n\n```text\nanother program\n```",
    ],
)
def test_a_page_that_is_wrong_fails(source, cli):
    with pytest.raises(AssertionError):
        run_page(source, cli)
