"""Put streams whose devices have clocks and rates of their own on one time line."""

from collections.abc import Mapping

import numpy as np

from brachia.analysis.energy import CUTOFF
from brachia.analysis.filters import resample, smooth
from brachia.arrays import Array
from brachia.control import Role
from brachia.estimation import ClockAligner
from brachia.records.recording import Stream


def taken_at(stream: Stream, some: Array | slice = slice(None)) -> Array:
    """The host's time of each sample, without the jitter of its arrival."""
    clock = ClockAligner()
    times = zip(stream.device_time[some].tolist(), stream.time[some].tolist(), strict=True)
    return np.array([clock.update(*each) for each in times])


def readings_at(host_time: Array, sensor: Stream) -> Array:
    """Filtered first, since the wanted rate may be far below the sensor's."""
    taken, first = np.unique(taken_at(sensor), return_index=True)
    return resample(host_time, taken, smooth(taken, sensor.values[first], CUTOFF))


def angles_on_time(arm: Stream, streams: Mapping[str, Stream]) -> Array:
    """The seven angles as they were at the `arm` stream's times.

    Each row holds those of the device's latest sample, whose age varies. Differentiated as they
    stand, they would ripple in speed, and one smooth reach would count as several.
    """
    angles, by_handle = arm.values[:, :7], Role.JOINTS not in streams
    if not (source := streams.get(Role.HAND_POSE if by_handle else Role.JOINTS)):
        return angles
    # A handle's pose becomes angles in the cycle after its arrival.
    latest = np.searchsorted(source.time, arm.time, "left" if by_handle else "right") - 1
    samples, rows = np.unique(latest, return_index=True)
    taken = np.r_[arm.time[rows[samples < 0]], taken_at(source, samples[samples >= 0])]
    taken, first = np.unique(taken, return_index=True)
    return resample(arm.time, taken, angles[rows[first]])
