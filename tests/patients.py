"""The simulated patients' true ranges, as calibrations."""

import numpy as np

from brachia.calibration import Calibration, JointRange
from brachia.exercises.exercise import ExerciseContext, make_task
from brachia.kinematics.clinical import GIRDLE
from brachia.plugins.simulation import conditions
from brachia.sessions.demo import DEMO
from brachia.signals.limits import SafetyLimits


def true_calibration(condition="healthy", side="right"):
    calibration, patient = Calibration(side, DEMO.segments), conditions()[condition]
    for effort in ("active", "passive"):
        for joint, degrees in enumerate(getattr(patient, effort), GIRDLE):
            found = JointRange(*np.radians(degrees).tolist())
            calibration = calibration.with_range(joint, effort, found)
    return calibration


def place_targets(name, calibration, difficulty=0.5, limits=None):
    return make_task(
        ExerciseContext(name, calibration, limits or SafetyLimits(), difficulty)
    ).targets
