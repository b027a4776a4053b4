"""Points for the palm to visit in turn, with no game around them."""

from math import dist

from brachia.arrays import Array
from brachia.exercises.reaching import HOLD
from brachia.exercises.targets import RADIUS
from brachia.exercises.task import Task
from brachia.signals.arm_state import ArmState
from brachia.signals.play import Play


class Goals(Task):
    """A goal is reached as a ball is. It holds at the last, and never ends by itself."""

    name = "Goals"

    def __init__(self, goals: Array) -> None:
        """`goals` is (n, 3), and may be empty."""
        self._goals, self.leg = list(goals), 0
        self.goal = self._goals[0] if self._goals else None
        self._arrived: float | None = None

    def step(self, now: float, arm: ArmState) -> None:
        if self.leg + 1 >= len(self._goals) or dist(arm.palm, self._goals[self.leg]) > RADIUS:
            self._arrived = None
        elif self._arrived is None:
            self._arrived = now
        elif now - self._arrived >= HOLD:
            self.leg, self._arrived = self.leg + 1, None
            self.goal = self._goals[self.leg]

    def play(self, now: float) -> Play:
        return Play(self.phase, "", outcomes=(True,) * self.leg)
