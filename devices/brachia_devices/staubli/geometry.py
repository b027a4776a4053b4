"""The robots' kinematics, in the patient's axes, with the origin at the robot's base. No I/O.

The joint axes are z, y, y, z, y, z, and the robot stands upright at zero.
"""

from dataclasses import dataclass
from math import radians
from operator import sub

import numpy as np

from brachia.arrays import Array
from brachia.least_squares import damped_inverse
from brachia_devices.staubli import geometry_kernels as kernels
from brachia_devices.staubli.geometry_kernels import Pose, Six
from brachia_devices.staubli.settings import Settings

DAMPING = 1e-8  # only so that an exactly singular posture has an answer


@dataclass(frozen=True)
class Model:
    """Metres and degrees."""

    height: float
    upper_arm: float
    forearm: float
    flange: float
    forward: float  # at joint 2
    sideways: float  # at joint 3
    low: tuple[float, ...]
    high: tuple[float, ...]


MODELS = {
    "RX90": Model(
        *(0.420, 0.450, 0.450, 0.085, 0.0, 0.0),
        low=(-160, -137.5, -142.5, -270, -105, -270),
        high=(160, 137.5, 142.5, 270, 120, 270),
    ),
    "TX90": Model(
        *(0.478, 0.425, 0.425, 0.100, 0.050, 0.050),
        low=(-180, -130, -145, -270, -115, -270),
        high=(180, 147.5, 145, 270, 140, 270),
    ),
}


class Geometry:
    """Making one compiles its kernels, for tuples of floats."""

    def __init__(self, settings: Settings) -> None:
        model = self.model = MODELS[settings.model]
        self._ranges = np.radians([model.low, model.high])
        self.low, self.high = self._ranges.tolist()
        self._heading, self._turn = radians(settings.heading + 90), radians(settings.sensor_turn)
        self.fastest = radians(settings.joint_speed)
        self._lengths: kernels.Lengths = (
            *(model.height, model.forward, model.sideways),
            *(model.upper_arm, model.forearm, model.flange + settings.grip),
        )
        self._joints: Six = ()
        still = (0.0,) * 6
        self.safe_rates(still, still)
        self.solve(self.pose(still), still)
        self.obstacle(still, still, 1.0)

    def pose(self, joints: Six) -> Pose:
        return self._chain_at(joints)[0]

    def jacobian(self, joints: Six) -> Array:
        """From joint rates to the grip's velocity and angular velocity."""
        return self._chain_at(joints)[1]

    def safe_rates(self, joints: Six, twist: Six) -> Six:
        """Joint rates for `twist`, all slowed alike near a limit, so that its direction holds."""
        limits = self._ranges, self._lengths, self.fastest
        return kernels.safe_rates(joints, self._inverse(joints), twist, *limits)

    def solve(self, pose: Pose, near: Six) -> Six | None:
        """The joints of a pose close to that of `near`, by Newton's method. None if it fails."""
        for _ in range(8):
            nearer, there = kernels.newton_step(near, self._inverse(near), self.pose(near), pose)
            if there:
                return near
            near = nearer
        return None

    def obstacle(self, start: Six, end: Six, seconds: float) -> str:
        """What forbids this short move, if anything does."""
        change = list(map(sub, end, start))
        if max(map(abs, change)) > self.fastest * seconds:
            return "a joint's speed limit"
        left, used = kernels.barriers(start, np.array(change), self._ranges, self._lengths)
        for barrier, room, needed in zip(
            kernels.BARRIERS, left.tolist(), used.tolist(), strict=True
        ):
            if needed > max(room, 1e-6):
                return barrier
        return ""

    def _inverse(self, joints: Six) -> Array:
        return damped_inverse(self.jacobian(joints), DAMPING)

    def _chain_at(self, joints: Six) -> tuple[Pose, Array]:
        """The last is kept: a cycle wants the pose, and then the Jacobian, of the same joints."""
        if joints != self._joints:
            self._chain = kernels.chain(joints, self._lengths, self._heading, self._turn)
            self._joints = joints
        return self._chain
