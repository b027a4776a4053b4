"""The arm as the control loop knows it on one cycle, whichever devices measure it."""

from collections.abc import Sequence
from functools import partial
from math import cos, dist, exp, hypot, inf, nan, remainder, sin, tau
from typing import NamedTuple

import numpy as np

from brachia.arrays import Array
from brachia.geometry import Vector, cross
from brachia.kinematics import Segments, SevenJointArm
from brachia.kinematics.arcs import SwivelArc
from brachia.kinematics.body import side_sign
from brachia.kinematics.quick_arm import QuickArm
from brachia.kinematics.shoulder import STEEPEST, ShoulderWall
from brachia.signals.cuff_torques import cuff_torques
from brachia.signals.poses import ZERO, Rotation

RATE_CUTOFF = 25.0  # Hz
# Hz. Encoders on the links see a motor's swing on its cable reversed, so a prompt damper would feed
# it. This much more lag turns the damper against that swing, and costs little at the arm's pace.
DAMPER_CUTOFF = 15.0
LONGEST_STEP = 0.1  # s between samples; more is a gap, or a step of the device's clock
UNSEEN: tuple[float, ...] = (nan,) * 7
Forces = tuple[Vector, Vector, Vector]  # at upper arm, forearm and hand


class Prediction(NamedTuple):
    """Where this person's elbow tends to be, and where their limits let it be."""

    swivel: float = nan  # without a swivel model
    confidence: float = 0.0
    time: float = -inf  # when it was made
    arcs: Sequence[SwivelArc] = ()


NO_PREDICTION = Prediction()


class ArmState:
    """The arm on this cycle. Positions are metres from the shoulder, in the body frame.

    It is updated in place, so copy what you keep. Ask for the capability that a part needs.

    Attributes:
        palm: (3,) metres. Needs `HAND`.
        palm_velocity: (3,) m/s, low-passed at 25 Hz. Needs `HAND`.
        angles: (7,) radians of the seven-joint arm, or NaN. Needs `JOINTS`.
        swivel: Radians, or NaN. Needs `JOINTS`.
        trunk: (3,) metres that the chest has moved from its rest, or None. Needs `TRUNK`.
        hand_force: (3,) N of the robot on the arm. Needs `HAND_FORCE`.
        wrenches: (18,) N and N·m on the wearer, as in `FIELDS[Role.CUFFS]`. Needs `CUFFS`.

    Args:
        arm: The seven-joint model, with the passive range as its limits.
        segments: Its lengths, in metres.
    """

    def __init__(self, arm: SevenJointArm, segments: Segments) -> None:
        self.arm, self.quick, self.segments = arm, QuickArm(arm), segments
        limits = [] if arm.limits is None else arm.limits.tolist()
        # Each joint that has a range of its own, with its ends. A coupled shoulder has walls.
        self.ranges = [(j, *ends) for j, ends in enumerate(limits) if j >= 3 or not arm.shoulder]
        self.seen = False  # whether the hand is, just now
        self.trunk: Vector | None = None
        self.compensation: tuple[float, float] | None = None  # m of lean and of hike, in a trial
        self.assumed: frozenset[int] = frozenset()  # joints whose angles are not measured just now
        self.prediction = NO_PREDICTION
        self.palm: Vector = ZERO
        self.palm_velocity: Vector = ZERO
        self.wrist_velocity: Vector = ZERO
        self.wrist_acceleration: Vector = ZERO
        self.damped_velocity: Vector = ZERO  # the wrist's, for a damper to act against
        self.swivel_rate = 0.0
        self.swivel_uncertainty = 0.0  # one standard deviation, where the swivel is estimated
        self.stale = ""  # why an estimate cannot be trusted, and the mend; empty while it can
        self.forces: Vector = ZERO  # the size of the force at upper arm, forearm and hand
        self.cuff_forces: Forces = (ZERO,) * 3  # the same, as vectors
        self.wrenches: Sequence[float] = (0.0,) * 18  # of an exoskeleton's cuffs, as in CUFFS
        self.sites = np.zeros(3)  # m along its segment to each
        self.carried = np.zeros(7)  # N·m of the arm's weight that the robot means to carry
        self.torques: Sequence[float] = (0.0,) * 7  # N·m last commanded, of all the help together
        self.torque = 0.0  # the largest at any sensor
        self._shoulder_seen = 0.0, 0.0, 0.0, -inf  # its angles when last judged, and its room then
        self._time, self._sign = 0.0, side_sign(arm.side)
        self._pose((0.0,) * 7)
        self.shoulder_walls(inf)  # so that no cycle has to work out the outline
        self.angles, self.swivel = UNSEEN, nan

    @property
    def hand(self) -> Rotation:
        x, y, z = self._rows[2]
        return *x[:3], *y[:3], *z[:3]

    @property
    def forearm_axis(self) -> Vector:
        x, y, z = self._rows[1]
        return x[2], y[2], z[2]

    @property
    def jointed(self) -> bool:
        return self.angles is not UNSEEN

    @property
    def hand_force(self) -> Vector:
        """A handle's sensor alone tells it. An exoskeleton's three cuffs share it."""
        if not any(self.wrenches):
            return self.cuff_forces[2]
        x, y, z = np.einsum("sij,sj->i", self.frames[..., :3], self.cuff_forces).tolist()
        return x, y, z

    def lose(self) -> None:
        """The hand is out of sight until it next moves. No speed is taken across the gap."""
        self.seen, self.swivel_rate = False, 0.0
        self.palm_velocity = self.wrist_velocity = ZERO
        self.wrist_acceleration = self.damped_velocity = ZERO

    def move_hand(self, time: float, palm: Vector) -> None:
        """For a bench that sees no joints. `time` is by the clock of the device that saw it."""
        if self.seen and 0 < (step := time - self._time) < LONGEST_STEP:
            kept = exp(-tau * RATE_CUTOFF * step)
            self.palm_velocity = _rate(self.palm_velocity, kept, (1 - kept) / step, self.palm, palm)
        self.seen, self._time, self.palm = True, time, palm

    def move(self, time: float, angles: tuple[float, ...]) -> None:
        """`time` is by the clock of the device that measured the angles."""
        palm, wrist, swivel, step = self.palm, self.wrist, self.swivel, time - self._time
        self._pose(angles)
        if self.seen and 0 < step < LONGEST_STEP:
            kept = exp(-tau * RATE_CUTOFF * step)
            gain, before = (1 - kept) / step, self.wrist_velocity
            self.palm_velocity = _rate(self.palm_velocity, kept, gain, palm, self.palm)
            self.wrist_velocity = _rate(before, kept, gain, wrist, self.wrist)
            self.wrist_acceleration = _rate(
                self.wrist_acceleration, kept, gain, before, self.wrist_velocity
            )
            share, slow = 1 - exp(-tau * DAMPER_CUTOFF * step), self.damped_velocity
            self.damped_velocity = _rate(slow, 1.0, share, slow, self.wrist_velocity)
            self.swivel_rate = kept * self.swivel_rate + gain * remainder(self.swivel - swivel, tau)
        self.seen, self._time = True, time

    def feel(self, batch: Sequence[Forces], torque: float) -> None:
        """Take a cycle's readings. Its extremes stand for it, so a late cycle misses no jolt."""
        upper, fore, hand = forces = batch[-1]
        self.forces, self.torque = (hypot(*upper), hypot(*fore), hypot(*hand)), torque
        if len(batch) > 1:
            sensors = list(zip(zip(*batch, strict=True), self.cuff_forces, strict=True))
            a, b, c = (max(hypot(*force) for force in each) for each, _ in sensors)
            upper, fore, hand = (max(each, key=partial(dist, last)) for each, last in sensors)
            self.forces, forces = (a, b, c), (upper, fore, hand)
        self.cuff_forces = forces

    def shoulder_walls(self, within: float) -> Sequence[ShoulderWall]:
        """The shoulder's limits that have less room than this. Far from them it costs little."""
        if not (shoulder := self.arm.shoulder):
            return ()
        (a, b, c, room), angles = self._shoulder_seen, self.angles
        turned = abs(angles[0] - a) + abs(angles[1] - b) + abs(angles[2] - c)
        if room - STEEPEST * turned >= within:
            return ()
        walls = shoulder.walls(angles)
        self._shoulder_seen = angles[0], angles[1], angles[2], min(wall.room for wall in walls)
        return [wall for wall in walls if wall.room < within]

    def felt_torques(self) -> Array:
        """What the cuffs put on the wearer's seven joints."""
        wrenches = np.array(self.wrenches, float).reshape(3, 6)
        return cuff_torques(self.frames, self.sites, wrenches, float(self.angles[0]), self._sign)

    def joint_torques(
        self, force: Vector, moment: float, torque: Vector = ZERO
    ) -> tuple[float, ...]:
        """Jᵀ of a force at the wrist, a moment about the shoulder–wrist axis and a hand's torque.

        That moment does no work unless the elbow swivels, so it does not push the hand.
        """
        if any(torque):
            wrenches = np.zeros((3, 6))
            wrenches[2, 3:] = torque @ self.frames[2, :, :3]
            turning = cuff_torques(self.frames, self.sites, wrenches, self.angles[0], self._sign)
            return tuple((turning + self.joint_torques(force, moment)).tolist())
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
        self.palm = x[3] - length * x[2], y[3] - length * y[2], z[3] - length * z[2]


def _rate(rate: Vector, kept: float, gain: float, before: Vector, after: Vector) -> Vector:
    """One step of a low-passed derivative."""
    return (
        kept * rate[0] + gain * (after[0] - before[0]),
        kept * rate[1] + gain * (after[1] - before[1]),
        kept * rate[2] + gain * (after[2] - before[2]),
    )
