"""A running total of exchanged energy, for the screen. Results come from the raw samples."""

import numpy as np

from brachia.arrays import Array
from brachia.plugins.roles import SENSORS
from brachia.runtime.snapshot import TRACE
from brachia.signals.play import SCORED

POWER, PHASE = [TRACE.index(f"{sensor}_power") for sensor in SENSORS], TRACE.index("phase")
LONGEST_STEP = 0.1  # s; a longer one is a gap in the trace, and is not bridged


class EnergyMeter:
    """∫ |P| dt at each sensor, over the scored part of one trial."""

    def __init__(self) -> None:
        self.joules = np.zeros(len(SENSORS))
        self._time: float | None = None

    def add(self, trace: Array) -> None:
        if len(trace):
            time = trace[:, 0]
            steps = np.diff(time, prepend=time[0] if self._time is None else self._time)
            watts, self._time = np.abs(trace[:, POWER]), float(time[-1])
            counts = np.isin(trace[:, PHASE], SCORED) & (steps > 0) & (steps < LONGEST_STEP)
            self.joules += np.nansum(watts[counts] * steps[counts, None], axis=0)
