"""Where the simulated person's arm really is, for checking a bench against it afterwards.

A runtime takes it from the stage straight to the trial's file. The control loop never sees it.
"""

import logging
from collections.abc import Sequence

import numpy as np

from brachia.plugins.roles import SENSORS
from brachia.plugins.simulation import STEP, Stage
from brachia.runtime.run import Run

TRUTH_STREAM = "truth"
# Each segment's 3×4 frame, row by row: its rotation, and the joint at which it begins.
TRUTH_FIELDS = tuple(
    f"{segment}_{entry}"
    for segment in SENSORS
    for row, axis in enumerate("xyz", 1)
    for entry in (f"r{row}1", f"r{row}2", f"r{row}3", axis)
)
EVERY, BATCH = 20, 3  # steps between samples, and samples that travel together

TruthSample = tuple[int, list[float]]  # the stage's step, and the fields

log = logging.getLogger(__name__)


class TruthSampler:
    def __init__(self, stage: Stage) -> None:
        self._stage, self._person = stage, stage.person
        self._waiting: list[TruthSample] = []

    def take(self) -> list[TruthSample]:
        """Call it after each step. It is empty but for a full batch."""
        if self._person is None or (step := round(self._stage.now / STEP)) % EVERY:
            return []
        try:
            frames = np.reshape([self._person.segment(name) for name in SENSORS], len(TRUTH_FIELDS))
        except Exception:  # a plugin's person need only show what its own sensors ask for
            log.warning("This simulated person shows no whole arm to record.", exc_info=True)
            self._person = None
            return []
        self._waiting.append((step, frames.tolist()))
        if len(self._waiting) < BATCH:
            return []
        batch, self._waiting = self._waiting, []
        return batch


def record_truth(run: Run | None, now: float, samples: Sequence[TruthSample]) -> None:
    """`now` is the control loop's time at their arrival."""
    if run and run.recorder and TRUTH_STREAM in run.order.beside:
        for step, values in samples:
            run.recorder.add(TRUTH_STREAM, now - run.began, step // EVERY, step * STEP, values)
