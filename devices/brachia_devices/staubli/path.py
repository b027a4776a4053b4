"""Turn the supervisor's waypoints into the stock server's points, only a few ahead. No I/O."""

from collections import deque
from math import dist

from brachia.errors import InputError
from brachia_devices.staubli.geometry import Geometry
from brachia_devices.staubli.geometry_kernels import Pose, Six

EVERY = 0.06  # s between points
MOST_AHEAD = 3  # points; they run even if this computer falls silent
SLACK = 1.5  # the first point takes this much longer, so that the next is queued before it ends
SAME = 2e-4  # rad


class Path:
    """One for each stretch of movement, from where the robot stands until the next stop."""

    def __init__(self, geometry: Geometry, now: float, joints: Six) -> None:
        self._geometry, self._time = geometry, now
        self._points = deque([joints])  # the last one passed, and those ahead

    def next_point(
        self, now: float, joints: Six, waypoint: Pose
    ) -> tuple[Six, float, float] | None:
        """Its joints, the fastest joint's rad/s and the seconds it takes, if a point is due."""
        seconds, points = now - self._time, self._points
        if seconds < EVERY - 1e-6:
            return None
        while len(points) > 1 and _passed(points[0], points[1], joints):
            points.popleft()
        if len(points) > MOST_AHEAD:
            return None
        last, self._time = points[-1], now
        point = self._geometry.solve(waypoint, last)
        obstacle = self._geometry.obstacle(last, point, seconds) if point else "its full stretch"
        if obstacle or point is None:
            raise InputError(f"the path runs into {obstacle}. Move the targets, or the chair.")
        if dist(last, point) < SAME:
            return None
        seconds *= SLACK if len(points) == 1 else 1
        points.append(point)
        return point, max(abs(b - a) for a, b in zip(last, point, strict=True)) / seconds, seconds


def _passed(start: Six, end: Six, joints: Six) -> bool:
    """A reply says only that a point is queued, so progress is read from the robot's position."""
    return dist(joints, end) < SAME or dist(start, joints) >= dist(start, end)
