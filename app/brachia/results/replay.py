"""A recording's arm, whatever recorded it."""

from typing import Any

import numpy as np

from brachia.arrays import Array
from brachia.calibration import Calibration
from brachia.errors import StorageError
from brachia.motion import Landmarks
from brachia.motion.landmarks import NAMES
from brachia.records import Recording
from brachia.records.recording import Stream
from brachia.records.store import CALIBRATION
from brachia.results.timeline import angles_on_time
from brachia.runtime.snapshot import ARM_STREAM
from brachia.signals.play import SCORED

NO_MOVEMENT = "The trial ended before any movement was recorded. Choose another."
LANDMARK_STREAM = "landmarks"
ROTATION_FIELDS = tuple(f"hand_rotation_{row}{column}" for row in "xyz" for column in "xyz")


def is_imported(recording: Recording) -> bool:
    """Such a recording holds landmarks only: no joint angles, forces or task."""
    return LANDMARK_STREAM in recording.streams


def recorded_calibration(recording: Recording) -> Calibration:
    return CALIBRATION.validate_python(recording.setup["calibration"])


def arm_stream(recording: Recording) -> Stream:
    if is_imported(recording):
        raise StorageError("An imported recording holds no device's data. Choose another trial.")
    return _moving(recording, ARM_STREAM)


def scored(arm: Stream) -> Array:
    return np.isin(arm["phase"], SCORED)


def posed_landmarks(time: Array, angles: Array, calibration: Calibration) -> Landmarks:
    pose = calibration.seven_joint_arm().forward(angles)
    return Landmarks(
        time,
        np.zeros_like(pose.wrist),
        pose.elbow,
        pose.wrist,
        hand=pose.palm(calibration.segments.palm),
        hand_rotation=pose.hand,
        side=calibration.side,
    )


def trial_landmarks(recording: Recording, only_scored: bool = False) -> Landmarks:
    """Time counts from the start of the recording. All of an imported one counts as scored."""
    if is_imported(recording):
        return _imported_landmarks(recording)
    arm = arm_stream(recording)
    angles = angles_on_time(arm, recording.streams)
    landmarks = posed_landmarks(arm.time, angles, recorded_calibration(recording))
    return landmarks[scored(arm)] if only_scored else landmarks


def _imported_landmarks(recording: Recording) -> Landmarks:
    stream = _moving(recording, LANDMARK_STREAM)
    parts: dict[str, Any] = {
        name: np.column_stack([stream[f"{name}_{axis}"] for axis in "xyz"])
        for name in NAMES
        if f"{name}_x" in stream.fields
    }
    if ROTATION_FIELDS[0] in stream.fields:
        columns = [stream[field] for field in ROTATION_FIELDS]
        parts["hand_rotation"] = np.column_stack(columns).reshape(-1, 3, 3)
    time = stream.device_time - stream.device_time[0]
    return Landmarks(time, **parts, side=recording.setup["side"])


def _moving(recording: Recording, name: str) -> Stream:
    stream = recording.streams.get(name)
    if stream is None or len(stream) < 2:
        raise StorageError(NO_MOVEMENT)
    return stream
