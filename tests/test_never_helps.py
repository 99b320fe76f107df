"""Over random projects: a worse situation never makes a pile safer, and equivalent descriptions agree."""

import pytest

from designer import assess_reliability, check
from mixed_projects import EQUIVALENT, WORSE, changed, mixed_project

# A stiffer ground attracts moment to a fixed head and drags harder, so these can rightly gain from weaker ground.
MAY_GAIN = {"steel_stress", "buckling", "downdrag"}


def uses(project):
    return {name: min(found.utilisation, 1e3) for name, found in check(project).checks.items()}


def indices(project):
    return {
        name: min(max(found.beta, -3), 5)
        for name, found in assess_reliability(project, samples=3000).limit_states.items()
    }


def helped(measure, project, sign, allowance):
    before = measure(project)
    for name, change in WORSE.items():
        after = measure(changed(project, change))
        for key in before.keys() - (set() if name == "more load" else MAY_GAIN):
            if sign * (before[key] - after[key]) > allowance(before[key]):
                yield name, key, before[key], after[key]


@pytest.mark.parametrize("seed", range(30))
def test_by_the_code(seed):
    project = mixed_project(seed)
    assert list(helped(uses, project, 1, lambda use: 0.005 * use)) == []
    for change in EQUIVALENT.values():
        assert uses(changed(project, change)) == pytest.approx(uses(project), rel=0.01)


@pytest.mark.parametrize("seed", range(100, 103))
def test_by_reliability(seed):
    project = mixed_project(seed)
    assert list(helped(indices, project, -1, lambda _: 0.1)) == []
    own = indices(project)
    for change in EQUIVALENT.values():
        assert indices(changed(project, change)) == pytest.approx(own, abs=0.1)
