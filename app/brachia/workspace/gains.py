"""Which joint is worth treating: the volume that a little more range at each limit wins."""

from collections.abc import Callable
from dataclasses import dataclass
from math import radians

import numpy as np

from brachia.arrays import Array, as_number
from brachia.errors import InputError
from brachia.kinematics.limits import TURN
from brachia.kinematics.nine_joint import NineJointArm, check_nine_joints, plausible_limits
from brachia.workspace.reachable import fitting_cell, reachable_workspace

MORE = radians(10)


@dataclass(frozen=True)
class Gain:
    """What more range at one limit wins.

    Args:
        joint: Its index, 0 to 8.
        high: Which of the model's two limits.
        movement: In clinical words, such as "elbow extension".
        angle: The range added, in radians: less than was asked if the reference ends sooner.
        volume: In m³.
    """

    joint: int
    high: bool
    movement: str
    angle: float
    volume: float


def limit_gains(
    arm: NineJointArm,
    reference: NineJointArm | None = None,
    more: float = MORE,
    progress: Callable[[int, int], None] | None = None,
) -> list[Gain]:
    """All 18 limits, by the volume outside the body that `more` range wins: the most first.

    Args:
        arm: A `NineJointArm`.
        reference: Another, past whose limits none is moved.
        more: The range to add, in radians up to π/2.
        progress: Called with (done, total). It may raise to cancel.
    """
    check_nine_joints(arm)
    if not (progress is None or callable(progress)):
        raise InputError(f"progress must be a function of (done, total), not {progress!r}.")
    if not 0 < (more := as_number(more, "The added range")) <= np.pi / 2:
        raise InputError(f"The added range must be between 0 and π/2, not {more}. Give radians.")
    room = (_widest(arm, reference) - arm.limits) * [-1, 1]
    angles = np.where(room > 1e-9, np.minimum(room, more), 0)
    cell = 1.25 * fitting_cell(arm)  # half the work; the grid's errors cancel in a difference
    before = reachable_workspace(arm, cut_body=True, cell=cell).volume
    gains: list[Gain] = []
    for (joint, end), angle in np.ndenumerate(angles):
        won = 0.0
        if angle:
            limits = arm.limits.copy()
            limits[joint, end] += angle if end else -angle
            wider = reachable_workspace(arm.with_limits(limits), cut_body=True, cell=cell)
            won = max(wider.volume - before, 0.0)
        gains.append(Gain(joint, bool(end), arm.movement(joint, bool(end)), float(angle), won))
        if progress:
            progress(len(gains), angles.size)
    return sorted(gains, key=lambda gain: -gain.volume)


def _widest(arm: NineJointArm, reference: NineJointArm | None) -> Array:
    if reference is None:
        return (
            plausible_limits(arm) if arm.wrist == "anatomical" else np.tile([-TURN, TURN], (9, 1))
        )
    check_nine_joints(reference)
    if reference.wrist != arm.wrist:
        raise InputError("The arm and its reference must have the same kind of wrist.")
    return reference.limits
