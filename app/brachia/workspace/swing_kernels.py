"""Compiled passes of `swing`. Lengths are in cells.

Shells are (n, n, radii) distances: for each direction of a map, at whole radii from `inner` up.
"""

from math import atan2, isnan, sqrt, tau

import numpy as np

from brachia.arrays import Array, kernel
from brachia.geometry import Vector

RUN = 8  # swings along the outline that are passed over together
ONE = np.uint32(1)  # an unsigned index is not checked for being negative
BLOCK = 2  # squares of a map
SECTORS = 8
CLOSE = 0.05  # cells; a distance this near to its least cannot usefully fall


@kernel
def _sample(grid: Array, x: float, y: float, z: float, far: float) -> float:
    """Trilinearly; `far` outside the grid."""
    rows, columns, depth = grid.shape
    if not (0 <= x < rows - 1 and 0 <= y < columns - 1 and 0 <= z < depth - 1):
        return far
    i, j, k = np.uint32(x), np.uint32(y), np.uint32(z)
    s, t, u = x - i, y - j, z - k
    a = grid[i, j, k] + u * (grid[i, j, k + ONE] - grid[i, j, k])
    b = grid[i, j + ONE, k] + u * (grid[i, j + ONE, k + ONE] - grid[i, j + ONE, k])
    c = grid[i + ONE, j, k] + u * (grid[i + ONE, j, k + ONE] - grid[i + ONE, j, k])
    d = grid[i + ONE, j + ONE, k] + u * (
        grid[i + ONE, j + ONE, k + ONE] - grid[i + ONE, j + ONE, k]
    )
    near = a + t * (b - a)
    return near + s * (c + t * (d - c) - near)


@kernel
def _on_map(point: Vector, radius: float, step: float, size: int) -> tuple[float, float]:
    """Where a point at this radius, in a map's axes, is on its grid; at the edge if beyond it."""
    scale = 1 / (step * sqrt(max(radius * (radius + point[2]) / 2, 1e-12)))
    middle, edge = float(size // 2), size - 1.001
    u, v = middle + scale * point[0], middle + scale * point[1]
    return min(max(u, 0.0), edge), min(max(v, 0.0), edge)


@kernel
def _in_axes(maps: Array, k: int, p: Vector) -> Vector:
    return (
        maps[k, 0, 0] * p[0] + maps[k, 0, 1] * p[1] + maps[k, 0, 2] * p[2],
        maps[k, 1, 0] * p[0] + maps[k, 1, 1] * p[1] + maps[k, 1, 2] * p[2],
        maps[k, 2, 0] * p[0] + maps[k, 2, 1] * p[1] + maps[k, 2, 2] * p[2],
    )


@kernel
def to_shells(grid: Array, corner: Array, rays: Array, inner: int, count: int, far: float) -> Array:
    shells = np.full((len(rays), len(rays), count), far, np.float32)
    for i in range(len(rays)):
        for j in range(len(rays)):
            x, y, z = rays[i, j, 0], rays[i, j, 1], rays[i, j, 2]
            for k in range(0 if isnan(x) else count):
                r = inner + k
                value = _sample(grid, r * x - corner[0], r * y - corner[1], r * z - corner[2], far)
                shells[i, j, k] = value
    return shells


@kernel
def _spans(shells: Array, far: float) -> Array:
    """For each square of the map, the first shell and the one past the last that are near."""
    size, count = len(shells), shells.shape[2]
    spans = np.zeros((size, size, 2), np.int32)
    spans[:, :, 0] = count
    for i in range(size):
        for j in range(size):
            first, last = count, 0
            for k in range(count):
                if shells[i, j, k] < far - 0.01:
                    first, last = min(first, k), k + 1
            for a in range(max(i - 1, 0), i + 1):
                for b in range(max(j - 1, 0), j + 1):
                    spans[a, b, 0] = min(spans[a, b, 0], first)
                    spans[a, b, 1] = max(spans[a, b, 1], last)
    return spans


@kernel
def block_minima(shells: Array) -> Array:
    """The least distance on each shell, for each BLOCK × BLOCK squares of the map."""
    size = len(shells) // BLOCK + 1
    minima = np.full((size, size, shells.shape[2]), np.inf, np.float32)
    for i in range(len(shells)):
        for j in range(len(shells)):
            for k in range(shells.shape[2]):
                m, n = i // BLOCK, j // BLOCK
                minima[m, n, k] = min(minima[m, n, k], shells[i, j, k])
    return minima


@kernel
def along_outline(
    after: Array, rays: Array, least: Array, before: Array, step: float, maps: Array,
    bounds: Array, inner: int, far: float,
) -> None:  # fmt: skip
    """Lower `after` to the distances `before`, with their map's axes turned to each of `maps`.

    No shell falls below its `least`, nor in a RUN of swings below the `bounds` at their middle.
    Few shells are then left to look at.
    """
    size, outer, spans = len(before), inner + len(least), _spans(bounds, far)
    chosen = np.empty(len(least), np.uint32)
    for i in range(len(rays)):
        for j in range(len(rays)):
            ray, low, high = (rays[i, j, 0], rays[i, j, 1], rays[i, j, 2]), len(least), 0
            for k in range(0 if isnan(ray[0]) else len(least)):
                if after[i, j, k] > least[k] + CLOSE:
                    low, high = min(low, k), k + 1
            for first in range(0, len(maps) if high else 0, RUN):
                last = min(first + RUN, len(maps))
                u, v = _on_map(_in_axes(maps, (first + last) // 2, ray), 1.0, step, size)
                m, n, count = np.uint32(u / BLOCK), np.uint32(v / BLOCK), 0
                start, stop = max(low, spans[m, n, 0]), min(high, spans[m, n, 1])
                for k in range(np.uint64(start), np.uint64(stop)):
                    chosen[np.uint32(count)] = k
                    count += after[i, j, k] > bounds[m, n, k] + CLOSE
                if not count:
                    continue
                stride = max(outer // (inner + 1 + chosen[count - 1]), 1)  # small shells need fewer
                for turn in range(first, last, stride):
                    u, v = _on_map(_in_axes(maps, turn, ray), 1.0, step, size)
                    m, n = np.uint32(u), np.uint32(v)
                    s, t, p, q = np.float32(u - m), np.float32(v - n), m + ONE, n + ONE
                    for at in range(np.uint64(count)):
                        k = chosen[at]
                        a, b = before[m, n, k], before[m, q, k]
                        c, d = before[p, n, k], before[p, q, k]
                        near = a + t * (b - a)
                        after[i, j, k] = min(after[i, j, k], near + s * (c + t * (d - c) - near))


@kernel
def nearest_in_sectors(shells: Array, rays: Array, far: float) -> tuple[Array, Array]:
    """For each of SECTORS about the humerus and each shell: the set's nearest ray, and how near."""
    count = shells.shape[2]
    nearest, least = np.zeros((SECTORS, count, 3)), np.full((SECTORS, count), far, np.float32)
    for i in range(len(rays)):
        for j in range(len(rays)):
            if isnan(rays[i, j, 0]):
                continue
            sector = int(SECTORS * (atan2(rays[i, j, 1], rays[i, j, 0]) / tau + 1)) % SECTORS
            for k in range(count):
                if shells[i, j, k] < least[sector, k]:
                    least[sector, k] = shells[i, j, k]
                    for axis in range(3):
                        nearest[sector, k, axis] = rays[i, j, axis]
    return nearest, least


@kernel
def _allowed(start: Vector, end: Vector, cosines: Array) -> bool:
    """Whether the one swing that takes `start` to `end` is within the limit.

    Its axis is level and square to their difference, so its plane is that of the difference.
    """
    x, y = end[0] - start[0], end[1] - start[1]
    squared = x * x + y * y
    if squared < 1e-18:
        return False
    out, new_out = start[0] * x + start[1] * y, end[0] * x + end[1] * y
    if out * end[2] < new_out * start[2]:
        x, y = -x, -y
    height = start[2] * squared
    cosine = (out * new_out + height * end[2]) / (out * out + height * start[2])
    half = len(cosines) // 2
    plane = min(int(half * (y / (abs(x) + abs(y)) + 1) / 2), half - 1) + half * (x < 0)
    return cosines[plane, 0] > cosine > cosines[plane, 1]


@kernel
def within_outline(after: Array, rays: Array, nearest: Array, least: Array, cosines: Array) -> None:
    """Lower `after` to each shell's least distance, wherever a swing brings its nearest point.

    `cosines` are of the lowest and the highest elevation in each of `swing.PLANES`.
    """
    for i in range(len(rays)):
        for j in range(len(rays)):
            ray = rays[i, j, 0], rays[i, j, 1], rays[i, j, 2]
            for k in range(0 if isnan(ray[0]) else len(least)):
                if after[i, j, k] > least[k] + CLOSE:
                    start = nearest[k, 0], nearest[k, 1], nearest[k, 2]
                    if _allowed(start, ray, cosines):
                        after[i, j, k] = least[k]


@kernel
def from_shells(
    shells: Array, rays: Array, frame: Array, step: float, inner: int, far: float
) -> tuple[Array, Array]:
    """A grid that holds all that is near, and its first cell's position."""
    spans, low, high = _spans(shells, far), np.full(3, np.inf), np.full(3, -np.inf)
    for i in range(len(rays)):
        for j in range(len(rays)):
            if spans[i, j, 1] and not isnan(rays[i, j, 0]):
                for axis in range(3):
                    for end in range(2):
                        at = (inner + spans[i, j, end]) * rays[i, j, axis]
                        low[axis], high[axis] = min(low[axis], at), max(high[axis], at)
    corner = np.floor(low) - 2
    size, maps, outer = high - corner + 3, frame.reshape(1, 3, 3), inner + shells.shape[2] - 1
    grid = np.full((int(size[0]), int(size[1]), int(size[2])), far, np.float32)
    for i in range(grid.shape[0]):
        for j in range(grid.shape[1]):
            for k in range(grid.shape[2]):
                point = corner[0] + i, corner[1] + j, corner[2] + k
                radius = sqrt(point[0] ** 2 + point[1] ** 2 + point[2] ** 2)
                if inner <= radius < outer:
                    u, v = _on_map(_in_axes(maps, 0, point), radius, step, len(rays))
                    m, n, shell = np.uint32(u), np.uint32(v), radius - inner
                    if spans[m, n, 0] - 1 < shell < spans[m, n, 1]:
                        grid[i, j, k] = _sample(shells, u, v, shell, far)
    return grid, corner
