"""How well a real-time loop keeps its period."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate

BIN, BINS = 5e-6, 2000  # s; anything over 10 ms falls in the last
EVERY = 1000  # cycles between summaries


@dataclass(frozen=True)
class Timing:
    """Seconds, since the loop began: the median and the 99th percentile of each."""

    lateness: tuple[float, float]  # of a cycle's start
    work: tuple[float, float]


class Stopwatch:
    def __init__(self) -> None:
        self.timing: Timing | None = None
        self._cycles, self._lateness, self._work = 0, [0] * BINS, [0] * BINS

    def note(self, lateness: float, work: float) -> None:
        self._lateness[min(int(lateness / BIN), BINS - 1)] += 1
        self._work[min(int(work / BIN), BINS - 1)] += 1
        self._cycles += 1
        if self._cycles % EVERY == 0:
            self.timing = Timing(_spread(self._lateness), _spread(self._work))


def _spread(counts: list[int]) -> tuple[float, float]:
    """Rounded up to a bin's end."""
    totals = list(accumulate(counts))
    median, tail = (BIN * (1 + bisect_left(totals, share * totals[-1])) for share in (0.5, 0.99))
    return median, tail
