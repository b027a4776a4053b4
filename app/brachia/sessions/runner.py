"""Play a series of trials on a workstation, with rests between them.

A runner never enables the robot, and takes the power off when it finishes. After a stop or any
other mishap it waits for `resume`. Only making one waits for the disk.
"""

import enum
from abc import ABC, abstractmethod
from dataclasses import dataclass

from brachia.errors import BrachiaError, DeviceError
from brachia.records.trials import Trial
from brachia.safety.supervisor import State
from brachia.sessions.trial_log import PendingStart
from brachia.sessions.workstation import Events, Workstation
from brachia.signals.cues import Rest
from brachia.signals.play import Play

LEAD_IN = 2.0  # s of warning before the first trial, and after a halt
LONGEST_TICK = 0.25  # s; a window that was frozen has shown no countdown, so that time is no rest


class RunnerState(enum.Enum):
    WAITING = enum.auto()  # to begin, for the devices or for Enable
    RESTING = enum.auto()
    PLAYING = enum.auto()
    PAUSED = enum.auto()
    HALTED = enum.auto()
    FINISHED = enum.auto()


@dataclass(frozen=True)
class RunnerView:
    """All but `problem` is fit for the subject's screen."""

    status: RunnerState
    exercise: str  # being played or next; empty at the end
    rest_left: float  # s
    done: int  # trials behind, of `total`
    total: int
    progress: float  # from 0 to 1, counting the running trial's share
    score: int
    problem: str  # why it waits or has halted, and the mend


class Runner(ABC):
    """Give `tick` the events of every poll. Rests go by the control loop's clock."""

    def __init__(self, workstation: Workstation) -> None:
        workstation.check_idle()
        self.workstation, self.subject = workstation, workstation.chosen_subject()
        self._trial: Trial | None = None
        self._starting: PendingStart | None = None
        self._rest, self._clock, self._score = LEAD_IN, 0.0, 0
        self._loop_time: float | None = None
        # The share of the present trial that is done, and of that, what came before a halt.
        self._share = self._carried = 0.0
        self._halt = ""
        self._waiting = True
        self._paused = self._skipping = self._ending = self._finished = False

    @property
    def view(self) -> RunnerView:
        exercise, done, total = self._position()
        play, status = self.workstation.snapshot.play if self._trial else None, self._status()
        return RunnerView(
            status,
            "" if self._finished else exercise,
            0.0 if self._trial or self._finished else max(self._rest, 0.0),
            done,
            total,
            (done + self._share) / total,
            self._score + (play.score if play else 0),
            self._obstacle() if status is RunnerState.WAITING else self._halt,
        )

    def tick(self, events: Events) -> None:
        step = self._time_passed()
        try:
            self._follow_start()
            if self._trial:
                self._follow(self._trial, events)
            if not (self._trial or self._starting or self._finished or self._halt):
                self._go_on(step, events)
        except BrachiaError as error:
            self._halt = str(error)
            if self._trial:  # nothing may move while the screen says that it has halted
                self.workstation.end(self._halt)

    def pause(self) -> None:
        """The game and the rest stand still, and the robot's help fades."""
        self._set_paused(True)

    def resume(self) -> None:
        """After a pause or a halt. Raises DeviceError while the halt's cause still stands."""
        if self._halt:
            if obstacle := self._obstacle():
                raise DeviceError(obstacle)
            self._halt, self._rest = "", max(self._rest, LEAD_IN)
        self._set_paused(False)

    def skip_rest(self) -> None:
        self._rest = 0.0

    def skip(self) -> None:
        """Leave the current exercise. What was played of it is kept."""
        self._cancel_start()
        if self._trial:
            self._skipping = True
            self.workstation.end("It was skipped.")
        elif not self._finished:
            self._pass_over()
            self._share = self._carried = 0.0
            self._rest = max(self._rest, LEAD_IN)
            self._finish_if_over()

    def end(self) -> None:
        """Go on ticking until it has finished: a running trial has to be closed first."""
        self._ending = True
        self._cancel_start()
        if self._trial:
            self.workstation.end()
            self._power_off()
        else:
            self._finish_if_over()

    @abstractmethod
    def _position(self) -> tuple[str, int, int]:
        """The current exercise, or "" if none is left; the trials done; and their total."""

    @abstractmethod
    def _needs_power(self) -> bool: ...

    @abstractmethod
    def _start(self, events: Events) -> None:
        """Set `_starting`, with `_started` as its callback, or take a step towards that."""

    @abstractmethod
    def _take(self, trial: Trial, play: Play | None) -> None:
        """Note a trial that has ended, however it did, and set the rest after it."""

    @abstractmethod
    def _pass_over(self) -> None: ...

    def _watch(self) -> None:  # noqa: B027 (optional)
        """Look at a new snapshot of the running trial."""

    def _close(self) -> None:  # noqa: B027 (optional)
        """The series is over."""

    def _obstacle(self) -> str:
        workstation, state = self.workstation, self.workstation.snapshot.state
        if workstation.subject is None or workstation.subject.id != self.subject.id:
            return f"This was begun with {self.subject.code}. Choose that subject again, or end it."
        if state is State.STOPPED:
            return f"{workstation.stop_reason} Mend the cause, then press Reset.".lstrip()
        if workstation.runtime is None:
            return "No device is connected. Connect in the Devices panel."
        if state is State.CONNECTING:
            return "The devices are not sending data yet. See the Devices panel."
        if workstation.trial and not (self._trial or workstation.trial_log.storing):
            return "Another trial is running. End it first."
        if self._needs_power() and state is not State.ENABLED:
            return workstation.snapshot.unready or "The next trial needs power. Press Enable."
        return ""

    def _status(self) -> RunnerState:
        for applies, status in (
            (self._finished, RunnerState.FINISHED),
            (self._halt, RunnerState.HALTED),
            (self._paused, RunnerState.PAUSED),
            (self._trial, RunnerState.PLAYING),
            (self._waiting, RunnerState.WAITING),
        ):
            if applies:
                return status
        return RunnerState.RESTING

    def _follow(self, running: Trial, events: Events) -> None:
        if events.fresh:
            self._watch()
            if play := self.workstation.snapshot.play:
                self._share = self._carried + (1 - self._carried) * play.progress
        for trial, play in events.finished:
            if trial.id != running.id:
                continue
            skipped, self._skipping, self._trial = self._skipping, False, None
            self._score += play.score if play else 0
            self.workstation.cue(Rest())
            self._rest = LEAD_IN
            self._take(trial, play)
            resumable = trial.status != "complete" and not skipped
            self._share = self._carried = self._share if resumable else 0.0
            if trial.status != "complete" and skipped:
                self._pass_over()
            elif resumable:
                self._halt = trial.reason or "The trial ended early."
            self._finish_if_over()

    def _started(self, trial: Trial) -> None:
        self._trial = trial

    def _follow_start(self) -> None:
        if self._starting and (self._trial or self._starting.refusal):
            self._halt, self._starting = self._starting.refusal, None

    def _cancel_start(self) -> None:
        if self._starting and self.workstation.trial_log.starting is self._starting:
            self.workstation.end()
            self._starting = None

    def _go_on(self, step: float, events: Events) -> None:
        self._finish_if_over()
        if self._finished:
            return
        if obstacle := self._obstacle():
            if not self._waiting or self.workstation.snapshot.state is State.STOPPED:
                self._halt, self._waiting = obstacle, False
            return
        self._waiting = False
        if not self._paused:
            self._rest -= step
            if self._rest <= 0 and (trouble := self.workstation.store.queue.trouble):
                self._halt = trouble
            elif self._rest <= 0 and not self.workstation.trial_log.storing:
                self._start(events)

    def _finish_if_over(self) -> None:
        if not self._finished and (self._ending or not self._position()[0]):
            self._finished, self._halt = True, ""
            self._power_off()
            self._close()

    def _power_off(self) -> None:
        if self.workstation.runtime:
            self.workstation.disable(gently=True)

    def _set_paused(self, paused: bool) -> None:
        self._paused = paused
        self._cancel_start()
        if self._trial and self.workstation.runtime:
            self.workstation.pause(paused)

    def _time_passed(self) -> float:
        """A new connection has a new clock, and no time until it runs."""
        before, now = self._loop_time, self.workstation.snapshot.time
        self._loop_time = now
        step = 0.0 if now is None or before is None else min(max(now - before, 0.0), LONGEST_TICK)
        self._clock += step
        return step
