"""A bench with no physics and no files, on which a whole session takes a moment."""

from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np

from brachia.errors import DeviceError
from brachia.runtime.snapshot import TRACE, ZEROED, Ended, Snapshot
from brachia.safety.supervisor import State
from brachia.sessions.runner import RunnerState
from brachia.signals.play import Phase
from tests.workstations import ready_workstation

FRAME = 0.25  # s


class ScriptedRuntime:
    """The hand jumps to each goal, unless that is farther than `ability` from the centre."""

    def __init__(self, plan):
        self.state, self.now, self.played = State.WATCHING, 0.0, 0.0
        self.ability, self.shaking, self.refuses_zero = np.inf, False, False
        self.orders, self.begun = [], []
        self.run, self.paused, self.reason = None, False, ""
        self._ended, self._refusals, self._done = [], [], []

    def order(self, method, *arguments):
        self.orders.append(name := method.__name__)
        if name == "begin":
            self.run, self.played, self.paused = arguments[0], 0.0, False
            self.begun.append(self.run)
        elif name == "pause":
            self.paused = arguments[0]
        elif name == "zero" and self.refuses_zero:
            self._refusals.append("The sensors were not zeroed.")
        elif name == "zero":
            self._done.append(ZEROED)
        elif name in ("end", "stop"):
            self._end("stopped", arguments[0])
        states = {"enable": State.ENABLED, "stop": State.STOPPED, "reset": State.WATCHING}
        self.state = states.get(name, self.state)
        if name in ("disable", "wind_down") and self.state is State.ENABLED:
            self.state = State.WATCHING

    def poll(self, wait=0.0):
        if self.reason:
            raise DeviceError(self.reason)
        self.now += FRAME
        trace = np.zeros((25, len(TRACE)))
        trace[:, 0], trace[:, 1] = self.now, 0.1 * self.shaking * (np.arange(25) % 2)
        if self.run and not self.paused:
            task, self.played = self.run.task, self.played + FRAME
            centre = (
                task.targets.centre if hasattr(task, "targets") else np.array(task.field.middle)
            )
            able = np.linalg.norm(task.goal - centre) <= self.ability
            pulled = not able and self.run.help.mode == "assist as needed"
            for name, value in (("phase", task.phase), ("leg", task.leg), ("help_y", 9 * pulled)):
                trace[:, TRACE.index(name)] = value
            palm = task.goal if able or pulled else centre
            task.step(self.played, SimpleNamespace(palm=palm))
            if task.phase is Phase.DONE:
                self._end("complete", "")
        ended, refusals, self._ended, self._refusals = self._ended, self._refusals, [], []
        play = self.run.task.play(self.played) if self.run else None
        done, self._done = self._done, []
        return Snapshot(
            self.state,
            play=play,
            trace=trace,
            ended=ended,
            refusals=refusals,
            done=done,
            time=self.now,
        )

    def close(self, reason):
        self._end("stopped", reason)
        return Snapshot(ended=self._ended)

    def _end(self, status, reason):
        if run := self.run:
            play, self.run = run.task.play(self.played), None
            self._ended.append(Ended(run.number, status, reason, self.played, 0, play))


@contextmanager
def scripted_workstation(calibration=None, **options):
    with ready_workstation(calibration, bench=ScriptedRuntime, **options) as workstation:
        yield workstation


def tick(runner, polls=1):
    for _ in range(polls):
        runner.tick(runner.workstation.poll())
    return runner.view


def tick_until(runner, wanted=RunnerState.FINISHED):
    """`wanted` is a status, or a test of the view."""
    for _ in range(5000):
        view = tick(runner)
        if wanted(view) if callable(wanted) else view.status is wanted:
            return view
        assert view.status is not RunnerState.HALTED, view.problem
    raise AssertionError(f"It never got there: {view}")
