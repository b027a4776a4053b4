"""From what the sensor under a handle reads to what the handle does to the hand.

All is in the sensor's axes. A vector's parts are floats for one sample, or arrays for a batch.
"""

from collections.abc import Iterable
from typing import Any

from brachia.plugins.driver import Handle


def own_load(handle: Handle, specific_force: Iterable[Any]) -> tuple[Any, ...]:
    """What the sensor reads of the handle alone. At rest, the specific force is GRAVITY upwards."""
    (x, y, z), mass = specific_force, handle.mass
    moment = mass * handle.centre
    return -mass * x, -mass * y, -mass * z, moment * y, -moment * x, 0 * z


def on_hand(handle: Handle, reading: Iterable[Any]) -> tuple[Any, ...]:
    """The wrench on the hand about the grip, from a reading without zero and own load."""
    fx, fy, fz, tx, ty, tz = reading
    return -fx, -fy, -fz, -tx - handle.lever * fy, -ty + handle.lever * fx, -tz
