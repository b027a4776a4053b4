"""Directions of the body, from its landmarks in whatever axes a lab uses."""

from collections.abc import Mapping

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.kinematics.body import Side, side_sign
from brachia.kinematics.posture import unit
from brachia.motion.clusters import mean_seen

Points = Mapping[str, Array]

AXES = {
    sign + name: factor * axis
    for name, axis in zip("xyz", np.eye(3), strict=True)
    for sign, factor in (("+", 1), ("-", -1))
}
UP_CHOICES = (*AXES, "trunk")
FACING_CHOICES = (*AXES, "body")


def direction(points: Points, start: str, end: str) -> Array | None:
    """The mean direction between two landmarks, if they were ever seen together."""
    if start not in points or end not in points:
        return None
    mean = unit(mean_seen(points[end] - points[start]))
    return mean if np.isfinite(mean).all() else None


def trunk_direction(points: Points) -> Array | None:
    """From the waist to the middle of the shoulders, or of the chest and back."""
    for one, other in (("shoulder", "other_shoulder"), ("chest", "back")):
        if one in points and other in points:
            top = (points[one] + points[other]) / 2
            if (up := direction({**points, "top": top}, "waist", "top")) is not None:
                return up
    return None


def body_direction(points: Points, up: Array, side: Side) -> Array | None:
    """Where the subject faces: square to the shoulders, or else from back to chest."""
    if (outward := direction(points, "other_shoulder", "shoulder")) is not None:
        return np.cross(up, side_sign(side) * outward)
    return direction(points, "back", "chest")


def rough_forward(points: Points) -> Array:
    """Where nothing better shows it: an elbow mostly bends forward, wherever the arm points."""
    if not points.keys() >= {"shoulder", "elbow", "wrist"}:
        return np.zeros(3)
    humerus = unit(points["elbow"] - points["shoulder"])
    forearm = unit(points["wrist"] - points["elbow"])
    return np.nan_to_num(mean_seen(np.cross(np.cross(humerus, forearm), humerus)))


def body_axes(points: Points, up: str, facing: str, side: Side) -> Array:
    """Rows: the subject's right, forward and up, in the file's axes."""
    z = trunk_direction(points) if up == "trunk" else AXES[up]
    if z is None:
        raise InputError(
            "The trunk's direction needs the waist, seen with both shoulders or with chest and "
            "back. Choose their markers, or an up axis."
        )
    forward = body_direction(points, z, side) if facing == "body" else AXES[facing]
    if forward is None:
        raise InputError(
            "The facing direction needs both shoulders, or chest and back, seen together. "
            "Choose their markers, or the axis that the subject faces."
        )
    x = np.cross(forward, z)
    if np.linalg.norm(x) < 0.2:
        raise InputError(f"With up as {up}, the subject faces up or down. Choose another up axis.")
    return np.array([unit(x), np.cross(z, unit(x)), z])


def hand_axes(points: Points) -> Array:
    """The seven-joint arm's hand: z from hand to wrist, and y towards the thumb.

    The wrist flexes about the line of the styloids, so x is square to that line and to z.
    """
    z = unit(points["wrist"] - points["hand"])
    x = unit(np.cross(points["radial"] - points["ulnar"], z))
    return np.stack([x, np.cross(z, x), z], axis=-1)
