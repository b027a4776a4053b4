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


def offset(points: Points, start: str, end: str) -> Array | None:
    """The mean vector between two landmarks, if they were ever seen together."""
    if start not in points or end not in points:
        return None
    mean = mean_seen(points[end] - points[start])
    return mean if np.isfinite(mean).all() else None


def direction(points: Points, start: str, end: str) -> Array | None:
    """The direction of `offset`."""
    apart = offset(points, start, end)
    return unit(apart) if apart is not None and np.isfinite(unit(apart)).all() else None


def middle(points: Points) -> dict[str, Array]:
    """The point "middle", between the shoulders, if there are both."""
    if not points.keys() >= {"shoulder", "other_shoulder"}:
        return {}
    return {"middle": (points["shoulder"] + points["other_shoulder"]) / 2}


def trunk_line(points: Points) -> Array | None:
    """Each seen frame's direction from the waist to the middle of the shoulders, or the chest."""
    for ends in (("shoulder", "other_shoulder"), ("chest", "back"), ("chest",)):
        if points.keys() >= {"waist", *ends}:
            line = unit(np.mean([points[end] for end in ends], axis=0) - points["waist"])
            if (seen := np.isfinite(line).all(axis=1)).any():
                return line[seen]
    return None


def trunk_direction(points: Points) -> Array | None:
    """The mean of `trunk_line`, or with no waist from the shoulders' middle to the head."""
    if (line := trunk_line(points)) is not None:
        return unit(line.mean(axis=0))
    return direction({**points, **middle(points)}, "middle", "head")


def body_direction(points: Points, up: Array, side: Side, mirrored: bool = False) -> Array | None:
    """Where the subject faces: square to the shoulders, or else from back to chest."""
    if (outward := direction(points, "other_shoulder", "shoulder")) is not None:
        return np.cross(up, side_sign(side) * (-outward if mirrored else outward))
    return direction(points, "back", "chest")


def rough_forward(points: Points) -> Array:
    """Where nothing better shows it: an elbow mostly bends forward, wherever the arm points."""
    if not points.keys() >= {"shoulder", "elbow", "wrist"}:
        return np.zeros(3)
    humerus = unit(points["elbow"] - points["shoulder"])
    forearm = unit(points["wrist"] - points["elbow"])
    return np.nan_to_num(mean_seen(np.cross(np.cross(humerus, forearm), humerus)))


def body_axes(points: Points, up: str, facing: str, side: Side, mirrored: bool = False) -> Array:
    """Rows: the subject's right, forward and up, in the file's axes. A reflection if mirrored."""
    z = trunk_direction(points) if up == "trunk" else AXES[up]
    if z is None:
        raise InputError(
            "The trunk's direction needs the waist and the chest, or both shoulders and the "
            "waist or head. Choose their markers, or an up axis."
        )
    forward = body_direction(points, z, side, mirrored) if facing == "body" else AXES[facing]
    if forward is None:
        raise InputError(
            "The facing direction needs both shoulders, or chest and back, seen together. "
            "Choose their markers, or the axis that the subject faces."
        )
    x = np.cross(forward, z)
    if np.linalg.norm(x) < 0.2:
        raise InputError(f"With up as {up}, the subject faces up or down. Choose another up axis.")
    return np.array([unit(-x if mirrored else x), np.cross(z, unit(x)), z])


def hand_axes(points: Points) -> Array:
    """The seven-joint arm's hand: z from hand to wrist, and y towards the thumb.

    The wrist flexes about the line of the styloids, so x is square to that line and to z.
    """
    z = unit(points["wrist"] - points["hand"])
    x = unit(np.cross(points["radial"] - points["ulnar"], z))
    return np.stack([x, np.cross(z, x), z], axis=-1)
