"""How the true person differs from what was measured of them. All is drawn from their seed."""

from collections.abc import Sequence

import numpy as np

from brachia.arrays import Array
from brachia.control import Wearer
from brachia_devices.physics import GRAVITY

TAPE = 0.01  # m: the most that a tape measure is out, and half of that for the palm
ALIGNMENT = 0.005  # m on each axis, between the shoulder and a machine's
BUILD, SHAPE = 0.15, 0.1  # by which a whole arm, and then each segment, is heavier than the tables'


def true_lengths(wearer: Wearer) -> dict[str, float]:
    measured, (upper, fore, palm) = wearer.segments, _errors(wearer, 6, 3, TAPE)
    return {
        "upper_arm": measured.upper_arm + upper,
        "forearm": measured.forearm + fore,
        "palm": measured.palm + palm / 2,
    }


def true_sites(wearer: Wearer, measured: Sequence[float]) -> list[float]:
    """Where sensors really lie along their segments."""
    errors = _errors(wearer, 7, len(measured), TAPE)
    return [abs(site + error) for site, error in zip(measured, errors, strict=True)]


def true_weights(wearer: Wearer) -> tuple[Array, Array]:
    """Each segment's newtons, and the metres from its joint at which they act."""
    heavier = (1 + _errors(wearer, 9, 1, BUILD)[0]) * (1 + np.array(_errors(wearer, 10, 3, SHAPE)))
    along = np.array([0.46, 0.44, 0.95]) + _errors(wearer, 11, 3, 0.05)
    newtons = GRAVITY * wearer.mass * np.array([0.028, 0.016, 0.006]) * heavier
    return newtons, along * list(true_lengths(wearer).values())


def misalignment(wearer: Wearer) -> list[float]:
    return _errors(wearer, 8, 3, ALIGNMENT)


def _errors(wearer: Wearer, stream: int, count: int, most: float) -> list[float]:
    return list(
        (most * np.random.default_rng([wearer.seed, stream]).uniform(-1, 1, count)).tolist()
    )
