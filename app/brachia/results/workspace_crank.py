"""A crank's model beside a recorded trial, with the elbow free or braced."""

from dataclasses import dataclass, replace
from math import degrees, radians

import numpy as np

from brachia.arrays import Array
from brachia.kinematics import NineJointArm
from brachia.kinematics.clinical import GIRDLE, SEVEN_SIGNS
from brachia.kinematics.nine_joint import ARM_AXES, BRACED_ELBOW, ELBOW, clinical_angles
from brachia.motion import Landmarks
from brachia.records.store import Store
from brachia.records.trials import Trial
from brachia.results.samples.replay import trial_landmarks
from brachia.results.workspace_answer import check_same_arm, seen_palms
from brachia.results.workspace_question import Question
from brachia.workspace.crank import (
    PRONATION,
    TURNED,
    Crank,
    CrankCheck,
    check_crank,
    grip_of,
    with_grip,
)
from brachia.workspace.crank_turns import MeasuredTurns, fit_crank, measure_turns

BRACE_SLACK = radians(10)  # that markers and a splint's padding may add to its range
NEAR_LOCK = radians(70)  # of abduction; beyond it the model's flexion and rotation are mostly noise
LEANING = 0.06  # m of the shoulder's travel, which is more than the girdle gives
GRIP_NAMES = {
    "level": "Hand level, palm up or down",
    "overhand": "Overhand",
    "underhand": "Underhand",
    "neutral": "Forearm neutral",
    "any": "Any grip",
}


@dataclass(frozen=True, eq=False)
class CrankTrial:
    """A recording in the frame of a crank, which stands still in the room."""

    palms: Array  # (frames, 3) m, with NaN in gaps
    angles: Array  # (frames, 9) clinical radians; NaN for what was not seen, and for the girdle
    shoulder_travel: float  # m, the farthest from its usual place
    crank: Crank | None  # the exercise's, or else fitted; None if the palms make no circle
    simulated: bool


@dataclass(frozen=True, eq=False)
class CrankResult:
    """The model with one state of the elbow, and the trial that is laid over it."""

    braced: bool
    check: CrankCheck
    trial: CrankTrial | None = None
    measured: MeasuredTurns | None = None

    @property
    def name(self) -> str:
        return "Braced" if self.braced else "Free"

    def model_paths(self) -> tuple[Array, Array]:
        """Degrees of the crank, and of the nine joints, with a gap where the posture changes."""
        check, starts = self.check, np.flatnonzero(self.check.restarts)
        turns = np.insert(check.turns, starts, check.turns[starts])
        angles = np.insert(clinical_angles(check.angles), starts, np.nan, axis=0)
        return np.degrees(turns), np.degrees(angles)

    def measured_paths(self) -> tuple[Array, Array]:
        """Likewise, and all NaN without a trial."""
        angles = self.measured.angles if self.measured else np.full_like(self.check.angles, np.nan)
        return np.degrees(self.check.turns), np.degrees(angles)

    def differences(self) -> Array:
        """(9,) RMS radians of measured less modelled, where there are both; or else NaN."""
        gaps = np.radians(self.measured_paths()[1]) - clinical_angles(self.check.angles)
        counts = np.isfinite(gaps).sum(axis=0)
        return np.sqrt(np.nansum(gaps**2, axis=0) / np.where(counts > 0, counts, np.nan))

    def cautions(self) -> list[str]:
        """Why the trial may not be one to compare with this model."""
        if self.trial is None or self.measured is None:
            return []
        found, elbow = [], self.measured.angles[:, ELBOW]
        if not self.measured.share:
            found.append("The trial's palm is never on this crank.")
        if self.braced and (np.abs(elbow - np.clip(elbow, *BRACED_ELBOW)) > BRACE_SLACK).any():
            found.append(
                f"The trial's elbow goes from {degrees(np.nanmin(elbow)):.0f}° to "
                f"{degrees(np.nanmax(elbow)):.0f}°, which the brace does not allow."
            )
        if (travel := self.trial.shoulder_travel) > LEANING:
            found.append(f"The shoulder moves {1e3 * travel:.0f} mm, and the model cannot lean.")
        return found


def crank_result(question: Question, crank: Crank, trial: CrankTrial | None = None) -> CrankResult:
    measured = measure_turns(crank, trial.palms, trial.angles) if trial else None
    return CrankResult(question.braced, check_crank(question.active, crank), trial, measured)


def describe_crank(crank: Crank) -> str:
    x, y, z = (f"{1e3 * metres:z.0f}".replace("-", "−") for metres in crank.centre)
    words = (
        f"{crank.plane.capitalize()}, radius {1e3 * crank.radius:.0f} mm about ({x}, {y}, {z}) mm"
    )
    return f"{words}\n{GRIP_NAMES[grip]}" if (grip := grip_of(crank)) else words


def stored_crank_trial(store: Store, trial: Trial, arm: NineJointArm) -> CrankTrial:
    """Without the way to the start, if the exercise marked that."""
    recording = store.recording(trial)
    landmarks = trial_landmarks(recording, only_scored=True)
    if len(landmarks) < 2:
        landmarks = trial_landmarks(recording)
    check_same_arm(trial, landmarks, arm)
    stated = recording.setup.get("crank")
    return crank_trial(landmarks, arm, Crank(**stated) if stated else None)


def crank_trial(landmarks: Landmarks, arm: NineJointArm, stated: Crank | None = None) -> CrankTrial:
    """The shoulder's median place is taken for the model's resting shoulder.

    The grip is the one that the forearm's median turn shows, if the hand's rotation was seen.
    """
    seen = landmarks.shoulder[np.isfinite(landmarks.shoulder).all(axis=1)]
    usual = np.median(seen, axis=0) if len(seen) else np.zeros(3)
    palms = seen_palms(landmarks, arm) + landmarks.shoulder - usual
    angles = np.pad(_model_angles(landmarks), [(0, 0), (GIRDLE, 0)], constant_values=np.nan)
    if arm.wrist == "published":  # its wrist turns about other axes than a person's
        angles[:, len(ARM_AXES) :] = np.nan
    travel = np.percentile(np.linalg.norm(seen - usual, axis=1), 99) if len(seen) else 0.0
    found = CrankTrial(
        palms, angles, float(travel), stated or fit_crank(palms), landmarks.simulated
    )
    if found.crank is None or np.isnan(angles[:, PRONATION]).all():
        return found
    turn = np.nanmedian(angles[:, PRONATION])
    grip = "overhand" if turn > TURNED else "underhand" if turn < -TURNED else "neutral"
    return replace(found, crank=with_grip(found.crank, grip))


def _model_angles(landmarks: Landmarks) -> Array:
    """(frames, 7): the models' own joints, with a goniometer's signs."""
    angles = landmarks.posture.model_angles() * SEVEN_SIGNS
    flexion, abduction, rotation = angles.T[:3]
    flexion[flexion < radians(-120)] += 2 * np.pi
    locked = np.abs(abduction) > NEAR_LOCK
    flexion[locked] = rotation[locked] = np.nan
    return angles
