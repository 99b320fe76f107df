"""Where tasks run: in this process, in processes on this machine, or on a Dask cluster."""

import logging
import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import AbstractContextManager, contextmanager, suppress
from itertools import islice
from multiprocessing.connection import Connection
from typing import TypeAlias

from designer.batch.tasks import Settings, Task, perform
from designer.core.errors import ComputationError, InputError

# Takes tasks by key, and yields each key with its answer as it finishes.
Runner: TypeAlias = Callable[[Mapping[str, Task]], Iterator[tuple[str, str]]]

_THREAD_LIMITS = (
    "NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS",
)  # fmt: skip
_MOST_ON_WINDOWS = 61
_TASKS_FOR_EACH_THREAD = 16
_CONNECT_SECONDS, _WORKER_SECONDS = 10, 120
_RESUME = "Finished zones are in the journal, if there is one: run the same command to go on"
_settings: Settings  # of a local worker


def open_runner(settings: Settings, workers: int | None, scheduler: str | None) -> AbstractContextManager[Runner]:
    if scheduler is not None:
        if workers is not None:
            raise InputError("--workers counts local processes, and --scheduler uses the cluster's; give one")
        return _on_cluster(settings, scheduler)
    if workers is None:
        workers = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if workers < 1:
        raise InputError("--workers: must be 1 or more")
    return _in_this_process(settings) if workers == 1 else _in_processes(settings, workers)


@contextmanager
def _in_this_process(settings: Settings) -> Iterator[Runner]:
    yield lambda tasks: ((key, perform(settings, task)) for key, task in tasks.items())


@contextmanager
def _starting_workers() -> Iterator[None]:
    """A process started here has one thread, and leaves Ctrl-C to us even while it is still importing."""
    before = {name: os.environ[name] for name in _THREAD_LIMITS if name in os.environ}
    os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
    blocked = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT]) if os.name == "posix" else None
    try:
        yield
    finally:
        for name in _THREAD_LIMITS:
            del os.environ[name]
        os.environ.update(before)
        if blocked is not None:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)


def _start_worker(settings: Settings, lifeline: Connection) -> None:
    global _settings
    _settings = settings
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def exit_with_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    threading.Thread(target=exit_with_parent, daemon=True).start()


def _perform_in_worker(task: Task) -> str:
    return perform(_settings, task)


@contextmanager
def _in_processes(settings: Settings, workers: int) -> Iterator[Runner]:
    context = multiprocessing.get_context("spawn")
    # Workers exit when our end closes: in mid-task on Ctrl-C, and even if we are killed.
    lifeline, our_end = context.Pipe(duplex=False)
    count = min(workers, _MOST_ON_WINDOWS) if os.name == "nt" else workers
    pool = ProcessPoolExecutor(count, context, initializer=_start_worker, initargs=(settings, lifeline))

    def run(tasks: Mapping[str, Task]) -> Iterator[tuple[str, str]]:
        with _starting_workers():
            keys = {pool.submit(_perform_in_worker, task): key for key, task in tasks.items()}
        for future in as_completed(keys):
            yield keys.pop(future), future.result()

    with lifeline, our_end, pool:
        try:
            yield run
        except BaseException as error:
            our_end.close()
            if isinstance(error, BrokenProcessPool):
                cause = 'for lack of memory, or because a script has no `if __name__ == "__main__":`'
                raise ComputationError(f"a worker process died, perhaps {cause}. {_RESUME}") from error
            raise


@contextmanager
def _on_cluster(settings: Settings, address: str) -> Iterator[Runner]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask; install it with: pip install distributed") from None
    if not address.strip():
        raise InputError("--scheduler: is empty; give an address such as tcp://HOST:8786")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f'--scheduler: no Dask scheduler answers at "{address}": {error}') from None
    # Dask logs a traceback for a lost scheduler, which is reported below in a sentence.
    with distributed.utils.silence_logging_cmgr(logging.CRITICAL), client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f'--scheduler: "{address}" has had no workers for {_WORKER_SECONDS} s') from None
        # A task, and not scattered data, so that the scheduler can make it again if its worker is lost.
        shared = client.submit(pickle.loads, pickle.dumps(settings), pure=False)

        def run(tasks: Mapping[str, Task]) -> Iterator[tuple[str, str]]:
            waiting, keys = iter(tasks.items()), dict[distributed.Future, str]()
            running = distributed.as_completed(loop=client.loop, with_results=True)

            def top_up() -> None:
                # Only enough to keep the workers busy, so that the scheduler's memory does not grow with the site.
                room = _TASKS_FOR_EACH_THREAD * max(sum(client.nthreads().values()), 1) - len(keys)
                for key, task in islice(waiting, max(room, 1)):
                    keys[future := client.submit(perform, shared, task, pure=False)] = key
                    running.add(future)

            try:
                top_up()
                for done, (future, answer) in enumerate(running, start=1):
                    yield keys.pop(future), answer
                    if done % (_TASKS_FOR_EACH_THREAD // 2) == 0 or not keys:
                        top_up()
            except Exception as error:
                raise ComputationError(f'the cluster at "{address}" failed: {error!r}. {_RESUME}') from error

        yield run
