import pytest

from designer import assess_reliability, check, optimise
from designer.report.pages.optimise import optimise_page
from example_projects import anchor, layer, sign

LENGTHS = {"min": "0.5 m", "max": "9 m", "step": "0.05 m"}


def post(**changes):
    return sign(267.4, method__lateral="aij", search__embedment=LENGTHS, **changes)


def test_each_basis_shows_the_other():
    reliable, by_code = optimise(post()), optimise(post(), basis="code")
    other = reliable.to_json()["other_basis"]
    assert (other["basis"], other["design"]["embedment_m"]) == ("code", by_code.design.embedment)
    assert by_code.to_json()["other_basis"]["design"]["embedment_m"] == reliable.design.embedment
    alone = assess_reliability(post(pile__embedment=f"{by_code.design.embedment} m")).limit_states["overturning"]
    assert other["code_pile_index"] == pytest.approx(alone.beta, abs=0.06) and other["reliable_pile_passes_code"]
    assert "reliability index of 3" in optimise_page(reliable).verdict and "code" in optimise_page(by_code).verdict


def test_a_far_lighter_pile_is_named():
    result = optimise(post(search__diameter=["267.4 mm", "450 mm"]), basis="code")
    assert result.lighter.design.section.diameter == 0.2674 and "lighter" in optimise_page(result).verdict


def test_the_closest_pile_is_the_one_that_misses_by_least():
    """No length meets the deflection, and short ones fail uplift by far more."""
    loads = {"horizontal": "10 kN", "height": "1.5 m", "uplift": "60 kN"}
    project = sign(165.2, layers=[layer(9, 4)], loads=loads, checks={}, search__embedment=LENGTHS)
    result = optimise(project, basis="code")
    worst = [
        max(item.utilisation for item in check(project.changed({"pile.embedment": f"{length} m"})).checks.values())
        for length in range(1, 10)
    ]
    assert result.design is None and result.remedies
    assert max(item.utilisation for item in result.assessment.checks.values()) < 1.01 * min(worst)


def test_without_tests_the_codes_target_gives_the_codes_pile():
    project = anchor(uplift=10, uncertainty=None, target={"ultimate": "code"}, search__embedment=LENGTHS)
    by_code, result = optimise(project, basis="code").design, optimise(project)
    assert result.design.embedment == by_code.embedment
    limit = result.assessment.limit_states["uplift"]
    assert limit.target == pytest.approx(limit.beta, abs=0.06)


def test_a_low_target_from_the_code_does_not_excuse_an_untested_check():
    loads = {"horizontal": "1 kN", "height": "1 m", "uplift": "10 kN"}
    project = anchor(
        3.5, uncertainty=None, loads=loads, checks={"only": ["uplift", "steel_stress"]}, target={"ultimate": "code"},
        search={"embedment": LENGTHS, "thickness": ["1 mm", "3.2 mm"]}, pile__thickness="1.1 mm",
    )  # fmt: skip
    steel = assess_reliability(project).limit_states["steel_stress"]
    assert steel.beta > steel.target and steel.fails_code and not steel.passed
