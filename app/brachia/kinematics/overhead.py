"""Clinical angles through a movement, which stay steady while the arm passes overhead.

Straight up, flexion and abduction are one direction, so a posture alone cannot say which it is.
The movement can: near the top, the plane in which the arm rose is kept.
"""

from math import isnan, nan, pi, radians

import numpy as np

from brachia.arrays import Array
from brachia.geometry import wrap
from brachia.kinematics.posture import Posture, twist

OVERHEAD = radians(150)  # of elevation; above it the plane that is shown may lag the arm's own
TOP = radians(172)  # above it, by any amount


class SteadyAngles:
    """Give it one movement's postures in order, singly or in rows."""

    def __init__(self) -> None:
        self._plane = nan

    def of(self, posture: Posture) -> Array:
        """As `Posture.clinical_angles`, and the same up to OVERHEAD."""
        angles = posture.clinical_angles()
        rows = angles.reshape(-1, 7)
        x, y, z = posture.humerus.reshape(-1, 3).T
        elevation, own = np.arctan2(np.hypot(x, y), -z), np.arctan2(y, x)
        seen = np.flatnonzero(np.isfinite(elevation))
        planes = np.r_[self._plane, own[seen]]
        for k in np.flatnonzero(elevation[seen] > OVERHEAD):
            row, last = seen[k], planes[k]
            if isnan(last):  # it begins overhead
                last = np.clip(own[row], 0, pi / 2)
            slack = pi * min((elevation[row] - OVERHEAD) / (TOP - OVERHEAD), 1) ** 2
            planes[k + 1] = plane = own[row] + np.clip(wrap(last - own[row]), -slack, slack)
            rows[row, :2] = elevation[row] * np.sin(plane), elevation[row] * np.cos(plane)
            humerus, hinge = posture.humerus.reshape(-1, 3)[row], posture.hinge.reshape(-1, 3)[row]
            rows[row, 2] = twist(humerus, hinge, np.cos(plane), np.sin(plane))
        self._plane = planes[-1]
        return rows.reshape(angles.shape)


def steady_angles(posture: Posture) -> Array:
    """(frames, 7) for one whole movement."""
    return SteadyAngles().of(posture)
