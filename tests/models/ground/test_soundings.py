import pytest

from pile_models.ground.soundings import portable_cone_n, screw_weight_n, screw_weight_su


def test_screw_weight_formulas():
    assert screw_weight_n(1, 40, "clay") == pytest.approx(5)
    assert screw_weight_n(1, 100, "sand") == pytest.approx(8.7)
    assert screw_weight_su(1, 40) == pytest.approx(37.5)


def test_half_turns_are_capped():
    assert screw_weight_su(1, 400) == pytest.approx(78.75)


@pytest.mark.parametrize(("nd", "n"), [(2, 1.5), (3, 2.3), (4, 3.0), (5, 3.4)])
def test_cone_in_clay_matches_the_nedo_technical_note(nd, n):
    assert portable_cone_n(nd, "clay") == pytest.approx(n, abs=0.051)  # printed to one decimal


@pytest.mark.parametrize(("load", "half_turns"), [(100, 0), (-1, 0), (1, -4)])
def test_impossible_readings(load, half_turns):
    with pytest.raises(ValueError, match=r"kN|negative"):
        screw_weight_n(load, half_turns, "clay")
