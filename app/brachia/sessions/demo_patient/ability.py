"""What the demo patient can do on a day. The values are made up, and are nobody's norms."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from brachia.calibration import Calibration, JointRange
from brachia.kinematics import Segments
from brachia.kinematics.clinical import JOINT_INDEX
from brachia.kinematics.shoulder import PLANES

DAILY, DAILY_DEGREES = 0.03, 1.5  # standard deviations from day to day: a share, and of a range
# Degrees: the active range at first and at last, and the passive one.
RANGES = {
    "flexion": ((-20, 80), (-35, 125), (-50, 160)),
    "abduction": ((-18, 65), (-25, 105), (-32, 150)),
    "rotation": ((-60, 10), (-60, 35), (-70, 70)),
    "elbow": ((45, 125), (18, 135), (5, 145)),
    "pronation": ((-15, 70), (-45, 72), (-70, 80)),
    "wrist": ((-10, 45), (-13, 47), (-55, 70)),
    "deviation": ((-15, 8), (-16, 9), (-28, 18)),
}
DIAGONAL_LOSS = 0.12  # of the elevation, halfway between the planes that a goniometer reads


@dataclass(frozen=True)
class Ability:
    reaction: float  # s
    slowness: float  # a movement's time over an unimpaired one's
    surges: float  # how many a movement falls into, on average
    stray: float  # how far it leaves the line, as a share of its length
    lean: float  # m of the trunk, towards a cup
    sag: float  # the share of its reach that the arm loses under its whole weight
    recall_error: float  # m, each way, in finding a place by feel
    stiffness: float  # N·m/rad at the elbow
    damping: float  # N·m·s/rad


# Position sense does not recover, so that the demo shows that too.
AT_FIRST = Ability(0.48, 2.1, 3.6, 0.16, 0.075, 0.30, 0.018, 2.4, 0.45)
AT_LAST = Ability(0.40, 1.25, 1.5, 0.05, 0.030, 0.10, 0.018, 1.7, 0.42)


def ability(recovery: float, random: np.random.Generator) -> Ability:
    """`recovery` runs from 0 to 1."""
    ends = ((getattr(AT_FIRST, f.name), getattr(AT_LAST, f.name)) for f in fields(Ability))
    return Ability(*((a + recovery * (b - a)) * random.normal(1, DAILY) for a, b in ends))


def measured_arm(segments: Segments, recovery: float, random: np.random.Generator) -> Calibration:
    """The right arm's ranges in whole degrees, and the elevations that a circling would find."""
    arm = Calibration("right", segments, simulated=True)
    for key, (first, last, passive) in RANGES.items():
        active = first + recovery * np.subtract(last, first) + random.normal(0, DAILY_DEGREES, 2)
        arm = arm.with_range(JOINT_INDEX[key], "passive", _range(passive))
        arm = arm.with_range(JOINT_INDEX[key], "active", _range(active.round()))
    kept = 1 - DIAGONAL_LOSS * np.sin(2 * PLANES) ** 2
    return arm.with_elevations("active", kept * arm.shoulder("active").highest)


def _range(degrees: ArrayLike) -> JointRange:
    return JointRange(*np.radians(degrees).tolist())
