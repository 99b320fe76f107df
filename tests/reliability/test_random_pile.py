"""Load cases are spared only where another is surely worse."""

import numpy as np
import pytest

from designer import check, load_project
from designer.checks.registry import LIMIT_STATES
from designer.reliability.random_pile import RandomPile
from designer.search.judges import ReliabilityJudge
from example_projects import layer, tube

GALE = {"name": "gale", "horizontal": "4 kN", "compression": "3 kN", "dead": "3 kN"}
TREMOR = {"name": "tremor", "cause": "quake", "horizontal": "1 kN", "compression": "3 kN", "dead": "3 kN"}


def random_pile(name, cases, scour):
    tables = {
        "format": 1,
        "pile": tube(165.2, 6, 2),
        "ground": {"layers": [layer(9, 8)], "scour": scour},
        "structure": {"kind": "cases", "height": "1.5 m", "cases": cases},
    }
    design = check(load_project(tables)).design
    return RandomPile(design, ReliabilityJudge((), None, 0).variables(design), [LIMIT_STATES[name]])


@pytest.mark.parametrize("name", ["overturning", "ground_deflection"])
@pytest.mark.parametrize(
    ("gale", "tremor", "scour", "spared"),
    [
        ({}, {}, "0 m", True),
        ({"horizontal": "-4 kN"}, {}, "0.2 m", True),
        ({"moment": "-9 kNm"}, {}, "0 m", False),
        ({}, {"moment": "9 kNm"}, "0 m", False),
        ({}, {"height": "9 m"}, "0 m", False),
        ({}, {"compression": "60 kN", "dead": "60 kN"}, "0 m", False),
    ],
)
def test_margins_are_those_of_the_worst_case_in_every_sample(monkeypatch, name, gale, tremor, scour, spared):
    pile, limit, sizes = random_pile(name, [GALE | gale, TREMOR | tremor], scour), type(LIMIT_STATES[name]), []
    u, utilisation = 1.5 * np.random.default_rng(0).standard_normal((1000, pile.dimension)), limit.utilisation

    def counted(self, state):
        sizes.append(len(found := utilisation(self, state)))
        return found

    monkeypatch.setattr(limit, "utilisation", counted)
    margins = pile.margins([name], u)
    assert (min(sizes) < 500) == spared
    monkeypatch.setattr(limit, "grows_with_head_loads", False)
    assert np.array_equal(margins, pile.margins([name], u))
