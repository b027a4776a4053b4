"""Compiled geometry of a shoulder's coupled limit, for a right arm.

`outline` is `ShoulderLimit.outline`, and `low` and `high` are its range of rotation. An upper arm
is two unit vectors: its humerus, from shoulder to elbow, and its elbow's hinge.
"""

from math import acos, asin, atan2, cos, hypot, isnan, pi, sin, sqrt

import numpy as np

from brachia.arrays import Array, kernel
from brachia.geometry import Vector, cross, dot, weighted_sum, wrap

EXTENSION, FLEXION, ADDUCTION, ABDUCTION, INTERNAL, EXTERNAL = range(6)
# The same, as `seven_joint_kernels.swivel_pieces` codes a broken limit.
SEVEN_JOINT_CODES = (0, 1, 3, 2, 5, 4)
TOUCHING = 1e-9  # rad; so that a limit's own edge is within it
TABLE_ROWS, TABLE_STEPS = 91, 360


@kernel
def _swing(humerus: Vector) -> tuple[float, float]:
    x, y, z = humerus
    level = max(sqrt(x * x + y * y), 1e-12)
    elevation = atan2(level, -z)
    return (elevation * x / level, elevation * y / level) if level > 1e-12 else (0.0, elevation)


@kernel
def _encloses(outline: Array, abduction: float, flexion: float) -> bool:
    """By the number of edges that a ray from the swing crosses."""
    inside = False
    for k in range(len(outline) - 1):
        below, above = outline[k, 1] - flexion, outline[k + 1, 1] - flexion
        if (below > 0) != (above > 0):
            at = outline[k, 0] + (outline[k + 1, 0] - outline[k, 0]) * below / (below - above)
            inside ^= at > abduction
    return inside


@kernel
def _nearest(outline: Array, humerus: Vector) -> tuple[Vector, float, float]:
    """The outline's nearest direction, and its swing."""
    least, edge, share = 5.0, 0, 0.0  # no chord's square is more than 4
    for k in range(len(outline) - 1):
        start = outline[k, 2], outline[k, 3], outline[k, 4]
        end = outline[k + 1, 2], outline[k + 1, 3], outline[k + 1, 4]
        along, away = weighted_sum(1.0, end, -1.0, start), weighted_sum(1.0, humerus, -1.0, start)
        ahead, length = dot(away, along), dot(along, along)
        t = 0.0 if ahead <= 0 else 1.0 if ahead >= length else ahead / length
        squared = dot(away, away) - t * (2 * ahead - t * length)
        if squared < least:
            least, edge, share = squared, k, t
    p, q, rest = outline[edge], outline[edge + 1], 1 - share
    point = weighted_sum(rest, (p[2], p[3], p[4]), share, (q[2], q[3], q[4]))
    return point, rest * p[0] + share * q[0], rest * p[1] + share * q[1]


@kernel
def _rim(outline: Array, humerus: Vector, hinge: Vector) -> tuple[float, Vector, int]:
    """The angle to the outline, the axis of a turn outwards, and the movement that it ends.

    The angle is taken on the sphere, so no direction is special: not 90° out, nor straight up.
    """
    abduction, flexion = _swing(humerus)
    nearest, rim_abduction, rim_flexion = _nearest(outline, humerus)
    side = 1.0 if _encloses(outline, abduction, flexion) else -1.0
    axis = cross(humerus, nearest)
    size = sqrt(dot(axis, axis))
    out, forward = side * (rim_abduction - abduction), side * (rim_flexion - flexion)
    if hypot(rim_abduction, rim_flexion) > pi - 0.01:  # straight up, only the hinge tells the way
        out, forward = max(-hinge[0], 0.0), max(hinge[0], 0.0)
    elif hypot(out, forward) > pi:  # the arm has gone over the top
        out, forward = rim_abduction, rim_flexion
    if abs(out) > abs(forward):
        code = ABDUCTION if out > 0 else ADDUCTION
    else:
        code = FLEXION if forward > 0 else EXTENSION
    outwards = weighted_sum(side / max(size, 1e-12), axis, 0.0, axis)
    return side * atan2(size, dot(humerus, nearest)), outwards, code


@kernel
def _rotation(humerus: Vector, hinge: Vector) -> float:
    """External rotation: the twist about the humerus that is left after the swing."""
    forward = cross(hinge, humerus)
    return atan2(forward[0] - hinge[1], hinge[0] + forward[1])


@kernel
def _turning(
    humerus: Vector, hinge: Vector, low: float, high: float
) -> tuple[float, float, Vector]:
    """The room for internal and for external rotation, and the latter's gradient.

    Towards straight up, a small step aside is a large rotation (Codman's paradox): the gradient's
    size is 1 / cos(elevation / 2). Above 120° all three are scaled so that it grows no further.
    """
    x, y, z = humerus
    lowness = max(1 - z, 1e-12)
    scale, half = min(1.0, sqrt(2 * lowness)), (high - low) / 2
    offset = wrap(_rotation(humerus, hinge) - low - half)
    gradient = scale * x / lowness, scale * y / lowness, -scale
    return scale * (half + offset), scale * (half - offset), gradient


@kernel
def _posed(first: float, second: float, third: float) -> tuple[Vector, Vector]:
    """The humerus and the hinge after turns about x, y and z."""
    c1, s1, c2, s2 = cos(first), sin(first), cos(second), sin(second)
    hinge = weighted_sum(cos(third), (c2, s1 * s2, -c1 * s2), sin(third), (0.0, c1, s1))
    return (-s2, s1 * c2, -c1 * c2), hinge


@kernel
def walls(
    angles: Vector, outline: Array, low: float, high: float
) -> tuple[float, float, float, int, Vector, Vector]:
    """The room to the outline, to rotate in and to rotate out; then `_rim`'s code and both axes."""
    humerus, hinge = _posed(*angles)
    rim, rising, code = _rim(outline, humerus, hinge)
    inward, outward, turning = _turning(humerus, hinge, low, high)
    return rim, inward, outward, code, rising, turning


@kernel
def walls_by_joint(angles: Vector, outline: Array, low: float, high: float) -> tuple[Array, int]:
    """A row for each of `walls`: its room, and how fast each of the three joints uses it up."""
    rim, inward, outward, code, rising, turning = walls(angles, outline, low, high)
    second = 0.0, cos(angles[0]), sin(angles[0])
    humerus, rows = _posed(*angles)[0], np.empty((3, 4))
    for k, (room, sign, axis) in enumerate(
        ((rim, 1.0, rising), (inward, -1.0, turning), (outward, 1.0, turning))
    ):
        rows[k, 0], rows[k, 1] = room, sign * axis[0]
        rows[k, 2], rows[k, 3] = sign * dot(axis, second), -sign * dot(axis, humerus)
    return rows, code


@kernel
def _least_room(
    humerus: Vector, hinge: Vector, outline: Array, low: float, high: float
) -> tuple[float, int]:
    room, _, code = _rim(outline, humerus, hinge)
    inward, outward, _ = _turning(humerus, hinge, low, high)
    if not isnan(inward) and min(inward, outward) < room:
        return min(inward, outward), INTERNAL if inward < outward else EXTERNAL
    return room, code


@kernel
def rooms(arms: Array, outline: Array, low: float, high: float) -> Array:
    """Each row of `arms` is a humerus and a hinge."""
    found = np.empty(len(arms))
    for i, row in enumerate(arms):
        humerus, hinge = (row[0], row[1], row[2]), (row[3], row[4], row[5])
        found[i] = _least_room(humerus, hinge, outline, low, high)[0]
    return found


@kernel
def allows(rotations: Array, outline: Array, low: float, high: float) -> Array:
    found = np.zeros(len(rotations), np.bool_)
    for i, turn in enumerate(rotations):
        humerus = -turn[0, 2], -turn[1, 2], -turn[2, 2]
        inward, outward, _ = _turning(humerus, (turn[0, 0], turn[1, 0], turn[2, 0]), low, high)
        found[i] = min(inward, outward) >= 0 and _encloses(outline, *_swing(humerus))
    return found


@kernel
def flexion_by_abduction(outline: Array) -> Array:
    """Rows of an abduction about y and the range of flexion about x that goes with it.

    Where the outline leaves two ranges, the lower is taken.
    """
    table, step = np.empty((TABLE_ROWS, 3)), 2 * pi / TABLE_STEPS
    least, most = outline[:, 2].min(), outline[:, 2].max()
    if _encloses(outline, pi / 2, 1e-9):
        most = 1.0
    for row, abduction in enumerate(np.linspace(asin(least), asin(most), TABLE_ROWS)):
        edge = outline[np.abs(outline[:, 2] - sin(abduction)).argmin()]
        low = high = atan2(edge[3], -edge[4])  # if the range is too narrow to find
        begun = False
        for flexion in np.arange(-2 * pi / 3, 4 * pi / 3, step):
            if _encloses(outline, *_swing(_posed(flexion, -abduction, 0.0)[0])):
                low, high, begun = low if begun else flexion, flexion, True
            elif begun:
                break
        table[row, 0], table[row, 1], table[row, 2] = abduction, low, high
    return table


@kernel
def _at_swivel(
    axes: tuple[Vector, Vector, Vector], lift: float, swivel: float
) -> tuple[Vector, Vector]:
    n, u, v = axes
    radial = weighted_sum(cos(swivel), u, sin(swivel), v)
    return weighted_sum(cos(lift), n, sin(lift), radial), cross(radial, n)


@kernel
def cut_pieces(
    cuts: Array, broken: Array, wrist: Array, upper: float, fore: float, sign: float,
    outline: Array, low: float, high: float,
) -> tuple[Array, Array]:  # fmt: skip
    """`swivel_pieces` of the other joints, cut again wherever the shoulder meets its limit."""
    x, y, z = sign * wrist[0], wrist[1], wrist[2]
    level = hypot(x, y)
    reach, plane = max(hypot(level, z), 1e-12), atan2(y, x) if level > 1e-12 else pi / 2
    n, v = (x / reach, y / reach, z / reach), (-sin(plane), cos(plane), 0.0)
    u = cross(v, n)
    height = min(1.0, max(-1.0, (upper**2 + reach**2 - fore**2) / (2 * upper * reach)))
    axes, lift, count = (n, u, v), acos(height), len(cuts)
    found = np.empty(count + len(outline) + 2)
    found[:count] = cuts
    for k in range(len(outline) - 1):  # where an edge passes through the elbow circle's cone
        p = outline[k, 2], outline[k, 3], outline[k, 4]
        q = outline[k + 1, 2], outline[k + 1, 3], outline[k + 1, 4]
        before, after = dot(p, n) - height, dot(q, n) - height
        if (before > 0) != (after > 0):
            share = before / (before - after)
            for _ in range(3):  # the edge bulges out from its chord to the sphere
                point = weighted_sum(1 - share, p, share, q)
                share += (dot(point, n) - height * sqrt(dot(point, point))) / (before - after)
                share = min(1.0, max(0.0, share))
            point = weighted_sum(1 - share, p, share, q)
            found[count], count = atan2(dot(point, v), dot(point, u)), count + 1
    # The twist's quaternion is linear in the cosine and sine of half the swivel: one root a limit.
    humerus, hinge = _at_swivel(axes, lift, 0.0)
    rotation, tilt = _rotation(humerus, hinge), max(1 - humerus[2], 1e-12)
    along = (n[2] - dot(n, humerus)) / tilt
    aside = (n[1] * humerus[0] - n[0] * humerus[1]) / tilt
    for limit in (low, high):
        half = (rotation - limit) / 2
        root = 2 * atan2(sin(half), along * cos(half) - aside * sin(half))
        found[count], count = wrap(root), count + 1
    found = np.unique(found[:count])
    verdicts = np.empty(len(found) - 1, np.int64)
    for piece in range(len(verdicts)):
        middle = (found[piece] + found[piece + 1]) / 2
        verdicts[piece] = broken[min(np.searchsorted(cuts, middle, "right"), len(broken)) - 1]
        if verdicts[piece] < 0:
            humerus, hinge = _at_swivel(axes, lift, middle)
            room, code = _least_room(humerus, hinge, outline, low, high)
            verdicts[piece] = SEVEN_JOINT_CODES[code] if room < -TOUCHING else -1
    return found, verdicts
