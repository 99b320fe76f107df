import pytest

from studies.published_codes import run


@pytest.mark.parametrize("group", [run.winds, run.poles, run.steel, run.piles])
def test_published_answers(group):
    for case, published, ours, why in group():
        # Where a known simplification explains a difference, it must be on the safe side.
        assert (0.9 if why else 0.995) < ours / published < 1.005, case
