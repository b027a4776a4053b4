"""A recording's arm, whatever recorded it."""

from dataclasses import replace
from typing import Any

import numpy as np

from brachia.arrays import Array
from brachia.calibration import Calibration
from brachia.errors import StorageError
from brachia.kinematics import Posture, SevenJointArm
from brachia.motion import Landmarks
from brachia.motion.landmarks import NAMES
from brachia.records import Recording
from brachia.records.recording import Stream
from brachia.records.store import CALIBRATION
from brachia.results.samples.captured import captured_landmarks, is_captured
from brachia.results.samples.timeline import angles_on_time, palm_on_time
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
    arm = _moving(recording, ARM_STREAM)
    rising = arm.time > np.maximum.accumulate(np.r_[-np.inf, arm.time[:-1]])
    if rising.all():
        return arm
    time, sequence, clock = (each[rising] for each in (arm.time, arm.sequence, arm.device_time))
    return Stream(time, sequence, clock, arm.fields, arm.values[rising])


def sees_joints(arm: Stream) -> bool:
    """If not, the bench saw only the hand."""
    return bool(np.isfinite(arm.values[:, :7]).all(axis=1).any())


def scored(arm: Stream) -> Array:
    return np.isin(arm["phase"], SCORED)


def posed_landmarks(time: Array, angles: Array, calibration: Calibration) -> Landmarks:
    """A row with an angle that is NaN is a gap."""
    pose = calibration.seven_joint_arm().forward(np.nan_to_num(angles))
    gap = _gaps(angles)[:, None]
    return Landmarks(
        time,
        np.zeros_like(pose.wrist),
        pose.elbow + gap,
        pose.wrist + gap,
        hand=pose.palm(calibration.segments.palm) + gap,
        hand_rotation=pose.hand + gap[..., None],
        side=calibration.side,
    )


def posed_posture(angles: Array, arm: SevenJointArm) -> Posture:
    """From the joints and not the landmarks, which hide the turn of a straight arm."""
    posture, gap = Posture.from_pose(arm.forward(np.nan_to_num(angles)), arm.side), _gaps(angles)
    return Posture(*((each.T + gap).T for each in vars(posture).values()))


def _gaps(angles: Array) -> Array:
    return np.where(np.isfinite(angles).all(axis=1), 0.0, np.nan)


def trial_landmarks(recording: Recording, only_scored: bool = False) -> Landmarks:
    """Time counts from the start of the recording. All of an imported one counts as scored."""
    if is_imported(recording):
        return _imported_landmarks(recording)
    arm = arm_stream(recording)
    angles = angles_on_time(arm, recording.streams)
    landmarks = posed_landmarks(arm.time, angles, recorded_calibration(recording))
    if not sees_joints(arm) and "palm_x" in arm.fields:
        palm = palm_on_time(arm, recording.streams)
        landmarks = replace(landmarks, hand=palm, hand_rotation=None)
    if is_captured(recording):  # the hand's turn counts only where it was measured
        turns = captured_landmarks(recording, landmarks.side, arm.time).hand_rotation
        landmarks = replace(landmarks, hand_rotation=turns)
    landmarks = replace(landmarks, simulated=bool(recording.setup.get("simulated")))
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
    simulated = bool(recording.setup.get("simulated"))
    return Landmarks(time, **parts, side=recording.setup["side"], simulated=simulated)


def _moving(recording: Recording, name: str) -> Stream:
    stream = recording.streams.get(name)
    if stream is None or len(stream) < 2:
        raise StorageError(f"{recording.damage} {NO_MOVEMENT}".strip())
    return stream
