"""The ±1 g calibration: each axis is held straight up, and then straight down.

A unit's offset can pass 1 g, so one reading says nothing of how a board lies. Each step is
judged against those before it.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from brachia.arrays import Array
from brachia.control import Procedure, Role
from brachia.errors import InputError
from brachia_devices.adxl202.settings import SCALES, Axis, Settings, calibration
from brachia_devices.adxl202.simulator import AdxlSimulator

STILL = 0.015  # g, RMS: three times the noise of the older part
UPRIGHT = 0.09  # g on the axis that should be level: a lean of 5°, which costs 4 mg
POSES = ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0))  # g along and across
STEPS = (
    "Take both boards off the arm. Stand them against an upright block on a level table, with "
    "the end that goes towards the shoulder up.",
    "Turn both boards upside down, with the end that goes towards the elbow up.",
    "Stand both boards on their sides, with the edge that faces away from the body up.",
    "Turn both boards upside down, with the edge that faces the body up.",
)


def check(settings: Settings, captures: Sequence[Array]) -> None:
    levels = _levels(settings, captures)
    spread = captures[-1].std(axis=0)
    for board in (0, 1):
        if spread[board::2].max() > STILL:
            raise InputError(f"Board {board + 1} moved. Let go of it and its cable, and try again.")
        if fault := _misplaced(levels[:, board], levels[:, board + 2]):
            raise InputError(
                f"Board {board + 1} {fault}. Place it as asked and try again. If it is so "
                "placed, check its axes in the settings, and start again from the first step."
            )


def result(settings: Settings, captures: Sequence[Array]) -> dict[str, Any]:
    levels, axes = _levels(settings, captures), []
    for axis, sign in enumerate(settings.signs):
        up, down = (levels[:2, axis] if axis < 2 else levels[2:, axis]).tolist()
        axes.append(Axis(sign * (up + down) / 2, sign * (up - down) / 2))
    return calibration(axes)


def arrange(simulator: AdxlSimulator, step: int) -> None:
    simulator.laid = POSES[step]


def _levels(settings: Settings, captures: Sequence[Array]) -> Array:
    """Each step's mean readings with the old calibration undone, and reversed axes put right."""
    offsets, gains = np.transpose(settings.axes)
    means = np.array([capture.mean(axis=0) for capture in captures])
    return np.asarray((offsets + gains * means) * settings.signs)


def _misplaced(along: Array, across: Array) -> str:
    """What is wrong with one board's last step, given its readings in every step so far."""
    step = len(along) - 1
    if step == 0:
        return ""
    if step == 1:
        change, lean = (along[0] - along[1]) / 2, (across[1] - across[0]) / 2
    else:
        change, lean = across[2] - across[:2].mean(), along[-1] - along[:2].mean()
    if step == 3:
        change = (across[2] - across[3]) / 2
        lean = max(abs(lean), abs(across[2:].mean() - across[:2].mean()))
    if change < -SCALES[0]:
        return "is the wrong way up"
    if not SCALES[0] <= change <= SCALES[1]:
        return "was not turned as asked"
    return "leans" if abs(lean) > UPRIGHT else ""


PROCEDURE = Procedure("Calibrate at ±1 g", Role.ACCELERATION, STEPS, check, result, arrange)
