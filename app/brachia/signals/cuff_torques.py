"""Jᵀ of the three cuffs' wrenches: the torques that the robot puts on the wearer's joints."""

from math import cos, sin

import numpy as np

from brachia.arrays import Array, kernel

SEGMENT = (0, 0, 0, 1, 1, 2, 2)  # the first that each joint moves


@kernel
def cuff_torques(frames: Array, sites: Array, wrenches: Array, first: float, sign: float) -> Array:
    """`wrenches` is (3, 6), in each segment's axes. `first` is that joint's angle."""
    axes = np.empty((7, 3))
    axes[0] = 1.0, 0.0, 0.0
    axes[1] = 0.0, sign * cos(first), sign * sin(first)
    for k in range(3):
        axes[2, k], axes[3, k] = sign * frames[0, k, 2], frames[0, k, 0]
        axes[4, k], axes[5, k] = sign * frames[1, k, 2], sign * frames[1, k, 1]
        axes[6, k] = frames[2, k, 0]
    torques, wrench = np.zeros(7), np.empty(6)
    for cuff in range(3):
        wrench[:] = 0.0
        for row in range(3):
            for k in range(3):
                wrench[row] += frames[cuff, row, k] * wrenches[cuff, k]
                wrench[3 + row] += frames[cuff, row, k] * wrenches[cuff, 3 + k]
        for joint in range(7):
            if SEGMENT[joint] <= cuff:
                for k in range(3):
                    a, b = (k + 1) % 3, (k + 2) % 3
                    origin = frames[SEGMENT[joint]]
                    lever_a = frames[cuff, a, 3] - sites[cuff] * frames[cuff, a, 2] - origin[a, 3]
                    lever_b = frames[cuff, b, 3] - sites[cuff] * frames[cuff, b, 2] - origin[b, 3]
                    moment = wrench[3 + k] + lever_a * wrench[b] - lever_b * wrench[a]
                    torques[joint] += axes[joint, k] * moment
    return torques
