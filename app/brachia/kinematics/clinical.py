"""The nine joints as clinicians name them, and how their ranges map onto the two models."""

from dataclasses import dataclass

import numpy as np

from brachia.arrays import Array


@dataclass(frozen=True)
class Joint:
    key: str
    part: str
    negative: str  # the movement that makes the clinical angle negative
    positive: str
    normal: tuple[float, float]  # degrees
    plausible: tuple[float, float]  # degrees; beyond these a reading is a slip of the pen

    @property
    def name(self) -> str:
        return self.movement(True)

    def movement(self, positive: bool) -> str:
        return f"{self.part} {self.positive if positive else self.negative}"


# Normal ranges are the AAOS's. It lists none for the girdle, which is DeBoon's healthy subject's
# (Table 3), or for adduction: healthy arms cross the body to a plane of 124° (Pearl's method).
JOINTS = (
    Joint("protraction", "scapular", "retraction", "protraction", (-14, 13), (-45, 45)),
    Joint("elevation", "scapular", "depression", "elevation", (-12, 6), (-45, 60)),
    Joint("flexion", "shoulder", "extension", "flexion", (-60, 180), (-100, 200)),
    Joint("abduction", "shoulder", "adduction", "abduction", (-34, 180), (-90, 200)),
    Joint("rotation", "shoulder", "internal rotation", "external rotation", (-70, 90), (-180, 150)),
    Joint("elbow", "elbow", "extension", "flexion", (0, 150), (-25, 175)),
    Joint("pronation", "forearm", "supination", "pronation", (-80, 80), (-130, 130)),
    Joint("wrist", "wrist", "extension", "flexion", (-70, 80), (-110, 110)),
    Joint("deviation", "wrist", "ulnar deviation", "radial deviation", (-30, 20), (-70, 60)),
)
GIRDLE = 2  # the joints that a seven-joint arm lacks come first
SHOULDER = slice(GIRDLE, GIRDLE + 3)
ARM_JOINTS = JOINTS[GIRDLE:]
JOINT_INDEX = {joint.key: index for index, joint in enumerate(JOINTS)}
NORMAL_RANGES = np.radians([joint.normal for joint in JOINTS])

# In a movement of one joint alone, model angle = zero + sign × clinical angle.
SEVEN_SIGNS = np.array([1.0, -1, -1, 1, 1, 1, 1])
NINE_SIGNS = np.array([1.0, -1, 1, -1, 1, 1, 1, 1, 1])
NINE_ZEROS = np.radians([0, 0, 0, 90, 90, 0, 0, 0, 0])


def seven_joint_movement(joint: int, high: bool) -> str:
    """The movement that ends at a limit of the seven-joint model."""
    return ARM_JOINTS[joint].movement(high == (SEVEN_SIGNS[joint] > 0))


def seven_joint_limits(ranges: Array) -> Array:
    """(7, 2) limits from (9, 2) clinical ranges."""
    return np.sort(SEVEN_SIGNS[:, None] * ranges[GIRDLE:], axis=1)


def nine_joint_limits(ranges: Array) -> Array:
    """(9, 2) limits of the patient's chain from (9, 2) clinical ranges."""
    return np.sort(NINE_ZEROS[:, None] + NINE_SIGNS[:, None] * ranges, axis=1)


def nine_joint_ranges(limits: Array) -> Array:
    """The inverse of `nine_joint_limits`."""
    return np.sort((limits - NINE_ZEROS[:, None]) * NINE_SIGNS[:, None], axis=1)
