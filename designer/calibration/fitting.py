"""Fitting every quantity that a set of tests bears on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from designer.calibration.criticism import Criticism, criticise
from designer.calibration.linearised import fit_springs
from designer.calibration.load_tests import LoadTest, places, tests_of
from designer.calibration.model import fit
from designer.calibration.observations import observe
from designer.calibration.posterior import Posterior
from designer.reliability.priors import Priors
from designer.reliability.quantities import BY_TORQUE, MODES, STIFFNESS
from pile_models.messages import text

# Tests whose load goes as a lower power of the strength than this say too little of it to replace its default.
_LEAST_LOADING = 0.2


@dataclass(frozen=True, kw_only=True)
class Fitted:
    posteriors: dict[str, Posterior]
    criticisms: list[Criticism]
    warnings: list[str]


def fit_all(tests: Sequence[LoadTest], priors: Mapping[str, Priors], *, seed: int, draws: int) -> Fitted:
    """Modes are fitted apart, but lateral tests through yielding springs share the strength with overturning."""
    run = partial(fit, priors=priors, seed=seed, draws=draws)
    springs: dict[str, Posterior] = {}
    criticisms, warnings = [], list[str]()
    if any(test.surface is not None for test in tests):
        observations, springs = fit_springs(tests, priors, run)
        criticisms.append(criticise(observations, springs, seed))
        if "overturning" in springs and observations.loadings[1].max() < _LEAST_LOADING:
            del springs["overturning"]
            warnings.append(text("The lateral tests hardly yielded the soil, so they do not calibrate its strength."))
        if observations.loadings[0].max() < _LEAST_LOADING:
            warnings.append(text("The lateral loads were read near collapse, so they say little of the stiffness."))
        if plain := [test for test in tests if test.mode == "lateral" and test.surface is None]:
            warnings.append(
                text(
                    "Lateral tests that no project predicted do not calibrate the springs: {rows}.", rows=places(plain)
                )
            )
    posteriors: dict[str, Posterior] = {}
    for mode in (*MODES, *BY_TORQUE):
        if mode not in springs and (own := tests_of(mode, tests)):
            observations = observe([mode], own)
            posteriors |= run(observations)
            if not (mode == "lateral" and STIFFNESS in springs):
                criticisms.append(criticise(observations, posteriors, seed))
    return Fitted(posteriors=posteriors | springs, criticisms=criticisms, warnings=warnings)
