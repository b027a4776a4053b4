"""One trial inside the control loop: its task, its help and its recording."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from brachia.control.arm_state import ArmState
from brachia.control.guidance import Guidance, Lead, Mode
from brachia.control.plugins.roles import NO_FORCE, Vector
from brachia.control.snapshot import Ended
from brachia.game.task import Phase, Play, Task
from brachia.records.recorder import Recorder
from brachia.records.trials import Status


@dataclass(frozen=True)
class Order:
    """All that the loop needs to run a trial."""

    number: int
    task: Task
    mode: Mode
    path: Path
    setup: Mapping[str, Any]  # recorded with it
    speed: float = 0.1  # m/s, when the robot leads


class Run:
    def __init__(
        self,
        order: Order,
        now: float,
        lost: int,
        streams: Mapping[str, Sequence[str]],
        setup: Mapping[str, Any],
        fastest: float,
    ) -> None:
        """`lost` is how many samples the devices had lost before."""
        self.order, self.task, self.began = order, order.task, now
        self.recorder = Recorder(order.path, streams, {**order.setup, **setup})
        self.paused = False
        self.hold_to_run = self.held = False
        self.attended = True  # whether a release of the button would be heard
        self.speed = min(order.speed, fastest)
        self._lost_before, self._time, self._played = lost, now, 0.0
        self._guidance = None
        if order.mode in (Mode.GUIDED, Mode.AS_NEEDED):
            self._guidance = Guidance(self.speed, order.mode is Mode.AS_NEEDED)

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

    def step(self, now: float, arm: ArmState) -> Vector:
        """Move the task on, by a clock that stands still in a pause. Gives the helping force."""
        step, self._time = now - self._time, now
        if not self.idle:
            self._played += step
            self.task.step(self._played, arm.palm)
        if self._guidance is None:
            return NO_FORCE
        goal = None if self.idle else self.task.goal
        return self._guidance.force(now, arm, goal, self.task.beyond_reach)

    def play(self) -> Play:
        return self.task.play(self._played)

    def finish(self, now: float, lost: int, status: Status, reason: str) -> Ended:
        """Begin to close the file, without waiting for it."""
        lost -= self._lost_before
        end = {"status": status, "reason": reason, "lost_samples": lost}
        self.recorder.finish(end | {"outcomes": self.play().outcomes})
        return Ended(self.order.number, status, reason, now - self.began, lost, self.play())
