"""A movement that OpenSim's model can make: in its ranges, unbroken, with the wrist kept near.

Angles are (frames, 4) radians of the shoulder and elbow. Lengths are the upper arm's and forearm's.
"""

import numpy as np
from numpy import vecdot
from scipy.ndimage import find_objects, label, maximum_filter1d, uniform_filter1d
from scipy.spatial.distance import cdist
from scipy.spatial.transform import Rotation

from brachia.analysis.filters import resample
from brachia.arrays import Array
from brachia.export.opensim_angles import RANGES

FASTEST = np.radians(1000)  # a second; a quicker step is a jump, and not the arm's own movement
JUMP = np.radians([15, 120])  # whatever the frame rate, a smaller step is none and a larger is one
SPREAD = 0.3  # s over which a jump is made
STIFFNESS = 0.04  # m at the wrist that are worth a radian of change in the angles
NEAR = 1e-4  # m
ROUNDS, STEPS = 4, 8
FAR = 0.01  # m; where small changes leave the wrist further off, other postures are searched
LEAD, KNOT = 0.7, 0.1  # s of movement searched before and after such a frame, and between postures
GRID = np.radians(10)  # between the upper arm's directions that are searched
ELBOW_WORTH = 0.15  # of the wrist, in keeping its place
BRISK, HASTE = 0.6, 0.1  # rad between postures, and m at the wrist that are worth each further one

Lengths = tuple[float, float]


def jumps(time: Array, angles: Array) -> Array:
    """For each step from a frame to the next, whether it is a jump."""
    largest = np.clip(FASTEST * np.diff(time), *JUMP)
    return np.asarray((np.abs(np.diff(angles, axis=0)) > largest[:, None]).any(axis=1))


def clamped(time: Array, angles: Array, lengths: Lengths) -> tuple[Array, Array]:
    """The angles, and how far they move the wrist in each frame, in metres.

    Frames that fit stay as they are, unless near a jump or one that does not. NaN stays NaN.
    """
    unseen, measured = np.isnan(angles[0]), np.nan_to_num(angles)
    bounds, target = np.where(unseen, 0, RANGES[:4].T), _wrist(measured, lengths)[0]
    fitted = _refined(time, measured, target, lengths, bounds)
    far = _distance(fitted, target, lengths) > FAR
    for (part,) in find_objects(label(maximum_filter1d(far, 2 * _frames(time, LEAD) + 1))[0]):
        ends = part.start > 0, part.stop < len(time)
        found = _searched(time[part], measured[part], fitted[part], ends, lengths, bounds)
        found = _refined(time[part], found, target[part], lengths, bounds)
        worst = [_distance(each, target[part], lengths).max() for each in (found, fitted[part])]
        if worst[0] < worst[1]:
            fitted[part] = found
    fitted = _without_jumps(time, fitted).clip(*bounds)
    return np.where(unseen, np.nan, fitted), _distance(fitted, target, lengths)


def _refined(time: Array, start: Array, target: Array, lengths: Lengths, bounds: Array) -> Array:
    angles = _without_jumps(time, start.clip(*bounds)).clip(*bounds)
    for _ in range(ROUNDS):
        away = _distance(angles, target, lengths) > NEAR
        if not away.any():
            break
        angles[away] = _nearer(angles[away], target[away], lengths, *bounds)
        angles = _without_jumps(time, angles).clip(*bounds)
    return angles


def _searched(
    time: Array, measured: Array, fitted: Array, held: tuple[bool, bool], lengths: Lengths,
    bounds: Array,
) -> Array:  # fmt: skip
    """The best path through a grid of postures and the `fitted` ones, by dynamic programming.

    `held` says whether its first and last postures must be the fitted ones.
    """
    last = len(time) - 1
    knots = np.r_[0 : last : _frames(time, KNOT), last]
    layers, before, total = list[Array](), list[Array](), np.zeros(1)
    for knot in knots:
        postures, cost = _postures(measured[knot], fitted[knot], lengths, bounds)
        if (knot == 0 and held[0]) or (knot == last and held[1]):
            postures, cost = postures[:1], cost[:1]
        if layers:
            haste = HASTE * np.maximum(cdist(postures, layers[-1]) - BRISK, 0)
            ways = total + haste**2
            before.append(ways.argmin(axis=1))
            cost += ways.min(axis=1)
        layers.append(postures)
        total = cost
    chosen = [int(total.argmin())]
    for origins in reversed(before):
        chosen.insert(0, int(origins[chosen[0]]))
    path = np.array([layer[index] for layer, index in zip(layers, chosen, strict=True)])
    kept = np.interp(time, time[knots], chosen) == 0
    return np.where(kept[:, None], fitted, resample(time, time[knots], path))


def _postures(
    measured: Array, fitted: Array, lengths: Lengths, bounds: Array
) -> tuple[Array, Array]:
    """For one frame, and their costs: the fitted one, then a grid with the forearm at the wrist."""
    target, upper_arm = _wrist(measured[None], lengths)[0], (lengths[0], 0.0)
    grid = np.meshgrid(*(np.arange(low, high + GRID / 2, GRID) for low, high in RANGES[:2]))
    swings = np.column_stack([each.ravel() for each in grid])
    out, forward, up = Rotation.from_euler("XY", swings).apply(target, inverse=True).T
    turn = np.arctan2(-out, forward).clip(*bounds[:, 2])
    bend = np.arctan2(forward * np.cos(turn) - out * np.sin(turn), -up - lengths[0])
    postures = np.vstack([fitted, np.column_stack([swings, turn, bend]).clip(*bounds)])
    elbow = _distance(postures, _wrist(measured[None], upper_arm)[0], upper_arm)
    return postures, _distance(postures, target, lengths) ** 2 + (ELBOW_WORTH * elbow) ** 2


def _frames(time: Array, seconds: float) -> int:
    return max(round(seconds / float(np.median(np.diff(time)))), 1) if len(time) > 1 else 1


def _without_jumps(time: Array, angles: Array) -> Array:
    """Halfway between two equivalents is the singular pose, with the same twist of the arm."""
    if not (broken := jumps(time, angles)).any():
        return angles
    sudden = np.zeros_like(angles)
    sudden[1:] = np.cumsum(np.diff(angles, axis=0) * broken[:, None], axis=0)
    width = 2 * _frames(time, SPREAD / 2) + 1
    return np.asarray(angles - sudden + uniform_filter1d(sudden, width, axis=0, mode="nearest"))


def _nearer(start: Array, target: Array, lengths: Lengths, low: Array, high: Array) -> Array:
    """Levenberg–Marquardt on |wrist − target|² + STIFFNESS² |angles − start|², frame by frame."""

    def cost(angles: Array) -> Array:
        change = STIFFNESS * (angles - start)
        return np.asarray(_distance(angles, target, lengths) ** 2 + vecdot(change, change))

    angles, least, damping = start.copy(), cost(start), np.full(len(start), 0.01)
    for _ in range(STEPS):
        wrist, slopes = _wrist(angles, lengths)
        descent = vecdot(slopes, (target - wrist)[:, None]) - STIFFNESS**2 * (angles - start)
        free = ~np.where(descent > 0, angles >= high, angles <= low)
        slopes *= free[..., None]
        normal = slopes @ slopes.mT + (STIFFNESS**2 + damping)[:, None, None] * np.eye(4)
        step = np.linalg.solve(normal, (descent * free)[..., None])[..., 0]
        tried = (angles + step).clip(low, high)
        better = (found := cost(tried)) < least
        angles[better], least[better] = tried[better], found[better]
        damping *= np.where(better, 0.4, 5)
    return angles


def _distance(angles: Array, target: Array, lengths: Lengths) -> Array:
    return np.asarray(np.linalg.norm(_wrist(angles, lengths)[0] - target, axis=1))


def _wrist(angles: Array, lengths: Lengths) -> tuple[Array, Array]:
    """Its place from the shoulder, (frames, 3), and that place's slopes, (frames, 4, 3)."""
    axes = Rotation.from_euler("XYZ", angles[:, :3]).as_matrix()
    hinge, forward, up = np.moveaxis(axes, -1, 0)
    flex, bend = angles[:, 0], angles[:, 3:]
    forearm = lengths[1] * (np.sin(bend) * forward - np.cos(bend) * up)
    wrist = forearm - lengths[0] * up
    second = np.column_stack([np.zeros_like(flex), np.cos(flex), np.sin(flex)])
    slopes = [np.cross(axis, wrist) for axis in ([1, 0, 0], second, up)]
    return wrist, np.stack([*slopes, np.cross(hinge, forearm)], axis=1)
