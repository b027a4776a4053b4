"""The arm as the control loop knows it on one cycle, whichever devices measure it."""

from math import cos, exp, hypot, remainder, sin, tau

from brachia.control.plugins.roles import NO_FORCE, Vector
from brachia.control.poses import Rotation, cross
from brachia.kinematics import Segments, SevenJointArm
from brachia.kinematics.body import side_sign
from brachia.kinematics.quick_arm import QuickArm

RATE_CUTOFF = 25.0  # Hz
STILL = (0.0, 0.0, 0.0)


class ArmState:
    """Positions are from the shoulder, in the body frame. It is updated in place."""

    def __init__(self, arm: SevenJointArm, segments: Segments) -> None:
        self.arm, self.quick, self.segments = arm, QuickArm(arm), segments
        self.ranges: list[list[float]] = [] if arm.limits is None else arm.limits.tolist()
        self.seen = False
        self.palm_velocity: Vector = STILL
        self.swivel_rate = 0.0
        self.swivel_doubt = 0.0  # one standard deviation, where the swivel is estimated
        self.stale = ""  # why an estimate cannot be trusted, and the mend; empty while it can
        self.forces: Vector = NO_FORCE  # the size of the force at upper arm, forearm and hand
        self.cuff_forces: tuple[Vector, Vector, Vector] = (NO_FORCE,) * 3  # the same, as vectors
        self.torque = 0.0  # the largest at any sensor
        self._time, self._sign = 0.0, side_sign(arm.side)
        self._pose((0.0,) * 7)

    @property
    def hand(self) -> Rotation:
        x, y, z = self._rows[2]
        return *x[:3], *y[:3], *z[:3]

    def move(self, time: float, angles: tuple[float, ...]) -> None:
        """`time` is by the clock of the device that measured the angles."""
        (x, y, z), swivel, step = self.palm, self.swivel, time - self._time
        self._pose(angles)
        if self.seen and step > 0:
            kept = exp(-tau * RATE_CUTOFF * step)
            gain, palm, (vx, vy, vz) = (1 - kept) / step, self.palm, self.palm_velocity
            self.palm_velocity = (
                kept * vx + gain * (palm[0] - x),
                kept * vy + gain * (palm[1] - y),
                kept * vz + gain * (palm[2] - z),
            )
            self.swivel_rate = kept * self.swivel_rate + gain * remainder(self.swivel - swivel, tau)
        self.seen, self._time = True, time

    def joint_torques(self, force: Vector, moment: float) -> tuple[float, ...]:
        """Jᵀ of a force at the wrist and a moment about the shoulder–wrist axis.

        That moment does no work unless the elbow swivels, so it does not push the hand.
        """
        if not (moment or any(force)):
            return (0.0,) * 7
        upper, fore, hand = self._rows
        sign = self._sign  # everything below is mirrored to a right arm
        wrist = (sign * hand[0][3], hand[1][3], hand[2][3])
        forearm = (wrist[0] - sign * fore[0][3], wrist[1] - fore[1][3], wrist[2] - fore[2][3])
        force = (sign * force[0], force[1], force[2])
        per_metre = moment / max(hypot(*wrist), 1e-6)
        x, y, z = cross(wrist, force)
        x, y, z = x + per_metre * wrist[0], y + per_metre * wrist[1], z + per_metre * wrist[2]
        elbow, first = cross(forearm, force), self.angles[0]
        return (
            x,
            cos(first) * y + sin(first) * z,
            sign * upper[0][2] * x + upper[1][2] * y + upper[2][2] * z,
            upper[0][0] * elbow[0] + sign * (upper[1][0] * elbow[1] + upper[2][0] * elbow[2]),
            0.0,
            0.0,
            0.0,
        )

    def _pose(self, angles: tuple[float, ...]) -> None:
        self.angles = angles
        self.frames, self.swivel = self.quick.forward(angles)  # as in an ArmPose
        self._rows = self.frames.tolist()
        (x, y, z), length = self._rows[2], self.segments.palm
        self.wrist: Vector = x[3], y[3], z[3]
        self.palm: Vector = x[3] - length * x[2], y[3] - length * y[2], z[3] - length * z[2]
