"""The seven angles that Mihelj's method, as published, gives from a handle trial's raw samples."""

import numpy as np

from brachia.analysis.alignment import sampled
from brachia.arrays import Array
from brachia.estimation import MiheljTracker, joint_angles
from brachia.motion import Landmarks
from brachia.plugins.roles import Role
from brachia.records import Recording
from brachia.results.samples.replay import recorded_calibration
from brachia.results.samples.timeline import timeline

TWO_SENSORS = "Mihelj"
# The sensors that each uses, and the noise in g that its filter expects. With next to none, the
# filter passes every reading as it is.
VARIANTS = {
    TWO_SENSORS: (2, 0.003),
    "Mihelj, one sensor": (1, 0.003),
    "Mihelj, unfiltered": (2, 1e-9),
}


def mihelj_angles(recording: Recording, marks: Landmarks, variant: str) -> Array:
    """(samples, 7) at the times of `marks`, with NaN in gaps.

    Only the wrist and the hand are taken from `marks`. They are the handle's, whatever the swivel.
    """
    arm = recorded_calibration(recording).seven_joint_arm()
    felt = recording.streams[Role.ACCELERATION]
    sensors, noise = VARIANTS[variant]
    tracker = MiheljTracker(arm, recording.setup["rig"]["distances"][:sensors], noise)
    taken = timeline(felt).taken
    wrists = sampled(taken, marks.time, marks.wrist)
    samples = zip(taken.tolist(), wrists, felt.values[:, :sensors], strict=True)
    swivels = np.array([tracker.update(*sample) for sample in samples])
    swivels[np.isnan(wrists[:, 0])] = np.nan
    swivel, angles = sampled(marks.time, taken, swivels), np.full((len(marks), 7), np.nan)
    if marks.hand_rotation is not None and (seen := marks.complete & np.isfinite(swivel)).any():
        angles[seen] = joint_angles(arm, marks.wrist[seen], marks.hand_rotation[seen], swivel[seen])
    return angles
