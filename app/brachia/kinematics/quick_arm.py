"""The seven-joint arm for a control cycle: one pose at a time, with no checks on shapes."""

from math import hypot, isfinite

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.geometry import Floats
from brachia.kinematics import seven_joint_kernels as kernels
from brachia.kinematics.arcs import SwivelArc
from brachia.kinematics.body import side_sign
from brachia.kinematics.branches import to_nearest_branch
from brachia.kinematics.seven_joint import SevenJointArm, unchecked_arcs


class QuickArm:
    """A `hand` is its rotation, row by row. The arrays are reused, so it serves one thread."""

    def __init__(self, arm: SevenJointArm) -> None:
        self._geometry = arm.upper_arm, arm.forearm, side_sign(arm.side)
        self._span = abs(arm.upper_arm - arm.forearm), arm.upper_arm + arm.forearm
        self._arm = arm
        self._wrist, self._hand, self._swivel = np.empty((1, 3)), np.empty((1, 3, 3)), np.empty(1)
        self._hand_rows = self._hand.reshape(9)
        self._near, self._angles = np.empty((1, 7)), np.empty((1, 7))
        self._status = np.empty(1, np.uint8)

    def forward(self, angles: Floats) -> tuple[Array, float]:
        """The `frames` and `swivel` of an ArmPose."""
        self._angles[0], frames = angles, np.empty((1, 3, 3, 4))
        kernels.forward(self._angles, *self._geometry, frames, self._swivel)
        return frames[0], self._swivel.item()

    def inverse(
        self, wrist: Floats, hand: Floats, swivel: float, near: Floats
    ) -> tuple[float, ...]:
        """The solution nearest to `near`. A wrist beyond the arm's reach means a straight elbow."""
        x, y, z = wrist
        if not (reach := hypot(x, y, z)):
            raise InputError("The wrist is at the shoulder. Give its position from the shoulder.")
        scale = min(max(reach, self._span[0]), self._span[1]) / reach
        self._wrist[0], self._hand_rows[:] = (scale * x, scale * y, scale * z), hand
        self._swivel[0], self._near[0] = swivel, near
        pose = self._wrist, self._hand, self._swivel
        bad = kernels.inverse(*pose, *self._geometry, self._near, self._angles, self._status)
        to_nearest_branch(self._angles, self._near)
        [angles] = self._angles.tolist()
        if bad >= 0 or not isfinite(reach + sum(angles)):
            raise InputError("The hand's pose is no rotation, or holds NaN. Check the robot.")
        return tuple(angles)

    def arcs(self, wrist: Floats, hand: Floats) -> list[SwivelArc]:
        self._wrist[0], self._hand_rows[:] = wrist, hand
        return unchecked_arcs(self._arm, self._wrist[0], self._hand[0])
