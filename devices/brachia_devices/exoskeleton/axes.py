"""Another lab's shoulder and wrist axes, to and from the seven-joint model's.

Plain floats throughout: this runs on every cycle, and NumPy is slower on three numbers.
"""

from collections.abc import Sequence
from math import acos, atan2, cos, hypot, isfinite, radians, remainder, sin, tau
from typing import Any

from brachia.geometry import Vector
from brachia_devices.physics import cross

Axes = tuple[Vector, Vector, Vector]  # from the body outwards, as they lie when a right arm hangs
X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
SHOULDER, WRIST = (X, Y, Z), (Z, Y, X)
NAMED = {"x": X, "y": Y, "z": Z, "-x": (-1, 0, 0), "-y": (0, -1, 0), "-z": (0, 0, -1)}
FADE = sin(radians(10))  # nearer than this to a singular pose, the unknown moment fades out
LEAST_APART = sin(radians(20))  # of neighbouring axes
MID_FLEXION = radians(60)  # the first angle wraps opposite this, where no shoulder goes


def read_axes(given: Any) -> Axes:
    """Three names such as "-y", or directions such as [1, 0, 1]."""
    if not isinstance(given, list | tuple) or len(given) != 3:
        raise ValueError('give three axes, such as ["y", "-x", "z"]')
    first, second, third = map(_direction, given)
    if min(hypot(*cross(first, second)), hypot(*cross(second, third))) < LEAST_APART:
        raise ValueError("neighbouring axes must be 20° or more apart")
    return first, second, third


class JointAxes:
    """Converts all seven joints. The elbow passes through, and so does a group with our axes."""

    def __init__(self, shoulder: Axes, wrist: Axes, strongest: float) -> None:
        groups = (slice(0, 3), SHOULDER, shoulder), (slice(4, 7), WRIST, wrist)
        self._inward = [(at, theirs, ours) for at, ours, theirs in groups if theirs != ours]
        self._outward = [(at, ours, theirs) for at, theirs, ours in self._inward]
        self._strongest = strongest

    def model_angles(self, motors: Sequence[float]) -> list[float]:
        """On the natural branch, where the middle angle of each three is within ±90°."""
        if not self._inward:
            return list(motors)
        angles = _angles(self._inward, motors)
        angles[0] = MID_FLEXION + remainder(angles[0] - MID_FLEXION, tau)
        return angles

    def motor_angles(self, model: Sequence[float]) -> list[float]:
        return _angles(self._outward, model) if self._outward else list(model)

    def motor_torques(self, motors: Sequence[float], torques: Sequence[float]) -> list[float]:
        """The model's torques for motors at these angles: the same work in any small movement.

        The supervisor limits the model's torques, which is not to limit these. So they are all
        scaled alike until none passes `strongest`.
        """
        if not self._inward:
            return list(torques)
        wanted = _torques(self._outward, self.model_angles(motors), motors, torques)
        share = self._strongest / max(self._strongest, *map(abs, wanted))
        return [share * torque for torque in wanted]

    def model_torques(self, model: Sequence[float], torques: Sequence[float]) -> list[float]:
        if not self._inward:
            return list(torques)
        return _torques(self._inward, self.motor_angles(model), model, torques)


Groups = list[tuple[slice, Axes, Axes]]  # which joints, from which axes, to which


def _angles(groups: Groups, angles: Sequence[float]) -> list[float]:
    result = list(angles)
    for at, source, target in groups:
        middle, last = (_carried(source, angles[at], axis) for axis in target[1:])
        result[at] = _solve(target, middle, last)
    return result


def _torques(
    groups: Groups, before: Sequence[float], after: Sequence[float], torques: Sequence[float]
) -> list[float]:
    result = list(torques)
    for at, source, target in groups:
        moment = _moment(_posed(source, before[at]), torques[at])
        result[at] = [_dot(moment, axis) for axis in _posed(target, after[at])]
    return result


def _solve(axes: Axes, middle: Vector, last: Vector) -> list[float]:
    """The angles of the rotation that carries the second axis to `middle` and the third to `last`.

    At a singular pose the first angle is arbitrary, and the third makes up for it.
    """
    a, b, c = axes
    fixed = _dot(a, b) * _dot(b, c)  # the part of a·c that turning about b leaves alone
    cosine, sine = _dot(a, c) - fixed, _dot(a, cross(b, c))
    spread = acos(max(-1.0, min(1.0, (_dot(a, last) - fixed) / hypot(cosine, sine))))
    second = min((remainder(atan2(sine, cosine) + way * spread, tau) for way in (1, -1)), key=abs)
    first = _angle(a, _turned(c, b, second), last)
    return [first, second, _angle(c, b, _turned(_turned(middle, a, -first), b, -second))]


def _moment(axes: Axes, torques: Sequence[float]) -> Vector:
    """The moment with these parts along the axes. When they lie in one plane, its part out of
    that plane is unknown, and is left out, not guessed."""
    a, b, c = axes
    normal, between = cross(a, b), _dot(a, b)
    area = 1 - between**2  # of the normal, squared
    on_a = (torques[0] - between * torques[1]) / area
    on_b = (torques[1] - between * torques[0]) / area
    height, rest = _dot(c, normal), torques[2] - on_a * _dot(a, c) - on_b * _dot(b, c)
    return _sum((on_a, a), (on_b, b), (rest * height / max(height**2, area * FADE**2), normal))


def _posed(axes: Axes, angles: Sequence[float]) -> Axes:
    return axes[0], _turned(axes[1], axes[0], angles[0]), _carried(axes, angles, axes[2])


def _carried(axes: Axes, angles: Sequence[float], vector: Vector) -> Vector:
    for joint in (2, 1, 0):
        vector = _turned(vector, axes[joint], angles[joint])
    return vector


def _turned(vector: Vector, axis: Vector, angle: float) -> Vector:
    c, s = cos(angle), sin(angle)
    return _sum((c, vector), (s, cross(axis, vector)), ((1 - c) * _dot(axis, vector), axis))


def _angle(axis: Vector, start: Vector, end: Vector) -> float:
    start, end = cross(axis, start), cross(axis, end)
    return atan2(_dot(axis, cross(start, end)), _dot(start, end))


def _direction(given: Any) -> Vector:
    parts = NAMED.get(given) if isinstance(given, str) else given
    three = isinstance(parts, list | tuple) and len(parts) == 3
    if parts and three and all(isinstance(part, int | float) for part in parts):
        length = hypot(*parts)
        if length and isfinite(length):
            return parts[0] / length, parts[1] / length, parts[2] / length
    raise ValueError(f"{given!r} is no axis. Give three numbers, or one of: {', '.join(NAMED)}")


def _sum(*terms: tuple[float, Vector]) -> Vector:
    (i, p), (j, q), (k, r) = terms
    return (
        i * p[0] + j * q[0] + k * r[0],
        i * p[1] + j * q[1] + k * r[1],
        i * p[2] + j * q[2] + k * r[2],
    )


def _dot(p: Vector, q: Vector) -> float:
    return p[0] * q[0] + p[1] * q[1] + p[2] * q[2]
