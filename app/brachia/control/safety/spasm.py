"""A spasm is a sudden change of a sensor's force vector, whatever happens to its size."""

from collections import deque
from math import inf, sqrt

import numpy as np

from brachia.arrays import Array, kernel
from brachia.control.plugins.roles import Vector

WINDOW = 0.1  # s
ROWS = 128  # cycles: a window's worth, and some that come early
BEAT, BEATS = 0.2, 4  # s, and how many in a row make a tremor
CLEAR, MOST_RAISED = 1.7, 1.5  # times the tremor's least swing, and times the limit


class SpasmDetector:
    """Give it every cycle's forces, with power or without. Making one compiles its kernel.

    A tremor against a stiff handle swings the force past the limit on every beat. So where each
    of the last beats has had a large swing, a spasm is one that stands well clear of them.
    """

    def __init__(self, limit: float) -> None:
        self._limit = self._threshold = limit
        self._rows, self._count = np.full((ROWS, 10), -inf), 0  # the time, and three forces
        self._swings = deque([0.0] * BEATS, maxlen=BEATS)
        self._swing = self._beat_ends = 0.0
        _farthest(np.zeros((1, 10)), 0, 0.0)

    def spasm(self, now: float, forces: tuple[Vector, Vector, Vector]) -> float:
        """The newtons by which a force has changed within the window, or 0 if that is no spasm."""
        self._count += 1
        row = self._count % ROWS
        self._rows[row] = (now, *forces[0], *forces[1], *forces[2])
        change = _farthest(self._rows, row, now - WINDOW)
        if now >= self._beat_ends:
            self._swings.append(self._swing)
            self._swing, self._beat_ends = 0.0, now + BEAT
            tremor = CLEAR * min(self._swings)
            self._threshold = min(max(tremor, self._limit), MOST_RAISED * self._limit)
        self._swing = max(self._swing, change)
        return change if change > self._threshold else 0.0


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
