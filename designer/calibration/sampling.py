"""Sampling a PyMC model with nutpie. Every difference between PyMC 5 and 6, and ArviZ 0.23 and 1, is kept here.

Take `pm` and `pt` from this module: it imports them quietly, and where the home folder is read-only too.
"""

import atexit
import ctypes
import inspect
import logging
import math
import os
import shutil
import tempfile
import warnings
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from designer.calibration.diagnostics import Diagnostics
from designer.core.errors import ComputationError
from pile_models.arrays import Array

__all__ = ["CompiledModel", "Fit", "compiled_potential", "inference_data", "pm", "pt", "sample", "smoothed_weights"]


def _configure_libraries() -> None:
    # Everything runs through numba, so looking for a C compiler would only cost time.
    flags = ["cxx="]
    if not os.access(Path("~").expanduser(), os.W_OK):
        scratch = tempfile.mkdtemp(prefix="pile-designer-")
        atexit.register(shutil.rmtree, scratch, ignore_errors=True)
        os.environ.setdefault("XDG_CACHE_HOME", scratch)
        flags.append(f"base_compiledir={scratch}")
    os.environ["PYTENSOR_FLAGS"] = ",".join(filter(None, [*flags, os.environ.get("PYTENSOR_FLAGS")]))
    logging.getLogger("pytensor.configdefaults").setLevel(logging.ERROR)


@contextmanager
def _quiet() -> Iterator[None]:
    """The libraries' notices are for their developers; what matters is in `Diagnostics`."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


_configure_libraries()
with _quiet():
    import arviz as az
    import nutpie
    import pymc as pm
    import pytensor
    import pytensor.tensor as pt
    import xarray
    from nutpie.compiled_pyfunc import from_pyfunc
    from pytensor.graph.basic import Apply
    from pytensor.graph.op import Op
    from pytensor.graph.replace import clone_replace
    from pytensor.link.numba.dispatch.basic import register_funcify_default_op_cache_key

_OLD_ARVIZ = az.__version__.startswith("0.")
CHAINS = 4
# Each attempt has more tuning steps and thinning. Shorter steps cure only divergences, so only those bring them; and
# chains that mixed well are not thinned before the last attempt.
_ATTEMPTS = ((600, 1), (1200, 3), (2000, 8))
_ACCEPTANCE = (0.9, 0.99, 0.999)


@dataclass(frozen=True, kw_only=True)
class Fit:
    draws: Mapping[str, Array]  # each with shape (chain, draw, ...)
    stats: Mapping[str, Array]  # diverging, energy, step_size and n_steps, each (chain, draw)
    diagnostics: Diagnostics


def compiled_potential(kernel: Any, parameters: Sequence[Any], data: Sequence[Any], sources: Sequence[Any]) -> Any:
    """A log density as one operation: the numba `kernel(*parameters, *data)` returns it, then each gradient.

    The compiled code is cached on disk until one of the modules in `sources` changes.
    """
    edition = zlib.crc32(b"".join(Path(inspect.getfile(module)).read_bytes() for module in sources))

    class Density(Op):
        __props__ = ()

        def make_node(self, *inputs: Any) -> Any:
            return Apply(self, inputs, [pt.dscalar(), *(value.type() for value in inputs[: len(parameters)])])

        def perform(self, node: Any, inputs: Any, outputs: Any) -> None:
            for output, value in zip(outputs, kernel(*inputs), strict=True):
                output[0] = np.asarray(value)

        def connection_pattern(self, node: Any) -> list[list[bool]]:
            return [[index < len(parameters)] + [False] * len(parameters) for index in range(len(node.inputs))]

        def pullback(self, inputs: Any, outputs: Any, output_grads: Any) -> list[Any]:
            unused = [pytensor.gradient.DisconnectedType()() for _ in data]
            return [output_grads[0] * gradient for gradient in outputs[1:]] + unused

        L_op = pullback  # its name before PyTensor 3

    register_funcify_default_op_cache_key(Density)(lambda op, **_: (kernel, edition))
    return Density().make_node(*parameters, *data).outputs[0]


class CompiledModel:
    """A PyMC model's log density and gradient, compiled once for data and variables of any size.

    PyTensor keeps this function on disk. nutpie's own compiler would take 20 s on every run.
    """

    def __init__(self, model: Any) -> None:
        self._variables = [value.name for value in model.value_vars]
        self._data = [variable.name for variable in model.data_vars]
        flat, start, parts, shapes = pt.dvector(), 0, {}, []
        for value in model.value_vars:
            shapes.append(shape := pt.tensor(dtype="int64", shape=(value.ndim,)))
            parts[value] = flat[start : (start := start + pt.prod(shape))].reshape(shape)
        data = {variable: variable.type() for variable in model.data_vars}
        density = model.logp()
        slopes: Any = pytensor.grad(density, model.value_vars)
        gradient = pt.concatenate([part.ravel() for part in slopes])
        outputs = clone_replace([density, gradient], parts | data, rebuild_strict=False)
        # With fast maths, one seed gives different draws from a cold and a warm cache.
        with _quiet(), pytensor.config.change_flags(numba__fastmath=False):
            self._function = pm.compile([*shapes, *data.values(), flat], outputs, mode="NUMBA").vm.jit_fn

    def given(self, shapes: Mapping[str, tuple[int, ...]], data: Mapping[str, Any]) -> "Target":
        """With these shapes of its free variables, and these values of its `pm.Data`."""
        shapes = {name: shapes[name] for name in self._variables}
        constants = [np.array(shape, dtype=np.int64) for shape in shapes.values()]
        constants += [np.array(data[name], order="C") for name in self._data]
        size = sum(map(math.prod, shapes.values()))
        density = partial(self._function, *constants)
        with _quiet(), pytensor.config.change_flags(numba__fastmath=False):
            density(np.zeros(size))
        return Target(density, shapes, size)


@dataclass(frozen=True)
class Target:
    """What is sampled."""

    density: Callable[[Array], tuple[Array, Array]]  # and its gradient
    shapes: Mapping[str, tuple[int, ...]]
    size: int

    def for_nutpie(self) -> Any:
        def start_chain() -> Callable[[Array], tuple[Array, Array]]:
            # Python would make and destroy its state for the sampler's thread at every call, which costs as much as the
            # density itself. One claim that is never released keeps that state, some 20 kB.
            ctypes.pythonapi.PyGILState_Ensure()
            return self.density

        return from_pyfunc(
            self.size,
            start_chain,
            lambda *_: lambda point: {"point": point},
            [np.dtype(float)],
            [(self.size,)],
            ["point"],
            make_initial_point_fn=lambda seed: np.random.default_rng(seed).uniform(-1, 1, self.size),
        )

    def named(self, points: Array) -> dict[str, Array]:
        """Each variable, from points of shape (chain, draw, size)."""
        parts = np.split(points, np.cumsum([*map(math.prod, self.shapes.values())])[:-1], axis=2)
        return {
            name: part.reshape(*points.shape[:2], *shape)
            for (name, shape), part in zip(self.shapes.items(), parts, strict=True)
        }


@contextmanager
def _uncompiled() -> Iterator[None]:
    """ArviZ 0.23 would compile its variance on every run, which takes ten times as long as the diagnostics."""
    if not (_OLD_ARVIZ and az.Numba.numba_flag):
        yield
        return
    az.Numba.disable_numba()
    try:
        yield
    finally:
        az.Numba.enable_numba()


def _diagnose(draws: Iterable[Array], divergences: int) -> Diagnostics:
    columns = np.concatenate([values.reshape(*values.shape[:2], -1) for values in draws], axis=2)
    dataset = xarray.Dataset({"all": (("chain", "draw", "column"), columns)})
    with _quiet(), _uncompiled():
        # ArviZ 1 takes the tails from a global setting unless they are given.
        sizes = [az.ess(dataset, method="bulk"), az.ess(dataset, method="tail", prob=(0.05, 0.95))]
        return Diagnostics(
            rhat_max=float(np.max(az.rhat(dataset)["all"].values)),
            ess_min=float(np.min([size["all"].values for size in sizes])),
            divergences=divergences,
        )


def _run(compiled: Any, **settings: Any) -> Any:
    # A blocking run would swallow Ctrl-C and return the draws so far.
    # The density is called through Python, so chains side by side would only wait for each other.
    running = nutpie.sample(
        compiled, chains=CHAINS, cores=1, progress_bar=False, save_warmup=False, blocking=False, **settings
    )
    try:
        return running.wait()
    except KeyboardInterrupt:
        running.cancel()
        raise
    except RuntimeError as error:
        raise ComputationError(f"the sampler stopped: {error}") from error


def sample(
    target: Target,
    *,
    seed: int,
    draws: int = 1000,
    select: Callable[[dict[str, Array]], dict[str, Array]] = dict,
) -> Fit:
    """Draws that pass the diagnostics, or ComputationError. `select` turns them into those that matter."""
    diverged, mixed = 0, False
    for attempt, (tune, longer) in enumerate(_ATTEMPTS):
        thinning = 1 if mixed and attempt < len(_ATTEMPTS) - 1 else longer
        with _quiet():
            trace = _run(
                target.for_nutpie(),
                seed=seed * len(_ATTEMPTS) + attempt,
                draws=draws * thinning,
                tune=tune,
                target_accept=_ACCEPTANCE[diverged],
            )
        kept = select(target.named(trace["posterior"]["point"].values[:, ::thinning]))
        stats = trace["sample_stats"]
        diagnostics = _diagnose(kept.values(), int(stats["diverging"].values.sum()))
        if diagnostics.divergences:
            diverged = attempt + 1
        mixed = diagnostics.mixed
        if diagnostics.trusted:
            recorded = ("diverging", "energy", "step_size", "n_steps")
            return Fit(
                draws=kept,
                stats={name: stats[name].values[:, ::thinning] for name in recorded},
                diagnostics=diagnostics,
            )
    raise ComputationError(
        f"the sampler did not converge in {len(_ATTEMPTS)} attempts ({diagnostics.describe()})", partial=diagnostics
    )


def smoothed_weights(log_likelihood: Array) -> tuple[Array, Array]:
    """Pareto-smoothed leave-one-out weights for an array of (test, draw), and each test's Pareto k."""
    # A test that every draw explains equally has no tail to fit, and needs no smoothing.
    varies = np.ptp(np.sort(log_likelihood, axis=1)[:, : log_likelihood.shape[1] // 20], axis=1) > 1e-6
    log_weights, shapes = -log_likelihood, np.zeros(len(log_likelihood))
    if varies.any():
        with _quiet():
            if _OLD_ARVIZ:
                smoothed = az.psislw(-log_likelihood[varies])
            else:
                from arviz_stats.base import array_stats

                smoothed = array_stats.psislw(log_likelihood[varies])  # negates for itself
        log_weights[varies], shapes[varies] = smoothed
    weights = np.exp(log_weights - log_weights.max(axis=1, keepdims=True))
    return weights / weights.sum(axis=1, keepdims=True), shapes


def inference_data(groups: Mapping[str, Mapping[str, tuple[tuple[str, ...], Any]]]) -> Any:
    """Groups of (dimensions, values) as ArviZ holds them: an InferenceData, or from ArviZ 1 a DataTree."""
    datasets: dict[str, Any] = {
        name: xarray.Dataset({key: tuple(item) for key, item in group.items()}) for name, group in groups.items()
    }
    for dataset in datasets.values():
        dataset.coords.update(
            {dim: np.arange(size) for dim, size in dataset.sizes.items() if dim not in dataset.coords}
        )
    return az.InferenceData(**datasets) if _OLD_ARVIZ else xarray.DataTree.from_dict(datasets)
