"""Ranges and lengths from recorded landmarks, and how much of them a calibration covers."""

from collections.abc import Sequence

import numpy as np

from brachia.arrays import Array
from brachia.calibration.calibration import Calibration, Coverage
from brachia.calibration.ranges import Effort, JointRange, extremes, measured_range
from brachia.kinematics import Posture, Segments
from brachia.kinematics.body import side_sign
from brachia.kinematics.clinical import ARM_JOINTS, GIRDLE
from brachia.kinematics.overhead import OVERHEAD, SteadyAngles
from brachia.motion import Landmarks
from brachia.workspace.reachable import fitting_cell, reachable_workspace

ABDUCTION, ROTATION, ELBOW = 1, 2, 3
ANGLE_SLACK, POSITION_SLACK = np.radians(3), 0.01


def range_angles(posture: Posture, steady: SteadyAngles | None = None) -> Array:
    """(frames, 7) angles in the terms of the ranges; NaN where a posture does not show one.

    They are the clinical angles, but adduction is counted from the sagittal plane, and overhead
    there is no telling rotation from the plane. `steady` has seen the movement so far.
    """
    angles = (steady or SteadyAngles()).of(posture)
    x, _, z = posture.humerus.T
    angles[:, ABDUCTION] = np.maximum(angles[:, ABDUCTION], np.arcsin(np.clip(x, -1, 0)))
    angles[z > -np.cos(OVERHEAD), ROTATION] = np.nan
    return angles


def recorded_ranges(recordings: Sequence[Landmarks]) -> dict[int, JointRange]:
    """By joint of the nine, for those that the recordings show."""
    tracks = [(recording.time, range_angles(recording.posture)) for recording in recordings]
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
    whole = [part for recording in recordings if len(part := recording[recording.complete])]
    if not whole:
        return None
    angles = np.concatenate([range_angles(part.posture) for part in whole])
    low, high = calibration.ranges(effort)[GIRDLE:].T
    beyond = (angles < low - ANGLE_SLACK) | (angles > high + ANGLE_SLACK)
    shoulder = calibration.shoulder(effort)
    room = np.concatenate([shoulder.room(p.posture.humerus, p.posture.hinge) for p in whole])
    outside = beyond[:, ELBOW:].any(axis=1) | (room < -ANGLE_SLACK)
    palms = np.concatenate([palm_positions(part, calibration.segments) for part in whole])
    arm = calibration.nine_joint_arm(effort)
    # Depth levels off beyond two cells, so on a finer grid every point would be within the slack.
    depth = reachable_workspace(arm, cell=max(fitting_cell(arm), POSITION_SLACK / 2)).depth(palms)
    return Coverage(float(1 - outside.mean()), float((depth > -POSITION_SLACK).mean()))


def palm_positions(recording: Landmarks, segments: Segments) -> Array:
    """In the workspace's frame. They are taken from the shoulder, so leaning does not count."""
    pointing = recording.wrist - recording.elbow
    if recording.hand is not None:
        pointing = np.where(np.isnan(recording.hand), pointing, recording.hand - recording.wrist)
    size = np.maximum(np.linalg.norm(pointing, axis=1, keepdims=True), 1e-9)
    shoulder = np.array([side_sign(recording.side) * segments.clavicle, 0, 0])
    return shoulder + recording.wrist - recording.shoulder + segments.palm * pointing / size
