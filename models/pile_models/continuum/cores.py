"""Work in two halves, side by side where there is a second core. The results do not depend on whether there is."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeAlias

import scipy.linalg  # noqa: F401  (its BLAS must be loaded before it can be limited)
from threadpoolctl import threadpool_limits

from pile_models.machine import thread_count

# Calls a function with 0 and with 1, and gives both results.
Both: TypeAlias = Callable[[Callable[[int], Any]], tuple[Any, Any]]


def in_turn(work: Callable[[int], Any]) -> tuple[Any, Any]:
    return work(0), work(1)


@contextmanager
def two_cores() -> Iterator[Both]:
    # The BLAS's own threads gain little on fronts this small, and spin on the core that the other half needs.
    with threadpool_limits(1, user_api="blas"), ThreadPoolExecutor(1) as pool:

        def side_by_side(work: Callable[[int], Any]) -> tuple[Any, Any]:
            other = pool.submit(work, 1)
            return work(0), other.result()

        yield side_by_side if thread_count() > 1 else in_turn
