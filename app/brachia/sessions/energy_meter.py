"""A running total of exchanged energy, for the screen. Results come from the raw samples."""

from math import inf, isnan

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
        self._time = -inf

    def add(self, trace: Array) -> None:
        for row in trace.tolist():  # a poll brings only a few
            step, self._time = row[0] - self._time, row[0]
            if row[PHASE] in SCORED and 0 < step < LONGEST_STEP:
                self.joules += [0.0 if isnan(row[at]) else abs(row[at]) * step for at in POWER]
