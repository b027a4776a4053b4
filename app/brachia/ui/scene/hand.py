"""A hand with its fingers. In its own frame they point along −z, and the thumb is towards +y."""

from functools import lru_cache

import numpy as np

from brachia.arrays import Array
from brachia.kinematics import Segments
from brachia.kinematics.body import Side, side_sign
from brachia.ui.scene.shapes import Solid, between, cross, limb
from brachia.workspace.torso import body_scale

HAND = "#f0bd96"
# Metres on a body of the usual size: each finger's place across the palm, and its length.
FINGERS = {
    "index finger": (0.029, 0.078),
    "middle finger": (0.009, 0.086),
    "ring finger": (-0.011, 0.079),
    "little finger": (-0.029, 0.06),
}
SPREAD, CURL, FLATNESS = 7.0, 0.25, 0.42  # fingers fan by so much a metre across, and bend inward


@lru_cache(maxsize=8)
def hand_parts(segments: Segments, side: Side) -> dict[str, Solid]:
    """From the wrist."""
    k, inward, middle = body_scale(segments), -side_sign(side), 0.9 * segments.palm
    pose = np.column_stack([np.diag([-FLATNESS, 1, -1]), (0, 0, -middle)])
    parts = {"hand": Solid(limb(0.8 * middle, 0.042 * k, 0.03 * k), HAND, pose)}
    for name, (across, length) in FINGERS.items():
        knuckle = np.array([0, across * k, -middle - (0.026 - 0.3 * abs(across)) * k])
        tip = knuckle + np.array([CURL * inward, SPREAD * across, -1])
        parts[name] = between(knuckle, tip, limb(length * k, 0.0105 * k, 0.008 * k), HAND)
    base = k * np.array([0.005 * inward, 0.02, -0.025])
    tip = base + np.array([0.25 * inward, 0.8, -0.65])
    return parts | {"thumb": between(base, tip, limb(0.07 * k, 0.015 * k, 0.0095 * k), HAND)}


def palm_down(forearm: Array, side: Side) -> Array:
    """The rotation of a hand in line with this forearm, with its palm as far down as it goes."""
    z = -forearm / max(float(np.linalg.norm(forearm)), 1e-9)
    y = cross(z, side_sign(side) * np.array([0, 0.3 * z[2], 1.0]))
    y /= max(float(np.linalg.norm(y)), 1e-9)
    return np.column_stack([cross(y, z), y, z])
