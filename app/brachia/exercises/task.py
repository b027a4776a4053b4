"""What the control loop needs of anything that can be played."""

import enum
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from brachia.arrays import Array
from brachia.exercises.targets import TargetSet
from brachia.signals.cues import Cue


class Phase(enum.IntEnum):
    """Recordings store these numbers."""

    IDLE = 0
    HOME = 1  # on the way to the start
    COUNTDOWN = 2
    OUT = 3
    BACK = 4
    DONE = 5


SCORED = (Phase.OUT, Phase.BACK)


@dataclass(frozen=True)
class Play:
    """A task as it stands, for the screen."""

    phase: Phase
    message: str
    progress: float = 0.0  # from 0 to 1
    targets: TargetSet | None = None
    goal: int = 0  # the ball to go to
    touched: frozenset[int] = frozenset()  # on this leg
    score: int = 0
    reached: int = 0  # legs that ended on their ball
    missed: int = 0
    on_line: bool = True
    outcomes: tuple[bool, ...] = ()  # whether each leg so far was reached; even legs go outward

    @property
    def streak(self) -> int:
        """How many legs have been reached since the last that was missed."""
        return (*self.outcomes[::-1], False).index(False)


class Task(Protocol):
    name: str
    phase: Phase
    leg: int  # counts the scored movements from 0
    goal: Array | None  # where the palm should go
    beyond_reach: bool  # whether that lies outside the active workspace
    cue: Cue  # a new object whenever the person should do something new

    def step(self, now: float, palm: Sequence[float]) -> None: ...

    def play(self, now: float) -> Play: ...
