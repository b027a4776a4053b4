"""The personal model of Brachia's first release, which stored calibrations still hold.

swivel = weight × criterion + level + a Gaussian process over wrist position.
"""

from dataclasses import dataclass
from functools import cached_property
from math import inf, isnan, nan, sqrt
from typing import Any

import numpy as np

from brachia.arrays import Array, as_rows, kernel
from brachia.geometry import wrap

LENGTH_SCALE = 0.25  # m; posture changes over about a forearm's length
TRUSTED, UNTRUSTED = 0.05, 0.15  # m from the nearest calibrated position

Fit = tuple[float, float, float, float, Array]  # its rows: a visited position and its coefficient


@dataclass(frozen=True)
class PersonalFit:
    """Wrist positions are relative to the shoulder, and mirrored to a right arm."""

    weight: float
    centre: float  # the criterion's typical value, about which it is unwrapped
    level: float
    visited: tuple[tuple[float, float, float], ...]
    coefficients: tuple[float, ...]
    length_scale: float = LENGTH_SCALE

    @cached_property
    def _fit(self) -> Fit:
        line = float(self.weight), float(self.centre), float(self.level), float(self.length_scale)
        return *line, np.column_stack([self.visited, self.coefficients])

    def predict(self, wrist: Array, criterion: Array) -> tuple[Array, Array]:
        """Swivel, and a confidence that falls smoothly from 1 to 0 away from the calibration."""
        batch = criterion.shape
        rows = as_rows(wrist, batch, (3,)), as_rows(criterion, batch, ())
        swivel, confidence = _evaluate_each(rows[0], rows[1], *self._fit)
        return swivel.reshape(batch), confidence.reshape(batch)

    def predict_one(self, x: float, y: float, z: float, criterion: float) -> tuple[float, float]:
        return _evaluate(x, y, z, criterion, *self._fit)


@kernel
def _matern(distances: Any, length_scale: float) -> Any:
    """Matérn 3/2: smooth enough to steer by, and it overshoots less than a Gaussian."""
    scaled = distances * (3**0.5 / length_scale)
    return (1 + scaled) * np.exp(-scaled)


@kernel
def _evaluate(
    x: float, y: float, z: float, criterion: float,
    weight: float, centre: float, level: float, length_scale: float, cells: Array,
) -> tuple[float, float]:  # fmt: skip
    nearest, angle = inf, level
    if weight:
        angle += weight * wrap(criterion - centre)
    for j in range(len(cells)):
        dx, dy, dz = x - cells[j, 0], y - cells[j, 1], z - cells[j, 2]
        apart = sqrt(dx * dx + dy * dy + dz * dz)
        angle += cells[j, 3] * _matern(apart, length_scale)
        nearest = min(nearest, apart)
    near = min(max((UNTRUSTED - nearest) / (UNTRUSTED - TRUSTED), 0.0), 1.0)
    return wrap(angle), nan if isnan(angle) else near * near * (3 - 2 * near)


@kernel
def _evaluate_each(
    wrists: Array, criteria: Array,
    weight: float, centre: float, level: float, length_scale: float, cells: Array,
) -> tuple[Array, Array]:  # fmt: skip
    swivel, confidence = np.empty(len(wrists)), np.empty(len(wrists))
    for i in range(len(wrists)):
        x, y, z = wrists[i]
        swivel[i], confidence[i] = _evaluate(
            x, y, z, criteria[i], weight, centre, level, length_scale, cells
        )
    return swivel, confidence
