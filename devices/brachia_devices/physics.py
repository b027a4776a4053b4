"""The devices' own, so that a simulator shares no maths with the app."""

from collections.abc import Sequence

GRAVITY = 9.80665  # m/s²


def cross(p: Sequence[float], q: Sequence[float]) -> tuple[float, float, float]:
    return p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]
