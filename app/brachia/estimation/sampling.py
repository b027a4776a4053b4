"""Checks that the trackers make on what they are given."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from brachia.arrays import as_array
from brachia.errors import InputError

STRONGEST = 5.0  # g; beyond the sensors' range, and half of gravity in m/s²
IN_A_ROW = 20  # samples; an impact is over sooner


def sensor_distances(distances: ArrayLike, upper_arm: float) -> tuple[float, ...]:
    places = as_array(distances, (), "distances").ravel()
    if not ((places > 0) & (places <= upper_arm)).all():
        raise InputError(
            f"The sensors must sit on the upper arm, up to {upper_arm:g} m from the shoulder: "
            f"not at {places.tolist()}. Give metres."
        )
    if len(places) == 2 and np.ptp(places) < 0.01:
        raise InputError("The two sensors are less than 10 mm apart. Strap them about 80 mm apart.")
    return tuple(places.tolist())


def check_time(time: float) -> None:
    """Quick enough for a control cycle."""
    try:
        finite = math.isfinite(time)
    except TypeError:
        finite = False
    if not finite:
        raise InputError(f"A time must be one number, in seconds: not {time!r}.")


def time_step(time: float, previous: float | None) -> float:
    """Seconds since the previous sample; zero for the first."""
    check_time(time)
    if previous is not None and time < previous:
        raise InputError(
            f"Time ran backwards, from {previous:g} to {time:g} s. "
            "Drop late samples, or reset the tracker."
        )
    return 0.0 if previous is None else time - previous


class ReadingUnits:
    """Refuses readings that stay too large to be in g, unless they are stuck at one value."""

    def __init__(self) -> None:
        self._count, self._last = 0, 0.0

    def check(self, readings: Iterable[float]) -> None:
        largest = max((abs(each) for each in readings if math.isfinite(each)), default=self._last)
        self._count = self._count + (largest != self._last) if largest > STRONGEST else 0
        self._last = largest
        if self._count >= IN_A_ROW:
            raise InputError(f"The readings stay near {largest:.3g}, which no arm gives. Give g.")
