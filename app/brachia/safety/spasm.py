"""A spasm is a sudden change of a sensor's force vector, whatever happens to its size."""

from collections import deque
from math import inf, sqrt

import numpy as np

from brachia.arrays import Array, kernel
from brachia.geometry import Vector

WINDOW = 0.1  # s
BEAT, BEATS = 0.3, 2  # s that hold a beat of any tremor, and how many in a row make one
ROWS = 448  # cycles: a window, a beat, and some that come early
TREMOR, NEW, ALWAYS = 0.3, 0.75, 2.0  # times the limit: see SpasmDetector


class SpasmDetector:
    """Give it every cycle's forces, with power or without. Making one compiles its kernel.

    A tremor against a stiff handle swings the force past the limit on every beat. Once every beat
    has swung by TREMOR, a change is a spasm only if it ends NEW from any force of the beat before,
    or is as large as ALWAYS.
    """

    def __init__(self, limit: float) -> None:
        self._limit = limit
        self._rows, self._count = np.full((ROWS, 10), -inf), 0  # the time, and three forces
        self._swings = deque([0.0] * BEATS, maxlen=BEATS)
        self._swing = self._beat_ends = 0.0
        _distances(np.zeros((1, 10)), 0, 0.0, 0.0)

    def spasm(self, now: float, forces: tuple[Vector, Vector, Vector]) -> float:
        """The newtons by which a force has changed within the window, or 0 if that is no spasm."""
        self._count += 1
        rows, row, limit = self._rows, self._count % ROWS, self._limit
        rows[row] = (now, *forces[0], *forces[1], *forces[2])
        change = _distances(rows, row, now - WINDOW, now)[1]
        if now >= self._beat_ends:
            self._swings.append(self._swing)
            self._swing, self._beat_ends = 0.0, now + BEAT
        self._swing = max(self._swing, change)
        if change <= limit:
            return 0.0
        if change < ALWAYS * limit and min(self._swings) > TREMOR * limit:
            nearest = _distances(rows, row, now - WINDOW - BEAT, now - WINDOW)[0]
            return change if nearest > NEW * limit else 0.0
        return change


@kernel
def _distances(rows: Array, latest: int, start: float, end: float) -> tuple[float, float]:
    """From a sensor's latest force to its nearest and its farthest in that time, at the worst."""
    nearest = farthest = 0.0
    for first in (1, 4, 7):
        least = inf
        for row in range(len(rows)):
            if start <= rows[row, 0] <= end:
                squared = 0.0
                for axis in range(first, first + 3):
                    squared += (rows[row, axis] - rows[latest, axis]) ** 2
                least, farthest = min(least, squared), max(farthest, squared)
        nearest = max(nearest, least)
    return sqrt(nearest), sqrt(farthest)
