"""One trial inside the control loop: its task, its help and its recording."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from brachia.controllers.guidance import NO_PULL, Guidance, Lead, Mode, Pull
from brachia.exercises.task import Phase, Play, Task
from brachia.records.recorder import Recorder
from brachia.records.trials import TrialStatus
from brachia.runtime.snapshot import Ended
from brachia.signals.arm_state import ArmState
from brachia.signals.limits import SafetyLimits

LEADING = frozenset({Mode.GUIDED, Mode.AS_NEEDED})


@dataclass(frozen=True)
class Order:
    """All that the loop needs to run a trial."""

    number: int
    task: Task
    mode: Mode
    path: Path | None  # None records nothing
    setup: Mapping[str, Any]  # recorded with it
    speed: float = 0.1  # m/s, when the robot leads
    beside: tuple[Mode, ...] = ()  # other help at the same time

    @property
    def modes(self) -> tuple[Mode, ...]:
        return self.mode, *self.beside


class Run:
    def __init__(
        self,
        order: Order,
        now: float,
        lost: int,
        streams: Mapping[str, Sequence[str]],
        setup: Mapping[str, Any],
        limits: SafetyLimits,
        backdrivable: bool,
    ) -> None:
        """`lost` is how many samples the devices had lost before."""
        self.order, self.task, self.began = order, order.task, now
        self.recorder = (
            Recorder(order.path, streams, {**order.setup, **setup}) if order.path else None
        )
        self.paused = False
        self.hold_to_run = self.held = False
        self.attended = True  # whether a release of the button would be heard
        self.speed = order.speed
        self._lost_before, self._time, self._played = lost, now, 0.0
        self._guidance = None
        if not LEADING.isdisjoint(order.modes):
            as_needed = Mode.AS_NEEDED in order.modes
            self._guidance = Guidance(self.speed, as_needed, limits.help_force, backdrivable)

    @property
    def waiting(self) -> bool:
        return self.hold_to_run and not (self.held and self.attended)

    @property
    def idle(self) -> bool:
        return self.paused or self.waiting

    @property
    def phase(self) -> Phase:
        return Phase.IDLE if self.idle else self.task.phase

    @property
    def lead(self) -> Lead:
        return Lead(None if self.idle else self.task.goal, self.speed, self.waiting)

    def step(self, now: float, arm: ArmState) -> Pull:
        """Move the task on, by a clock that stands still in a pause. Gives the help."""
        step, self._time = now - self._time, now
        if not self.idle:
            self._played += step
            self.task.step(self._played, arm.palm)
        if self._guidance is None:
            return NO_PULL
        goal = None if self.idle else self.task.goal
        return self._guidance.pull(now, arm, goal, self.task.beyond_reach)

    def play(self) -> Play:
        return self.task.play(self._played)

    def finish(self, now: float, lost: int, status: TrialStatus, reason: str) -> Ended:
        """Begin to close the file, without waiting for it."""
        lost -= self._lost_before
        end = {"status": status, "reason": reason, "lost_samples": lost}
        if self.recorder:
            self.recorder.finish(end | {"outcomes": self.play().outcomes})
        return Ended(self.order.number, status, reason, now - self.began, lost, self.play())
