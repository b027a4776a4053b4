"""Tune force feedback on a simulated exoskeleton, as the Devices panel does."""

from dataclasses import replace

import numpy as np

from brachia.controllers.feedback_tuning import tuning_for
from brachia.controllers.tuning_sweep import TUNING_SWEEP
from brachia.estimation.machine import DURATION, fit_machine
from brachia.exercises.tuning_readings import TuningReadings


def swept(driver):
    """The readings of a whole sweep, with the button held."""
    with driver.trial(TUNING_SWEEP) as trial:
        trial._order, trial.held = replace(trial._order, task=TuningReadings()), True
        driver.person.act(TuningReadings.cue)
        while trial.now < DURATION + 0.1:
            trial.step()
        assert trial.play.scene, trial.stop_reason or "a joint strayed"
        return np.array(trial.play.scene.rows, float)


def tuned_options(driver):
    """Force feedback's `options` for this driver's machine. The driver is used up."""
    return {"tuning": tuning_for(fit_machine(swept(driver))).model_dump()}
