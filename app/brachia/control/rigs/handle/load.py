"""From what the sensor under a handle reads to what the handle does to the hand."""

from functools import cache

import numpy as np

from brachia.arrays import Array
from brachia.control.plugins.roles import Handle

GRAVITY = np.array([0.0, 0.0, -9.80665])  # m/s², in the body frame


def own_load(handle: Handle, rotation: Array, acceleration: Array | float = 0.0) -> Array:
    """What the sensor reads of the handle alone, in its own axes. One pose or a batch."""
    pull = handle.mass * (GRAVITY - acceleration)
    return (pull[..., None, :] @ rotation)[..., 0, :] @ _shift(handle.centre)[:3]


def on_hand(handle: Handle, reading: Array) -> Array:
    """The wrench on the hand about the grip, from a reading without zero and own load."""
    return -reading @ _shift(-handle.lever)


@cache
def _shift(lever: float) -> Array:
    """Takes a wrench, as a row, from a point `lever` metres along z to the origin."""
    shift = np.eye(6)
    shift[0, 4], shift[1, 3] = lever, -lever
    return shift
