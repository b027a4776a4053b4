"""One joint's range, in clinical terms."""

from dataclasses import dataclass
from math import degrees, isfinite, radians
from typing import Literal

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.kinematics.clinical import Joint

Source = Literal["assumed", "device", "recording", "typed"]
Effort = Literal["active", "passive"]
EFFORTS: tuple[Effort, ...] = ("active", "passive")

SPIKE = 0.1  # s; an excursion shorter than this sets no limit
ROUNDING = radians(0.5)  # ranges are shown in whole degrees


@dataclass(frozen=True)
class JointRange:
    """Radians. Equal ends fix the joint."""

    low: float
    high: float
    source: Source = "typed"

    @classmethod
    def normal(cls, joint: Joint) -> "JointRange":
        return cls(radians(joint.normal[0]), radians(joint.normal[1]), "assumed")

    @classmethod
    def from_degrees(cls, joint: Joint, low: float | None, high: float | None) -> "JointRange":
        """A goniometer's readings, checked."""
        name = joint.name.capitalize()
        if low is None or high is None or not (isfinite(low) and isfinite(high)):
            end = "high" if low is not None and isfinite(low) else "low"
            raise InputError(f"{name}: the {end} limit is missing. Give both, in degrees.")
        if low > high:
            raise InputError(
                f"{name}: the limits are reversed, {low:g}° to {high:g}°. Put the lower first: "
                f"{joint.negative} is negative and {joint.positive} positive."
            )
        least, most = joint.plausible
        if low < least or high > most:
            raise InputError(
                f"{name}: {low:g}° to {high:g}° goes beyond what this joint can do "
                f"({least:g}° to {most:g}°). Check the readings, and that they are in degrees."
            )
        return cls(radians(low), radians(high))

    def holds(self, other: "JointRange") -> bool:
        return self.low - ROUNDING <= other.low and other.high <= self.high + ROUNDING

    def __str__(self) -> str:
        return f"{round(degrees(self.low))}° to {round(degrees(self.high))}°".replace("-", "−")


def without_spikes(time: Array, angles: Array) -> Array:
    """Those of one joint's angles that were seen, after a median filter. Empty if too few were."""
    from scipy.ndimage import median_filter

    seen = angles[np.isfinite(angles)]
    if len(seen) < 2:
        return seen[:0]
    window = 2 * max(2, round(SPIKE / float(np.median(np.diff(time))))) + 1
    return median_filter(seen, window, mode="mirror") if len(seen) >= window else seen[:0]


def extremes(time: Array, angles: Array) -> tuple[float, float] | None:
    """The least and most of one joint's angles, spikes aside. None if too little was seen."""
    steady = without_spikes(time, angles)
    return (float(steady.min()), float(steady.max())) if len(steady) else None


def measured_range(joint: Joint, ends: tuple[float, float], source: Source) -> JointRange:
    low, high = np.clip(ends, *np.radians(joint.plausible)).tolist()
    return JointRange(low, high, source)
