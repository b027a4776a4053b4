"""Unattended trials on a second core. The process ends when the pipe to it closes."""

import signal
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import get_context
from typing import Any

from brachia.errors import BrachiaError, DeviceError
from brachia.runtime.warm_up import warm_up

ENDING = 5.0  # s in which it may close its recording


class SecondProcess:
    """Make it early: it loads its modules and kernels while it waits for `begin`.

    After `begin`'s arguments, `job` is given a `say`, and a `meanwhile` that it must call often.
    """

    def __init__(self, job: Callable[..., Any], say: Callable[[str], None]) -> None:
        context, self._say = get_context("spawn"), say
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(job, theirs), daemon=True)
        self._process.start()
        theirs.close()
        self._results: list[Any] = []

    def begin(self, *arguments: Any) -> None:
        with suppress(ConnectionError):  # `_take` tells of it
            self._pipe.send(arguments)

    def listen(self) -> None:
        """Pass on what the job has said, or raise its error."""
        while not self._results and self._take(0.0):
            pass

    def result(self) -> Any:
        while not self._results:
            self._take(None)
        return self._results[0]

    def close(self) -> None:
        self._pipe.close()
        self._process.join(0 if self._results else ENDING)
        self._process.kill()
        self._process.join()

    def _take(self, wait: float | None) -> bool:
        try:
            if not self._pipe.poll(wait):
                return False
            kind, content = self._pipe.recv()
        except (EOFError, ConnectionError) as error:
            raise DeviceError("The second process ended unexpectedly. Try again.") from error
        if kind == "error":
            raise DeviceError(content)
        (self._say if kind == "said" else self._results.append)(content)
        return True


def _serve(job: Callable[..., Any], pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process gets it too, and ends this one

    def meanwhile() -> None:
        if pipe.poll():
            raise EOFError  # nothing more is sent, so it has closed

    with suppress(EOFError, ConnectionError):  # nobody is left to tell
        warm_up()
        try:
            result = job(*pipe.recv(), lambda line: pipe.send(("said", line)), meanwhile)
        except BrachiaError as error:
            pipe.send(("error", str(error)))
        else:
            pipe.send(("result", result))
