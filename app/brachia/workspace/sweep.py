"""The reachable set of a chain, by sweeping the distance to it through one joint at a time.

Start with the distance to the palm. Turning a set through a joint's range makes its distance the
minimum over that range, which on circles about the joint's axis is a running minimum.
"""

from dataclasses import dataclass

import numpy as np

from brachia.arrays import Array
from brachia.kinematics.shoulder import ShoulderLimit
from brachia.workspace import sweep_kernels as kernels
from brachia.workspace.swing import swing_through

FAR = 4.5  # cells; distances are cut off here, and the grid is cropped to what is nearer
TRUSTED = 1.5  # cells; gaps narrower than twice this are closed
BLUR = 0.06  # under a twelfth, as a minimum favours low samples; fitted to exact workspaces
ABDUCTION, FLEXION = 5, 6  # counted from the palm
FINE_JOINTS = 4  # wrist and elbow: their sets are small, so half the cell costs little


@dataclass(frozen=True)
class _Distances:
    values: Array  # in cells of the final grid
    corner: Array  # position of the first cell, relative to the current joint, in the same unit
    step: float

    def swept(self, axis: int, low: float, high: float) -> "_Distances":
        order = [(axis + 1) % 3, (axis + 2) % 3, axis]
        values = kernels.sharpen(np.ascontiguousarray(self.values.transpose(order)), BLUR)
        x0, y0 = -self.corner[order[:2]] / self.step
        i, j = np.nonzero(values.min(axis=2) < FAR - 0.01)
        inner, outer, start, span = _sector(i - x0, j - y0)
        start, span = start + low, min(span + high - low, 2 * np.pi)
        box = _bounds(inner, outer, start, span)
        values = kernels.sweep(values, x0, y0, low, high, FAR, inner, outer, start, span, box)
        near = values.min(axis=2) < FAR - 0.01
        rows, columns = _span(near.any(axis=1)), _span(near.any(axis=0))
        corner = self.corner.copy()
        corner[order[:2]] = (box[0] + [rows.start, columns.start]) * self.step
        return _Distances(values[rows, columns].transpose(np.argsort(order)), corner, self.step)


def _sector(x: Array, y: Array) -> tuple[int, int, float, float]:
    """Inner and outer radius, first angle and span of a sector that holds these cells."""
    radii, angles = np.hypot(x, y), np.sort(np.arctan2(y, x))
    inner, outer = max(int(radii.min()) - 1, 0), int(radii.max()) + 2
    if inner == 0:
        return inner, outer, 0.0, 2 * np.pi
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    widest, margin = gaps.argmax(), 1 / inner
    start = angles[widest] + gaps[widest] - margin
    return inner, outer, float(start), float(2 * np.pi - gaps[widest] + 2 * margin)


def _bounds(inner: int, outer: int, start: float, span: float) -> Array:
    """The first and the one-past-last cell of a box around a sector."""
    angles = np.linspace(start, start + span, 2 + int(span * outer / 4))
    rim = np.column_stack([np.cos(angles), np.sin(angles)])
    corners = np.vstack([inner * rim, outer * rim])
    return np.array([corners.min(axis=0) - 2, corners.max(axis=0) + 3]).astype(np.int64)


def _span(occupied: Array) -> slice:
    cells = np.flatnonzero(occupied)
    return slice(max(cells[0] - 1, 0), cells[-1] + 2)


def sweep_chain(
    chain: Array, limits: Array, cell: float, shoulder: ShoulderLimit | None = None
) -> tuple[Array, Array]:
    """Signed distances in cells, and the whole-number position of the first cell."""
    line = np.arange(-FAR - 0.5, FAR + 0.6, 0.5, dtype=np.float32)
    ball = np.sqrt(line[:, None, None] ** 2 + line[:, None] ** 2 + line**2)
    field = _Distances(np.minimum(ball, np.float32(FAR)), np.full(3, float(line[0])), 0.5)
    for done, (row, ends) in enumerate(zip(chain[::-1], limits[::-1], strict=True)):
        field = _Distances(field.values, field.corner + row[3:] / cell, field.step)
        if done == FINE_JOINTS:
            field = _Distances(field.values[::2, ::2, ::2], field.corner, 1.0)
        if shoulder is None or done not in (ABDUCTION, FLEXION):
            low, high = sorted(row[1] * (ends - row[2]))
            field = field.swept(int(row[0]), float(low), float(high))
        elif done == FLEXION:  # one swing stands for both joints
            sharp = kernels.sharpen(np.ascontiguousarray(field.values), BLUR)
            field = _Distances(*swing_through(sharp, field.corner, shoulder, FAR, cell), 1.0)
    # The last two joints turn about the origin on different axes, which aligns the grid with it.
    values = kernels.signed(np.ascontiguousarray(field.values), TRUSTED)
    return values, np.rint(field.corner).astype(int)
