"""What the game's screens show besides the running task. Both screens share one board."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from brachia.arrays import Array
from brachia.exercises.task import Task
from brachia.phrases import tr
from brachia.signals.cues import Steer
from brachia.signals.play import Phase, Play

READY = tr("Ready when you are")
FARTHEST = 0.45  # m from the centre ball


def reaches_made(play: Play) -> str:
    return tr("You made {made} of %n reach(es)", "", len(play.outcomes), made=play.reached)


class Steering:
    """Where someone is pointing the simulated hand: on the targets' plane, and off it."""

    def __init__(self, centre: Array, level: bool) -> None:
        self.centre, self.point = centre, centre.copy()
        x, y, z = np.eye(3)
        self._axes = np.array([x, y, z] if level else [x, z, y])
        self.normal = self._axes[2]

    def nudged(self, right: float, up: float, off: float) -> Steer:
        """Metres right and up on the screen, and off the plane."""
        return self.moved_to(self.point + (right, up, off) @ self._axes)

    def moved_to(self, point: Array) -> Steer:
        self.point = self.centre + np.clip(point - self.centre, -FARTHEST, FARTHEST)
        return Steer(self.point)


@dataclass
class Board:
    preview: Play | None = None  # shown between trials
    headline: str = ""  # between trials
    detail: str = ""
    score: int = 0  # before the running trial
    progress: float | None = None  # of a whole session; None shows the trial's own
    rest: float | None = None  # the share of a rest that is left
    steering: Steering | None = None
    finished: bool = False  # whether the words are a session's last
    # Of a running session or study, for a patient's window that covers the therapist's:
    problem: str = ""  # why it waits or has halted
    held: bool = False  # whether it is paused or halted
    pause_or_resume: Callable[[], object] | None = None

    def show(self, task: Task | None, headline: str, detail: str) -> None:
        """Start afresh, with a preview of this task."""
        self.preview = replace(task.play(0), phase=Phase.IDLE) if task else None
        self.headline, self.detail = headline, detail
        self.score, self.progress, self.rest, self.steering = 0, None, None, None
        self.finished = False
