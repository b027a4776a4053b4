"""Ranges and lengths from recorded landmarks, and how much of them a calibration covers."""

from collections.abc import Sequence

import numpy as np

from brachia.arrays import Array
from brachia.calibration.calibration import Calibration, Coverage
from brachia.calibration.ranges import Effort, JointRange, extremes, measured_range
from brachia.kinematics import Posture, Segments
from brachia.kinematics.body import side_sign
from brachia.kinematics.clinical import ARM_JOINTS, GIRDLE, SEVEN_SIGNS
from brachia.motion import Landmarks
from brachia.workspace.reachable import fitting_cell, reachable_workspace

FLEXION, ABDUCTION, ROTATION = 0, 1, 2
# Nearer than this to the flexion axis, the arm's flexion and rotation are mostly noise.
NEAR_LOCK = np.radians(70)
ANGLE_SLACK, POSITION_SLACK = np.radians(3), 0.01


def joint_angles(recording: Landmarks) -> Array:
    """(frames, 7) angles in the terms of the ranges; NaN where the landmarks do not show one.

    They are the model's own coordinates, since those are what the ranges limit. An arm raised
    sideways past the horizontal counts as abducted beyond 90°, as it would on a goniometer.
    """
    return range_angles(recording.posture)


def range_angles(posture: Posture) -> Array:
    """`joint_angles` of a row of postures."""
    angles = posture.model_angles() * SEVEN_SIGNS
    locked = np.abs(angles[:, ABDUCTION]) > NEAR_LOCK
    angles[locked, FLEXION] = angles[locked, ROTATION] = np.nan
    angles[angles[:, FLEXION] < np.radians(-120), FLEXION] += 2 * np.pi
    x, y, z = posture.humerus.T
    sideways = (z > 0) & (x > np.abs(y))
    angles[sideways, ABDUCTION] = np.arctan2(np.hypot(x, y), -z)[sideways]
    angles[sideways, ROTATION] = np.nan
    return angles


def recorded_ranges(recordings: Sequence[Landmarks]) -> dict[int, JointRange]:
    """By joint of the nine, for those that the recordings show."""
    tracks = [(recording.time, joint_angles(recording)) for recording in recordings]
    ranges = {}
    for index, joint in enumerate(ARM_JOINTS):
        if ends := [
            found for time, angles in tracks if (found := extremes(time, angles[:, index]))
        ]:
            widest = min(low for low, _ in ends), max(high for _, high in ends)
            ranges[GIRDLE + index] = measured_range(joint, widest, "recording")
    return ranges


def recorded_segments(recordings: Sequence[Landmarks], known: Segments) -> Segments:
    """Median lengths. What the landmarks do not show stays as it is `known`."""

    def length(start: str, end: str, otherwise: float, least: float, most: float) -> float:
        seen = [found for recording in recordings if (found := recording.length(start, end))]
        median = float(np.median(seen)) if seen else otherwise
        return median if least <= median <= most else otherwise

    from_chest = length("chest", "shoulder", known.clavicle, 0.1, 0.26)
    return Segments(
        clavicle=length("shoulder", "other_shoulder", 2 * from_chest, 0.2, 0.52) / 2,
        upper_arm=length("shoulder", "elbow", known.upper_arm, 0.1, 0.5),
        forearm=length("elbow", "wrist", known.forearm, 0.1, 0.5),
        palm=length("wrist", "hand", known.palm, 0.04, 0.11),  # any farther is a finger's marker
    )


def coverage(
    calibration: Calibration, effort: Effort, recordings: Sequence[Landmarks]
) -> Coverage | None:
    """Independent limits only approximate a shoulder, so this is rarely quite 100 %."""
    whole = [part for recording in recordings if len(part := recording[recording.complete])]
    if not whole:
        return None
    angles = np.concatenate([joint_angles(part) for part in whole])
    low, high = calibration.ranges(effort)[GIRDLE:].T
    beyond = (angles < low - ANGLE_SLACK) | (angles > high + ANGLE_SLACK)
    palms = np.concatenate([palm_positions(part, calibration.segments) for part in whole])
    arm = calibration.nine_joint_arm(effort)
    # Depth levels off beyond two cells, so on a finer grid every point would be within the slack.
    depth = reachable_workspace(arm, cell=max(fitting_cell(arm), POSITION_SLACK / 2)).depth(palms)
    return Coverage(float(1 - beyond.any(axis=1).mean()), float((depth > -POSITION_SLACK).mean()))


def palm_positions(recording: Landmarks, segments: Segments) -> Array:
    """In the workspace's frame. They are taken from the shoulder, so leaning does not count."""
    pointing = recording.wrist - recording.elbow
    if recording.hand is not None:
        pointing = np.where(np.isnan(recording.hand), pointing, recording.hand - recording.wrist)
    size = np.maximum(np.linalg.norm(pointing, axis=1, keepdims=True), 1e-9)
    shoulder = np.array([side_sign(recording.side) * segments.clavicle, 0, 0])
    return shoulder + recording.wrist - recording.shoulder + segments.palm * pointing / size
