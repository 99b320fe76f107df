"""Long jobs run one at a time in another process, which cannot slow the live check and can always be stopped."""

import multiprocessing
import queue
import secrets
import signal
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from designer import DesignerError
from designer.web.draft import Draft
from designer.web.folder import WorkFolder
from designer.web.problems import fault_in, problems_in

_GRACE = 1.0  # s for a cancelled job to stop by itself, which keeps the process and all that it has loaded
_POLL = 0.1  # s
_KEPT = 40  # finished jobs, which a reloaded page asks for again


class _Cancelled(BaseException):
    """No handler of errors in a computation may take it for one."""


def _work(connection: Any, folder: WorkFolder) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server ends this process
    from designer.web.jobs import JOBS

    def progress(done: int, total: int) -> None:
        if connection.poll():
            raise _Cancelled
        connection.send({"done": done, "total": total})

    with suppress(EOFError, OSError):
        while True:
            if (order := connection.recv()) is None:
                continue  # the word to cancel, which has done its work or came too late
            kind, draft = order
            outcome: dict[str, Any]
            try:
                outcome = {"state": "finished", "answer": JOBS[kind](draft, folder, progress)}
            except _Cancelled:
                outcome = {"state": "cancelled"}
            except DesignerError as error:
                outcome = {"state": "failed", "problems": problems_in(error, draft, folder)}
            except Exception as error:
                outcome = {"state": "failed", "problems": fault_in(error)}
            connection.send(outcome)


@dataclass
class _Job:
    kind: str
    draft: Draft
    status: dict[str, Any] = field(default_factory=lambda: {"state": "waiting"})
    cancelled: bool = False


class Worker:
    def __init__(self, folder: WorkFolder) -> None:
        self._folder, self._jobs, self._lock = folder, dict[str, _Job](), threading.Lock()
        self._waiting: queue.SimpleQueue[_Job | None] = queue.SimpleQueue()
        self._process: Any = None
        self._connection: Any = None
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def submit(self, kind: str, draft: Draft) -> str:
        name, job = secrets.token_hex(8), _Job(kind, draft)
        with self._lock:
            over = [key for key, old in self._jobs.items() if old.status["state"] not in ("waiting", "running")]
            for key in over[:-_KEPT]:
                del self._jobs[key]
            self._jobs[name] = job
        self._waiting.put(job)
        return name

    def status(self, name: str) -> dict[str, Any]:
        job = self._jobs.get(name)
        return {"state": "cancelled"} if job is None or job.cancelled else job.status

    def cancel(self, name: str) -> None:
        if job := self._jobs.get(name):
            job.cancelled = True

    def close(self) -> None:
        with self._lock:
            for job in self._jobs.values():
                job.cancelled = True
        self._waiting.put(None)
        self._thread.join()

    def _start(self) -> None:
        # Forking would copy locks that the server's other threads hold.
        context = multiprocessing.get_context("spawn")
        self._connection, theirs = context.Pipe()
        process = context.Process(target=_work, args=(theirs, self._folder), daemon=True)
        with theirs:
            process.start()
        self._process = process

    def _stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._connection.close()
            self._process = None

    def _serve(self) -> None:
        while (job := self._waiting.get()) is not None:
            try:
                job.status = {"state": "cancelled"} if job.cancelled else self._run(job)
            except (EOFError, OSError) as error:
                self._stop()
                job.status = {"state": "failed", "problems": fault_in(error)}
        self._stop()

    def _run(self, job: _Job) -> dict[str, Any]:
        job.status, deadline = {"state": "running"}, None
        if self._process is None or not self._process.is_alive():
            self._stop()
            self._start()
        self._connection.send((job.kind, job.draft))
        while deadline is None or time.monotonic() < deadline:
            if job.cancelled and deadline is None:
                self._connection.send(None)
                deadline = time.monotonic() + _GRACE
            if self._connection.poll(_POLL):
                if "state" in (message := self._connection.recv()):
                    return message
                job.status = {"state": "running", **message}
        self._stop()
        return {"state": "cancelled"}
