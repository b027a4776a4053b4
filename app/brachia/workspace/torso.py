"""A seated person's head, torso and legs: drawn in 3D, and cut out of the workspace."""

from dataclasses import dataclass

import numpy as np

from brachia.arrays import Array
from brachia.geometry import Vector
from brachia.kinematics.body import Segments

REFERENCE_ARM = 0.565  # m, shoulder to wrist, of the person whom the figures below describe
SEAT, FLOOR = -0.62, -1.06  # m, for that person


@dataclass(frozen=True)
class Capsule:
    """A tapering limb with round ends, squashed from front to back by `depth`."""

    start: Vector
    end: Vector
    start_radius: float
    end_radius: float
    depth: float = 1.0

    def distance(self, points: Array) -> Array:
        """Negative inside; exact in sign, and near enough in size."""
        squash = np.array([1, 1 / self.depth, 1])
        offsets, axis = (points - self.start) * squash, np.subtract(self.end, self.start) * squash
        along = np.clip(offsets @ axis / (axis @ axis), 0, 1)
        radius = self.start_radius + along * (self.end_radius - self.start_radius)
        return np.linalg.norm(offsets - along[..., None] * axis, axis=-1) - radius

    @property
    def bounds(self) -> Array:
        ends, radius = np.array([self.start, self.end]), max(self.start_radius, self.end_radius)
        return np.array([ends.min(axis=0) - radius, ends.max(axis=0) + radius])


def body_scale(segments: Segments) -> float:
    return (segments.upper_arm + segments.forearm) / REFERENCE_ARM


def past_the_trunk(segments: Segments, x: Array, y: Array) -> Array:
    """Negative beyond the trunk's far side and behind its middle, for a right arm.

    Some postures within a shoulder's limit put the palm there, but only through the trunk.
    """
    torso = seated_body(segments)["torso"]
    return np.maximum(x + torso.start_radius, y - torso.start[1])


def seated_body(segments: Segments) -> dict[str, Capsule]:
    """Parts by name, with the origin at the sternoclavicular joint, scaled to the arm."""
    k, half_width = body_scale(segments), segments.clavicle

    def part(start: Vector, end: Vector, radii: tuple[float, float], depth: float = 1) -> Capsule:
        (a, b, c), (x, y, z) = start, end
        return Capsule(
            (k * a, k * b, k * c), (k * x, k * y, k * z), k * radii[0], k * radii[1], depth
        )

    chest, shoulder = 0.84 * half_width / k, 0.8 * half_width / k
    parts = {
        "head": part((0, -0.015, 0.215), (0, 0.005, 0.165), (0.08, 0.068), 1.15),
        "neck": part((0, -0.025, 0.0), (0, -0.02, 0.13), (0.052, 0.045)),
        "shoulders": part((-shoulder, -0.02, -0.012), (shoulder, -0.02, -0.012), (0.052, 0.052)),
        "torso": part((0, -0.025, -0.115), (0, -0.025, -0.47), (chest, 0.145), 0.66),
    }
    for name, x in (("right", 0.085), ("left", -0.085)):
        knee, ankle = (1.25 * x, 0.40, -0.545), (1.25 * x, 0.42, -1.0)
        parts[f"{name} thigh"] = part((x, -0.01, -0.535), knee, (0.085, 0.06))
        parts[f"{name} shin"] = part(knee, ankle, (0.058, 0.04))
        parts[f"{name} foot"] = part(
            (1.25 * x, 0.41, -1.018), (1.3 * x, 0.56, -1.028), (0.042, 0.032)
        )
    return parts
