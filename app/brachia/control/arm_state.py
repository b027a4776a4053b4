"""The arm as the control loop knows it on one cycle, whichever devices measure it."""

from math import cos, exp, pi, sin, tau

import numpy as np

from brachia.arrays import Array
from brachia.control.plugins.roles import NO_FORCE, Vector
from brachia.kinematics import Segments, SevenJointArm
from brachia.kinematics.body import side_sign

RATE_CUTOFF = 25.0  # Hz


class ArmState:
    """Positions are from the shoulder, in the body frame. It is updated in place."""

    def __init__(self, arm: SevenJointArm, segments: Segments) -> None:
        self.arm, self.segments = arm, segments
        self.seen = False
        self.angles: tuple[float, ...] = (0.0,) * 7
        self.pose = arm.forward(self.angles)
        self.palm: Array = self.pose.palm(segments.palm)
        self.palm_velocity: Array = np.zeros(3)
        self.swivel = self.swivel_rate = 0.0
        self.swivel_doubt = 0.0  # one standard deviation, where the swivel is estimated
        self.forces: Vector = NO_FORCE  # the size of the force at upper arm, forearm and hand
        self.torque = 0.0  # the largest at any sensor
        self._time, self._in_hand = 0.0, np.array([0, 0, -segments.palm, 1])

    def move(self, time: float, angles: tuple[float, ...]) -> None:
        """`time` is by the clock of the device that measured the angles."""
        pose = self.arm.forward_unchecked(angles)
        palm, swivel, step = pose.frames[2] @ self._in_hand, float(pose.swivel), time - self._time
        if self.seen and step > 0:
            share = 1 - exp(-tau * RATE_CUTOFF * step)
            # In floats: NumPy would take several times as long over three numbers.
            axes = zip(palm.tolist(), self.palm.tolist(), self.palm_velocity.tolist(), strict=True)
            self.palm_velocity = np.array([v + share * ((b - a) / step - v) for b, a, v in axes])
            turn = (swivel - self.swivel + pi) % tau - pi
            self.swivel_rate += share * (turn / step - self.swivel_rate)
        self.angles, self.pose, self.palm, self.swivel = angles, pose, palm, swivel
        self.seen, self._time = True, time

    def joint_torques(self, force: Vector, moment: float) -> tuple[float, ...]:
        """Jᵀ of a force at the wrist and a moment about the shoulder–wrist axis.

        That moment does no work unless the elbow swivels, so it does not push the hand.
        """
        if not (moment or any(force)):
            return (0.0,) * 7
        upper, fore, hand = self.pose.frames.tolist()
        sign = side_sign(self.arm.side)  # everything below is mirrored to a right arm
        wrist = (sign * hand[0][3], hand[1][3], hand[2][3])
        forearm = (wrist[0] - sign * fore[0][3], wrist[1] - fore[1][3], wrist[2] - fore[2][3])
        force = (sign * force[0], force[1], force[2])
        per_metre = moment / max((wrist[0] ** 2 + wrist[1] ** 2 + wrist[2] ** 2) ** 0.5, 1e-6)
        x, y, z = _cross(wrist, force)
        x, y, z = x + per_metre * wrist[0], y + per_metre * wrist[1], z + per_metre * wrist[2]
        elbow, first = _cross(forearm, force), self.angles[0]
        return (
            x,
            cos(first) * y + sin(first) * z,
            sign * upper[0][2] * x + upper[1][2] * y + upper[2][2] * z,
            upper[0][0] * elbow[0] + sign * (upper[1][0] * elbow[1] + upper[2][0] * elbow[2]),
            0.0,
            0.0,
            0.0,
        )


def _cross(p: Vector, q: Vector) -> Vector:
    return p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]
