"""Know an imported recording by its content, whatever its file or its movement was called."""

import hashlib

import numpy as np

from brachia.arrays import Array
from brachia.errors import StorageError
from brachia.motion import Landmarks
from brachia.records.changes.corrections import set_aside
from brachia.records.store import Store
from brachia.records.subjects import Subject
from brachia.records.trials import IMPORTED, Trial
from brachia.results.samples.replay import trial_landmarks

ROUNDING = 5e-4  # m
# An older release kept no digests, so its imports of the same length must be opened.
MAY_BE_COPIES = (
    "mode = ? AND status = 'complete' "
    "AND (arm_digest = ? OR source_digest = ? OR (arm_digest = '' AND seconds = ?))"
)


def points_digest(points: Array) -> str:
    """Every NaN is the same gap, whatever its bits."""
    return hashlib.sha256(
        np.where(np.isnan(points), np.inf, points).astype("<f8").tobytes()
    ).hexdigest()


def arm_digest(landmarks: Landmarks) -> str:
    return points_digest(np.stack([landmarks.shoulder, landmarks.elbow, landmarks.wrist]))


def looks_alike(one: Landmarks, other: Landmarks) -> bool:
    """The same wrist and elbow, seen from the shoulder, but for a file's rounding."""
    return len(one) == len(other) and all(
        np.allclose(a - one.shoulder, b - other.shoulder, rtol=0, atol=ROUNDING, equal_nan=True)
        for a, b in ((one.wrist, other.wrist), (one.elbow, other.elbow))
    )


def stored_copy(store: Store, subject: Subject, landmarks: Landmarks, source: str) -> Trial | None:
    """Anyone's trial with this arm, or from the markers whose digest is `source`.

    The subject's own other arm is no copy, and neither is a trial that is set aside.
    """
    digest = arm_digest(landmarks)
    same_file = {trial.id for trial in store.trials_where("source_digest = ?", source or None)}
    for trial in store.trials_where(
        MAY_BE_COPIES, IMPORTED, digest, source or None, landmarks.seconds
    ):
        own = trial.subject_id == subject.id
        try:
            stored = trial_landmarks(store.recording(trial))
        except StorageError:
            if trial.id in same_file and not own:
                return trial
            continue  # importing it again is how a lost recording is mended
        other_arm = own and stored.side != landmarks.side
        if not other_arm and (trial.id in same_file or arm_digest(stored) == digest):
            return trial
    return None


def retire_lost_copies(store: Store, trial: Trial, landmarks: Landmarks) -> None:
    """Their stored figures would count beside those of `trial`, which mends them."""
    same = "subject_id = ? AND arm_digest = ? AND trials.id != ?"
    for earlier in store.trials_where(same, trial.subject_id, arm_digest(landmarks), trial.id):
        try:
            store.recording(earlier)
        except StorageError:
            set_aside(store, "trial", [earlier.id], "Its file was lost, and it is imported again.")
