"""For tests in which the screen gives words only, and a step ends when the hand has settled."""

from collections import deque
from dataclasses import dataclass
from math import inf

from brachia.geometry import Vector
from brachia.signals.stillness import RESTING_ROWS, at_rest

ROW, LOOK_EVERY = 0.01, 10  # s between the palms that `at_rest` takes, and rows between its calls


@dataclass(frozen=True)
class Prompt:
    """For the scene, which shows neither the hand nor any target."""

    arrow: tuple[float, float] | None = None  # the way to move: right and forward
    acting: bool = False  # whether it is the patient's turn


class Settling:
    """How long the hand has been at rest. A tremor about one place is rest."""

    def __init__(self) -> None:
        self._palms: deque[Vector] = deque(maxlen=RESTING_ROWS)
        self._row, self._since, self._unlooked = -1, inf, 0

    def seconds(self, now: float, palm: Vector) -> float:
        """Call it on every cycle."""
        if (row := int(now / ROW)) > self._row:
            self._palms.extend([palm] * min(row - self._row, RESTING_ROWS))
            self._row, self._unlooked = row, self._unlooked + row - self._row
        if self._unlooked >= LOOK_EVERY:
            self._unlooked = 0
            self._since = min(self._since, now) if at_rest(self._palms) else inf
        return max(now - self._since, 0.0)
