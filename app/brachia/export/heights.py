"""Lengths that were proposed from a height give that height back, so they stay at home."""

from dataclasses import replace
from typing import Any

import numpy as np

from brachia.kinematics import Segments
from brachia.plugins.roles import SENSORS
from brachia.records import Recording
from brachia.records.recording import Stream
from brachia.records.store import CALIBRATION
from brachia.results.samples.replay import posed_landmarks, recorded_calibration, sees_joints
from brachia.runtime.snapshot import ARM_STREAM
from brachia.runtime.truth import TRUTH_STREAM

BAND = 0.05  # m: everybody whose height is in one band gets the lengths of its middle
TYPED_WITHIN = 0.00051  # m: the window rounds a proposed length to a millimetre
SHARES = vars(Segments.from_height(1.0))
HEIGHT_NOTE = (
    "Arm lengths that came from a height are left out. Landmarks that rest on them use the middle "
    f"of a {1000 * BAND:.0f} mm band of heights. Export personal details to have them exact."
)


def stand_ins(segments: Segments, height: float) -> dict[str, float]:
    """By name, for each length that came from this height, or from one since corrected."""
    lengths = vars(segments)
    least = max((lengths[name] - TYPED_WITHIN) / share for name, share in SHARES.items())
    most = min((lengths[name] + TYPED_WITHIN) / share for name, share in SHARES.items())
    if least <= most and not least <= height <= most:  # all four agree on another height
        height = (least + most) / 2
    middle = (round(1000 * height) // round(1000 * BAND) + 0.5) * BAND
    return {
        name: share * middle
        for name, share in SHARES.items()
        if abs(lengths[name] - share * height) <= TYPED_WITHIN
    }


def without_height(recording: Recording, height: float) -> tuple[Recording, list[str]]:
    """With stand-ins for such lengths, and their names. What a device sent is left as it is."""
    calibration = recorded_calibration(recording)
    if not (lengths := stand_ins(calibration.segments, height)):
        return recording, []
    segments, streams = calibration.segments, dict(recording.streams)
    calibration = replace(calibration, segments=replace(segments, **lengths))
    if (arm := streams.get(ARM_STREAM)) and "palm_x" in arm.fields and sees_joints(arm):
        palm = posed_landmarks(arm.time, arm.values[:, :7], calibration).points["hand"]
        streams[ARM_STREAM] = _with_points(arm, {"palm": palm})
    if truth := streams.get(TRUTH_STREAM):
        streams[TRUTH_STREAM] = _rescaled(truth, segments, calibration.segments)
    setup = recording.setup | {"calibration": CALIBRATION.dump_python(calibration, mode="json")}
    return replace(recording, setup=setup, streams=streams), list(lengths)


def without_lengths(calibration: dict[str, Any], names: list[str]) -> dict[str, Any]:
    """Of a setup. A stand-in is nobody's length, so none is stated."""
    return calibration | {"segments": calibration["segments"] | dict.fromkeys(names)}


def _rescaled(truth: Stream, old: Segments, new: Segments) -> Stream:
    """The simulated person has the subject's lengths."""
    shoulder, elbow, wrist = (
        np.column_stack([truth[f"{segment}_{axis}"] for axis in "xyz"]) for segment in SENSORS
    )
    moved = shoulder + (elbow - shoulder) * new.upper_arm / old.upper_arm
    points = moved, moved + (wrist - elbow) * new.forearm / old.forearm
    return _with_points(truth, dict(zip(SENSORS[1:], points, strict=True)))


def _with_points(stream: Stream, points: dict[str, np.ndarray]) -> Stream:
    values = stream.values.copy()
    for name, point in points.items():
        values[:, [stream.fields.index(f"{name}_{axis}") for axis in "xyz"]] = point
    return replace(stream, values=values)
