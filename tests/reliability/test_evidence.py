import math

import numpy as np
import pytest

from designer import assess_reliability
from designer.assembly.design import Design
from designer.reliability.evidence import evidence_table, published_belief
from designer.reliability.priors import untested
from example_projects import anchor, layer, sign, tube
from pile_models.axial import AXIAL_METHODS
from pile_models.springs import LAWS

STIFF, FROM_N = layer(30, soil="clay", su="50 kPa"), layer(30, 8, "clay")


def belief(layers, pile=None, quantity="uplift"):
    return published_belief(Design.of(anchor(pile=pile or tube(300, 9, 10), ground__layers=layers)), quantity)


def test_every_row_names_real_methods_and_has_a_source():
    for row in evidence_table():
        assert (
            set(row.methods) <= {*AXIAL_METHODS, *LAWS} and row.belief.source and 0 < row.belief.doubt < row.belief.sd
        )


def test_the_row_follows_the_input():
    given, derived = belief([STIFF]), belief([FROM_N])
    assert (given.belief.mean, derived.belief.mean, given.tests) == (0.6, 1.0, "72 tests at 31 sites")


def test_layers_mix_by_their_share_of_the_resistance():
    assert belief([{**STIFF, "bottom": "2.5 m"}, FROM_N]).belief.mean == pytest.approx(0.25 * 0.6 + 0.75)


def test_beyond_its_range_a_row_keeps_its_bad_news_and_widens():
    inside, outside = belief([STIFF]), belief([STIFF], tube(48.6, 2.4, 1))
    assert outside.tests == "none for this pile" and "Assumption" in outside.belief.source
    assert outside.belief.mean == 0.6 and outside.belief.cov > inside.belief.cov


@pytest.mark.parametrize(
    "changes",
    [
        {"layers": [layer(9, 2)]},
        {"ground__water": "0 m"},
        {"ground__slope": "20 deg"},
        {"layers": [layer(9, 10, "clay")]},
    ],
)
def test_the_good_news_of_short_tubes_is_for_firm_dry_level_sand(changes):
    assert published_belief(Design.of(sign()), "overturning").belief.mean > 1.5
    assert published_belief(Design.of(sign(**changes)), "overturning").belief.mean == 1


def test_a_firm_toe_does_not_lend_that_news_to_loose_sand():
    assert published_belief(Design.of(sign(layers=[layer(1.8, 2), layer(9, 50)])), "overturning").belief.mean < 1.1


def test_an_untested_factor_has_about_the_rows_scatter_and_a_heavier_tail():
    found = belief([FROM_N]).belief
    far, low, median = np.log(untested(found).from_normal(np.array([-3.5, -1.0, 0.0])))
    assert math.exp(median) == pytest.approx(found.median, rel=0.05)
    assert median - low == pytest.approx(found.sd, rel=0.05) and median - far > 3.8 * found.sd


def test_the_soil_is_counted_once():
    usual, scattered = (
        assess_reliability(anchor(6, 5, uncertainty=None, ground__layers=[{**FROM_N, "n_cov": cov}]))
        for cov in (0.3, 0.8)
    )
    assert "soil" not in usual.variables.uncertainties
    assert scattered.limit_states["uplift"].beta < usual.limit_states["uplift"].beta - 0.1
