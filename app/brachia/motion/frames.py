"""Frames that no body could have made become gaps. `live` applies the same limits as they come."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from brachia.arrays import Array, runs
from brachia.motion.axes import Points
from brachia.motion.landmarks import median_distance

Link = tuple[str, str]
UPPER_ARM, FOREARM, SHOULDERS = (
    ("shoulder", "elbow"),
    ("elbow", "wrist"),
    ("shoulder", "other_shoulder"),
)
# Metres by which a distance may differ from its usual one. Skin markers stretch the upper arm by
# up to 8 cm as it rises, and a depth camera's joints wander by 5 cm.
STRETCH = {
    UPPER_ARM: 0.11,
    FOREARM: 0.09,
    ("wrist", "hand"): 0.1,
    SHOULDERS: 0.13,
    ("shoulder", "chest"): 0.11,
    ("shoulder", "head"): 0.18,
}
ARM = ("shoulder", "elbow", "wrist", "hand", "radial", "ulnar")
MOST_BEND = np.radians(168)  # of an elbow, with room for skin markers
SLACK = 0.04  # m by which a point may leave its course in no time
ACCELERATION = 20.0  # m/s², kept up for the whole of a step
NOISE = 5.0  # times the usual departure from the course
SPIKE = 0.015  # m; the least departure of a single frame that counts
BRIEF = 0.12  # s; a little over the longest gap that the reach measures bridge
LONGEST_ASTRAY = 2.0  # s for which a point may be elsewhere, if it then jumps back


def screened(time: Array, points: Points) -> dict[str, Array]:
    """The points, (frames, 3) in metres and any axes, with NaN wherever they cannot be right."""
    kept = {role: point.copy() for role, point in points.items()}
    swapped = _swapped(kept)
    for role, point in kept.items():
        if role in (*ARM, "other_shoulder"):
            point[swapped] = np.nan
        for fault in (_spikes, _astray):
            seen = np.flatnonzero(np.isfinite(point).all(axis=1))
            seen = seen[np.diff(time[seen], prepend=-np.inf) > 0]
            if len(seen) >= 5:
                point[seen[fault(time[seen], point[seen])]] = np.nan
    for role, wrong in misplaced(kept, usual_lengths(kept)).items():
        kept[role][wrong] = np.nan
    return kept


def without_zeros(point: Array) -> Array:
    """0, 0, 0 marks a hidden point, unless the point stays there or gets there smoothly."""
    zero = (point == 0).all(axis=1)
    if not zero.any() or not np.nan_to_num(point).any():
        return point
    point = point.copy()
    for start, stop in runs(zero):
        beside = [frame for frame in (start - 1, stop) if 0 <= frame < len(point)]
        if not (_size(point[beside]) < SLACK).any():
            point[start:stop] = np.nan
    return point


def usual_lengths(points: Points) -> dict[Link, float]:
    links = [(start, end) for start, end in STRETCH if start in points and end in points]
    lengths = {link: median_distance(points[link[0]], points[link[1]]) for link in links}
    return {link: length for link, length in lengths.items() if length is not None}


def misplaced(points: Points, lengths: Mapping[Link, float]) -> dict[str, Array]:
    """Where each point is too near its neighbours or too far. Points are (frames, 3) or (3,)."""
    never = np.zeros(next(iter(points.values()), np.zeros(3)).shape[:-1], bool)
    fits, fails = dict.fromkeys(STRETCH, never), dict.fromkeys(STRETCH, never)
    for link, length in lengths.items():
        error = np.abs(_size(points[link[0]] - points[link[1]]) - length)
        fits[link], fails[link] = error <= STRETCH[link], error > STRETCH[link]
    trunk = [link for link in STRETCH if link[0] == "shoulder" and link != UPPER_ARM]
    on_trunk = np.any([fits[link] for link in trunk], axis=0)
    off_trunk = np.any([fails[link] for link in trunk], axis=0)
    # A broken link is blamed on the end that nothing else vouches for, or else on both.
    shoulder = fails[UPPER_ARM] & ~fails[FOREARM] & (off_trunk | ~on_trunk)
    elbow = fails[UPPER_ARM] & ~(shoulder & off_trunk)
    wrist = fails[FOREARM] != elbow  # with both links broken, the elbow alone has moved
    if lengths.keys() >= {UPPER_ARM, FOREARM}:
        upper, fore = (points[end] - points[start] for start, end in (UPPER_ARM, FOREARM))
        folded = (upper * fore).sum(axis=-1) < np.cos(MOST_BEND) * _size(upper) * _size(fore)
        reach = _size(points["wrist"] - points["shoulder"])  # known while the elbow is hidden
        far = reach > lengths[UPPER_ARM] + lengths[FOREARM] + STRETCH[UPPER_ARM]
        wrist = wrist | (~shoulder & ~elbow & folded) | (~shoulder & far)
    wrong = {"shoulder": shoulder, "elbow": elbow, "wrist": wrist, "radial": wrist, "ulnar": wrist}
    wrong["hand"] = fails["wrist", "hand"] != wrist
    wrong |= {end: fails[start, end] & ~shoulder for start, end in trunk}
    return {role: frames for role, frames in wrong.items() if role in points}


def leeway(seconds: float | Array, speed: float | Array, noise: float) -> float | Array:
    """Metres by which a point may leave its course between two sightings."""
    return SLACK + NOISE * noise + speed * seconds / 2 + ACCELERATION * seconds**2


def _size(vectors: Array) -> Array:
    return np.asarray(np.linalg.norm(vectors, axis=-1))


def _swapped(points: Points) -> Array:
    """Where left and right have changed places: no one turns about between two frames."""
    swapped = np.zeros(len(next(iter(points.values()), ())), bool)
    if not points.keys() >= set(SHOULDERS):
        return swapped
    line = points["shoulder"] - points["other_shoulder"]
    seen = np.flatnonzero(np.isfinite(line).all(axis=1))
    if len(seen) > 2:
        width = _size(line[seen])
        seen = seen[np.abs(width - np.median(width)) <= STRETCH[SHOULDERS]]
        turned = (line[seen[1:]] * line[seen[:-1]]).sum(axis=1) < 0
        odd = np.cumsum(np.r_[False, turned])[: len(seen)] % 2 == 1
        swapped[seen] = odd if 2 * odd.sum() <= len(odd) else ~odd
    return swapped


def _spikes(time: Array, point: Array) -> Array:
    """Single frames that leave a path which is smooth on either side."""
    share = ((time[1:-1] - time[:-2]) / (time[2:] - time[:-2]))[:, None]
    chord = point[2:] - point[:-2]
    off = _size(point[1:-1] - point[:-2] - share * chord)
    around = np.pad(off, 2)
    least = SPIKE + NOISE * np.median(off) + ACCELERATION / 8 * (time[2:] - time[:-2]) ** 2
    smooth = np.maximum(np.maximum(around[:-4], around[4:]) * 3, _size(chord))
    peak = off >= np.maximum(around[1:-3], around[3:-1])
    return np.r_[False, peak & (off > np.maximum(least, smooth)), False]


def _astray(time: Array, point: Array) -> Array:
    """The frames between a jump and the jump back, and those around a jump with no way back."""
    steps, usual = np.diff(point, axis=0), np.median(np.diff(time))
    seconds = np.maximum(np.diff(time), usual)  # frames may be stamped in bunches
    velocity = np.pad(steps / seconds[:, None], ((1, 1), (0, 0)))
    courses = (0 * steps, velocity[:-2], velocity[2:])
    off = np.min([_size(steps - course * seconds[:, None]) for course in courses], axis=0)
    speed = np.minimum(_size(velocity[:-2]), _size(velocity[2:]))
    jumps = np.flatnonzero(off > leeway(seconds, speed, float(np.median(off)))) + 1
    astray, unexplained = np.zeros(len(time), bool), set(jumps.tolist())
    edges = [0, *jumps.tolist(), len(time)]
    spells = sorted(pairwise(edges), key=lambda spell: spell[1] - spell[0])
    for start, stop in spells[:-1]:
        ends, lasts = {start, stop} & unexplained, time[stop - 1] - time[start]
        returns = len(ends) == 2 and steps[start - 1] @ steps[stop - 1] < 0
        if (ends and lasts < BRIEF) or (returns and lasts < LONGEST_ASTRAY):
            astray[start:stop] = True
            unexplained -= ends
    for jump in unexplained:
        first, last = np.searchsorted(time, time[[jump - 1, jump]] + [-BRIEF / 2, BRIEF / 2])
        astray[first:last] = True
    return astray
