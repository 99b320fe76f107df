import json
from importlib.resources import files

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from designer import InputError, check, load_project
from example_projects import anchor, sign

SIGN = (files("designer.project") / "templates" / "sign.toml").read_text(encoding="utf-8")


def load(tmp_path, content, encoding="utf-8"):
    path = tmp_path / "p.toml"
    path.write_bytes(content.encode(encoding))
    return load_project(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_as_notepad_saves_it(tmp_path, encoding):
    assert load(tmp_path, f"# 看板の基礎\n{SIGN}".replace("\n", "\r\n"), encoding).pile.diameter == 0.2674


def test_as_a_japanese_keyboard_types_it(tmp_path):
    typed = SIGN.replace('diameter = "267.4 mm"', "diameter　＝　“２６７．４ｍｍ”").replace("n = 10", "n = １０")
    project = load(tmp_path, typed.replace('"sand"', '"Sand"'))
    assert (project.pile.diameter, project.ground.layers[0].n, project.ground.layers[0].soil) == (
        0.2674,
        (10, 10),
        "sand",
    )


def test_every_problem_is_reported_with_its_line(tmp_path):
    content = SIGN.replace('embedment = "', 'embedmnet = "').replace('"267.4 mm"', '"216 m"').replace('"3 kN"', "3")
    with pytest.raises(InputError) as caught:
        load(tmp_path, content.replace('soil = "sand"', 'soil = "snad"'))
    line = {
        key: 1 + content[: content.index(f"\n{key} =") + 1].count("\n") for key in ("diameter", "embedmnet", "soil")
    }
    assert str(caught.value).startswith("4 problems")
    for expected in (
        f"line {line['diameter']}: pile.diameter: 216 m is outside 0.01 to 15 m; is the unit right?",
        f'line {line["embedmnet"]}: pile.embedmnet: is not a known key; did you mean "embedment"?',
        f'line {line["soil"]}: ground.layers[1].soil: "snad" is not known; did you mean "sand"?',
        "loads.horizontal: 3 has no unit",
    ):
        assert expected in str(caught.value)


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"format": 99}, "format: is 99.*newer"),
        ({"format": None}, "format: is missing"),
        ({"pile.thickness": "120 mm"}, "thickness 120 mm passes the centre"),
        ({"pile.corrosion": "7 mm"}, "corrosion"),
        ({"pile.blade": "300 mm"}, "blade does not belong"),
        ({"loads.horizontal": "3 m"}, "loads.horizontal: .* not a unit of force"),
        ({"loads.uplift": "-3 kN"}, "loads.uplift: cannot be negative"),
        ({"uncertainty.load": {"cov": -0.3}}, "uncertainty.load.cov: cannot be negative"),
        ({"uncertainty.load": {"cov": 35}}, "uncertainty.load.cov: 35 is outside"),
        ({"ground.layers.1.n": float("nan")}, r"layers\[1\].n"),
        ({"ground.layers.1.n": [1, 2, 3]}, "pair"),
        ({"ground.layers.1.unit_weight": "8 kN/m3", "ground.water": "1 m"}, "not the submerged"),
        ({"ground.layers": [{"bottom": "3 m", "soil": "sand"}, {"bottom": "2 m", "soil": "sand"}]}, "not a thickness"),
        ({"target.ultimate": 0.001}, "looks like a probability"),
        ({"search.embedment": {"min": "1 m", "max": "100 m", "step": "1 mm"}}, "limit of 20,000 steps"),
        ({"search.diameter": ["200"]}, r"search.diameter\[1\]: 200 has no unit"),
        ({"wind": {"speed": "30 m/s", "roughness": "II"}, "loads": None}, r"needs a \[structure\]"),
        ({"method.lateral": "table"}, "method.curves"),
    ],
)
def test_bad_values_name_their_key(changes, says):
    with pytest.raises(InputError, match=says):
        sign().changed(changes)


def test_an_unquoted_quantity_gets_advice(tmp_path):
    with pytest.raises(InputError, match="go in quotes"):
        load(tmp_path, SIGN.replace('"6 mm"', "6 mm"))


def test_the_fingerprint_ignores_comments_only(tmp_path):
    plain = load(tmp_path, SIGN).fingerprint()
    assert load(tmp_path, f"# a note\n{SIGN}").fingerprint() == plain
    assert load(tmp_path, SIGN.replace("n = 10", "n = 11")).fingerprint() != plain


def test_ground_from_an_investigation_file(tmp_path):
    (tmp_path / "spt.csv").write_text("depth_m,n,soil\n1,6,sand\n2,10,sand\n3,14,sand\n")
    ground = {"file": str(tmp_path / "spt.csv")}
    project = anchor(ground=ground)
    assert project.input_files == [tmp_path / "spt.csv"]
    # Half of the first test above it, and then that test down to the next.
    assert check(project).axial.shaft == pytest.approx(3.14159 * 0.0763 * (3 + 6) * 10 / 3, rel=1e-4)


VALUES = st.recursive(
    st.booleans()
    | st.integers()
    | st.floats()
    | st.text(max_size=5)
    | st.sampled_from(["0 m", "1 m", "50 mm", "9 kN"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["min", "cov", "kind"]), inner),
    max_leaves=4,
)
KEYS = [
    *("format", "pile", "ground", "loads", "structure", "search", "checks.only", "ground.layers", "ground.file"),
    *(f"pile.{key}" for key in ("section", "size", "diameter", "thickness", "embedment", "corrosion", "head")),
    *(f"ground.{key}" for key in ("water", "scour", "ignore_top", "layers.1.n", "layers.1.bottom", "layers.1.phi")),
    *(f"loads.{key}" for key in ("horizontal", "height", "top", "uplift", "compression")),
]


@settings(max_examples=300)
@given(st.dictionaries(st.sampled_from(KEYS), VALUES, min_size=1, max_size=2))
def test_any_project_gives_a_result_or_a_clean_error(changes):
    try:
        document = check(sign().changed(changes)).to_json()
    except InputError as error:
        assert str(error)
    else:
        assert json.loads(json.dumps(document, allow_nan=False))["passed"] in (True, False)
