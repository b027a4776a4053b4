"""A right hand that does what an exercise asks, by kinematics alone."""

from collections.abc import Iterator
from math import cos, dist, exp, hypot, sin, sqrt

import numpy as np
from numpy.typing import ArrayLike

from brachia.arrays import Array
from brachia.calibration import Calibration
from brachia.exercises.task import Task
from brachia.geometry import Vector
from brachia.kinematics import Posture, Segments
from brachia.kinematics.clinical import JOINT_INDEX
from brachia.sessions.demo_patient.ability import Ability
from brachia.signals.cues import Cue, Hang, Raise, Reach, Recall, Relax, Remember, Steer

START = 0.0, 0.33, -0.22  # m from the shoulder
BRIEFEST, PER_METRE = 0.55, 1.3  # s of an unimpaired movement, and more for its length
OVERLAP = 0.4  # of one surge with the next
AIM = 0.002  # m, each way
SIP = 0.6  # s that a hand above the shoulder, and so at the mouth, stays there
LAG = 0.15  # s behind a ball, or a robot that leads
ELBOW_SIDE = np.array([0.35, -0.5, -1.0])  # out, back and down


class Mover:
    """Positions are of the palm, in metres from the shoulder."""

    def __init__(
        self, ability: Ability, calibration: Calibration, period: float, random: np.random.Generator
    ) -> None:
        self._ability, self._period, self._random = ability, period, random
        self._shoulder, body = calibration.shoulder("active"), calibration.segments
        upper, lower = body.upper_arm, body.forearm + body.palm
        straightest = calibration.active[JOINT_INDEX["elbow"]].low
        self._farthest = sqrt(upper**2 + lower**2 + 2 * upper * lower * cos(straightest))
        self.palm: Vector = START
        self._noted = self._led = START
        self._cue: Cue | None = None
        self._planned: Iterator[list[float]] = iter(())

    def step(self, task: Task, speed: float | None) -> Vector:
        """On by one period. `speed` is the robot's, in m/s, if it leads."""
        if (cue := task.cue) is not self._cue:
            self._cue, self._led, self._planned = cue, self.palm, iter(self._plan(cue).tolist())
        if isinstance(cue, Steer):
            self._follow(self._held_up(cue.target, task.support))
        elif isinstance(cue, Relax | Hang) and speed and task.goal is not None:
            x, y, z = task.goal.tolist()
            share = self._period * speed * task.pace / max(dist(self._led, (x, y, z)), 1e-9)
            self._led = _towards(self._led, (x, y, z), min(share, 1))
            self._follow(self._led)
        else:
            x, y, z = next(self._planned, self.palm)
            self.palm = x, y, z
        return self.palm

    def _plan(self, cue: Cue | None) -> Array:
        """(samples, 3). After the last, the hand stays."""
        match cue:
            case Reach():
                return self._reach(cue.target + self._random.normal(0, AIM, 3))
            case Recall():
                error = self._random.normal(0, self._ability.recall_error, 2)
                return self._reach(self._noted + np.r_[error, 0])
            case Raise():
                return self._raise(cue) if cue.seconds else self._reach((0, 0, -self._farthest), 1)
            case Remember():
                self._noted = self.palm
        return np.empty((0, 3))

    def _reach(self, target: ArrayLike, seconds: float = 0.0) -> Array:
        """Surges of least jerk, which overlap. All but the last end beside the line."""
        able, random, way = self._ability, self._random, np.subtract(target, self.palm)
        length, count = float(np.linalg.norm(way)), int(able.surges + random.random())
        seconds = seconds or able.slowness * (BRIEFEST + PER_METRE * length) * random.normal(
            1, 0.08
        )
        wait = able.reaction * random.normal(1, 0.12) + SIP * (self.palm[2] > 0)
        ends = np.linspace(0, 1, count + 1)[:, None] ** 0.8 * way
        ends[1:-1] += random.normal(0, able.stray * min(length, 0.12), (count - 1, 3)) * (1, 1, 0.3)
        each = seconds / (count - OVERLAP * (count - 1))
        time = np.arange(0, wait + seconds + self._period, self._period)
        done = ((time[:, None] - wait) / each - (1 - OVERLAP) * np.arange(count)).clip(0, 1)
        return np.asarray(
            self.palm + done**3 * (10 - 15 * done + 6 * done**2) @ np.diff(ends, axis=0)
        )

    def _raise(self, cue: Raise) -> Array:
        across = np.array([cos(cue.plane), sin(cue.plane)])
        turn = np.linspace(0, 2 * np.pi, round(cue.seconds / self._period))
        raised = self._shoulder.span(across[None])[0, 1] * (1 - np.cos(turn)) / 2
        return self._farthest * np.column_stack([np.outer(np.sin(raised), across), -np.cos(raised)])

    def _held_up(self, ball: Array, support: float) -> Vector:
        """As near to it as the arm can stay level."""
        (x, y, z), reach = ball.tolist(), self._farthest * (1 - self._ability.sag * (1 - support))
        share = min(sqrt(reach**2 - z**2) / hypot(x, y), 1)
        return share * x, share * y, z

    def _follow(self, place: Vector) -> None:
        self.palm = _towards(self.palm, place, 1 - exp(-self._period / LAG))


def arm_angles(palms: Array, body: Segments) -> Array:
    """(samples, 7) of a right arm whose wrist is straight, and whose elbow hangs."""
    upper, lower = body.upper_arm, body.forearm + body.palm
    span = np.linalg.norm(palms, axis=1, keepdims=True)
    axis, span = palms / span, np.minimum(span, 0.999 * (upper + lower))
    along = (upper**2 - lower**2 + span**2) / (2 * span)
    hinge = np.cross(ELBOW_SIDE, axis)
    hinge /= np.linalg.norm(hinge, axis=1, keepdims=True)
    humerus = (along * axis + np.sqrt(upper**2 - along**2) * np.cross(axis, hinge)) / upper
    bend = np.arccos((span[:, 0] ** 2 - upper**2 - lower**2) / (2 * upper * lower))
    unturned = np.broadcast_to(np.eye(3), (len(palms), 3, 3))
    angles = Posture(humerus, hinge, bend, unturned).model_angles()
    angles[:, 4:] = 0
    return angles


def _towards(start: Vector, end: Vector, share: float) -> Vector:
    (a, b, c), (x, y, z) = start, end
    return a + share * (x - a), b + share * (y - b), c + share * (z - c)
