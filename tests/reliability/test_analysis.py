import math
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import integrate, stats

from designer import InputError, assess_reliability, check
from designer.core.distributions import Parametric, Uncertainty
from example_projects import DEFECTS, GUMBEL_LOAD, anchor, layer, lognormal, sign

SCALE = 0.28 * math.sqrt(6) / math.pi
LOAD = stats.gumbel_r(0.8 - np.euler_gamma * SCALE, SCALE)


def index_of(capacity, cov):
    """By quadrature, for a lognormal capacity in multiples of the nominal load."""
    sigma = math.sqrt(math.log1p(cov**2))
    chance = integrate.quad(lambda u: stats.norm.pdf(u) * LOAD.sf(capacity * math.exp(sigma * u - sigma**2 / 2)), -9, 9)
    return stats.norm.isf(chance[0])


def beta(project, name="uplift", **options):
    return assess_reliability(project, **options).limit_states[name].beta


# By numerical integration.
@pytest.mark.parametrize(
    ("project", "expected"),
    [
        (anchor(), 3.1023),
        (anchor(4, 2), 5.5891),
        (anchor(1, 8), -0.6147),
        (anchor(2, 2.5, 0.15, uncertainty__defect=DEFECTS), 3.8506),
    ],
)
def test_uplift_within_its_budget(project, expected):
    result = assess_reliability(project)
    limit = result.limit_states["uplift"]
    assert limit.beta == pytest.approx(expected, abs=0.03)
    assert limit.half_width <= 0.02 and result.evaluations <= 20_000
    assert result.system.beta == limit.beta


def test_two_checks_share_one_load():
    project = sign(
        300,
        2.4,
        [layer(1, 3), layer(9, 10)],
        loads__uplift="25 kN",
        checks__only=["ground_deflection", "uplift"],
        uncertainty={
            "defaults": False,
            "load": GUMBEL_LOAD,
            "lateral_model": lognormal(0.4),
            "uplift_model": lognormal(0.3),
        },
    )
    for options in ({}, {"method": "monte-carlo", "samples": 150_000}):
        result = assess_reliability(project, **options)
        found = [result.limit_states["ground_deflection"].beta, result.limit_states["uplift"].beta, result.system.beta]
        assert found == pytest.approx([1.4645, 2.2146, 1.4137], abs=0.03)
    assert result.evaluations == 150_000


def test_design_point_and_importance_of_two_lognormals():
    project = anchor(uncertainty__load=lognormal(0.2), uncertainty__uplift_model=lognormal(0.4))
    limit = assess_reliability(project).limit_states["uplift"]
    load, model = math.log(1.04), math.log(1.16)
    assert limit.importance == pytest.approx(
        {"uplift_model": model / (load + model), "load": load / (load + model)}, abs=0.02
    )
    capacity = math.pi * 0.0763 * 40
    assert 3 * limit.design_point["load"] == pytest.approx(capacity * limit.design_point["uplift_model"], rel=0.01)


def test_rare_and_severe_defects_are_found():
    project = anchor(4, 2, 0.1, uncertainty__defect={"probability": 0.002, "low": 0.1, "high": 0.9})
    kept = np.linspace(0.1, 0.9, 321)[1::2]
    capacity = math.pi * 0.0763 * 80 / 2
    expected = 0.002 * np.mean([stats.norm.sf(index_of(capacity * share, 0.1)) for share in kept])
    assert beta(project) == pytest.approx(stats.norm.isf(expected), abs=0.04)


def test_overturning_steel_and_slope_factors_act_on_their_own_checks():
    uncertainty = {"defaults": False, "load": GUMBEL_LOAD, "slope": lognormal(0.2), "steel": lognormal(0.1)}
    project = sign(250, 3.5, ground__slope="20 deg", uncertainty=uncertainty)
    nominal, limits = check(project), assess_reliability(project).limit_states
    assert limits["overturning"].beta == pytest.approx(
        index_of(nominal.lateral.figures["ultimate_load"] / 3, 0.2), abs=0.03
    )
    plastic = 235e3 * (0.25**3 - 0.238**3) / 6
    largest = nominal.lateral.figures["max_moment"]
    assert limits["steel_stress"].beta == pytest.approx(index_of(plastic / largest, 0.1), abs=0.03)
    assert assess_reliability(project).to_json()["first_yield"]["beta"] == pytest.approx(
        index_of(1 / nominal.checks["steel_stress"].utilisation, 0.1), abs=0.03
    )


@pytest.mark.parametrize("scale", [None, 0.5, 4.0])
def test_soil_averages_out_along_the_shaft(scale):
    soil = {"dist": "normal", "cov": 0.2} | ({"scale": f"{scale} m"} if scale else {})
    project = anchor(3, 10, uncertainty={"defaults": False, "soil": soil})
    x = 2 * 3 / (scale or 1e5)
    variance_factor = 2 * (x - 1 + math.exp(-x)) / x**2
    expected = (1 - 10 / (math.pi * 0.0763 * 60)) / (0.2 * variance_factor**0.5)
    assert beta(project) == pytest.approx(expected, abs=0.04)


def test_a_layer_has_its_own_scatter():
    project = anchor(3, 10, uncertainty={"defaults": False, "soil": {"dist": "normal", "cov": 0.4}})
    expected = (1 - 10 / (math.pi * 0.0763 * 60)) / 0.1
    assert beta(project.changed({"ground.layers.1.n_cov": 0.1})) == pytest.approx(expected, abs=0.03)


def test_piles_without_equilibrium_count_as_failures():
    uncertainty = {"defaults": False, "load": GUMBEL_LOAD}
    checks = {"ground_deflection": "15 m", "only": ["ground_deflection"]}
    project = sign(300, 2.2, method__lateral="aij", checks=checks, uncertainty=uncertainty)
    expected = stats.norm.isf(LOAD.sf(check(project).lateral.figures["ultimate_load"] / 3))
    assert beta(project, "ground_deflection") == pytest.approx(expected, abs=0.04)


@dataclass
class Evidence:
    """Stands in for a calibration, with a distribution whose answer is known."""

    name: str
    mean: float
    cov: float
    warnings = ()
    fingerprint = "evidence"
    sites = ()

    def factors(self, **_):
        distribution = Parametric(dist="lognormal", mean=self.mean, cov=self.cov)
        self.uncertainties = {self.name: Uncertainty(name=self.name, distribution=distribution, source="tests")}
        return self


def test_a_calibration_holds_the_soil_and_the_slope_already():
    project = anchor(ground__slope="30 deg", uncertainty={"load": GUMBEL_LOAD, "defect": {"probability": 0}})
    result = assess_reliability(project, calibration=Evidence("uplift_model", 1.1, 0.2))
    assert result.limit_states["uplift"].beta == pytest.approx(index_of(1.1 * math.pi * 0.0763 * 40 / 3, 0.2), abs=0.03)
    assert set(result.variables.uncertainties) == {"load", "uplift_model"}


def test_a_lateral_load_ratio_is_not_used_as_a_stiffness():
    project = sign(checks__only=["ground_deflection"], uncertainty={"defaults": False, "load": GUMBEL_LOAD})
    found = beta(project, "ground_deflection", calibration=Evidence("lateral_load_ratio", 0.9, 0.25))
    assert found == pytest.approx(index_of(0.9 * 10 / 4.7243, 0.25), abs=0.03)


def test_defaults_have_sources_and_follow_the_period():
    result = assess_reliability(anchor(uncertainty=None))
    assert set(result.variables.uncertainties) == {"wind", "wind_coefficient", "uplift_model", "defect"}
    assert all(item["source"] for item in result.to_json()["uncertainties"].values())
    decade = assess_reliability(anchor(uncertainty=None, target={"years": 10})).variables.uncertainties["wind"]
    assert decade.distribution.from_normal(stats.norm.ppf([0.9 ** (1 / 5)])) == pytest.approx(
        result.variables.uncertainties["wind"].distribution.from_normal(stats.norm.ppf([0.9]))
    )


def test_a_seed_repeats_and_another_differs():
    assert beta(anchor(), seed=4) == beta(anchor(), seed=4) != beta(anchor(), seed=5)


@pytest.mark.parametrize(
    ("project", "options", "says"),
    [
        (anchor(uncertainty={"defaults": False}), {}, "nothing that the checks read is random"),
        (anchor(), {"site": "A"}, "needs --calibration"),
        (anchor(), {"method": "monte-carlo", "samples": 0}, "--samples"),
    ],
)
def test_refusals(project, options, says):
    with pytest.raises(InputError, match=says):
        assess_reliability(project, **options)


def test_the_design_point_is_in_the_case_that_fails_even_at_a_kink():
    array = {"kind": "solar", "tilt": "20 deg", "area": "6 m2", "height": "1.5 m", "weight": "0.9 kN"}
    array |= {"support": "pair", "spacing": "2 m", "head_height": "0.3 m", "snow": {"depth": "120 cm"}}
    changes = {"loads": None, "structure": array, "wind": {"speed": "34 m/s", "roughness": "III"}, "method": None}
    project = sign(165, 2.8, ground__slope="15 deg", checks={"only": ["overturning", "steel_stress"]}, **changes)
    limit = assess_reliability(project).limit_states["steel_stress"]
    assert next(iter(limit.importance)) == "quake" and "K" in limit.case and limit.design_point["quake"] > 3


# By quadrature over the defect's severity.
@pytest.mark.parametrize(
    ("uplift", "defect", "others", "expected"),
    [
        (3.3, (0.02, 0.2, 0.9), {"load": {"dist": "normal", "cov": 0.1}, "uplift_model": lognormal(0.1)}, 2.634),
        (5.801, (0.002, 0.6, 0.8), {}, 3.89),
        (5.945, (0.01, 0.6, 0.8), {}, 3.09),
        (8.0, (0.001, 0.7, 0.7), {}, 3.09),
    ],
)
def test_defects_with_little_other_scatter(uplift, defect, others, expected):
    uncertainty = {
        "defaults": False,
        "defect": dict(zip(("probability", "low", "high"), defect, strict=True)),
        **others,
    }
    limit = assess_reliability(anchor(uplift=uplift, uncertainty=uncertainty)).limit_states["uplift"]
    assert limit.beta == pytest.approx(expected, abs=0.03) and limit.half_width <= 0.02


def test_the_users_own_reductions_outrank_a_calibration_and_the_rest_is_said():
    uncertainty = {"defaults": False, "load": GUMBEL_LOAD, "soil": lognormal(0.2, 0.5)}
    project = anchor(uplift=2, ground__slope="30 deg", ground__slope_friction=0.4, uncertainty=uncertainty)
    result = assess_reliability(project, calibration=Evidence("uplift_model", 1.1, 0.2))
    assert result.system.beta == pytest.approx(index_of(0.4 * 1.1 * math.pi * 0.0763 * 40 / 2, 0.2), abs=0.03)
    assert any("uncertainty.soil" in warning for warning in result.warnings)
    assert any("given in [ground]" in warning for warning in result.warnings)


def test_a_check_that_nothing_can_fail_passes_a_high_target():
    uncertainty = {"defaults": False, "lateral_model": {"dist": "normal", "cov": 0.35}}
    project = sign(216.3, 4, loads__horizontal="2 kN", uncertainty=uncertainty, target={"ultimate": 3.8})
    assert assess_reliability(project).limit_states["steel_stress"].passed
