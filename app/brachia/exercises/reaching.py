"""Kim's game: from the centre ball along each line to the farthest ball, and back."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, dist
from typing import Any, Self

import numpy as np

from brachia.exercises.exercise import ExerciseContext
from brachia.exercises.targets import TargetSet
from brachia.exercises.task import Task
from brachia.phrases import tr
from brachia.signals.arm_state import ArmState
from brachia.signals.cues import Reach, Relax
from brachia.signals.play import SCORED, Phase, Play

LED = tr("Relax, and let the robot lead your hand")
HOLD = 0.2  # s on a ball before it counts, so that flying through does not
PATIENCE = 6.0  # s for a reach, besides the time that the robot needs to lead it
MESSAGES = {
    Phase.HOME: tr("Move your hand to the centre ball"),
    Phase.OUT: tr("Reach along the line to the far ball"),
    Phase.BACK: tr("Come back to the centre"),
    Phase.DONE: tr("Well done"),
}


@dataclass(frozen=True, eq=False)
class Balls:
    """For the scene."""

    targets: TargetSet
    goal: int = 0  # the ball to go to
    touched: frozenset[int] = frozenset()  # on this leg
    on_line: bool = True
    bare: bool = False  # with no lines to keep to, and no ball shown before its turn


class Reaching(Task):
    """A leg that is not finished within `patience` seconds is missed, and play goes on.

    With `led`, the person is asked to leave the moving to the robot.
    """

    hold, bare, free_hand = HOLD, False, False

    def __init__(
        self, targets: TargetSet, rounds: int = 1, countdown: float = 3.0, patience: float = 15.0,
        led: bool = False,
    ) -> None:  # fmt: skip
        self.name, self.targets = targets.name, targets
        self.phase, self.leg, self.path = Phase.HOME, 0, targets.balls.tobytes()
        self._balls = targets.balls.tolist()
        self._lines = rounds * list(range(len(targets.ends)))  # in the order of play
        self._countdown, self._patience, self._led = countdown, patience, led
        self._head_along([0])
        self._touched: set[int] = set()
        self._since = 0.0
        self._arrived: float | None = None
        self._palm: Sequence[float] = self._balls[0]
        self._score = 0
        self._outcomes: list[bool] = []

    @classmethod
    def fitted(cls, targets: TargetSet, context: ExerciseContext) -> Self:
        leading = targets.longest / context.speed if context.speed else 0.0
        patience = PATIENCE + context.spare + leading
        return cls(targets, context.rounds, patience=patience, led=context.passive)

    def describe(self) -> dict[str, Any]:
        return {"targets": self.targets.describe()}

    def step(self, now: float, arm: ArmState) -> None:
        self._palm = palm = arm.palm
        radius = self.targets.radius
        if dist(palm, self._balls[self._way[-1]]) > radius:
            self._arrived = None
        elif self._arrived is None:
            self._arrived = now
        held = self._arrived is not None and now - self._arrived >= self.hold
        if self.phase is Phase.HOME and held:
            self._count_down(now)
        elif self.phase is Phase.COUNTDOWN:
            if dist(palm, self._balls[0]) > 2 * radius:
                self.phase = Phase.HOME
            elif now - self._since >= self._countdown:
                self._begin_leg(now)
        elif self.phase in SCORED:
            for ball in self._way:
                if ball not in self._touched and dist(palm, self._balls[ball]) <= radius:
                    self._touched.add(ball)
                    self._score += 1
            if held or now - self._since > self._patience:
                self._outcomes.append(held)
                self.leg += 1
                self._next_leg(now)

    def play(self, now: float) -> Play:
        on_line = self.phase not in SCORED or self._off_line() <= 1.5 * self.targets.radius
        balls = Balls(self.targets, self._way[-1], frozenset(self._touched), on_line, self.bare)
        return Play(
            self.phase,
            LED if self._led and self.phase in (Phase.HOME, *SCORED) else self._message(now),
            self.leg / (2 * len(self._lines)),
            self._score,
            tuple(self._outcomes),
            scene=balls,
            rounds=self.leg // (2 * len(self.targets.ends)),
            legs_per_try=2,
        )

    @property
    def _line(self) -> int:
        return self._lines[self.leg // 2]

    def _message(self, now: float) -> str:
        left = max(1, ceil(self._countdown - (now - self._since)))
        return MESSAGES.get(self.phase, str(left))

    def _count_down(self, now: float) -> None:
        self.phase, self._since = Phase.COUNTDOWN, now

    def _next_leg(self, now: float) -> None:
        if self.leg == 2 * len(self._lines):
            self.phase, self.goal = Phase.DONE, None
        else:
            self._begin_leg(now)

    def _begin_leg(self, now: float) -> None:
        outward = list(self.targets.line(self._line))
        self.phase = Phase.BACK if self.leg % 2 else Phase.OUT
        self._head_along([*outward[-2::-1], 0] if self.leg % 2 else outward)
        self._touched, self._since, self._arrived = set(), now, None

    def _head_along(self, path: list[int]) -> None:
        """`path` holds the balls of a leg, in order."""
        goal = np.array(self._balls[path[-1]])
        self._way, self.beyond_reach = path, path[-1] in self.targets.beyond_reach
        self.goal, self.cue = goal, Relax() if self._led else Reach(goal, self.free_hand)

    def _off_line(self) -> float:
        along = self.targets.ends[self._line] - self.targets.centre
        offset = np.subtract(self._palm, self.targets.centre)
        share = min(max(offset.dot(along) / along.dot(along), 0.0), 1.0)
        return dist(offset.tolist(), (share * along).tolist())
