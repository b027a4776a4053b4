"""Kim and Rosen's door-knob exercise (section 4.2): turn the hand at each of six positions."""

from math import dist

import numpy as np

from brachia.arrays import Array
from brachia.exercises.targets import RADIUS
from brachia.exercises.task import Task
from brachia.kinematics.body import Side, mirror
from brachia.phrases import tr
from brachia.signals.arm_state import ArmState
from brachia.signals.cues import Reach, Rest, TurnKnob
from brachia.signals.play import Phase, Play

DOOR_KNOB = "Door knob"
TURN = 4.0  # s for one turn each way
# Their Fig. 9 has three places ahead, and three with the trunk turned 45°. It gives no sizes.
BEARINGS, AWAY, HEIGHTS = np.radians([0, 45]), 0.62, (-0.45, -0.27, -0.09)  # in arm lengths
SETTLE, PATIENCE = 1.0, 6.0  # s on the ball before turning, and before turning wherever it is
GO, TURN_IT = (
    tr("Move your hand to the ball"),
    tr("Keep the hand there, and turn it fully both ways"),
)


def six_positions(reach: float, side: Side) -> Array:
    """(6, 3) from the shoulder, low to high ahead, and then low to high 45° outward."""
    places = [(AWAY * np.sin(b), AWAY * np.cos(b), up) for b in BEARINGS for up in HEIGHTS]
    return np.asarray(reach * mirror(side) * places)


class DoorKnob(Task):
    """With no `positions`, the hand turns where it rests. Only the turning is scored."""

    name = DOOR_KNOB

    def __init__(self, turns: int, positions: Array | None = None) -> None:
        self._places: list[Array | None] = [None] if positions is None else list(positions)
        self._seconds, self.leg = turns * TURN, 0
        self._since: float | None = None
        self._head_for_place()

    def step(self, now: float, arm: ArmState) -> None:
        if self._since is None:
            self._since = self._away = now
        if self.phase is Phase.HOME:
            if self._place is not None and dist(arm.palm, self._place) > 2 * RADIUS:
                self._away = now
            settle = 2 * SETTLE if self._place is None else SETTLE
            if now - self._away >= settle or now - self._since >= PATIENCE:
                self.phase, self.cue, self._since = Phase.OUT, TurnKnob(), now
        elif self.phase is Phase.OUT and now - self._since >= self._seconds:
            self.leg, self._since = self.leg + 1, None
            if self.leg == len(self._places):
                self.phase = Phase.DONE
            else:
                self._head_for_place()

    def play(self, now: float) -> Play:
        turning, place = self.phase is not Phase.HOME, self._place
        share = (now - self._since) / self._seconds if turning and self._since is not None else 0.0
        message = TURN_IT if turning else tr("Get ready") if place is None else GO
        goal = None if place is None else (float(place[0]), float(place[1]), float(place[2]))
        return Play(self.phase, message, min((self.leg + share) / len(self._places), 1), goal=goal)

    def _head_for_place(self) -> None:
        self.phase, self._place = Phase.HOME, self._places[self.leg]
        self.cue = Rest() if self._place is None else Reach(self._place)
