"""The guided pass: what to ask for at each joint, and the limits that the sweeps reach."""

from dataclasses import dataclass

import numpy as np

from brachia.arrays import Array
from brachia.calibration.from_recordings import ELBOW, range_angles
from brachia.calibration.ranges import JointRange, extremes, measured_range
from brachia.kinematics import Posture, SevenJointArm
from brachia.kinematics.clinical import GIRDLE, JOINTS, SEVEN_SIGNS
from brachia.kinematics.overhead import SteadyAngles
from brachia.phrases import tr

ANY_ARM = SevenJointArm(0.3, 0.25)  # angles do not depend on its lengths
AT_THE_END = np.radians(10)  # an arm that strains against a handle is estimated less well


@dataclass(frozen=True)
class Movement:
    instruction: str
    posture: tuple[float, ...]  # of all nine joints, in clinical degrees, while this one moves

    def shown(self, joint: int, seconds: float) -> Array:
        """Nine clinical angles that act the movement out, over and over."""
        low, high = 0.8 * np.array(JOINTS[joint].normal)
        if JOINTS[joint].key == "abduction":
            low = 0  # the trunk is in the way
        angles = np.array(self.posture, dtype=float)
        angles[joint] = low + (high - low) * (1 - np.cos(1.6 * seconds)) / 2
        return np.radians(angles)


HANGING, BENT = (0, 0, 0, 8, 0, 10, 0, 0, 0), (0, 0, 0, 8, 0, 90, 0, 0, 0)
MOVEMENTS = (
    Movement(tr("Roll the shoulder forward, then draw it back."), HANGING),
    Movement(tr("Shrug the shoulder up, then press it down."), HANGING),
    Movement(tr("Raise the arm forward, then swing it back."), HANGING),
    Movement(tr("Raise the arm out to the side, then bring it down and across the body."), HANGING),
    Movement(tr("With the elbow bent at the side, swing the hand outward, then inward."), BENT),
    Movement(tr("Bend the elbow fully, then straighten it."), HANGING),
    Movement(tr("With the elbow bent, turn the palm down, then up."), BENT),
    Movement(tr("Bend the wrist towards the palm, then back."), BENT),
    Movement(tr("Tilt the hand towards the thumb, then towards the little finger."), BENT),
)


def device_sees(joint: int) -> bool:
    """A seven-joint device cannot see the shoulder girdle."""
    return joint >= GIRDLE


def handle_follows(joint: int) -> bool:
    """A handle keeps the hand in front of the body, so it lets no arm hang."""
    return MOVEMENTS[joint].posture != HANGING


class Sweep:
    """Follows one joint of a live device, over as many repeats as the operator likes."""

    def __init__(self, joint: int) -> None:
        self.joint = joint
        self.angle: float | None = None
        self._steady = SteadyAngles()
        self._blocked_at: list[float] = []
        self._repeats: list[list[Array]] = [[]]
        self._samples: list[Array] = []

    def add(self, time: Array, angles: Array, blocked: bool = False) -> None:
        """`angles` is (samples, 7), of the seven-joint model. `blocked`: by the robot."""
        if len(time):
            column = self.joint - GIRDLE
            clinical = SEVEN_SIGNS[column] * angles[:, column]
            if column < ELBOW:  # the model's own shoulder angles jump at 90° of abduction
                posture = Posture.from_pose(ANY_ARM.forward(angles), "right")
                clinical = range_angles(posture, self._steady)[:, column]
            self._repeats[-1].append(np.column_stack([time, clinical]))
            self._samples.append(np.column_stack([time, angles]))
            self.angle = float(clinical[-1]) if np.isfinite(clinical[-1]) else self.angle
            if blocked and self.angle is not None:
                self._blocked_at.append(self.angle)

    def samples(self) -> tuple[Array, Array]:
        """Time and all seven angles, over every repeat."""
        table = np.concatenate(self._samples)
        return table[:, 0], table[:, 1:]

    def repeat(self) -> None:
        self._repeats.append([])

    @property
    def repeats(self) -> list[JointRange]:
        found = (extremes(*np.concatenate(parts).T) for parts in self._repeats if parts)
        return [measured_range(JOINTS[self.joint], ends, "device") for ends in found if ends]

    @property
    def cut_short(self) -> str:
        """Why the range is the robot's and not the person's; empty if it is theirs."""
        if not (self._blocked_at and (found := self.range)):
            return ""
        joint = JOINTS[self.joint]
        ends = {
            joint.positive: max(self._blocked_at) > found.high - AT_THE_END,
            joint.negative: min(self._blocked_at) < found.low + AT_THE_END,
        }
        names = " and ".join(name for name, blocked in ends.items() if blocked)
        return names and f"The robot ended the {names}, not the arm. Use a goniometer instead."

    @property
    def range(self) -> JointRange | None:
        """The median of the repeats at each end: what the person can do again."""
        if not (repeats := self.repeats):
            return None
        low, high = np.median([(each.low, each.high) for each in repeats], axis=0).tolist()
        return JointRange(low, high, "device")
