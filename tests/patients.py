"""The simulated patients' true ranges, as calibrations."""

import numpy as np

from brachia.calibration import Calibration, JointRange
from brachia.kinematics.clinical import GIRDLE
from brachia.plugins.simulation import conditions
from brachia.sessions.demo import DEMO


def true_calibration(condition="healthy", side="right"):
    calibration, patient = Calibration(side, DEMO.segments), conditions()[condition]
    for effort in ("active", "passive"):
        for joint, degrees in enumerate(getattr(patient, effort), GIRDLE):
            found = JointRange(*np.radians(degrees).tolist())
            calibration = calibration.with_range(joint, effort, found)
    return calibration
