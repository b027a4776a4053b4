"""From the robot's handle to the arm: the wrist, the shoulder and all seven angles."""

import numpy as np
from numpy.typing import ArrayLike

from brachia.arrays import Array, as_array
from brachia.errors import InputError
from brachia.kinematics import SevenJointArm

# Mihelj's zero pose: the upper arm hangs, and the forearm points forward.
START_POSE = (0.0, 0.0, 0.0, np.pi / 2, 0.0, 0.0, 0.0)
STILL = 0.01  # m, RMS


def wrist_from_handle(handle: ArrayLike, hand: ArrayLike, palm: float) -> Array:
    """The wrist, for a handle held `palm` metres beyond it by a hand of this rotation."""
    return as_array(handle, (3,), "handle") + palm * as_array(hand, (3, 3), "hand")[..., 2]


def locate_shoulder(arm: SevenJointArm, wrist: ArrayLike, pose: ArrayLike = START_POSE) -> Array:
    """The shoulder, from one or more wrist positions taken while the arm holds a known pose.

    Positions are in the body's axes, about any origin.
    """
    wrists = as_array(wrist, (3,), "wrist").reshape(-1, 3)
    if not len(wrists):
        raise InputError("No wrist position was given. Hold the starting pose for a second.")
    if (wander := np.sqrt(wrists.var(axis=0).sum())) > STILL:
        raise InputError(
            f"The wrist moved by {wander * 1000:.0f} mm in the starting pose. "
            "Hold the arm still, and try again."
        )
    return np.median(wrists, axis=0) - arm.forward(pose).wrist


def joint_angles(
    arm: SevenJointArm,
    wrist: ArrayLike,
    hand: ArrayLike,
    swivel: ArrayLike,
    near: ArrayLike | None = None,
) -> Array:
    """All seven angles (Mihelj, Eq. 23–30), in the seven-joint arm's own convention.

    A real shoulder gives a little, so a wrist beyond the arm's reach means a straight elbow.
    Give the previous angles as `near` to stay continuous through 90° of abduction.
    """
    wrist = as_array(wrist, (3,), "wrist")
    reach = np.sqrt((wrist * wrist).sum(axis=-1, keepdims=True))
    if not reach.all():
        raise InputError("The wrist is at the shoulder. Give its position from the shoulder.")
    possible = np.clip(reach, abs(arm.upper_arm - arm.forearm), arm.upper_arm + arm.forearm)
    return arm.solve(wrist * (possible / reach), hand, swivel, near).angles
