"""A simulated person who repeats a recording, and why some recordings cannot be repeated."""

from dataclasses import replace

import numpy as np

from brachia.calibration import Calibration
from brachia.calibration.from_recordings import recorded_ranges, recorded_segments
from brachia.calibration.shoulder_fit import swept_elevations
from brachia.errors import InputError
from brachia.estimation.swivel_model import FEWEST_FRAMES, fit_swivel
from brachia.exercises.timed import SETTLE
from brachia.kinematics import Segments
from brachia.motion import Landmarks
from brachia.records.subjects import LONGEST_CODE, Subject
from brachia.records.trials import Trial

NOTES = "A simulated person."
USUAL = Segments.from_height(1.72)
BODY_MASS_INDEX = 23  # kg/m²
NEARLY_LEVEL = np.radians(75)  # of the seven-joint model's abduction
REACHING = "Choose a recording of reaching in front of the body."


def stand_in(name: str, recording: Landmarks) -> Subject:
    """With the recorded arm's lengths."""
    seen = recorded_segments([recording], USUAL)
    height = height_for(seen)
    segments = replace(Segments.from_height(height), upper_arm=seen.upper_arm, forearm=seen.forearm)
    code = "".join(filter(str.isprintable, f"DEMO {name}"))[:LONGEST_CODE].strip()
    mass = round(BODY_MASS_INDEX * height**2)
    subject = Subject(code, recording.side, height, mass, segments, notes=NOTES)
    if subject.problems():
        raise InputError(
            f"{name} shows an upper arm of {1000 * seen.upper_arm:.0f} mm and a forearm of "
            f"{1000 * seen.forearm:.0f} mm, which fit nobody. Check which landmark is which."
        )
    return subject


def fitted_calibration(recording: Landmarks, subject: Subject) -> Calibration:
    """Normal ranges, or the recording's where wider, and a swivel model of this very movement.

    A straight arm shows no swivel, and so keeps other people's model.
    """
    calibration = Calibration(subject.side, subject.segments)
    for joint, seen in recorded_ranges([recording]).items():
        if not (normal := calibration.active[joint]).holds(seen):
            wider = replace(seen, low=min(seen.low, normal.low), high=max(seen.high, normal.high))
            calibration = calibration.with_range(joint, "active", wider)
    calibration = calibration.with_reached("active", swept_elevations([recording]))
    if np.isfinite(recording.swivel).sum() < FEWEST_FRAMES:
        return calibration
    return replace(calibration, swivel=fit_swivel(recording))


def why_stopped(recording: Landmarks, trial: Trial, pace: float) -> str:
    """In place of the supervisor's advice, which is for a person in the robot."""
    cause = trial.reason.partition(". ")[0].removesuffix(".")
    sideways = np.nanmax(-recording.posture.model_angles()[:, 1])
    if sideways > NEARLY_LEVEL:
        advice = (
            f"It raises the arm {np.degrees(sideways):.0f}° out to the side. Near 90° the "
            "exoskeleton's flexion and rotation axes line up, so its links cannot follow the arm "
            f"there. {REACHING}"
        )
    elif trial.seconds < SETTLE:
        advice = "The wearer was only taking its first posture. Cut it to begin nearer to rest."
    else:
        advice = "Check that its time column is in seconds."
    return (
        f"{trial.task} cannot be used: the safety limits hold for a recording too, and they "
        f"stopped it even at {pace:.0%} of its pace. {cause}. {advice}"
    )


def height_for(segments: Segments) -> float:
    """Of a person in usual proportions with so long an arm."""
    usual = Segments.from_height(1.0)
    return round((segments.upper_arm + segments.forearm) / (usual.upper_arm + usual.forearm), 2)
