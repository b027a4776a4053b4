"""Lead the hand to its goal: all the way, or only when the person cannot get there."""

import enum
from math import dist
from typing import NamedTuple

from brachia.arrays import Array
from brachia.control.arm_state import STILL, ArmState
from brachia.control.plugins.roles import NO_FORCE, Vector
from brachia.control.poses import along, between, scaled

STIFFNESS, DAMPING = 300.0, 30.0  # N/m and N·s/m
FIRMEST, FIRMING = 900.0, 600.0  # N/m, and its rise each second while the hand stays short
LEAD = 0.05  # m that the guide may run ahead of a hand that is held back
ACCELERATION = 0.12  # m/s²; with a sharper start the hand lags, then catches up too fast
STALL, PROGRESS = 1.5, 0.01  # s without coming this many metres nearer
AT_EDGE = 0.25  # s; the same, once under way to a goal that the arm cannot reach alone
ARRIVED = 0.012  # m; inside the smallest ball
LONGEST_STEP = 0.02  # s


class Mode(enum.StrEnum):
    """Trials store these words."""

    TRANSPARENT = "transparent"
    SWIVEL = "swivel support"
    GUIDED = "guided"
    AS_NEEDED = "assist as needed"


class Lead(NamedTuple):
    """Where guided movement is heading, for a robot that is told how to move."""

    goal: Array | None
    speed: float
    waiting: bool  # for the hold-to-run button


class Guidance:
    """A guide point travels to the goal, and a spring ties the hand to it.

    As needed, the person always has the first go, and the guide starts from where they stall.
    """

    _goal: Array | None
    _guide: Vector | None  # None until help begins
    _nearest: float  # m from the goal, at the time `_progressed`
    _pace: float  # m/s of the guide
    _stiffness: float

    def __init__(self, speed: float, as_needed: bool) -> None:
        self.speed, self._as_needed = speed, as_needed
        self._time = 0.0
        self._aim_at(None, 0.0, 0.0)

    def force(self, now: float, arm: ArmState, goal: Array | None, beyond_reach: bool) -> Vector:
        """`beyond_reach` says that the goal lies outside the active workspace."""
        step, self._time = min(now - self._time, LONGEST_STEP), now
        if goal is None:
            self._goal = None
            return NO_FORCE
        palm, ball = arm.palm, goal.tolist()
        left = dist(palm, ball)
        if goal is not self._goal:
            self._aim_at(goal, left, now)
        if left < self._nearest - PROGRESS or left < ARRIVED:
            self._nearest, self._progressed, self._under_way = left, now, True
        if self._guide is None:
            patience = AT_EDGE if beyond_reach and self._under_way else STALL
            if self._as_needed and now - self._progressed < patience:
                return NO_FORCE
            self._guide = palm
        if self._as_needed and left < dist(self._guide, ball):
            self._guide = palm  # never hold back someone who is ahead
        if (distance := dist(self._guide, ball)) > 1e-6 and dist(palm, self._guide) < LEAD:
            self._pace = min(self._pace + ACCELERATION * step, self.speed, 4 * distance)
            velocity = scaled(self._pace / distance, between(self._guide, ball))  # slowing into it
        else:
            self._pace, velocity = 0.0, STILL
        self._guide = along(self._guide, step, velocity)
        if distance < ARRIVED < left:
            # Against a stiff arm, a soft spring would leave the hand short of the ball.
            self._stiffness = min(self._stiffness + FIRMING * step, FIRMEST)
        spring = scaled(self._stiffness, between(palm, self._guide))
        if self._as_needed:
            return spring
        return along(spring, DAMPING, between(arm.palm_velocity, velocity))

    def _aim_at(self, goal: Array | None, left: float, now: float) -> None:
        self._goal, self._nearest, self._progressed, self._under_way = goal, left, now, False
        self._guide, self._pace, self._stiffness = None, 0.0, STIFFNESS
