"""All seven angles, from a robot's handle and two accelerometers (Mihelj's arrangement)."""

from collections import deque
from collections.abc import Sequence
from math import hypot, pi

import numpy as np

from brachia.arrays import Array
from brachia.control.arm_state import ArmState
from brachia.control.plugins.roles import Sample
from brachia.control.poses import joined, split
from brachia.estimation import (
    ClockAligner,
    SwivelModel,
    SwivelTracker,
    joint_angles,
    locate_shoulder,
    wrist_from_handle,
)
from brachia.estimation.handle import next_angles

KEPT = 64  # samples of each device that wait for the other's
FAR = 1.5  # arm lengths; a wrist beyond this belongs to no arm
WOUND_UP = 1.5 * pi  # rad; a joint gets this far only as by an empty handle's turns


class Seat:
    """Where the shoulder is and how the hand holds the handle, from one known posture."""

    def __init__(self, arm: ArmState, pose: Sequence[float], angles: Sequence[float]) -> None:
        """`pose` is the handle's, as in a sample, while the arm held `angles`."""
        (grip, sensor), hand = split(pose), arm.arm.forward(angles).hand
        wrist = wrist_from_handle(grip, hand, arm.segments.palm)
        self.shoulder = locate_shoulder(arm.arm, wrist, angles)
        self.grasp: Array = sensor.T @ hand  # the hand's rotation, in the sensor's axes

    def hand(self, grip: Array, sensor: Array) -> tuple[Array, Array]:
        """The palm from the shoulder, and the hand's rotation, at this pose of the handle."""
        return grip - self.shoulder, sensor @ self.grasp

    def handle(self, pose: Sequence[float]) -> tuple[float, ...]:
        """The reverse: the handle's pose at this pose of the hand."""
        palm, hand = split(pose)
        return joined(palm + self.shoulder, hand @ self.grasp.T)


class HandleArm:
    """Each accelerometer sample meets the wrist where it was at that moment, by aligned clocks."""

    def __init__(self, arm: ArmState, distances: Sequence[float]) -> None:
        self._arm, self._tracker = arm, SwivelTracker(arm.arm, distances)
        self._robot_clock, self._sensor_clock = ClockAligner(), ClockAligner()
        self._wrists: deque[tuple[float, Array]] = deque(maxlen=KEPT)
        self._waiting: deque[tuple[float, tuple[float, ...]]] = deque(maxlen=KEPT)
        self._tracked = -np.inf
        self.beyond = 0.0  # m by which the wrist is further from the shoulder than the arm is long

    def predict_with(self, model: SwivelModel | None) -> None:
        self._tracker.model = model

    def feel(self, now: float, sample: Sample) -> None:
        self._waiting.append((self._sensor_clock.update(sample.device_time, now), sample.values))

    def place(self, now: float, device_time: float, palm: Array, hand: Array) -> None:
        arm, length = self._arm, self._arm.arm.upper_arm + self._arm.arm.forearm
        wrist = palm + arm.segments.palm * hand[:, 2]
        reach = hypot(*wrist.tolist())
        self.beyond = reach - length
        seen = wrist if reach < FAR * length else np.full(3, np.nan)
        self._wrists.append((self._robot_clock.update(device_time, now), seen))
        self._track(hand)
        # The rigid arm's angles, so that the palm that the game scores is the handle itself.
        pose = arm.arm, wrist, hand, self._tracker.swivel
        angles = next_angles(*pose, arm.angles) if arm.seen else ()
        if not angles or max(map(abs, angles)) > WOUND_UP:
            angles = tuple(joint_angles(*pose).tolist())
        arm.move(device_time, angles)
        arm.swivel_doubt = self._tracker.uncertainty

    def _track(self, hand: Array) -> None:
        wrists, waiting = self._wrists, self._waiting
        while waiting and waiting[0][0] <= wrists[-1][0]:
            time, values = waiting.popleft()
            while len(wrists) > 1 and wrists[1][0] < time:
                wrists.popleft()
            if len(wrists) < 2 or time < wrists[0][0] or time <= self._tracked:
                continue  # no two positions lie around it
            (before, start), (after, end) = wrists[0], wrists[1]
            wrist = start + (end - start) * ((time - before) / max(after - before, 1e-9))
            along1, along2, across1, across2 = map(float, values)
            self._tracker.take(time, wrist, (along1, along2, across1, across2), hand)
            self._tracked = time
