"""A set of points, swung about the shoulder through every direction that its limit allows.

A swing keeps each point's distance from the shoulder, so the work is done on spherical shells.
On one shell, the swings that bring the set near a given point form a connected patch. Either that
patch meets the limit's outline, or it lies wholly inside, and then any one swing in it tells so.
The outline, and a point of each part of the set, therefore stand for all the swings allowed.
"""

from math import ceil, pi, sin

import numpy as np

from brachia.arrays import Array
from brachia.kinematics.shoulder import ShoulderLimit
from brachia.workspace import swing_kernels as kernels

# Cells, on the outermost shell: between directions before the swing and after it, and along the
# outline. Distances are smooth where they count, so these can be more than one.
BEFORE, AFTER, ALONG = 1.5, 1.8, 2.0
ROUGH_CELL, ROUGHER = 0.02, 1.5  # m of a cell that is only for a preview; and times those three
DEEP = 0.25  # cells; a smaller distance is only the grid's blur
# Planes that the kernel can look up without trigonometry: evenly spaced around a diamond.
_ALONG_SIDE = np.linspace(-1, 1, 720, endpoint=False) + 1 / 720
_DIAMOND = np.column_stack([1 - np.abs(_ALONG_SIDE), _ALONG_SIDE])
PLANES = np.vstack([_DIAMOND, _DIAMOND * [-1, 1]]) / np.tile(np.hypot(*_DIAMOND.T), 2)[:, None]


def swing_through(
    values: Array, corner: Array, shoulder: ShoulderLimit, far: float, cell: float
) -> tuple[Array, Array]:
    """Distances in cells, up to `far`, and the first cell's position: before and after."""
    from scipy.ndimage import minimum_filter
    from scipy.spatial.transform import Rotation

    roughness = ROUGHER if cell > ROUGH_CELL else 1.0
    points = np.argwhere(values[::2, ::2, ::2] < far - 0.01) * 2.0 + corner
    radii = np.maximum(np.linalg.norm(points, axis=1), 1e-9)
    inner, outer = max(int(radii.min()) - 2, 0), int(radii.max()) + 3
    frame, spread = _cap(points / radii[:, None])
    spread += 2 / max(inner, 1)
    step = roughness * BEFORE / outer
    rays = _rays(frame, spread, step)
    before = kernels.to_shells(values, corner, rays, inner, outer - inner + 1, far)

    abduction, flexion = shoulder.swings(roughness * ALONG / outer)[:-1].T
    turns = Rotation.from_rotvec(np.column_stack([flexion, -abduction, 0 * flexion])).as_matrix()
    new_frame, travel = _cap(turns @ frame[2])
    new_step = roughness * AFTER / outer
    new_rays = _rays(new_frame, travel + spread if travel < pi / 2 else pi, new_step)

    after = np.full((*new_rays.shape[:2], before.shape[2]), far, np.float32)
    cosines = np.cos(np.ascontiguousarray(shoulder.span(PLANES)))
    nearest, least = kernels.nearest_in_sectors(before, rays, far)
    least = least.clip(DEEP)
    floor = least.min(axis=0)
    least[least > floor + 1] = far
    for sector in np.flatnonzero((least < far).any(axis=1)):
        kernels.within_outline(after, new_rays, nearest[sector], least[sector], cosines)
    half_run = kernels.RUN / 2 * ALONG / BEFORE / kernels.BLOCK
    window = 2 * ceil(half_run) + 1
    bounds = minimum_filter(kernels.block_minima(before), window, axes=(0, 1)).clip(DEEP)
    maps = frame @ turns.transpose(0, 2, 1)
    kernels.along_outline(after, new_rays, floor, before, step, maps, bounds, inner, far)
    return kernels.from_shells(after, new_rays, new_frame, new_step, inner, far)


def _cap(directions: Array) -> tuple[Array, float]:
    """Axes as rows, of which the last is the directions' middle, and the widest angle from it."""
    middle = directions.mean(axis=0) + 1e-9
    middle /= np.linalg.norm(middle)
    first = np.cross(middle, np.eye(3)[np.abs(middle).argmin()])
    first /= np.linalg.norm(first)
    widest = np.arccos(np.clip((directions @ middle).min(), -1, 1))
    return np.array([first, np.cross(middle, first), middle]), float(widest)


def _rays(frame: Array, spread: float, step: float) -> Array:
    """(n, n, 3) directions of a square grid on Lambert's equal-area map about the frame's z.

    Those that are more than `spread` from it, and no neighbour of any other, are NaN.
    """
    edge = 2 * sin(min(spread, pi) / 2)
    line = step * np.arange(-ceil(edge / step) - 1, ceil(edge / step) + 2)
    u, v = np.meshgrid(line, line, indexing="ij")
    squared = u * u + v * v
    level = np.sqrt(np.maximum(1 - squared / 4, 0))
    rays = np.stack([u * level, v * level, np.maximum(1 - squared / 2, -1)], axis=-1) @ frame
    rays[squared > (edge + 1.5 * step) ** 2] = np.nan
    return rays
