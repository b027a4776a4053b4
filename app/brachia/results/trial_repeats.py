"""Have a trial's exercise work out its own measures, for each repeat."""

from collections.abc import Mapping
from math import isfinite

import numpy as np

from brachia.analysis import Measure
from brachia.errors import InputError
from brachia.exercises.exercise import exercises
from brachia.exercises.own_measures import OwnMeasures, RecordedTrial
from brachia.records import Recording
from brachia.records.trials import Repeat
from brachia.results.captured import captured_landmarks, is_captured
from brachia.results.replay import (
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


def trial_repeats(recording: Recording) -> tuple[tuple[Repeat, ...], str]:
    """And why any are missing."""
    own = _declared(recording.setup.get("task", ""))
    if not own or (is_imported(recording) and not own.of_imports):
        return (), ""
    try:
        found = list(own.analyse(recorded_trial(recording)))
    except InputError as error:
        return (), str(error)
    repeats = tuple(
        Repeat(number, {key: float(value) for key, value in values.items() if isfinite(value)})
        for number, values in enumerate(found, 1)
        if not isinstance(values, str)
    )
    missing = (f"Repeat {n}: {why}" for n, why in enumerate(found, 1) if isinstance(why, str))
    return repeats, " ".join(missing)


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
    return RecordedTrial(
        arm, legs, calibration, recording.setup, recording.streams, recording.end, imported
    )


def _declared(task: str) -> OwnMeasures | None:
    """Case does not count, since the name of an imported movement is typed."""
    installed = exercises().plugins
    alike = (each for name, each in installed.items() if name.casefold() == task.casefold())
    exercise = installed.get(task) or next(alike, None)
    return exercise.own_measures if exercise else None
