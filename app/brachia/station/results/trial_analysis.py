"""From a trial's raw samples to its figures."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from math import dist

import numpy as np

from brachia.analysis.energy import integrate, sensor_poses, sensor_power
from brachia.arrays import Array
from brachia.control import Role
from brachia.errors import BrachiaError, StorageError
from brachia.records import Recording
from brachia.records.recording import RecordingError, Stream
from brachia.records.store import Store
from brachia.records.trials import Results, Trial
from brachia.records.writing import Progress
from brachia.station.replay import arm_stream, is_imported, recorded_calibration, scored
from brachia.station.results.handle_energy import handle_power
from brachia.station.results.trial_reaches import imported_reaches, task_reaches
from brachia.station.timing import readings_at, taken_at

# Raise it whenever a figure's method changes, so that stored results are worked out again.
ANALYSIS_VERSION = 3
# Samples whose power is found at once, since an hour's would take 8 GB, and those on either side in
# which the filter settles.
BLOCK, MARGIN = 60_000, 1000

log = logging.getLogger(__name__)


def analysed(store: Store, trial: Trial, again: bool = False) -> Trial:
    """The trial with results by today's analysis, stored for next time where that can be done.

    A file that cannot be read changes nothing: it may come back, and if it does not, the stored
    figures are all that is left.
    """
    if trial.results and is_current(trial.results) and not again:
        return store.trial(trial.id) if trial.results.reaches is None else trial
    try:
        results = analyse(store.recording(trial))
    except RecordingError as error:
        if again and store.trial(trial.id).results:
            raise
        return replace(trial, results=_failed(error))
    try:
        store.save_results(trial, results)
    except StorageError as error:
        log.info("The results of trial %d were not stored. %s", trial.id, error)
    return replace(trial, results=results)


def analysed_all(store: Store, trials: Sequence[Trial], progress: Progress) -> list[Trial]:
    """Only those without today's results are opened. The others may lack their reaches."""
    stale = [trial for trial in trials if not is_current(trial.results)]
    fresh = {}
    for done, trial in enumerate(stale):
        progress(done, len(stale))
        fresh[trial.id] = analysed(store, trial)
    return [fresh.get(trial.id, trial) for trial in trials]


def is_current(results: Results | None) -> bool:
    return results is not None and results.analysis_version == ANALYSIS_VERSION


def analyse(recording: Recording) -> Results:
    """Where no figures can be had, `problem` says why."""
    try:
        return _figures(recording)
    except BrachiaError as error:
        return _failed(error)


def _failed(error: BrachiaError) -> Results:
    return Results(ANALYSIS_VERSION, problem=str(error), reaches=())


def _figures(recording: Recording) -> Results:
    if is_imported(recording):
        side, reaches = recording.setup["side"], imported_reaches(recording)
        problem = recording.damage or ("" if reaches else "No reach of 30 mm or more was found.")
        return Results(ANALYSIS_VERSION, None, problem, side, reaches)
    arm, side = arm_stream(recording), recorded_calibration(recording).side
    if not scored(arm).any():
        return Results(ANALYSIS_VERSION, None, "It ended before the first movement.", side, ())
    time, host_time, watts = _power(recording)
    counted = np.interp(host_time, arm.time, scored(arm)) > 0.5
    work = integrate(time, watts * counted[:, None])
    reaches = task_reaches(recording, time, host_time, watts)
    return Results(ANALYSIS_VERSION, work, recording.damage, side, reaches, _course(arm))


def _course(arm: Stream) -> tuple[int, int] | None:
    """Legs go out and back in pairs, so each pair spans its line twice."""
    counted = scored(arm) & np.isfinite(arm["goal_x"])
    _, firsts = np.unique(arm["leg"][counted], return_index=True)
    goals = np.column_stack([arm[f"goal_{axis}"][counted][firsts] for axis in "xyz"])
    lines = [dist(out, back) for out, back in zip(goals[::2], goals[1::2], strict=False)]
    return (len(goals), round(2000 * sum(lines))) if lines else None


def _power(recording: Recording) -> tuple[Array, Array, Array]:
    """The device's time, the host's, and the watts into the wearer at each sensor."""
    if Role.CUFFS not in recording.streams:
        return handle_power(recording)
    joints, cuffs = recording.streams[Role.JOINTS], recording.streams[Role.CUFFS]
    rig, count = recording.setup["rig"], min(len(joints), len(cuffs))
    readings = cuffs.values
    if not np.array_equal(joints.device_time[:count], cuffs.device_time[:count]):  # two devices
        count, readings = len(joints), readings_at(taken_at(joints), cuffs)
    arm, time = recorded_calibration(recording).seven_joint_arm(), joints.device_time[:count]
    watts = np.empty((count, 3))
    for start in range(0, count, BLOCK):
        wide = slice(max(start - MARGIN, 0), min(start + BLOCK + MARGIN, count))
        poses = sensor_poses(arm.forward(joints.values[wide]).frames, rig["sites"])
        wrenches = (readings[wide] - rig["zero"]).reshape(-1, 3, 6)
        power = sensor_power(time[wide], poses, wrenches)
        watts[start : start + BLOCK] = power[start - wide.start :][:BLOCK]
    return time, joints.time[:count], watts
