"""Points for the palm to visit in turn, with no game around them."""

from collections.abc import Sequence
from math import dist

from brachia.arrays import Array
from brachia.exercises.reaching import HOLD
from brachia.exercises.targets import RADIUS
from brachia.exercises.task import Phase, Play
from brachia.signals.cues import Cue, Relax


class Goals:
    """A goal is reached as a ball is. It holds at the last, and never ends by itself."""

    name, phase, beyond_reach = "Goals", Phase.OUT, False
    cue: Cue = Relax()

    def __init__(self, goals: Array) -> None:
        """`goals` is (n, 3), and may be empty."""
        self._goals, self.leg = list(goals), 0
        self.goal: Array | None = self._goals[0] if self._goals else None
        self._arrived: float | None = None

    def step(self, now: float, palm: Sequence[float]) -> None:
        if self.leg + 1 >= len(self._goals) or dist(palm, self._goals[self.leg]) > RADIUS:
            self._arrived = None
        elif self._arrived is None:
            self._arrived = now
        elif now - self._arrived >= HOLD:
            self.leg, self._arrived = self.leg + 1, None
            self.goal = self._goals[self.leg]

    def play(self, now: float) -> Play:
        return Play(self.phase, "", reached=self.leg)
