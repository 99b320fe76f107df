import math
from dataclasses import replace

import numpy as np
import pytest

from designer.calibration.load_tests import LoadTest, doubts, read_load_tests
from designer.calibration.methods import combined_methods, stated_methods
from designer.calibration.prior_choices import with_file, with_published
from designer.calibration.updating import merge
from designer.core.errors import InputError
from designer.reliability.priors import default_priors
from designer.reliability.quantities import LABELS, STIFFNESS, slope_share

DEFAULTS = {quantity: default_priors(quantity) for quantity in LABELS}


@pytest.fixture
def written(tmp_path):
    def write(content, name="synthetic_tests.csv", encoding="utf-8"):
        (tmp_path / name).write_text(content, encoding=encoding)
        return tmp_path / name

    return write


def test_a_japanese_table(written):
    content = "現場,杭番号,試験種別,実測値(tf),計算値(kN),破壊,傾斜角(度),荷重方向,変位(mm)\n"
    content += "東区,Ｐ１,水平載荷試験,1,8,いいえ,30,上り,7.6\n"
    (test,), warnings = read_load_tests(written(content, encoding="cp932"))
    assert (test.site, test.pile, test.mode, test.failed, test.direction) == ("東区", "P1", "lateral", False, "up")
    assert (test.measured, test.predicted, test.slope, test.displacement) == pytest.approx((9.80665, 8, 30, 0.0076))
    assert not warnings


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("A,P1,uplift,11,10,0", r'row 3, column "pile": duplicate pile.*row 2'),
        ("A,P2,uplift,-11,10,0", r'row 3, column "measured_kN": cannot be negative'),
        ("A,P2,uplift,11,0,0", r'row 3, column "predicted_kN": must be greater'),
        ("A,P2,twist,11,10,0", r'row 3, column "mode": "twist" is not one of'),
        ("A,P2,uplift,11,10,60", r'row 3, column "slope_deg": 60 degrees'),
    ],
)
def test_a_bad_row_is_named(written, row, message):
    with pytest.raises(InputError, match=message):
        read_load_tests(written(f"site,pile,mode,measured_kN,predicted_kN,slope_deg\nA,P1,uplift,12,10,0\n{row}\n"))


def test_doubtful_tests_are_named(written):
    table = "site,measured_kN,predicted_kN,extrapolated\nNorth 1,12,10,yes\nnorth-1,12000,10,no\n"
    extrapolated, units, sites = doubts(read_load_tests(written(table))[0])
    assert "synthetic_tests.csv:2." in extrapolated
    assert "synthetic_tests.csv:3." in units
    assert "North 1, north-1" in sites


HELD = LoadTest(site="A", measured=15.0, predicted=10.0, failed=False, file="new.csv", row=9)
NAMED = replace(HELD, pile="P1")


@pytest.mark.parametrize(
    ("old", "new", "all_new", "count", "warned"),
    [
        ([HELD] * 2, [HELD] * 3, False, 3, True),
        ([HELD] * 2, [HELD] * 3, True, 5, False),
        ([HELD], [replace(HELD, predicted=11.0)], False, 1, True),
        ([HELD], [replace(HELD, site="B")], False, 2, False),
        ([HELD], [NAMED], False, 1, True),
        ([NAMED], [HELD], False, 1, True),
        ([NAMED], [NAMED, HELD], False, 2, True),
        ([NAMED], [NAMED], True, 1, True),
        ([NAMED], [replace(NAMED, pile="P2")], False, 2, False),
    ],
)
def test_a_test_counts_once_and_none_is_dropped_silently(old, new, all_new, count, warned):
    tests, warnings = merge(old, new, all_new=all_new)
    assert len(tests) == count
    assert any("new.csv:9" in warning for warning in warnings) == warned


def test_one_pile_cannot_have_two_results():
    with pytest.raises(InputError, match=r"new\.csv, row 9.*another result"):
        merge([NAMED], [replace(NAMED, measured=16.0)])


def test_a_method_goes_to_the_modes_that_it_predicts():
    methods, warnings = stated_methods(["compression=mlit-1113", "AIJ-small", "jra-linear"])
    assert methods == {"uplift": "aij-small", "compression": "mlit-1113", "lateral": "jra-linear", "overturning": "aij"}
    assert not warnings
    with pytest.raises(InputError, match="not uplift"):
        stated_methods(["uplift=aij"])
    with pytest.raises(InputError, match=r"aij-small.*mlit-1113"):
        combined_methods({"uplift": "aij-small"}, {"uplift": "mlit-1113"}, ["uplift"], "old.nc")


@pytest.mark.parametrize(
    ("name", "power", "mean", "cov"), [("api-00-sand", 1, 1.66, 0.56), ("lcpc-1982-bored-base", -1, 1.49, 0.38)]
)
def test_published_priors_give_back_the_statistics_as_printed(name, power, mean, cov):
    priors = with_published(DEFAULTS, [f"compression={name}"])[0]
    chosen = priors["compression"]
    core = replace(chosen, mu=replace(chosen.mu, tail=0.0)).predictive()
    variance = np.average(core.sds**2, weights=core.weights)
    assert math.exp(power * chosen.mu.mean + variance / 2) == pytest.approx(mean, rel=0.015)
    assert math.sqrt(math.expm1(variance)) == pytest.approx(math.hypot(cov, 0.1), rel=0.01)
    assert priors["uplift"] == DEFAULTS["uplift"]


def test_a_file_of_priors_replaces_only_what_it_names(written):
    priors = with_file(DEFAULTS, written("[lateral]\nslope_up = { median = 1.1, log_sd = 0.1 }", "priors.toml"))
    assert [math.exp(prior.mean) for prior in priors["lateral"].slope[:2]] == pytest.approx([0.47, 1.1])
    with pytest.raises(InputError, match=r"uplift\.factor\.log_sd"):
        with_file(DEFAULTS, written("[uplift]\nfactor = { median = 1.1, log_sd = -1 }", "priors.toml"))


def test_the_slope_effect_has_the_shape_of_the_guideline():
    assert 0.4 ** slope_share(STIFFNESS, np.array([0.0, 15.0, 30.0])) == pytest.approx([1, 0.7, 0.4])
