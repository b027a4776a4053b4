"""The walls that a robot's handle may not pass: the patient's joint limits and the workspace."""

from math import radians

import numpy as np

from brachia.arrays import Array
from brachia.geometry import Vector
from brachia.kinematics import SevenJointArm
from brachia.kinematics.body import side_sign
from brachia.kinematics.clinical import seven_joint_movement
from brachia.kinematics.shoulder import ShoulderLimit
from brachia.least_squares import damped_inverse
from brachia.safety import wall_kernels as kernels
from brachia.safety.wall_kernels import Floats
from brachia.signals.limits import SafetyLimits

STRAIGHTEST = 0.992  # of the arm's length, or 15° of flexion: no robot pulls on a straight elbow
DAMPING = 1e-6  # only so that a singular posture has an answer
NO_LIMITS = np.tile([-np.inf, np.inf], (7, 1))
NO_SHOULDER = np.empty((0, 4))
PAST = " past the calibrated range"
NAMES = (
    *(seven_joint_movement(j, high) + PAST for high in (True, False) for j in range(7)),
    "the elbow straight",
    *["the hand out of its workspace"] * (kernels.SHOULDER - kernels.BOX),
)


class Walls:
    """At one posture. A twist is the palm's velocity and the hand's angular velocity."""

    def __init__(
        self, arm: SevenJointArm, angles: Floats, frames: Array, palm: Vector,
        limits: SafetyLimits,
    ) -> None:  # fmt: skip
        coupled = arm.shoulder
        self._movements: tuple[str, ...]
        shoulder, self._movements = coupled.walls_by_joint(angles) if coupled else (NO_SHOULDER, ())
        self._walls = kernels.walls(
            joint_rates(arm, angles, frames, palm),
            angles,
            NO_LIMITS if arm.limits is None else arm.limits,
            shoulder,
            frames,
            palm,
            radians(limits.joint_margin),
            STRAIGHTEST * (arm.upper_arm + arm.forearm),
            float(limits.farthest),
            float(limits.nearest),
        )

    def slide(self, twist: Floats) -> Floats:
        """The twist, without the parts that run into walls, so that the hand glides along them."""
        return kernels.slide(*self._walls, twist)

    def share(self, twist: Floats) -> tuple[float, str]:
        """How much of the twist the nearest wall allows, and what the rest would have moved."""
        share, wall = kernels.share(*self._walls, twist)
        if wall >= kernels.SHOULDER:
            return min(share, 1.0), self._movements[wall - kernels.SHOULDER] + PAST
        return min(share, 1.0), NAMES[wall]


def compile_walls() -> None:
    """A rehearsal, so that no cycle has to wait for the compiler."""
    arm = SevenJointArm(0.3, 0.25, shoulder=ShoulderLimit.of())
    angles, still = (0.5,) * 7, (0.0,) * 6
    pose = arm.forward(angles)
    walls = Walls(arm, angles, pose.frames, (0.1, 0.3, 0.0), SafetyLimits())
    walls.share(walls.slide(still))


def joint_rates(arm: SevenJointArm, angles: Floats, frames: Array, palm: Vector) -> Array:
    """To the joints' rates, from a twist and (last) a turn about the shoulder–wrist axis."""
    jacobian = kernels.jacobian(frames, palm, angles[0], angles[5], side_sign(arm.side))
    return damped_inverse(jacobian, DAMPING)
