"""Weigh a relaxed arm in an exoskeleton's cuffs, while a therapist holds its frame in poses."""

from collections import deque
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from brachia.arrays import Array
from brachia.calibration.calibration import Calibration
from brachia.calibration.draft import Draft
from brachia.errors import InputError
from brachia.estimation.arm_weight import ArmWeight, fit_weight
from brachia.geometry import Floats
from brachia.kinematics.clinical import SEVEN_SIGNS


class Pose(NamedTuple):
    instruction: str
    degrees: tuple[float, ...]  # clinical: shoulder flexion, abduction and rotation, elbow flexion


POSES = (
    Pose("The upper arm nearly hanging, and the forearm level.", (15, 10, 0, 75)),
    Pose("The arm forward, with the elbow a little bent.", (60, 10, 0, 30)),
    Pose("The upper arm forward, and the hand raised.", (60, 10, 0, 85)),
    Pose("The elbow out to the side, and the forearm forward.", (15, 50, 0, 75)),
)
STILL_FOR, FEWEST = 1.0, 5  # s, and readings in that time
WANDER, UNSTEADY = np.radians(3), 0.3  # of any joint, from peak to peak; and N·m, RMS


class Weighing:
    """The poses need only be roughly as shown: the fit uses the measured angles."""

    def __init__(self, calibration: Calibration) -> None:
        self._arm = calibration.seven_joint_arm()
        self._recent: deque[tuple[float, ...]] = deque()  # the time, angles and torques
        self._taken: list[Array] = []

    @property
    def count(self) -> int:
        return len(self._taken)

    @property
    def complete(self) -> bool:
        return self.count == len(POSES)

    @property
    def angles(self) -> Array:
        """Of the pose to take next, within the passive range."""
        degrees = POSES[min(self.count, len(POSES) - 1)].degrees
        assert self._arm.limits is not None
        angles: Array = np.clip(SEVEN_SIGNS * np.radians([*degrees, 0, 0, 0]), *self._arm.limits.T)
        return angles

    @property
    def steady(self) -> bool:
        rows = np.array(self._recent)
        if len(rows) < FEWEST or rows[-1, 0] - rows[0, 0] < STILL_FOR:
            return False
        still = np.ptp(rows[:, 1:8], axis=0).max() < WANDER
        return bool(still and rows[:, 8:].std(axis=0).max() < UNSTEADY)

    def add(self, time: float, angles: Floats, torques: Floats) -> None:
        """A reading: seconds, and the seven angles and torques of the cuffs on the arm."""
        self._recent.append((time, *angles, *torques))
        while len(self._recent) > FEWEST and self._recent[1][0] <= time - STILL_FOR:
            self._recent.popleft()

    def take(self) -> None:
        if not self.steady:
            raise InputError("The arm is not at rest yet. Hold the robot still for a second.")
        self._taken.append(np.mean(self._recent, axis=0))
        self._recent.clear()

    def weighed(self, draft: Draft, mass: float, simulated: bool) -> Draft:
        """The draft with the fitted weight. `mass` is the body's, in kilograms."""
        calibration, taken = draft.calibration, np.array(self._taken)
        expected = ArmWeight.from_mass(mass, calibration.segments)
        weight = fit_weight(self._arm, taken[:, 1:8], taken[:, 8:], expected)
        simulated = simulated or calibration.simulated
        calibration = replace(calibration, weight=weight, simulated=simulated)
        return replace(draft, calibration=calibration, note="Arm weighed.")
