"""Reads and writes of the data folder, in order, for a thread that must never wait for them."""

import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any, TypeVar

from brachia.errors import BrachiaError

Result = TypeVar("Result")
STALLED_AFTER, RETRY_EVERY = 3.0, 2.0  # s
STALLED = (
    "The data folder is not answering. If another program has the database open, close it. "
    "Nothing is lost while Brachia stays open."
)


@dataclass(eq=False)
class _Job:
    work: Callable[[], Any]
    done: Callable[[Any], object]
    failed: Callable[[BrachiaError], object]
    key: Hashable = None  # of a write
    result: Any = None
    error: Exception | None = None


Jobs = SimpleQueue[_Job | threading.Event | None]  # an event is set in its turn; None is the end


class DiskQueue:
    """Until `start`, a job runs at once and its errors are raised, as a script wants.

    Afterwards jobs run on a thread of their own, and `deliver` calls back with their outcomes.
    Only one thread may use the queue.
    """

    def __init__(self) -> None:
        self.thread: threading.Thread | None = None
        self._jobs: Jobs = SimpleQueue()
        self._outcomes: SimpleQueue[_Job] = SimpleQueue()
        self._unwritten: dict[Hashable, _Job] = {}
        self._failures: dict[Hashable, str] = {}
        self._undelivered = 0
        self._began: float | None = None  # the running job
        self._retried = 0.0

    @property
    def idle(self) -> bool:
        """Whether every job has been tried, and its outcome delivered."""
        return not self._undelivered

    @property
    def all_written(self) -> bool:
        return not self._unwritten

    @property
    def trouble(self) -> str:
        """Why jobs are held up or writes are failing, and the mend. Empty if all is well."""
        if (began := self._began) is not None and time.monotonic() - began > STALLED_AFTER:
            return STALLED
        failure = next(iter(self._failures.values()), "")
        return failure and f"Not everything is stored yet, so keep Brachia open. {failure}"

    def start(self) -> None:
        self._jobs = SimpleQueue()
        ends = self._jobs, self._outcomes
        self.thread = threading.Thread(target=self._work, args=ends, name="disk", daemon=True)
        self.thread.start()

    def stop(self) -> None:
        """The thread ends after the jobs that it has. Their outcomes are dropped."""
        self._jobs.put(None)
        self.thread, self._outcomes, self._undelivered = None, SimpleQueue(), 0
        self.forget()

    def ask(
        self,
        work: Callable[[], Result],
        done: Callable[[Result], object],
        failed: Callable[[BrachiaError], object],
    ) -> None:
        """One try, after every job before it."""
        if self.thread:
            self._submit(_Job(work, done, failed))
        else:
            done(work())

    def write(
        self,
        key: Hashable,
        work: Callable[[], Result],
        tried: Callable[[Result | None], object] = lambda result: None,
    ) -> None:
        """Tried again and again until it works, or until a write with the same `key` replaces it.

        `tried` hears of each try: its result, or None if it failed.
        """
        if self.thread:
            self._unwritten[key] = job = _Job(work, tried, lambda error: tried(None), key)
            self._submit(job)
            return
        result = None
        try:
            result = work()
        finally:
            tried(result)

    def forget(self, key: Hashable = None) -> None:
        """Give up a failed write, or all of them: for data that is being erased or replaced."""
        for each in list(self._unwritten) if key is None else [key]:
            self._unwritten.pop(each, None)
            self._failures.pop(each, None)

    def wait(self, seconds: float) -> bool:
        """Whether every job so far has been tried within that time."""
        if self.idle or not self.thread:
            return True
        self._jobs.put(reached := threading.Event())
        return reached.wait(seconds)

    def deliver(self) -> None:
        """Call it often. An error that nobody foresaw, or that a callback raises, is raised."""
        for _ in range(self._outcomes.qsize()):
            if self._outcomes.empty():  # a callback has delivered the rest
                break
            self._undelivered -= 1
            self._call_back(self._outcomes.get())
        if self.idle and time.monotonic() - self._retried > RETRY_EVERY:
            for job in self._unwritten.values():
                self._submit(job)

    def _submit(self, job: _Job) -> None:
        self._undelivered += 1
        self._jobs.put(job)

    def _call_back(self, job: _Job) -> None:
        error = job.error
        if self._unwritten.get(job.key) is job:
            if isinstance(error, BrachiaError):
                self._failures[job.key], self._retried = str(error), time.monotonic()
            else:
                self.forget(job.key)
        if error is None:
            job.done(job.result)
        elif isinstance(error, BrachiaError):
            job.failed(error)
        else:
            job.failed(BrachiaError(f"An unexpected {type(error).__name__} ended the work."))
            raise error

    def _work(self, jobs: Jobs, outcomes: SimpleQueue[_Job]) -> None:
        while job := jobs.get():
            if isinstance(job, threading.Event):
                job.set()
                continue
            self._began = time.monotonic()
            try:
                job.result, job.error = job.work(), None
            except Exception as error:  # noqa: BLE001 (`deliver` hands it on)
                job.error = error
            self._began = None
            outcomes.put(job)
            del job  # its callbacks may hold a window's objects, which must not die on this thread
