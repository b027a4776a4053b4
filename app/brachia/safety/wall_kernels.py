"""Compiled geometry of the walls. A wall is a gradient over twists, and the speed it allows."""

from math import cos, inf, sin, sqrt

import numpy as np

from brachia.arrays import Array, kernel
from brachia.geometry import Vector, cross

Floats = tuple[float, ...]

APPROACH = 4.0  # 1/s: the speed towards a wall is at most this times the distance left
WEIGHTS = (1.0, 1.0, 1.0, 100.0, 100.0, 100.0)  # in giving way, 1 rad/s counts as 0.1 m/s
SLIDES = 4
# The first wall of each kind: joints' high and low limits, the elbow, the box's sides, the body,
# and a coupled shoulder's three.
HIGH, LOW, STRETCH, BOX, BODY, SHOULDER, WALLS = 0, 7, 14, 15, 21, 22, 25


@kernel
def jacobian(frames: Array, palm: Vector, first: float, sixth: float, sign: float) -> Array:
    """(7, 7): from joint rates to the twist, and the turn about the shoulder–wrist vector.

    `first` and `sixth` are those joints' angles, and `sign` is −1 for a left arm.
    """
    upper, fore, hand = frames[0], frames[1], frames[2]
    size = sign * cos(sixth)  # of the product below, with the sign of a left arm's mirror
    size = size if abs(size) > 1e-6 else 1e-6
    axes = (
        (1.0, 0.0, 0.0),
        (0.0, sign * cos(first), sign * sin(first)),
        _column(upper, 2, sign),
        _column(upper, 0, 1.0),
        _column(fore, 2, sign),
        cross(_column(fore, 2, 1 / size), _column(hand, 0, 1.0)),
        _column(hand, 0, 1.0),
    )
    matrix = np.zeros((7, 7))
    for joint in range(7):
        axis, segment = axes[joint], 0 if joint < 3 else 1 if joint == 3 else 2
        x, y, z = _column(frames[segment], 3, 1.0)
        velocity = cross(axis, (palm[0] - x, palm[1] - y, palm[2] - z))
        for k in range(3):
            matrix[k, joint], matrix[3 + k, joint] = velocity[k], axis[k]
            if segment == 0:
                matrix[6, joint] += axis[k] * hand[k, 3]
    return matrix


@kernel
def walls(
    rates: Array, angles: Floats, ranges: Array, shoulder: Array, frames: Array, palm: Vector,
    margin: float, longest: float, farthest: float, nearest: float,
) -> tuple[Array, Array]:  # fmt: skip
    """Each wall's gradient and allowed speed. `rates` takes a twist to the joints' rates.

    `shoulder` is empty, or stands in for the first three `ranges`: for each of its walls the room,
    and how fast each of those joints uses it up.
    """
    gradients, left = np.zeros((WALLS, 6)), np.full(WALLS, inf)
    for wall in range(len(shoulder)):
        left[SHOULDER + wall] = shoulder[wall, 0] + margin
        for joint in range(3):
            for k in range(6):
                gradients[SHOULDER + wall, k] += shoulder[wall, 1 + joint] * rates[joint, k]
    for joint in range(3 if len(shoulder) else 0, 7):
        left[HIGH + joint] = ranges[joint, 1] - angles[joint] + margin
        left[LOW + joint] = angles[joint] - ranges[joint, 0] + margin
        for k in range(6):
            gradients[HIGH + joint, k] = rates[joint, k]
            gradients[LOW + joint, k] = -rates[joint, k]
    x, y, z = _column(frames[2], 3, 1.0)
    reach = sqrt(x * x + y * y + z * z)
    outward = (x / reach, y / reach, z / reach)
    turning = cross((x - palm[0], y - palm[1], z - palm[2]), outward)
    left[STRETCH] = longest - reach
    for k in range(3):
        gradients[STRETCH, k], gradients[STRETCH, 3 + k] = outward[k], turning[k]
        gradients[BOX + k, k], left[BOX + k] = 1.0, farthest - palm[k]
        gradients[BOX + 3 + k, k], left[BOX + 3 + k] = -1.0, farthest + palm[k]
    gradients[BODY, 1], left[BODY] = -1.0, palm[1] - nearest
    for wall in range(WALLS):
        left[wall] = APPROACH * max(left[wall], 0.0)  # beyond a wall, the way back is open
    return gradients, left


@kernel
def slide(gradients: Array, allowed: Array, asked: Floats) -> Floats:
    twist = np.array(asked)
    for _ in range(SLIDES):
        most, worst = -inf, 0
        for wall in range(WALLS):
            excess = _speed(gradients, wall, twist) - allowed[wall]
            if excess > most:
                most, worst = excess, wall
        if most <= 1e-9:
            break
        stiffness = 0.0
        for k in range(6):
            stiffness += WEIGHTS[k] * gradients[worst, k] ** 2
        for k in range(6):
            twist[k] -= WEIGHTS[k] * gradients[worst, k] * most / stiffness
    return twist[0], twist[1], twist[2], twist[3], twist[4], twist[5]


@kernel
def share(gradients: Array, allowed: Array, twist: Floats) -> tuple[float, int]:
    """The least share of the twist that any wall allows, and that wall. NaN is passed on."""
    shares = np.empty(WALLS)
    for wall in range(WALLS):
        shares[wall] = (allowed[wall] + 1e-8) / np.maximum(_speed(gradients, wall, twist), 1e-12)
    nearest = int(shares.argmin())
    return shares[nearest], nearest


@kernel
def _speed(gradients: Array, wall: int, twist: Floats | Array) -> float:
    speed = 0.0
    for k in range(6):
        speed += gradients[wall, k] * twist[k]
    return speed


@kernel
def _column(frame: Array, column: int, scale: float) -> Vector:
    return scale * frame[0, column], scale * frame[1, column], scale * frame[2, column]
