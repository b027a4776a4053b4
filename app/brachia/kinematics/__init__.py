"""The seven- and nine-joint arms. Arrays in, arrays out: one item or a batch."""

from brachia.kinematics.body import Segments
from brachia.kinematics.differential import follow
from brachia.kinematics.nine_joint import NineJointArm
from brachia.kinematics.posture import Posture
from brachia.kinematics.seven_joint import PoseStatus, SevenJointArm
from brachia.kinematics.swivel import swivel_angle

__all__ = [
    "NineJointArm",
    "PoseStatus",
    "Posture",
    "Segments",
    "SevenJointArm",
    "follow",
    "swivel_angle",
]
