import pytest

from designer import InputError, assess_reliability, check, optimise
from designer.assembly.design import Design
from designer.checks.registry import LIMIT_STATES
from designer.search import optimiser
from example_projects import DEFECTS, GUMBEL_LOAD, anchor, layer, lognormal, sign, tube

DEFLECTIONS = ["ground_deflection", "top_deflection"]
SMALL_TUBES = {"diameter": ["60.5 mm", "76.3 mm", "101.6 mm"], "thickness": ["3.2 mm", "4 mm"]}


def lengths(low, high, step):
    return {"min": f"{low} m", "max": f"{high} m", "step": f"{step} m"}


def pulled(uplift=4):
    return anchor(
        uplift=uplift, uncertainty__defect=DEFECTS, search={**SMALL_TUBES, "embedment": lengths(0.5, 8, 0.05)}
    )


def summary(result):
    return [(item.design.section.name, item.design.embedment) for item in result.pareto]


def exhaustive_front(project, diameters, walls, embedments, passes):
    safe = []
    for diameter in diameters:
        for wall in walls:
            piles = (
                passes(project.changed({"pile": {**project.origin.written["pile"], **tube(diameter, wall, length)}}))
                for length in embedments
            )
            design = next((result.design for result in piles if result.passed), None)
            safe += [design] if design else []
    front = []
    for design in sorted(safe, key=lambda design: (design.embedment, design.mass)):
        front += [design] if not front or design.mass < front[-1].mass else []
    return [(design.section.name, design.embedment) for design in front]


# By exhaustive search with matrix exponentials.
@pytest.mark.parametrize(
    ("diameter", "layers", "expected"),
    [
        (400, [layer(9, 5)], 1.50),
        (200, [layer(9, 10)], 1.40),
        (400, [layer(9, 20)], 0.73),
        (300, [layer(1, 3), layer(9, 5)], 1.96),
        (400, [layer(1, 3), layer(9, 10)], 1.73),
        (300, [layer(1, 3), layer(9, 20)], 1.70),
    ],
)
def test_the_sign_papers_trial_designs(diameter, layers, expected):
    project = sign(diameter, layers=layers, checks__only=DEFLECTIONS, search__embedment=lengths(0.5, 6, 0.01))
    assert optimise(project, basis="code").design.embedment == expected


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"loads": {"horizontal": "60 kN"}, "checks": {"ground_deflection": "60 mm"}},
        {"loads__compression": "45 kN", "loads__height": "1 m", "pile__tip": "closed", "pile__head": "fixed"},
    ],
    ids=["sign", "the moment grows with length", "a thin bearing layer"],
)
def test_it_finds_what_exhaustive_search_finds(changes):
    diameters, walls, embedments = (165, 216, 267, 318), (4, 6, 9), [1 + 0.25 * step for step in range(17)]
    search = {"diameter": [f"{size} mm" for size in diameters], "thickness": [f"{size} mm" for size in walls]}
    layers = [layer(2, 6), layer(3, 40), layer(9, 4, "clay")]
    project = sign(layers=layers, search={**search, "embedment": lengths(1, 5, 0.25)}, **changes)
    expected = exhaustive_front(project, diameters, walls, embedments, check)
    assert len(expected) > 1
    assert summary(optimise(project, basis="code")) == expected
    lightest = optimise(project, basis="code", objective="mass").design
    assert (lightest.section.name, lightest.embedment) == expected[-1]


def test_on_reliability_it_finds_what_exhaustive_search_finds():
    project = pulled().changed({"search.embedment": lengths(1.5, 4.5, 0.25)})
    embedments = [1.5 + 0.25 * step for step in range(13)]
    expected = exhaustive_front(project, (60.5, 76.3, 101.6), (3.2, 4), embedments, assess_reliability)
    assert summary(optimise(project)) == expected


def test_ties_go_to_less_steel_and_the_winner_is_confirmed():
    result = optimise(pulled())
    assert (result.design.section.name, result.design.embedment) == ("101.6x3.2", pytest.approx(2.2, abs=0.051))
    assert result.governing == "uplift"
    assert result.assessment.limit_states["uplift"].beta_low >= 3


def test_a_thin_bearing_layer_is_not_passed_over():
    project = anchor(
        pile={**tube(300, 9, 5), "tip": "closed"},
        ground__layers=[layer(4, 2), layer(6, 50), layer(25, 2)],
        loads={"compression": "280 kN"},
        method={"axial": "mlit-1113"},
        checks__only=["compression"],
        uncertainty={"defaults": False, "load": GUMBEL_LOAD, "compression_model": lognormal(0.25)},
        search__embedment=lengths(2, 20, 0.1),
    )
    assert optimise(project).design.embedment == pytest.approx(4.25, abs=0.051)


def test_a_lucky_winner_is_lengthened(monkeypatch):
    honest = optimiser.ReliabilityJudge.slack
    monkeypatch.setattr(optimiser.ReliabilityJudge, "slack", lambda *arguments: honest(*arguments) + 0.2)
    result = optimise(pulled())
    assert result.design.embedment == pytest.approx(2.2, abs=0.051) and result.assessment.passed


def test_when_nothing_is_feasible_it_says_what_blocks_and_how_close_it_came():
    document = optimise(pulled(400)).to_json()
    assert (document["design"], document["governing"], document["pareto"]) == (None, "uplift", [])
    assert document["closest"]["design"]["diameter_mm"] == 101.6 and document["closest"]["design"]["embedment_m"] == 8
    assert document["closest"]["limit_states"]["uplift"]["beta"] < -2


def test_a_space_too_large_to_enumerate(monkeypatch):
    sizes = {
        "diameter": {"min": "150 mm", "max": "400 mm", "step": "10 mm"},
        "thickness": {"min": "3 mm", "max": "10 mm", "step": "1 mm"},
    }
    project = sign(search={**sizes, "embedment": lengths(1, 5, 0.1)})
    every = optimise(project, basis="code")
    monkeypatch.setattr(optimiser, "ENUMERABLE", 10)
    monkeypatch.setattr(optimiser, "_SAMPLED_TRIALS", 25)
    sampled = optimise(project, basis="code")
    assert every.exhaustive and not sampled.exhaustive and sampled.trials < every.trials
    assert summary(sampled)[0] == summary(every)[0]


def test_cost_uses_the_prices_of_the_users_catalogue(tmp_path):
    (tmp_path / "stock.csv").write_text("name,diameter_mm,thickness_mm,price\nlight,60.5,3.2,90\nbargain,101.6,5,100\n")
    project = pulled().changed({"search": {"catalogue": str(tmp_path / "stock.csv")}})
    assert optimise(project, basis="code", objective="mass").design.section.name == "light"
    cheapest = optimise(project, basis="code", objective="cost").best
    assert (cheapest.option.name, cheapest.cost) == ("bargain", pytest.approx(100 * 0.95))
    with pytest.raises(InputError, match="prices"):
        optimise(pulled(), objective="cost")


def test_lengths_beyond_the_ground_or_its_data_are_left_out_with_a_warning():
    project = pulled().changed({"ground.layers": [layer(5, 3, "clay", su="20 kPa"), layer(7)]})
    result = optimise(project, basis="code")
    assert result.design.embedment == 0.95
    assert any("layers end at 7 m" in warning for warning in result.warnings)
    assert any("layers[2].n" in warning for warning in result.warnings)


def test_an_interrupted_search_resumes_with_nothing_lost(tmp_path):
    def interrupt(done, _total):
        if done == 4:
            raise KeyboardInterrupt

    study = tmp_path / "search.log"
    with pytest.raises(KeyboardInterrupt):
        optimise(pulled(), study=study, progress=interrupt)
    with study.open("a") as journal:
        journal.write('{"op_code": 4, "worker')
    resumed, whole = optimise(pulled(), study=study), optimise(pulled())
    assert (resumed.resumed, resumed.trials, summary(resumed)) == (4, whole.trials, summary(whole))
    assert optimise(pulled(), study=study).trials == whole.trials
    with pytest.raises(InputError, match="another project"):
        optimise(pulled(5), study=study)


@pytest.mark.parametrize("content", [b"my notes\n", b"no line end", b'{"a": 1}\n', b"\x89HDF\x00\xff\n"])
def test_another_file_is_never_taken_for_a_study(tmp_path, content):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(InputError, match="not a search"):
        optimise(pulled(), study=tmp_path / "file")
    assert (tmp_path / "file").read_bytes() == content


def test_a_pile_that_fails_at_its_median_never_passes_on_a_far_design_point():
    uncertainty = {"overturning_model": lognormal(0.2, 0.74), "soil": {"cov": 0.01}}
    design = Design.of(sign(406.4, 0.5, method__lateral="aij", uncertainty=uncertainty))
    assert optimiser.ReliabilityJudge((), None, 1).slack(design, LIMIT_STATES["overturning"]) < -3


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({"loads": {"horizontal": "20 kN", "moment": "-20 kNm"}, "layers": [layer(0.6, 2), layer(9, 10)]}, 1.2),
        ({"loads": {"horizontal": "10 kN", "height": "3 m"}, "pile__head": "fixed"}, 4.7),
    ],
    ids=["an opposing moment", "a fixed head"],
)
def test_deflection_that_worsens_with_length(changes, limit):
    checks = {"ground_deflection": f"{limit} mm", "only": ["ground_deflection"]}
    project = sign(216.3, checks=checks, search__embedment=lengths(0.5, 6, 0.1), **changes)
    expected = exhaustive_front(project, [216.3], [6], [step / 10 for step in range(5, 61)], check)
    assert expected and summary(optimise(project, basis="code")) == expected
