import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from beam_cases import layer, loads, pile, random_pile
from pile_models.beam.export import curves_used
from pile_models.springs import LAWS
from pile_models.springs.table import SpringTable


def warnings_of(post):
    return LAWS[post.strata[0].springs].range_warnings(post, post.strata[0])


def test_importing_the_laws_leaves_numba_alone():
    subprocess.run(
        [sys.executable, "-c", "import sys, pile_models.springs; assert 'numba' not in sys.modules"], check=True
    )


@pytest.mark.parametrize(
    ("ground", "cyclic", "expected"),
    [
        (layer("aij", 9, 18, phi=30), False, [40.5, 324]),
        (layer("jra-linear", 9, 18, "clay", su=20), False, [48, 90]),
        (layer("api-sand", 9, 18, phi=30), True, [0.9 * 9 * (0.9558 + 1.3333), 0.9 * 72 * (7.6468 + 1.3333)]),
        (layer("matlock", 9, 18, su=20), False, [39.5, 90]),
        (layer("api-clay", 9, 18, su=20), True, [39.5 * 0.72 * 0.5 * 0.95 / 3, 90 * 0.72]),
        (layer("weak-rock", 9, 18, qu=900, rqd=50), False, [720, 1560]),
    ],
)
def test_ultimate_resistance_by_hand(ground, cyclic, expected):
    post = pile(0.5, 0.01, ground, cyclic=cyclic)
    stratum = replace(post.strata[0], strength=np.array([1.0, 0.0]))
    ultimate = LAWS[stratum.springs].ultimate(post, stratum, np.array([0.5, 4.0]))
    assert ultimate == pytest.approx(np.array([expected, [0, 0]]), rel=1e-4)


def test_linear_moduli_by_hand():
    post = pile(0.16, 0.005, layer("aij-linear", 2, 18, n=(0, 10)), reference_deflection=0.04)
    assert LAWS["aij-linear"].modulus(post, post.strata[0], [0, 2])[0] == pytest.approx([0, 70000 * 0.16 / 2])
    assert LAWS["jra-linear"].modulus(post, post.strata[0], [2])[0] == pytest.approx(7 * 9806.65 * 0.16)


@pytest.mark.parametrize("name", [name for name in LAWS if name != "table"])
def test_a_law_reads_only_what_it_says_it_needs(name):
    law, post = LAWS[name], random_pile(np.random.default_rng(3), [name], 1)

    def only(needs):
        kept = ({key: stratum.properties[key] for key in needs(stratum.soil)} for stratum in post.strata)
        return replace(post, strata=tuple(replace(s, properties=p) for s, p in zip(post.strata, kept, strict=True)))

    assert law.ultimate(post, only(law.strength_needs).strata[-1], post.embedment) > 0
    bare = only(lambda soil: law.stiffness_needs(soil) + (() if law.linear else law.strength_needs(soil)))
    assert np.array_equal(curves_used(bare, loads(1)).reaction, curves_used(post, loads(1)).reaction)


def test_warns_outside_a_range_and_refuses_negative_parameters():
    clay = {"su": 100, "g0": 1e5}
    assert not warnings_of(pile(7.5, 0.07, layer("pisa-clay", 30, 10, **clay), height=50))
    assert "D (m) from 5 to 10" in warnings_of(pile(2, 0.03, layer("pisa-clay", 8, 10, **clay)))[0]
    assert "not made for clay" in warnings_of(pile(2, 0.03, layer("api-sand", 8, 10, "clay", phi=30)))[0]
    assert "no cyclic form" in warnings_of(pile(2, 0.03, layer("aij", 8, 10), cyclic=True))[0]
    with pytest.raises(ValueError, match=r"moment curve.*yu is negative"):
        warnings_of(pile(5, 0.05, layer("pisa-clay", 31, 10, **clay)))
    with pytest.raises(ValueError, match=r"base shear curve.*is negative"):
        warnings_of(pile(5, 0.05, layer("pisa-sand", 35, 10, dr=0.9, g0=1e5)))


def test_table_interpolates_its_residual_and_warns_beyond_its_depths():
    table = SpringTable(["lateral"] * 3, [2, 0, 2], [0.2, 0.1, 0.1], [30, 10, 50])
    post = pile(0.3, 0.008, layer("table", 4, 18, table=table))
    assert LAWS["table"].ultimate(post, post.strata[0], [1, 3]).tolist() == [[20, 30]]
    assert "nearest is used at 4 m" in warnings_of(post)[0]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([("moment", 1, 0.1, 5)], "no lateral"),
        ([("p-y", 1, 0.1, 5)], "unknown spring"),
        ([("lateral", 1, 0.1, -5)], "reaction must be zero or more"),
        ([("lateral", np.nan, 0.1, 5)], "depth must be"),
        ([("lateral", 1, 0, 5)], "without any movement"),
        ([("lateral", 1, 0, 0)], "needs a point"),
        ([("lateral", 1, 0.1, 5), ("lateral", 1, 0.1, 6)], "two reactions"),
    ],
)
def test_table_refuses_rows_that_are_not_curves(rows, cause):
    with pytest.raises(ValueError, match=cause):
        SpringTable(*zip(*rows, strict=True))


@pytest.mark.parametrize(
    ("cover", "wedge"),
    [
        (layer("stiff-clay", 1, 18, su=100), 100 * (1.5 + 0.75)),
        (layer("stiff-clay", 1, 18, su=160), 140 * (1.5 + 0.75)),
        (layer("matlock", 1, 18, su=10), 100 * (1.5 + 0.25)),
        (layer("api-sand", 1, 18, phi=30), 100 * (1.5 + 0.25)),
    ],
)
def test_a_weak_cover_is_only_a_weight_on_stiff_clay(cover, wedge):
    post = pile(0.5, 0.01, cover, layer("stiff-clay", 4, 18, su=100))
    assert LAWS["stiff-clay"].ultimate(post, post.strata[1], 1.5).item() == pytest.approx(wedge + 27 * 0.5)
