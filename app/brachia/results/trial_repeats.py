"""Have a trial's exercise work out its own measures, for each repeat."""

from collections.abc import Mapping
from functools import partial
from math import isfinite

import numpy as np

from brachia.analysis import Measure
from brachia.errors import BrachiaError, InputError
from brachia.exercises.exercise import exercises
from brachia.exercises.own_measures import OwnMeasures, RecordedTrial
from brachia.exercises.picture import Picture
from brachia.records import Recording
from brachia.records.store import Store
from brachia.records.trials import Repeat, Trial
from brachia.results.samples.captured import captured_landmarks, is_captured
from brachia.results.samples.joint_torques import felt_torques
from brachia.results.samples.replay import (
    arm_stream,
    is_imported,
    recorded_calibration,
    scored,
    trial_landmarks,
)


def own_measures(task: str) -> Mapping[str, Measure]:
    """Empty if the exercise has none, or is not installed."""
    own = _declared(task)
    return own.measures if own else {}


def measured_imports() -> list[str]:
    """The names under which an imported recording is measured as that exercise."""
    installed = exercises().plugins.items()
    return [name for name, each in installed if each.own_measures and each.own_measures.of_imports]


def trial_repeats(recording: Recording) -> tuple[tuple[Repeat, ...], str]:
    """And why any are missing or in doubt."""
    own = _declared(recording.setup.get("task", ""))
    if not own or (is_imported(recording) and not own.of_imports):
        return (), ""
    try:
        found = list(own.analyse(recorded_trial(recording)))
    except InputError as error:
        return (), str(error)
    repeats, remarks = [], []
    for number, finding in enumerate(found, 1):
        if isinstance(finding, str):
            finding = {}, finding
        values, remark = finding if isinstance(finding, tuple) else (finding, "")
        if known := {key: float(value) for key, value in values.items() if isfinite(value)}:
            repeats.append(Repeat(number, known))
        if remark:
            remarks.append(f"Repeat {number}: {remark}")
    return tuple(repeats), " ".join(remarks)


def trial_picture(store: Store, trial: Trial) -> Picture | str:
    """Of the exercise's own measures. Else why there is none, or empty if none is due."""
    own = _declared(trial.task)
    if not (own and own.picture and trial.results and trial.results.repeats):
        return ""
    try:
        return own.picture(recorded_trial(store.recording(trial)))
    except BrachiaError as error:
        return str(error)


def recorded_trial(recording: Recording) -> RecordedTrial:
    calibration, imported = recorded_calibration(recording), is_imported(recording)
    if is_captured(recording):
        arm = captured_landmarks(recording, calibration.side)
    else:
        arm = trial_landmarks(recording)
    legs = np.zeros(len(arm), int)
    if not imported:
        rows = arm_stream(recording)
        latest = (np.searchsorted(rows.time, arm.time, "right") - 1).clip(0)
        legs = np.where(scored(rows), rows["leg"], -1).astype(int)[latest]
    parts = recording.setup, recording.streams, recording.end
    return RecordedTrial(arm, legs, calibration, *parts, partial(felt_torques, recording), imported)


def _declared(task: str) -> OwnMeasures | None:
    """Case does not count, since the name of an imported movement is typed."""
    installed = exercises().plugins
    alike = (each for name, each in installed.items() if name.casefold() == task.casefold())
    exercise = installed.get(task) or next(alike, None)
    return exercise.own_measures if exercise else None
