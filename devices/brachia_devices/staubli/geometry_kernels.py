"""Compiled kinematics of the robot, and its distance from each limit and singularity."""

from math import copysign, cos, radians, sin

import numpy as np

from brachia.arrays import Array, kernel

MARGIN = radians(5)  # kept from each joint's limit
LEAST_BEND = radians(10)  # kept from a straight elbow and a straight wrist, which are singular
LEAST_RADIUS = 0.15  # m kept between the wrist and the first axis, where it is singular too
APPROACH = 4.0  # 1/s: the speed towards any of those is at most this times the distance left
BARRIERS = (
    *(f"the limit of joint {joint}" for joint in range(1, 7)),
    *("its full stretch", "its straight wrist", "the line above its base"),
)

Axis = tuple[float, float, float]
Six = tuple[float, ...]  # one for each joint, or a twist
Pose = tuple[float, ...]  # the grip's position, and the sensor's rotation row by row
# Metres: the height, the offsets forward and sideways, upper arm, forearm, and wrist to grip.
Lengths = tuple[float, float, float, float, float, float]


@kernel
def chain(joints: Six, lengths: Lengths, heading: float, turn: float) -> tuple[Pose, Array]:
    """The pose and the Jacobian."""
    height, forward, sideways, upper, fore, tool = lengths
    base, up = (0.0, 0.0, 0.0), (0.0, 0.0, 1.0)
    x, across = _turned((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), heading + joints[0])
    shoulder = _along((0.0, 0.0, height), forward, x)
    z, x = _turned(up, x, joints[1])
    elbow = _along(_along(shoulder, upper, z), sideways, across)
    forearm, x = _turned(z, x, joints[2])
    wrist = _along(elbow, fore, forearm)
    x, hinge = _turned(x, across, joints[3])
    z, x = _turned(forearm, x, joints[4])
    x, y = _turned(x, hinge, joints[5] + turn)
    grip = _along(wrist, tool, z)
    origins = (base, shoulder, elbow, wrist, wrist, wrist)
    axes = (up, across, across, forearm, hinge, z)
    jacobian = np.empty((6, 6))
    for k in range(3):
        after, last = (k + 1) % 3, (k + 2) % 3
        for joint in range(6):
            axis, lever = axes[joint], _along(grip, -1.0, origins[joint])
            jacobian[k, joint] = axis[after] * lever[last] - axis[last] * lever[after]
            jacobian[3 + k, joint] = axis[k]
    return (*grip, x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2]), jacobian


@kernel
def newton_step(joints: Six, inverse: Array, at: Pose, goal: Pose) -> tuple[Six, bool]:
    """Joints nearer to `goal`, and whether `at` is there already."""
    turn = np.zeros((3, 3))
    for row in range(3):
        for column in range(3):
            for k in range(3):
                turn[row, column] += goal[3 + 3 * row + k] * at[3 + 3 * column + k]
    error = (
        *(goal[0] - at[0], goal[1] - at[1], goal[2] - at[2]),
        (turn[2, 1] - turn[1, 2]) / 2,
        (turn[0, 2] - turn[2, 0]) / 2,
        (turn[1, 0] - turn[0, 1]) / 2,
    )
    moved, missed = _times(inverse, error), 0.0
    for k in range(6):
        moved[k] += joints[k]
        missed += error[k] ** 2
    facing = turn[0, 0] + turn[1, 1] + turn[2, 2] > 0  # half a turn has no skew part either
    return _six(moved, 1.0), missed < 1e-12 and facing


@kernel
def barriers(joints: Six, rates: Array, ranges: Array, lengths: Lengths) -> tuple[Array, Array]:
    """For each of BARRIERS, the distance left and the speed towards it."""
    left, closing = np.empty(9), np.empty(9)
    for joint in range(6):
        low, angle, high = ranges[0, joint], joints[joint], ranges[1, joint]
        left[joint] = (high - angle if rates[joint] > 0 else angle - low) - MARGIN
        closing[joint] = abs(rates[joint])
    for barrier, joint in ((6, 2), (7, 4)):
        side = copysign(1.0, joints[joint])
        left[barrier], closing[barrier] = side * joints[joint] - LEAST_BEND, -side * rates[joint]
    _, forward, _, upper, fore, _ = lengths
    lean, reach = joints[1], joints[1] + joints[2]
    radius = forward + upper * sin(lean) + fore * sin(reach)
    growth = upper * cos(lean) * rates[1] + fore * cos(reach) * (rates[1] + rates[2])
    left[8], closing[8] = abs(radius) - LEAST_RADIUS, -copysign(1.0, radius) * growth
    return left, closing


@kernel
def safe_rates(
    joints: Six, inverse: Array, twist: Six, ranges: Array, lengths: Lengths, fastest: float
) -> Six:
    """As much of the twist's joint rates as their top speed and the barriers allow."""
    rates, share = _times(inverse, twist), 1.0
    for rate in rates:
        share = min(share, fastest / max(fastest, abs(rate)))
    left, closing = barriers(joints, rates, ranges, lengths)
    for barrier in range(len(left)):
        if closing[barrier] > 0:
            share = min(share, APPROACH * max(left[barrier], 0.0) / closing[barrier])
    return _six(rates, share)


@kernel
def _times(matrix: Array, vector: Six) -> Array:
    product = np.zeros(6)
    for row in range(6):
        for k in range(6):
            product[row] += matrix[row, k] * vector[k]
    return product


@kernel
def _six(values: Array, scale: float) -> Six:
    a, b, c, d, e, f = values
    return scale * a, scale * b, scale * c, scale * d, scale * e, scale * f


@kernel
def _along(start: Axis, distance: float, axis: Axis) -> Axis:
    (x, y, z), (a, b, c) = start, axis
    return x + distance * a, y + distance * b, z + distance * c


@kernel
def _turned(first: Axis, second: Axis, angle: float) -> tuple[Axis, Axis]:
    """Two axes of a frame, after a turn that carries the first towards the second."""
    c, s, (a, b, d), (x, y, z) = cos(angle), sin(angle), first, second
    turned = (c * a + s * x, c * b + s * y, c * d + s * z)
    return turned, (c * x - s * a, c * y - s * b, c * z - s * d)
