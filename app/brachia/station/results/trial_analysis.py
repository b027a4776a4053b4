"""From a trial's raw samples to its figures."""

from collections.abc import Callable, Sequence

import numpy as np

from brachia.analysis.energy import integrate, sensor_poses, sensor_power
from brachia.arrays import Array
from brachia.control import Role
from brachia.errors import BrachiaError
from brachia.records import Recording, Store, Trial
from brachia.records.trials import Results
from brachia.station.replay import arm_stream, is_imported, recorded_calibration, scored
from brachia.station.results.handle_energy import handle_power
from brachia.station.results.trial_reaches import imported_reaches, task_reaches

# Raise it whenever a figure's method changes, so that stored results are worked out again.
ANALYSIS_VERSION = 2
# Samples whose power is found at once, since an hour's would take 8 GB, and those on either side in
# which the filter settles.
BLOCK, MARGIN = 60_000, 1000


def analysed(store: Store, trial: Trial, again: bool = False) -> Trial:
    """The trial with results by today's analysis, stored for next time."""
    if trial.results and trial.results.analysis_version == ANALYSIS_VERSION and not again:
        return store.trial(trial.id) if trial.results.reaches is None else trial
    try:
        results = analyse(store.recording(trial))
    except BrachiaError as error:
        results = Results(ANALYSIS_VERSION, problem=str(error), reaches=())
    return store.save_results(trial, results)


def analysed_all(
    store: Store, trials: Sequence[Trial], progress: Callable[[int, int], None]
) -> list[Trial]:
    """Only those without today's results are opened. The others may lack their reaches."""
    stale = [t for t in trials if not t.results or t.results.analysis_version != ANALYSIS_VERSION]
    fresh = {}
    for done, trial in enumerate(stale):
        progress(done, len(stale))
        fresh[trial.id] = analysed(store, trial)
    return [fresh.get(trial.id, trial) for trial in trials]


def analyse(recording: Recording) -> Results:
    if is_imported(recording):
        side, reaches = recording.setup["side"], imported_reaches(recording)
        problem = recording.damage or ("" if reaches else "No reach of 30 mm or more was found.")
        return Results(ANALYSIS_VERSION, None, problem, side, reaches)
    arm, side = arm_stream(recording), recorded_calibration(recording).side
    if not scored(arm).any():
        return Results(ANALYSIS_VERSION, None, "It ended before the first movement.", side, ())
    time, host_time, watts = recorded_power(recording)
    counted = np.interp(host_time, arm.time, scored(arm)) > 0.5
    work = integrate(time, watts * counted[:, None])
    reaches = task_reaches(recording, time, host_time, watts)
    return Results(ANALYSIS_VERSION, work, recording.damage, side, reaches)


def recorded_power(recording: Recording) -> tuple[Array, Array, Array]:
    """The device's time, the host's, and the watts into the wearer at each sensor."""
    if Role.CUFFS not in recording.streams:
        return handle_power(recording)
    joints, cuffs = recording.streams[Role.JOINTS], recording.streams[Role.CUFFS]
    rig, count = recording.setup["rig"], min(len(joints), len(cuffs))
    arm, time = recorded_calibration(recording).seven_joint_arm(), joints.device_time[:count]
    watts = np.empty((count, 3))
    for start in range(0, count, BLOCK):
        wide = slice(max(start - MARGIN, 0), min(start + BLOCK + MARGIN, count))
        poses = sensor_poses(arm.forward(joints.values[wide]).frames, rig["sites"])
        wrenches = (cuffs.values[wide] - rig["zero"]).reshape(-1, 3, 6)
        power = sensor_power(time[wide], poses, wrenches)
        watts[start : start + BLOCK] = power[start - wide.start :][:BLOCK]
    return time, joints.time[:count], watts
