"""One playing of an exercise, as the control loop runs it."""

from abc import ABC, abstractmethod
from typing import Any

from brachia.signals.arm_state import ArmState
from brachia.signals.coaching import Coaching
from brachia.signals.cues import Cue
from brachia.signals.play import Phase, Play


class Task(ABC):
    """It is made in the window's process, and pickled for the control process.

    `step` keeps `phase`, `leg` and `goal` up to date.
    """

    name = ""  # the exercise's, which the workstation sets
    phase = Phase.OUT
    leg = 0  # counts the scored movements from 0
    goal: Any = None  # (3,) metres from the shoulder, to which controllers help the palm; or None
    beyond_reach = False  # whether that lies outside the active workspace
    pace = 1.0  # the share of the guided speed at which the hand is led there
    support = 1.0  # the share of the set weight support that the robot gives just now
    unseen = False  # the window is not told where the arm is, so that no screen can show it
    free = False  # the person moves as they like, with no goal, even if the help is passive
    bench_follows = True  # whether the bench lets them; the control loop sets it
    # For a simulated person: a new object whenever they should do something new. With none, they
    # reach for the goal.
    cue: Cue | None = None
    coaching: Coaching | None = None  # a plan's step sets it; a measurement has none
    path = b""  # the same whenever the goals are, so that one preview serves; empty if unknown

    @abstractmethod
    def step(self, now: float, arm: ArmState) -> None:
        """Move on by one cycle. It must take far less than 1 ms.

        Args:
            now: Seconds of play. This clock stands still in a pause.
            arm: The arm as it is. Do not change it.
        """

    @abstractmethod
    def play(self, now: float) -> Play:
        """What the screen shows. It is also asked before the first step, for a preview.

        Args:
            now: Seconds of play.
        """

    def describe(self) -> dict[str, Any]:
        """Plain values, to keep in the recording's setup."""
        return {}
