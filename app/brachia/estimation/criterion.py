"""Kim's criterion: the elbow lies in the plane of shoulder, wrist and a point on the head.

Vectors here are relative to the shoulder, and mirrored to a right arm.
"""

import numpy as np

from brachia.arrays import Array
from brachia.geometry import wrap
from brachia.kinematics.swivel import swivel_towards

# Where the head point is looked for: forward of the chest and above it, in metres.
SEARCH = ((-0.4, 0.4), (0.0, 0.6))
MOST_FRAMES = 1500


def criterion(wrist: Array, chest: Array, head_offset: tuple[float, float]) -> Array:
    """Kim's Eq. 28, with its sign corrected: the elbow points away from the head."""
    return swivel_towards(wrist, wrist - chest - (0.0, *head_offset), "right")


def fit_head_offset(wrist: Array, chest: Array, swivel: Array) -> tuple[float, float]:
    """The offset with the least mean absolute error (Eq. 39), by ever finer grids."""
    every = slice(None, None, 1 + len(swivel) // MOST_FRAMES)
    wrist, away, swivel = wrist[every], (wrist - chest)[every], swivel[every]
    low, high = np.transpose(SEARCH)
    best, half_width = (low + high) / 2, (high - low) / 2
    steps = np.stack(np.meshgrid(*[np.linspace(-1, 1, 9)] * 2), axis=-1).reshape(-1, 2)
    # The error is a long valley, so the grid shrinks slowly enough to walk along it.
    for _ in range(12):
        offsets = np.clip(best + steps * half_width, low, high)
        heads = np.insert(offsets, 0, 0.0, axis=1)[:, None]
        errors = np.abs(wrap(swivel_towards(wrist, away - heads, "right") - swivel)).mean(axis=1)
        best, half_width = offsets[errors.argmin()], half_width * 0.55
    return float(best[0]), float(best[1])


def at_search_limit(head_offset: tuple[float, float]) -> bool:
    """True when no point near the head explains this person's elbow."""
    return bool(np.isclose(np.transpose(SEARCH), head_offset, atol=1e-3).any())
