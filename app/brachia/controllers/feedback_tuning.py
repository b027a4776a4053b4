"""From an identified machine to force feedback's `tuning`, and the margin that it leaves."""

from dataclasses import replace
from math import floor
from typing import Any, NamedTuple

import numpy as np

from brachia.controllers.force_feedback import CUTOFF, GAINS, POLE, ZERO, Tuning
from brachia.estimation.feedback_margin import gain_margin
from brachia.estimation.machine import MachineFit

MADE_UP = 0.75  # of the friction, at most
LEFT = np.array([0.35, 0.35, 0.35, 0.25])  # N·m of it that must stay, to quiet a stiff wearer
DAMPING_MADE_UP, MOST_DAMPING = 0.5, 0.2  # a share, since it is the least sure; N·m·s/rad
STIFF = 5.0  # times the usual wearer
LEAST_MARGIN = 1.25  # with the usual one


class Margins(NamedTuple):
    """The factors by which the gain could rise before it rang, without friction's help."""

    usual: float
    stiff: float


def tuning_for(fit: MachineFit) -> Tuning:
    """It never raises the gain: straps and cables set that limit, whatever the lag."""
    found = np.array(fit.friction)
    friction = np.minimum(MADE_UP * found, found - LEFT).clip(0)
    damping = (DAMPING_MADE_UP * np.minimum(fit.damping, np.median(fit.damping))).clip(
        0, MOST_DAMPING
    )
    full = Tuning(friction=friction.round(2).tolist(), damping=damping.round(2).tolist())
    scale = min(margins(fit, full).usual / LEAST_MARGIN, 1.0)
    return full.model_copy(update={"scale": floor(100 * scale) / 100})


def margins(fit: MachineFit, tuning: Tuning) -> Margins:
    def law(joint: int, s: Any) -> Any:
        return tuning.scale * GAINS[joint] * (1 + s / ZERO) / ((1 + s / POLE) * (1 + s / CUTOFF))

    left = replace(fit, damping=tuple(np.subtract(fit.damping, tuning.damping).tolist()))
    return Margins(gain_margin(left, law, 1.0), gain_margin(left, law, STIFF))
