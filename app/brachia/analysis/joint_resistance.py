"""A relaxed joint's stiffness and damping, from the torque that moves it slowly.

    torque − weight = K (θ − θ₀) + B ω + I α

as in McCrea, Eng and Hodgson's model of the elbow. The inertia is fitted only to be rid of it.
"""

from dataclasses import dataclass
from math import radians

import numpy as np

from brachia.analysis.filters import smooth
from brachia.arrays import Array
from brachia.errors import InputError

CUTOFF = 1.5  # Hz, below a tremor. Angle and torque are filtered alike, so the equation still holds
SHORTEST = radians(15)  # of movement each way
MOST_SHARE = 1.7  # times the stated weight, by which a real arm may be heavier


@dataclass(frozen=True, eq=False)
class Resistance:
    stiffness: float  # N·m/rad
    damping: float  # N·m·s/rad
    misfit: float  # N·m, RMS
    angle: Array  # (samples,) rad, filtered
    torque: Array  # (samples,) N·m, filtered
    fitted: Array  # (samples,) N·m


def resting_share(felt: Array, weight: Array) -> float:
    """How much of the arm's weight lay on the robot, from (samples, 3) torques at the shoulder.

    There the weight far outdoes the tissues' pull. `weight` is what the whole of it would give.
    """
    return float(np.clip(np.sum(felt * weight) / max(np.sum(weight**2), 1e-9), 0, MOST_SHARE))


def fit_resistance(time: Array, angle: Array, torque: Array, counted: Array) -> Resistance:
    """All are (samples,). `torque` is on the joint, less the weight. The `counted` are fitted."""
    angle, torque = smooth(time, np.column_stack([angle, torque]), CUTOFF).T
    speed = np.gradient(angle, time)
    terms = np.column_stack([angle, speed, np.gradient(speed, time), np.ones(len(time))])[counted]
    angle, torque = angle[counted], torque[counted]
    bent = np.max(angle - np.minimum.accumulate(angle), initial=0)
    straightened = np.max(np.maximum.accumulate(angle) - angle, initial=0)
    if min(bent, straightened) < SHORTEST:
        raise InputError(
            f"The joint moved less than {np.degrees(SHORTEST):.0f}° each way, which is too little."
        )
    factors = np.linalg.lstsq(terms, torque)[0]
    fitted = terms @ factors
    misfit = float(np.sqrt(np.mean((torque - fitted) ** 2)))
    return Resistance(float(factors[0]), float(factors[1]), misfit, angle, torque, fitted)
