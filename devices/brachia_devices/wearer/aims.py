"""Where a right arm means to be: ten numbers, in the order of the model's actuators.

They are the palm, a point behind the elbow, elbow flexion and the three wrist angles.
"""

from collections.abc import Sequence
from math import acos, cos, pi, sin

import numpy as np

from brachia.arrays import Array
from brachia_devices.physics import cross

BEHIND = 0.08  # m; off the arm's axis, so that a straight arm's rotation is held too
DOWN = np.array([0.0, 0.0, -1.0])


def turn(axis: int, angle: float) -> Array:
    rotation, a, b = np.eye(3), (axis + 1) % 3, (axis + 2) % 3
    rotation[a, a] = rotation[b, b] = cos(angle)
    rotation[a, b], rotation[b, a] = -sin(angle), sin(angle)
    return rotation


def unit(vector: Array) -> Array:
    return vector / max(float(vector.dot(vector)) ** 0.5, 1e-9)


class Limb:
    def __init__(self, upper_arm: float, forearm: float, palm: float) -> None:
        self.upper_arm, self.forearm, self.palm = upper_arm, forearm, palm
        self._lower = forearm + palm  # one straight link while the wrist is neutral

    def span(self, elbow: float) -> float:
        """From shoulder to palm at this elbow flexion."""
        upper, lower = self.upper_arm, self._lower
        return float((upper**2 + lower**2 + 2 * upper * lower * cos(elbow)) ** 0.5)

    def posed(self, angles: Sequence[float]) -> Array:
        upper = turn(0, angles[0]) @ turn(1, angles[1]) @ turn(2, angles[2])
        fore = upper @ turn(0, angles[3]) @ turn(2, angles[4])
        hand = fore @ turn(1, angles[5]) @ turn(0, angles[6])
        elbow = -self.upper_arm * upper[:, 2]
        palm = elbow - self.forearm * fore[:, 2] - self.palm * hand[:, 2]
        return np.array([*palm, *(elbow - BEHIND * upper[:, 1]), *angles[3:]])

    def swivelled(self, palm: Array, swivel: float, pronation: float) -> Array:
        axis = unit(palm)
        lowest = unit(DOWN + axis[2] * axis)
        aside = np.array(cross(axis.tolist(), lowest.tolist()))
        return self.bent(palm, cos(swivel) * lowest + sin(swivel) * aside, pronation)

    def bent(self, palm: Array, towards: Array, pronation: float) -> Array:
        """With the elbow on the side of the shoulder–palm line that `towards` points to."""
        upper, lower, axis = self.upper_arm, self._lower, unit(palm)
        span = min(max(float(palm @ axis), self.span(2.6)), self.span(0.05))
        outward = unit(towards - (towards @ axis) * axis)
        lift = acos((upper**2 + span**2 - lower**2) / (2 * upper * span))
        flexion = pi - acos((upper**2 + lower**2 - span**2) / (2 * upper * lower))
        elbow = upper * (cos(lift) * axis + sin(lift) * outward)
        behind = elbow + BEHIND * (cos(lift) * outward - sin(lift) * axis)
        return np.array([*(span * axis).tolist(), *behind.tolist(), flexion, pronation, 0, 0])
