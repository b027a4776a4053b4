"""From the robot's handle to the arm: the wrist, the shoulder and all seven angles."""

import numpy as np
from numpy.typing import ArrayLike

from brachia.arrays import Array, as_array, as_number, batch_shape
from brachia.checks import (
    FARTHEST_ON_BODY,
    check_distance,
    check_orientations,
    check_type,
)
from brachia.errors import InputError
from brachia.kinematics import SevenJointArm

# Mihelj's zero pose: the upper arm hangs, and the forearm points forward.
START_POSE = (0.0, 0.0, 0.0, np.pi / 2, 0.0, 0.0, 0.0)
STILL = 0.01  # m, RMS


def wrist_from_handle(handle: ArrayLike, hand: ArrayLike, palm: float) -> Array:
    """The wrist of a hand that holds the handle.

    Args:
        handle: (..., 3) in metres, in the body's axes.
        hand: (..., 3, 3) rotation in those axes.
        palm: From the wrist to the handle, in metres.

    Returns:
        (..., 3) in metres.
    """
    handle, hand = as_array(handle, (3,), "handle"), as_array(hand, (3, 3), "hand")
    batch_shape(handle=handle.shape[:-1], hand=hand.shape[:-2])
    check_distance("The handle", handle, "the origin")
    check_orientations("hand", hand)
    if not 0 <= (palm := as_number(palm, "palm")) < 2:
        raise InputError(f"The handle cannot be {palm:g} m beyond the wrist. Give metres.")
    return handle + palm * hand[..., 2]


def locate_shoulder(arm: SevenJointArm, wrist: ArrayLike, pose: ArrayLike = START_POSE) -> Array:
    """The shoulder, from one or more wrist positions taken while the arm holds a known pose.

    Args:
        arm: A `SevenJointArm`.
        wrist: (3,) or (samples, 3) in metres, in the body's axes and about any origin.
        pose: (7,) angles in radians. By default the upper arm hangs and the forearm points forward.

    Returns:
        (3,) in metres, about the same origin.

    Example:
        >>> locate_shoulder(SevenJointArm(0.30, 0.25), [0.1, 0.45, 0.7]).round(3).tolist()
        [0.1, 0.2, 1.0]
    """
    check_type("arm", arm, SevenJointArm, "Give SevenJointArm(upper_arm, forearm).")
    wrists = as_array(wrist, (3,), "wrist").reshape(-1, 3)
    check_distance("The wrist", wrists, "the origin")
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

    Args:
        arm: A `SevenJointArm`.
        wrist: (..., 3) in metres from the shoulder.
        hand: (..., 3, 3) rotation in the body frame.
        swivel: (...) in radians.
        near: (7,) or (..., 7) angles in radians, to choose the nearest solution.

    Returns:
        (..., 7) in radians.
    """
    check_type("arm", arm, SevenJointArm, "Give SevenJointArm(upper_arm, forearm).")
    wrist = as_array(wrist, (3,), "wrist")
    check_distance("The wrist", wrist, "the shoulder", FARTHEST_ON_BODY)
    reach = np.sqrt((wrist * wrist).sum(axis=-1, keepdims=True))
    if not reach.all():
        raise InputError("The wrist is at the shoulder. Give its position from the shoulder.")
    possible = np.clip(reach, abs(arm.upper_arm - arm.forearm), arm.upper_arm + arm.forearm)
    return arm.solve(wrist * (possible / reach), hand, swivel, near).angles
