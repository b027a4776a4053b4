"""A bench that measures all seven joints, and the wrench at three cuffs."""

from collections import deque
from collections.abc import Sequence
from math import hypot
from operator import sub
from typing import Any

import numpy as np

from brachia.analysis.energy import cuff_power
from brachia.arrays import Array
from brachia.control.arm_state import ArmState
from brachia.control.link import Link
from brachia.control.plugins.roles import NO_FORCE, Role, Sample, Vector
from brachia.control.rigs.rig import Rig
from brachia.errors import DeviceError

ZEROED_OVER = 300  # samples
LARGEST_ZERO = (10.0, 1.0)  # N and N·m at a cuff: the most that a zero may hide from the limits
# N and N·m at a cuff. Friction lets a still arm lean on one with several newtons, so only this much
# of a change is taken for the sensor's drift.
DRIFT = (0.2, 0.02)


class ExoskeletonRig(Rig):
    title = "Exoskeleton"
    roles = frozenset({Role.JOINTS, Role.CUFFS, Role.JOINT_MOTORS})

    def __init__(self, links: Sequence[Link]) -> None:
        super().__init__(links)
        self._sites = np.array(self.link(Role.CUFFS).driver.sites, float)
        self._zero = [0.0] * 18
        self._wrenches = [0.0] * 18
        self._recent: deque[tuple[float, ...]] = deque(maxlen=ZEROED_OVER)
        self._earlier: tuple[float, Array] | None = None

    def update(self, now: float, samples: Sequence[Sample], arm: ArmState) -> None:
        joints = None
        peaks, torque = NO_FORCE, 0.0  # of the whole batch, so that a late cycle misses no jolt
        for sample in samples:
            if sample.role is Role.JOINTS:
                joints = sample
            elif sample.role is Role.CUFFS:
                self._recent.append(sample.values)
                w = self._wrenches = list(map(sub, sample.values, self._zero))
                arm.forces = peaks = (
                    max(peaks[0], hypot(*w[0:3])),
                    max(peaks[1], hypot(*w[6:9])),
                    max(peaks[2], hypot(*w[12:15])),
                )
                arm.torque = torque = max(torque, hypot(*w[3:6]), hypot(*w[9:12]), hypot(*w[15:]))
        if joints:
            arm.move(joints.device_time, joints.values)

    def power(self, now: float, arm: ArmState) -> Vector:
        frames = arm.frames
        earlier, self._earlier = self._earlier, (now, frames)
        if earlier is None or now <= earlier[0]:
            return NO_FORCE
        step, wrenches = now - earlier[0], np.array(self._wrenches)
        upper, fore, hand = cuff_power(frames, earlier[1], step, self._sites, wrenches).tolist()
        return upper, fore, hand

    def zero(self, drift_only: bool) -> None:
        if self._recent:
            zero = np.mean(self._recent, axis=0)
            force, torque = np.linalg.norm(zero.reshape(3, 2, 3), axis=2).max(axis=0)
            if force > LARGEST_ZERO[0] or torque > LARGEST_ZERO[1]:
                raise DeviceError(
                    f"The sensors were not zeroed, as a cuff is under load ({force:.0f} N, "
                    f"{torque:.1f} N·m). Ease the straps, or tare the sensors on the target."
                )
            if drift_only:
                change = (zero - self._zero).reshape(3, 2, 3)
                excess = np.linalg.norm(change, axis=2, keepdims=True) / np.c_[list(DRIFT)]
                zero = self._zero + (change / np.maximum(excess, 1)).ravel()
            self._zero = zero.tolist()

    def describe(self) -> dict[str, Any]:
        return {"sites": self._sites.tolist(), "zero": self._zero}
