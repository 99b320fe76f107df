"""The hierarchical PyMC model, for one quantity or for stiffness and strength together.

    between, within ~ Gamma;  slope effects, defect effect ~ Normal;  mu ~ Normal, with a heavy tail
    ln(scatter[site]) ~ Normal(ln(within), spread)
    level[site] ~ Normal(mu, between)
    ln(factor)  ~ Normal(level[site] + slope effect + defect effect, scatter[site])

A test gives a weighted sum of ln(factor) over the quantities, or a lower bound on it. The mean, the site levels and the
tests are in `density`, in the variables of `geometry`.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from designer.calibration import density, geometry
from designer.calibration.load_tests import LoadTest
from designer.calibration.observations import Observations, observe
from designer.calibration.posterior import Posterior
from designer.calibration.sampling import compile_model, compiled_potential, pm, pt, sample
from designer.reliability import quantities
from designer.reliability.priors import Priors, default_priors
from pile_models.arrays import Array

_PARAMETERS = ("between", "within", "effects", "mu_score", "level_score", "scatter_score")
_DIRECTIONS = len(quantities.DIRECTIONS)
_FEWEST_SLOTS = 16


def density_data(observations: Observations, priors: Sequence[Priors]) -> dict[str, Any]:
    """The arguments of `density.log_density` that are not sampled, in order."""
    return {
        "value": observations.value,
        "bound": observations.bound.astype(float),
        "site": observations.site,
        "design": observations.design,
        "loadings": observations.loadings,
        **geometry.guides(observations, priors, _prior_data(priors)["effect_mean"]),
    }


def _prior_data(priors: Sequence[Priors]) -> dict[str, Array]:
    # An axial quantity has one slope effect; the other two then touch no test, and are dropped afterwards.
    effects = [[*(prior.slope * _DIRECTIONS)[:_DIRECTIONS], prior.defect] for prior in priors]
    data = {
        f"effect_{part}": np.array([[getattr(effect, part) for effect in each] for each in effects], dtype=float).T
        for part in ("mean", "sd")
    }
    for name in ("between", "within"):
        for part in ("shape", "rate", "least"):
            data[f"{name}_{part}"] = np.array([getattr(getattr(prior, name), part) for prior in priors], dtype=float)
    return data


def _scatter(name: str, prior: Mapping[str, Any], count: int) -> Any:
    """A gamma distribution above its least value."""
    free = pm.Flat(f"{name}_log", shape=count)
    scatter = pm.Deterministic(name, prior[f"{name}_least"] + 0.2 * pt.exp(free))
    pm.Potential(
        f"{name}_prior", (prior[f"{name}_shape"] - 1) * pt.log(scatter) - prior[f"{name}_rate"] * scatter + free
    )
    return scatter


@cache
def _compiled(count: int, slots: int) -> Any:
    """One compiled model serves any priors, and any tests at up to `slots` sites."""
    observations = observe(["lateral"] * count, [LoadTest(measured=1.0, predicted=1.0)])
    priors = [default_priors("lateral")] * count
    with pm.Model() as model:
        prior = {name: pm.Data(name, values, shape=values.shape) for name, values in _prior_data(priors).items()}
        data = [pm.Data(name, values) for name, values in density_data(observations, priors).items()]
        scores = pm.Normal("effect_score", shape=(_DIRECTIONS + 1, count))
        parameters = [
            _scatter("between", prior, count),
            _scatter("within", prior, count),
            pm.Deterministic("effects", prior["effect_mean"] + prior["effect_sd"] * scores),
            pm.Flat("mu_score", shape=count),
            pm.Flat("level_score", shape=(slots, count)),
            pm.Flat("scatter_score", shape=(slots, count)),
        ]
        pm.Potential(
            "tests", compiled_potential(density.log_density, parameters, data, (density, geometry, quantities))
        )
    return compile_model(model, _PARAMETERS)


def fit(observations: Observations, priors: Mapping[str, Priors], *, seed: int, draws: int) -> dict[str, Posterior]:
    """The posterior of each quantity, with `draws` in each chain. Raises ComputationError if it cannot be trusted."""
    names, sites = observations.quantities, len(observations.sites)
    ordered = [priors[name] for name in names]
    data = density_data(observations, ordered)

    def select(drawn: dict[str, Array]) -> dict[str, Array]:
        between, within, effects = drawn["between"], drawn["within"], drawn["effects"]
        mu, _ = geometry.overall_mean(drawn["mu_score"], between, within, data["overall_guide"])
        scatter, _ = geometry.site_scatter(
            drawn["scatter_score"][:, :, :sites], within[:, :, None], data["scatter_guide"]
        )
        level, _ = geometry.site_level(
            drawn["level_score"][:, :, :sites],
            mu[:, :, None],
            between[:, :, None],
            scatter,
            data["site_target"] - data["site_design"] @ effects,
            data["site_guide"],
        )
        return {
            "mu": mu,
            "between": between,
            "within": within,
            "site_effects": level - mu[:, :, None],
            "site_scatters": scatter,
            "slope": effects[:, :, : len(quantities.directions_of(names[0]))],
            "defect": effects[:, :, -1],
        }

    compiled = _compiled(len(names), max(_FEWEST_SLOTS, 1 << (sites - 1).bit_length()))
    result = sample(
        compiled.with_data(**data, **_prior_data(ordered)), _PARAMETERS, seed=seed, draws=draws, select=select
    )
    return {
        name: Posterior(
            quantity=name,
            priors=priors[name],
            sites=observations.sites,
            stats=result.stats,
            diagnostics=result.diagnostics,
            **{key: np.concatenate(values[..., index]) for key, values in result.draws.items()},
        )
        for index, name in enumerate(names)
    }
