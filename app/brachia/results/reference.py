"""A trial's seven angles against a reference, by each method and at each speed."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from brachia.analysis.alignment import sampled
from brachia.arrays import Array
from brachia.errors import InputError
from brachia.geometry import wrap
from brachia.kinematics import Posture
from brachia.kinematics.body import Side
from brachia.kinematics.overhead import steady_angles
from brachia.kinematics.seven_joint import ArmPose
from brachia.kinematics.swivel import measured_swivel
from brachia.motion import Landmarks
from brachia.plugins.roles import Role
from brachia.records import Recording
from brachia.records.pairings import Pairing
from brachia.results.samples.mihelj_angles import TWO_SENSORS, mihelj_angles
from brachia.results.samples.replay import (
    arm_stream,
    is_imported,
    posed_landmarks,
    posed_posture,
    recorded_calibration,
    scored,
    trial_landmarks,
)
from brachia.results.samples.timeline import angles_on_time, timeline
from brachia.results.trial_settings import trial_settings
from brachia.runtime.truth import TRUTH_STREAM
from brachia.words import in_millimetres_a_second

FREE, WHOLE = "Free movement", "Whole trial"


@dataclass(frozen=True, eq=False)
class ArmTrack:
    """One account of the arm, at the trial's times. What it does not show is NaN."""

    angles: Array  # (samples, 8): the clinical angles of ARM_JOINTS, and the swivel
    elbow: Array  # (samples, 3), from the shoulder
    wrist: Array

    @classmethod
    def of(cls, marks: Landmarks, posture: Posture | None = None) -> "ArmTrack":
        angles = np.column_stack([steady_angles(posture or marks.posture), marks.swivel])
        return cls(angles, marks.elbow - marks.shoulder, marks.wrist - marks.shoulder)

    def resampled(self, at: Array, time: Array) -> "ArmTrack":
        """Angles go by their sines and cosines, which do not jump at ±180°."""
        sin, cos = (sampled(at, time, part(self.angles)) for part in (np.sin, np.cos))
        places = (sampled(at, time, each) for each in (self.elbow, self.wrist))
        return ArmTrack(np.arctan2(sin, cos), *places)


class Part(NamedTuple):
    """The stretch of a trial that was played at one speed."""

    title: str
    rows: Array  # a mask


class PartError(NamedTuple):
    part: str
    method: str
    rms: Array  # (8,) radians; NaN for an angle that was never seen in both
    mean: Array  # likewise, of the method less the reference
    seconds: float  # for which any angle was compared
    peak_speed: float  # m/s of the trial's wrist


@dataclass(frozen=True, eq=False)
class ReferenceComparison:
    time: Array
    reference: ArmTrack
    methods: dict[str, ArmTrack]  # the bench's own comes first
    hand: Array  # (samples, 3): the trial's hand as ZYZ Euler angles
    parts: list[Part]  # the whole trial comes last
    simulated: bool

    @property
    def own(self) -> ArmTrack:
        return next(iter(self.methods.values()))

    def errors(self) -> list[PartError]:
        found, step = [], float(np.median(np.diff(self.time)))
        wrist = self.own.wrist
        ahead, behind = (sampled(self.time + lag, self.time, wrist) for lag in (0.05, -0.05))
        speeds = np.nan_to_num(np.linalg.norm(ahead - behind, axis=1) / 0.1)
        for title, rows in self.parts:
            for method, track in self.methods.items():
                error = wrap(track.angles[rows] - self.reference.angles[rows])
                seen = np.isfinite(error)
                count = np.where(seen.any(axis=0), seen.sum(axis=0), np.nan)
                rms = np.sqrt(np.nansum(error**2, axis=0) / count)
                mean, seconds = np.nansum(error, axis=0) / count, step * seen.any(axis=1).sum()
                found.append(PartError(title, method, rms, mean, seconds, speeds[rows].max()))
        return found


def has_truth(recording: Recording) -> bool:
    return len(recording.streams.get(TRUTH_STREAM, ())) > 1


def has_accelerometers(recording: Recording) -> bool:
    """Mihelj's method needs them, on a bench that takes the angles from its handle."""
    by_handle = "distances" in recording.setup.get("rig", {})
    return by_handle and len(recording.streams.get(Role.ACCELERATION, ())) > 1


def compare_with_reference(
    recording: Recording, pairing: Pairing | None, variant: str = TWO_SENSORS
) -> ReferenceComparison:
    """Against the paired marker file, or with None the simulator's truth.

    `variant` is of Mihelj's method, which is given where the bench has what it needs.
    """
    marks = trial_landmarks(recording)
    if pairing:
        theirs = pairing.landmarks
        reference = ArmTrack.of(theirs).resampled(marks.time, theirs.time)
    else:
        reference = _truth(recording, marks.time, marks.side)
    simulated = bool(marks.simulated or (pairing and pairing.landmarks.simulated))
    methods, parts = _methods(recording, marks, variant), _parts(recording, len(marks))
    return ReferenceComparison(marks.time, reference, methods, _euler(marks), parts, simulated)


def _methods(recording: Recording, marks: Landmarks, variant: str) -> dict[str, ArmTrack]:
    if is_imported(recording):
        return {"Imported": ArmTrack.of(marks)}
    calibration = recorded_calibration(recording)
    arm = calibration.seven_joint_arm()
    angles = angles_on_time(arm_stream(recording), recording.streams)
    own = ArmTrack.of(marks, posed_posture(angles, arm))
    if not has_accelerometers(recording):
        return {"Bench": own}
    his = mihelj_angles(recording, marks, variant)
    posed = posed_landmarks(marks.time, his, calibration)
    return {"Brachia": own, variant: ArmTrack.of(posed, posed_posture(his, arm))}


def _truth(recording: Recording, at: Array, side: Side) -> ArmTrack:
    if not has_truth(recording):
        raise InputError("This trial holds no simulator's truth. Pair it with a marker file.")
    stream = recording.streams[TRUTH_STREAM]
    frames = stream.values.reshape(-1, 3, 3, 4)
    shoulder, elbow, wrist = np.moveaxis(frames[..., 3], 1, 0)
    swivel = measured_swivel(shoulder, elbow, wrist, side)
    angles = steady_angles(Posture.from_pose(ArmPose(frames, swivel), side))
    track = ArmTrack(np.column_stack([angles, swivel]), elbow - shoulder, wrist - shoulder)
    return track.resampled(at, timeline(stream).taken)


def _parts(recording: Recording, samples: int) -> list[Part]:
    whole = Part(WHOLE, np.ones(samples, bool))
    if is_imported(recording):
        return [whole]
    arm, setup = arm_stream(recording), recording.setup
    if not (speeds := setup.get("leg_speeds")):
        led = trial_settings(recording).leading == "always" and "speed" in setup
        parts = [Part(in_millimetres_a_second(setup["speed"]) if led else "In play", scored(arm))]
    else:
        titles = np.array([*map(in_millimetres_a_second, speeds), FREE])
        of_row = titles[np.minimum(arm["leg"].astype(int), len(speeds))]
        parts = [Part(str(each), scored(arm) & (of_row == each)) for each in dict.fromkeys(titles)]
    return [*(part for part in parts if part.rows.any()), whole]


def _euler(marks: Landmarks) -> Array:
    if (turn := marks.hand_rotation) is None:
        return np.full((len(marks), 3), np.nan)
    angles = np.column_stack(
        [
            np.arctan2(turn[:, 1, 2], turn[:, 0, 2]),
            np.arccos(np.clip(turn[:, 2, 2], -1, 1)),
            np.arctan2(turn[:, 2, 1], -turn[:, 2, 0]),
        ]
    )
    seen = np.isfinite(angles).all(axis=1)
    angles[seen] = np.unwrap(angles[seen], axis=0)
    return angles
