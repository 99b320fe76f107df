"""The hierarchical PyMC model, for one quantity or for stiffness and strength together.

    between, within ~ Gamma;  slope effects, defect effect ~ Normal;  mu ~ Normal, with a heavy tail
    ln(scatter[site]) ~ Normal(ln(within), spread)
    level[site] ~ Normal(mu, between)
    ln(factor)  ~ Normal(level[site] + slope effect + defect effect, scatter[site])

A test gives a weighted sum of ln(factor) over the quantities, or a lower bound on it. The mean, the site levels and the
tests are in `density`, in the variables of `geometry`.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from designer.calibration import density, geometry
from designer.calibration.load_tests import LoadTest
from designer.calibration.observations import Observations, observe
from designer.calibration.posterior import Posterior
from designer.calibration.sampling import CompiledModel, compiled_potential, pm, pt, sample
from designer.reliability import quantities
from designer.reliability.priors import Priors, default_priors
from pile_models.arrays import Array

_SCATTERS = ("between", "within")
_DIRECTIONS = len(quantities.DIRECTIONS)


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
    for name in _SCATTERS:
        for part in ("shape", "rate", "least"):
            data[f"{name}_{part}"] = np.array([getattr(getattr(prior, name), part) for prior in priors], dtype=float)
    return data


def _natural(free: Mapping[str, Any], prior: Mapping[str, Any], exp: Callable[[Any], Any]) -> list[Any]:
    """between, within and the effects, from the variables that are sampled."""
    scatters = [prior[f"{name}_least"] + 0.2 * exp(free[f"{name}_log"]) for name in _SCATTERS]
    return [*scatters, prior["effect_mean"] + prior["effect_sd"] * free["effect_score"]]


def _shapes(count: Any, sites: Any) -> dict[str, tuple[Any, ...]]:
    return {
        **{f"{name}_log": (count,) for name in _SCATTERS},
        "effect_score": (_DIRECTIONS + 1, count),
        "mu_score": (count,),
        "level_score": (sites, count),
        "scatter_score": (sites, count),
    }


@cache
def _compiled() -> CompiledModel:
    """One compiled model serves any priors and any tests."""
    observations = observe(["lateral"], [LoadTest(measured=1.0, predicted=1.0)])
    priors = [default_priors("lateral")]
    with pm.Model() as model:
        prior = {name: pm.Data(name, values) for name, values in _prior_data(priors).items()}
        data = {name: pm.Data(name, values) for name, values in density_data(observations, priors).items()}
        sites, count = data["site_target"].shape
        free = {name: pm.Flat(name, shape=shape) for name, shape in _shapes(count, sites).items()}
        natural = _natural(free, prior, pt.exp)
        pm.Potential("effect_prior", -(free["effect_score"] ** 2) / 2)
        for name, scatter in zip(_SCATTERS, natural, strict=False):
            gamma = (prior[f"{name}_shape"] - 1) * pt.log(scatter) - prior[f"{name}_rate"] * scatter
            pm.Potential(f"{name}_prior", gamma + free[f"{name}_log"])
        parameters = [*natural, free["mu_score"], free["level_score"], free["scatter_score"]]
        sources = (density, geometry, quantities)
        pm.Potential("tests", compiled_potential(density.log_density, parameters, [*data.values()], sources))
    return CompiledModel(model)


def fit(observations: Observations, priors: Mapping[str, Priors], *, seed: int, draws: int) -> dict[str, Posterior]:
    """The posterior of each quantity, with `draws` in each chain. Raises ComputationError if it cannot be trusted."""
    names, sites = observations.quantities, len(observations.sites)
    ordered = [priors[name] for name in names]
    data = density_data(observations, ordered) | _prior_data(ordered)

    def select(drawn: dict[str, Array]) -> dict[str, Array]:
        between, within, effects = _natural(drawn, data, np.exp)
        mu, _ = geometry.overall_mean(drawn["mu_score"], between, within, data["overall_guide"])
        scatter, _ = geometry.site_scatter(drawn["scatter_score"], within[:, :, None], data["scatter_guide"])
        level, _ = geometry.site_level(
            drawn["level_score"],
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

    result = sample(_compiled().given(_shapes(len(names), sites), data), seed=seed, draws=draws, select=select)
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
