"""The task that goes with the tuning sweep: it only takes readings."""

from array import array
from dataclasses import dataclass

import numpy as np

from brachia.arrays import Array
from brachia.estimation.machine import DURATION, JOINTS, PERIOD, strayed
from brachia.exercises.task import Task
from brachia.phrases import tr
from brachia.signals.arm_state import ArmState
from brachia.signals.cues import Relax
from brachia.signals.play import Phase, Play

COLUMNS = 2 + 3 * len(JOINTS)


@dataclass(frozen=True, eq=False)
class Readings:
    rows: Array  # as `fit_machine` takes them


class TuningReadings(Task):
    """Once it has them all they are its scene, until it is ended. It is DONE if a joint strays."""

    name, phase, cue = "Tuning", Phase.HOME, Relax()

    def __init__(self) -> None:
        self._start: tuple[float, ...] = ()
        self._rows, self._sum, self._count = array("f"), np.zeros(COLUMNS), 0
        self._due = PERIOD

    def step(self, now: float, arm: ArmState) -> None:
        if now >= DURATION:
            return
        self._start = self._start or arm.angles
        if strayed(arm.angles, self._start):
            self.phase = Phase.DONE
        felt, commands = arm.felt_torques().tolist(), arm.torques[:4]
        self._sum += (now, any(commands), *arm.angles[:4], *commands, *felt[:4])
        self._count += 1
        if now >= self._due:
            self._rows.extend((self._sum / self._count).tolist())
            self._sum[:], self._count, self._due = 0.0, 0, now + 0.9 * PERIOD

    def play(self, now: float) -> Play:
        rows = Readings(np.reshape(self._rows, (-1, COLUMNS))) if now >= DURATION else None
        return Play(self.phase, tr("Let your arm relax"), min(now / DURATION, 1.0), scene=rows)
