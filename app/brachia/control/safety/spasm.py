"""A spasm is a sudden change of a sensor's force vector, whatever happens to its size."""

from math import inf, sqrt

import numpy as np

from brachia.arrays import Array, kernel
from brachia.control.plugins.roles import Vector

WINDOW = 0.1  # s
ROWS = 128  # cycles: a window's worth, and some that come early


class ForceChange:
    """Making one compiles its kernel."""

    def __init__(self) -> None:
        self._rows, self._count = np.zeros((ROWS, 10)), 0  # the time, and three forces
        self.clear()
        self.largest(-inf, ((0.0, 0.0, 0.0),) * 3)

    def clear(self) -> None:
        self._rows[:, 0] = -inf

    def largest(self, now: float, forces: tuple[Vector, Vector, Vector]) -> float:
        """Newtons between one of these forces and any that its sensor had within the window."""
        self._count += 1
        row = self._count % ROWS
        self._rows[row] = (now, *forces[0], *forces[1], *forces[2])
        return _farthest(self._rows, row, now - WINDOW)


@kernel
def _farthest(rows: Array, latest: int, since: float) -> float:
    most = 0.0
    for row in range(len(rows)):
        if rows[row, 0] >= since:
            for first in (1, 4, 7):
                squared = 0.0
                for axis in range(first, first + 3):
                    squared += (rows[row, axis] - rows[latest, axis]) ** 2
                most = max(most, squared)
    return sqrt(most)
