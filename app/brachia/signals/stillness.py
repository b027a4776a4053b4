"""Tell a resting arm from a moving one, and average over a tremor. No I/O."""

import numpy as np
from numpy.typing import ArrayLike

from brachia.arrays import Array

RESTING_ROWS, QUIET_ROWS = 80, 30  # at 100 Hz; each half of the first spans two beats of a tremor
WANDER = 0.003  # m that a resting palm may drift
LARGEST_TREMOR = 0.04  # m, from peak to peak


def tapered_mean(rows: ArrayLike) -> Array:
    """Weighted by a Hann window, so that a broken beat at either end hardly counts."""
    rows = np.asarray(rows, float)
    return np.average(rows, axis=0, weights=np.hanning(len(rows) + 2)[1:-1])


def at_rest(palms: ArrayLike) -> bool:
    """For the latest palms, (n, 3) at 100 Hz: whether they stand, or only shake about one place."""
    palms = np.asarray(palms, float)[-RESTING_ROWS:]
    if len(palms) < QUIET_ROWS:
        return False
    if _span(palms[-QUIET_ROWS:]) < WANDER / 2:
        return True
    drift = np.linalg.norm(np.subtract(*map(tapered_mean, np.array_split(palms, 2))))
    return bool(len(palms) == RESTING_ROWS and drift < WANDER and _span(palms) < LARGEST_TREMOR)


def _span(palms: Array) -> float:
    return float(np.linalg.norm(np.ptp(palms, axis=0)))
