"""Rigid clusters of markers, which carry points that were marked only in a static trial."""

import numpy as np

from brachia.arrays import Array

WORST_FIT = 0.015  # m RMS; skin moves a few millimetres, so more is a swapped or slipped marker
NARROWEST = 0.003  # m RMS from their line; closer, and the turn about that line is unknown


def fit_rigid(shape: Array, moving: Array) -> tuple[Array, Array]:
    """Each frame's rotation and shift with `moving ≈ rotation @ shape + shift`.

    `shape` is (markers, 3) and `moving` (frames, markers, 3). The fit is least squares, by SVD,
    over the markers that a frame holds. It is NaN where fewer than three fix the pose, or where
    they do not have the cluster's shape.
    """
    seen = np.isfinite(moving + shape).all(axis=2, keepdims=True)
    count = np.maximum(seen.sum(axis=1, keepdims=True), 1)
    before, after = np.where(seen, shape, 0), np.where(seen, moving, 0)
    start, end = (points.sum(axis=1, keepdims=True) / count for points in (before, after))
    before, after = (before - start) * seen, (after - end) * seen
    left, spread, right = np.linalg.svd(after.mT @ before)
    left[..., 2] *= np.linalg.det(left @ right)[:, None]  # a flat cluster fits its mirror image too
    rotation = left @ right
    misfit = ((before @ rotation.mT - after) ** 2).sum(axis=(1, 2))
    weight = count[:, 0, 0]
    rotation[(spread[:, 1] < weight * NARROWEST**2) | (misfit > weight * WORST_FIT**2)] = np.nan
    return rotation, (end - start @ rotation.mT)[:, 0]


def _poses(static: Array, moving: Array) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
    """One cluster's poses in the static trial and in motion, both against its mean shape."""
    fullest = static[np.isfinite(static).sum(axis=(1, 2)).argmax()]
    rotation, shift = fit_rigid(fullest, static)
    shape = mean_seen((static - shift[:, None]) @ rotation)
    return fit_rigid(shape, static), fit_rigid(shape, moving)


def carry_point(point: Array, static: Array, moving: Array) -> Array:
    """Where a point, (frames, 3) in the static trial, goes with the cluster.

    The point is averaged in the cluster's frame, so that swaying in the static trial does no harm.
    """
    (turn, place), (rotation, shift) = _poses(static, moving)
    return rotation @ mean_seen(np.einsum("fji,fj->fi", turn, point - place)) + shift


def carry_axes(axes: Array, static: Array, moving: Array) -> Array:
    """As `carry_point`, for a rotation given as (frames, 3, 3) in the static trial."""
    (turn, _), (rotation, _) = _poses(static, moving)
    mean = mean_seen(turn.mT @ axes)
    if np.isfinite(mean).all():
        left, _, right = np.linalg.svd(mean)
        mean = left @ right
    return rotation @ mean


def mean_seen(values: Array) -> Array:
    """The mean over frames, leaving out gaps; NaN for what is never seen."""
    count = np.isfinite(values).sum(axis=0)
    return np.nansum(values, axis=0) / np.where(count, count, np.nan)
