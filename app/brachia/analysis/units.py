"""Checks that catch milliseconds and millimetres, which would give plausible but wrong figures."""

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError

LONGEST_STEP = 0.99  # s; nobody samples a movement so rarely, but 1 kHz in milliseconds does
FARTHEST = 20.0  # m


def check_seconds(time: Array) -> None:
    if len(time) > 1 and (step := np.median(np.diff(time))) > LONGEST_STEP:
        raise InputError(
            f"The samples are {step:g} apart in time: too far to measure. Give seconds."
        )


def check_metres(name: str, points: Array) -> None:
    """`points` has time first. A few wild ones, as from a stray reflection, do not count."""
    seen = points[np.isfinite(points).all(axis=tuple(range(1, points.ndim)))]
    if (
        seen.size
        and (span := np.ptp(np.percentile(seen, [2, 98], axis=0), axis=0).max()) > FARTHEST
    ):
        raise InputError(f"{name} moves by {span:.0f}, which looks like millimetres. Give metres.")
