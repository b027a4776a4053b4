"""What accelerometers on the upper arm would read, by differentiating where they are."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import butter, sosfiltfilt

from brachia.arrays import runs
from brachia.geometry import wrap
from brachia.kinematics import SevenJointArm
from brachia.kinematics.body import mirror
from brachia.motion import Landmarks, read_landmarks

DISTANCES = (0.12, 0.20)
MARKER_CUTOFF = 6.0  # Hz; differentiating twice would otherwise turn marker noise into movement


@dataclass(frozen=True)
class Signals:
    arm: SevenJointArm
    time: np.ndarray
    wrist: np.ndarray
    along: np.ndarray
    across: np.ndarray
    swivel: np.ndarray  # the truth; NaN where the elbow is bent less than 20°

    @property
    def samples(self):
        return self.time, self.wrist, self.along, self.across

    def errors(self, swivel):
        """Degrees."""
        return np.degrees(wrap(swivel - self.swivel))


def rms(errors):
    return float(np.sqrt(np.nanmean(np.square(errors))))


def read_smoothed(path):
    """A recording's longest stretch without gaps."""
    whole = read_landmarks(path, "left" if "left" in path.name else "right")
    seen = runs(whole.complete)
    part = whole[slice(*seen[np.diff(seen).argmax()])]
    sections = butter(2, MARKER_CUTOFF, fs=1 / np.median(np.diff(part.time)), output="sos")
    points = (sosfiltfilt(sections, p, axis=0) for p in (part.shoulder, part.elbow, part.wrist))
    return Landmarks(part.time, *points, side=part.side)


def made_rigid(movement):
    """The same swivel and direction of reach, on segments of fixed length.

    The reach is the recorded one, short of a straight elbow, whose kink no arm could follow.
    """
    upper, fore = movement.length("shoulder", "elbow"), movement.length("elbow", "wrist")
    reach, elbow = movement.wrist - movement.shoulder, movement.elbow - movement.shoulder
    axis, longest = _unit(reach), 0.995 * (upper + fore)
    radial = _unit(elbow - axis * (elbow * axis).sum(axis=1, keepdims=True))
    size = np.linalg.norm(reach, axis=1, keepdims=True)
    size = longest - 0.005 * np.logaddexp(0, (longest - size) / 0.005)
    centre = (size**2 + upper**2 - fore**2) / (2 * size)
    elbow = centre * axis + np.sqrt(upper**2 - centre**2) * radial
    root = movement.shoulder
    return Landmarks(movement.time, root, root + elbow, root + size * axis, side=movement.side)


def sense(movement, rng, speed=1.0, noise=0.003, offset=0.010, shoulder="fixed", turn=0, slide=0):
    """`turn` (rad) and `slide` (m) displace the strap. Each axis has an offset of ±`offset`.

    The shoulder is "fixed"; or it moves as recorded and is "followed", so that the wrist is known
    from it; or it moves and is "assumed" to stay where it started.
    """
    time = movement.time / speed
    upward = _unit(movement.shoulder - movement.elbow)
    outward = _unit(np.cross(movement.wrist - movement.elbow, upward)) * mirror(movement.side)[0]
    outward = np.cos(turn) * outward + np.sin(turn) * np.cross(upward, outward)
    root = 0.0 if shoulder == "fixed" else movement.shoulder
    forces = []
    for distance in DISTANCES:
        velocity = np.gradient(root - (distance + slide) * upward, time, axis=0, edge_order=2)
        forces.append(np.gradient(velocity, time, axis=0, edge_order=2) / 9.80665 + [0, 0, 1])
    along, across = (
        np.einsum("sti,ti->ts", forces, axis)
        + offset * rng.choice([-1, 1], 2)
        + rng.normal(0, noise, (len(time), 2))
        for axis in (upward, outward)
    )
    lengths = movement.length("shoulder", "elbow"), movement.length("elbow", "wrist")
    wrist = movement.wrist - (movement.shoulder[0] if shoulder == "assumed" else movement.shoulder)
    arm = SevenJointArm(*lengths, side=movement.side)
    return Signals(arm, time, wrist, along, across, movement.swivel)


def _unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
