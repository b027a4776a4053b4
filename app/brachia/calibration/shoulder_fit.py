"""The highest elevation in each plane, from where the arm was seen to go."""

from collections.abc import Sequence

import numpy as np

from brachia.arrays import Array
from brachia.calibration.ranges import without_spikes
from brachia.calibration.sweep import ANY_ARM
from brachia.errors import InputError
from brachia.kinematics.overhead import steady_angles
from brachia.kinematics.shoulder import PLANES, RAYS, ShoulderLimit
from brachia.motion import Landmarks

INTERVAL = 0.02  # s
LONGEST_STEP = np.radians(30)  # between frames; more is a gap, which says nothing of its planes
SMALLEST = np.radians(20)  # across a circling, each way
ROUNDNESS = 0.25  # the least share of its own box that a circling fills; an ellipse fills 0.79
FIRST_PLANE = np.radians(-135)  # of a picture, which is cut where the trunk is
NO_CIRCLE = (
    "The arm does not go round in this movement. Circle it as widely as it goes: forward, up, out "
    "to the side and back."
)


class Circling:
    """Follows a live device's seven joints."""

    def __init__(self) -> None:
        self._rows = np.empty((0, 8))

    def add(self, time: Array, angles: Array) -> None:
        """`angles` is (samples, 7). One in each INTERVAL is enough for so slow a movement."""
        last = self._rows[-1, 0] if len(self._rows) else -np.inf
        fresh = np.diff(np.floor(np.r_[last, time] / INTERVAL)) > 0
        self._rows = np.vstack([self._rows, np.column_stack([time, angles])[fresh]])

    def samples(self) -> tuple[Array, Array]:
        if len(self._rows) < 2:
            raise InputError(NO_CIRCLE)
        return self._rows[:, 0], self._rows[:, 1:]

    def path(self) -> Array:
        """(2, n): plane and elevation as `by_plane` draws them, with NaN where it leaves them."""
        angles = self._rows[np.isfinite(self._rows).all(axis=1), 1:]
        x, y, z = ANY_ARM.forward(angles).elbow.T
        plane = (np.arctan2(y, x) - FIRST_PLANE) % (2 * np.pi) + FIRST_PLANE
        plane[np.abs(np.diff(plane, prepend=plane[:1])) > np.pi] = np.nan
        return np.array([plane, np.arctan2(np.hypot(x, y), -z)])


def by_plane(limit: ShoulderLimit) -> Array:
    """(2, n): each plane from straight back to straight across, and the highest elevation in it."""
    steps = np.arange(-len(PLANES) // 4, len(PLANES) // 2 + 1)
    return np.array([steps * PLANES[1], limit.highest[steps]])


def swings(recording: Landmarks) -> Array:
    """(n, 2): abduction and flexion of each frame that shows the upper arm, spikes aside."""
    flexion, abduction = steady_angles(recording.posture).T[:2]
    return np.column_stack([without_spikes(recording.time, part) for part in (abduction, flexion)])


def circled_elevations(recordings: Sequence[Landmarks]) -> Array:
    """For each of PLANES, the highest at which the arm passed through it; 0 if it never did."""
    paths = [swings(recording) for recording in recordings]
    points = np.concatenate(paths)
    if len(points) == 0 or np.ptp(points, axis=0).min() < SMALLEST:
        raise InputError(NO_CIRCLE)
    highest = np.max([_crossings(path, LONGEST_STEP) for path in paths], axis=0)
    area = np.sum(highest * np.roll(highest, 1)) * np.sin(PLANES[1]) / 2
    if area < ROUNDNESS * np.ptp(points, axis=0).prod():
        raise InputError(NO_CIRCLE)
    return highest


def swept_elevations(recordings: Sequence[Landmarks]) -> Array:
    """The same for sweeps, each in a plane of its own. Straight lines join their ends."""
    from scipy.spatial import ConvexHull

    hanging = 1e-3 * RAYS  # so that even one straight sweep has a hull
    points = np.concatenate([hanging, *map(swings, recordings)])
    corners = points[ConvexHull(points).vertices]
    return _crossings(np.vstack([corners, corners[:1]]), np.inf)


def _crossings(path: Array, longest_step: float) -> Array:
    highest = np.zeros(len(PLANES))
    joined = np.linalg.norm(np.diff(path, axis=0), axis=1) <= longest_step
    for plane, (x, y) in enumerate(RAYS):
        along, aside = path @ (x, y), path @ (-y, x)
        at = np.flatnonzero(joined & ((aside[:-1] > 0) != (aside[1:] > 0)))
        share = aside[at] / (aside[at] - aside[at + 1])
        highest[plane] = np.max(along[at] + share * (along[at + 1] - along[at]), initial=0)
    return highest
