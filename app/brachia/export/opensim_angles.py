"""An arm's posture as the coordinates of OpenSim's `Rajagopal2016.osim`, in radians.

The shoulder turns about right, forward and up, in that order, as the seven-joint model's does. So
(flex, add, rot) and (flex + π, π − add, rot + π) are one posture, and with the arm straight out to
the side, flex and rot turn about one line. The forearm and wrist have the ISB's signs.
"""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from brachia.arrays import Array
from brachia.geometry import wrap
from brachia.kinematics.body import mirror
from brachia.kinematics.posture import Posture, unit
from brachia.motion import Landmarks

# Degrees. The model clamps each coordinate to its range.
COORDINATES = {
    "arm_flex": (-90, 90),
    "arm_add": (-120, 90),
    "arm_rot": (-90, 90),
    "elbow_flex": (0, 150),
    "pro_sup": (0, 90),
    "wrist_flex": (-70, 70),
    "wrist_dev": (-25, 35),
}
RANGES = np.radians(list(COORDINATES.values()))
NEUTRAL = np.radians([90, 0, 0])  # of the forearm and wrist
SLACK = np.radians(0.01)  # beyond a range by less than this is rounding
# Less than a clinical angle needs: a noisy rotation still puts the wrist where it was seen.
LEAST_BEND = np.radians(5)
SINGULAR = np.radians(0.1)  # this near to sideways, trading flex for rot moves the elbow 1 mm
RELUCTANCE = np.radians(20)  # how much nearer the ranges the other equivalent must be, to switch


def measured_coordinates(arm: Landmarks, posture: Posture) -> tuple[Array, int]:
    """(frames, 7) for the complete frames, and how many of those values were interpolated.

    A coordinate that is never seen is NaN throughout.
    """
    seen = arm.complete
    time, posture = arm.time[seen], Posture(*(part[seen] for part in vars(posture).values()))
    posture = _with_slight_bends(posture, ((arm.wrist - arm.elbow) * mirror(arm.side))[seen])
    hidden = np.isnan(_coordinates(posture))
    angles = _coordinates(_with_bridged_hinge(time, posture))
    wrist = np.column_stack([_bridged(time, each) for each in angles[:, 4:].T])
    angles[:, 4:] = NEUTRAL + wrap(wrist - NEUTRAL)
    angles[:, :3] = _through_singular_poses(time, _nearest_the_ranges(angles[:, :3]))
    return angles, int((hidden & np.isfinite(angles)).sum())


def excess(angles: Array) -> Array:
    """How far each of the first coordinates lies beyond its range. Zero for NaN."""
    low, high = RANGES[: angles.shape[1]].T
    return np.asarray(np.fmax(np.maximum(low - angles, angles - high) - SLACK, 0))


def _coordinates(posture: Posture) -> Array:
    return np.hstack([posture.model_angles()[:, :4], posture.isb_angles()[:, 4:]])


def _with_slight_bends(posture: Posture, forearm: Array) -> Posture:
    slight = np.isnan(posture.hinge[:, 0]) & (posture.elbow >= LEAST_BEND)
    hinge = unit(np.cross(posture.humerus, forearm))
    return replace(posture, hinge=np.where(slight[:, None], hinge, posture.hinge))


def _with_bridged_hinge(time: Array, posture: Posture) -> Posture:
    """By the twist about the humerus, which stays put while `arm_rot` swings with `arm_flex`."""
    twist = posture.clinical_angles()[:, 2]
    if np.isfinite(twist).all() or np.isnan(twist).all():
        return posture
    shoulder = posture.model_angles()[:, :3]
    shoulder[:, 2] = 0
    unturned = replace(posture, hinge=_hinge(shoulder)).clinical_angles()[:, 2]
    shoulder[:, 2] = unturned - _bridged(time, twist)
    return replace(posture, hinge=_hinge(shoulder))


def _hinge(shoulder: Array) -> Array:
    known = np.isfinite(shoulder).all(axis=1, keepdims=True)
    turned = Rotation.from_euler("XYZ", np.nan_to_num(shoulder)).apply([1, 0, 0])
    return np.where(known, turned, np.nan)


def _bridged(time: Array, angle: Array) -> Array:
    known = np.isfinite(angle)
    return np.interp(time, time[known], np.unwrap(angle[known])) if known.any() else angle


def _nearest_the_ranges(shoulder: Array) -> Array:
    """The equivalent that fits. If neither does, the one in use, until the other is much nearer."""
    pair = np.stack([shoulder, wrap(shoulder * [1, -1, 1] + np.pi)])
    # The two change places as the arm passes through sideways. Follow each of them across.
    steps = wrap(np.diff(shoulder[:, 0], prepend=shoulder[0, 0]))
    swapped = np.cumsum(np.abs(steps) > np.pi / 2) % 2 == 1
    one, other = np.where(swapped[:, None], pair[::-1], pair)
    beyond_one, beyond_other = excess(one).sum(axis=1), excess(other).sum(axis=1)
    clear = (beyond_one == 0) != (beyond_other == 0)
    clear |= np.abs(beyond_one - beyond_other) > RELUCTANCE
    decided = np.maximum.accumulate(np.where(clear, np.arange(len(clear)), clear.argmax()))
    return np.where((beyond_other < beyond_one)[decided, None], other, one)


def _through_singular_poses(time: Array, shoulder: Array) -> Array:
    """There only rot ± flex is known, so flex follows the frames around, as the ranges allow."""
    flex, add, rot = shoulder.T
    singular = np.abs(np.cos(add)) < SINGULAR
    if not singular.any():
        return shoulder
    sign, regular = np.sign(np.sin(add)), ~singular
    turn = wrap(rot + sign * flex)
    around = np.interp(time, time[regular], flex[regular]) if regular.any() else 0 * flex
    share = np.clip(sign * around, *(np.nan_to_num(turn) - end for end in RANGES[2, ::-1]))
    flex = np.clip(sign * share, *RANGES[0])
    shared = np.column_stack([flex, sign * np.pi / 2, turn - sign * flex])
    return np.where(singular[:, None], shared, shoulder)
