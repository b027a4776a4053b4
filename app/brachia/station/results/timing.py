"""Put streams whose devices have clocks and rates of their own on one time line."""

import numpy as np

from brachia.analysis.energy import CUTOFF
from brachia.analysis.filters import resample, smooth
from brachia.arrays import Array
from brachia.estimation import ClockAligner
from brachia.records.recording import Stream


def taken_at(stream: Stream) -> Array:
    """The host's time of each sample, without the jitter of its arrival."""
    clock = ClockAligner()
    times = zip(stream.device_time.tolist(), stream.time.tolist(), strict=True)
    return np.array([clock.update(*each) for each in times])


def readings_at(host_time: Array, sensor: Stream) -> Array:
    """Filtered first, since the wanted rate may be far below the sensor's."""
    taken, first = np.unique(taken_at(sensor), return_index=True)
    return resample(host_time, taken, smooth(taken, sensor.values[first], CUTOFF))
