"""A bench that sees points of the body, and has no motors."""

from collections.abc import Sequence
from math import inf

import numpy as np

from brachia.analysis.compensation import LASTS, lean_and_hike, trunk_pose
from brachia.analysis.hand_path import LONGEST_GAP
from brachia.arrays import Array
from brachia.benches.bench import Bench
from brachia.kinematics.body import mirror, other_side
from brachia.kinematics.posture import Posture
from brachia.kinematics.swivel import MIN_BEND
from brachia.motion.live import hand_rotation
from brachia.motion.stream_arm import POINTS
from brachia.phrases import tr
from brachia.plugins.driver import Sample
from brachia.plugins.link import Link
from brachia.plugins.roles import Role
from brachia.signals.arm_state import ArmState
from brachia.signals.capabilities import Capability

HINGE_MEMORY = 0.02  # how much the elbow's last axis counts, against the sine of its bend
ABOUT_THE_ARM, AT_THE_WRIST = {2, 4}, {4, 5, 6}  # joints of the seven
UNTURNED = np.eye(3)


class MotionCaptureBench(Bench):
    """The measured directions of the segments pose the calibrated arm, from the moving shoulder.

    So a target is as far for the joints as it was in calibration, and leaning brings it no nearer.
    """

    title = "Motion capture"
    roles = frozenset({Role.BODY_POINTS})
    invitation = "Use motion capture"
    when_lost = tr("Bring your arm back into view")
    capabilities = frozenset(
        {Capability.HAND, Capability.JOINTS, Capability.TRUNK}
        | {Capability.FOLLOW, Capability.BACKDRIVE}
    )

    def __init__(self, links: Sequence[Link]) -> None:
        super().__init__(links)
        self._driver = self.link(Role.BODY_POINTS).driver
        self._hinge, self._wrist = np.array([1.0, 0, 0]), [0.0] * 3
        self._rest: Array | None = None  # the chest's, as the trial began
        self._upright: list[Array] = []  # the trunk's poses as the trial began
        self._upright_mean, self._upright_until = np.zeros(3), inf
        self._whole = -inf  # when the whole arm was last seen, by the device's clock

    def configure(self, arm: ArmState) -> None:
        self._driver.side, self._flip = arm.arm.side, mirror(arm.arm.side)

    def mirror(self, on: bool, arm: ArmState) -> None:
        """Joint angles are the same for an arm and its mirror image, so only the side changes."""
        side = other_side(arm.arm.side) if on else arm.arm.side
        self._driver.side, self._flip, self._rest = side, mirror(side), None
        arm.lose()  # until the driver has found that arm

    def forget_seat(self) -> None:
        self._driver.forget_body()

    def mark_trial(self, running: bool) -> None:
        self._driver.keep_axes = running
        self._upright, self._upright_until = [], inf

    def update(self, now: float, samples: Sequence[Sample], arm: ArmState) -> None:
        if not samples:
            return
        time, frames = samples[-1].device_time, np.array([sample.values for sample in samples])
        whole = np.flatnonzero(np.isfinite(frames[:, :9]).all(axis=1))
        if len(whole):
            self._whole = samples[whole[-1]].device_time
            points = dict(zip(POINTS, frames[whole[-1]].reshape(-1, 3), strict=True))
            angles, arm.assumed = self._angles(points)
            arm.move(self._whole, angles)
            self._follow_trunk(points["chest"], arm)
            arm.compensation = self._compensation(points)
        if time - self._whole > LONGEST_GAP:  # through a shorter gap, the arm stays where it was
            arm.lose()

    def _angles(self, points: dict[str, Array]) -> tuple[tuple[float, ...], frozenset[int]]:
        """The seven joints, and those of them that the points do not show."""
        humerus = _unit((points["elbow"] - points["shoulder"]) * self._flip)
        forearm = _unit((points["wrist"] - points["elbow"]) * self._flip)
        # A straight elbow has no axis of its own, so it keeps the last.
        hinge = np.cross(humerus, forearm) + HINGE_MEMORY * self._hinge
        self._hinge = _unit(hinge - (hinge @ humerus) * humerus)
        bend = np.arccos(np.clip(humerus @ forearm, -1, 1))
        hand = hand_rotation(points)
        turn = UNTURNED if hand is None else hand * np.outer(self._flip, self._flip)
        angles = Posture(humerus, self._hinge, bend, turn).model_angles().tolist()
        if hand is not None:
            self._wrist = angles[4:]
        assumed = (ABOUT_THE_ARM if bend < MIN_BEND else set()) | (
            AT_THE_WRIST if hand is None else set()
        )
        return (*angles[:4], *self._wrist), frozenset(assumed)

    def _follow_trunk(self, chest: Array, arm: ArmState) -> None:
        if not np.isfinite(chest).all():
            arm.trunk = None
            return
        if self._rest is None or not self._driver.keep_axes:
            self._rest = chest
        x, y, z = (chest - self._rest).tolist()
        arm.trunk = x, y, z

    def _compensation(self, points: dict[str, Array]) -> tuple[float, float] | None:
        pose = trunk_pose(points["chest"], points["shoulder"], points["elbow"])
        if not (self._driver.keep_axes and np.isfinite(pose).all()):
            return None
        self._upright_until = min(self._upright_until, self._whole + LASTS)
        if self._whole <= self._upright_until:
            self._upright.append(pose)
            self._upright_mean = np.mean(self._upright, axis=0)
        lean, hike = lean_and_hike(pose, self._upright_mean).tolist()
        return lean, hike


def _unit(vector: Array) -> Array:
    return vector / max(float(np.linalg.norm(vector)), 1e-12)
