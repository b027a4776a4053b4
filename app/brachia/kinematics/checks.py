"""The compiled check that every pose of a large batch holds a rotation."""

from brachia.arrays import Array, kernel
from brachia.errors import InputError

WORST_ROTATION = 0.01  # lets through a matrix that was copied from a printout


def check_rotations(poses: Array) -> None:
    """`poses` come from `as_rows`, and each begins with a 3×3 rotation."""
    if (bad := _first_non_rotation(poses)) >= 0:
        raise InputError(
            f"The first three columns of pose {bad} hold no rotation. Make them perpendicular, "
            "right-handed and of unit length."
        )


@kernel
def _first_non_rotation(poses: Array) -> int:
    """In a rotation, each column has unit length and is the cross product of the other two."""
    for i in range(len(poses)):
        pose = poses[i]
        for column in range(3):
            a, b = (column + 1) % 3, (column + 2) % 3
            fault = abs(pose[0, column] ** 2 + pose[1, column] ** 2 + pose[2, column] ** 2 - 1)
            for row in range(3):
                p, q = (row + 1) % 3, (row + 2) % 3
                fault += abs(pose[p, a] * pose[q, b] - pose[q, a] * pose[p, b] - pose[row, column])
            if not fault <= WORST_ROTATION:
                return i
    return -1
