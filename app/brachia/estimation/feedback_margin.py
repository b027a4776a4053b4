"""The gain margin of force feedback on one joint: motor, cable, link, strap and arm in a row.

A sweep shows the machine. The straps and the wearer are assumed, so the margin is an estimate.
"""

from collections.abc import Callable
from itertools import product
from math import inf, sqrt
from typing import Any

import numpy as np

from brachia.estimation.machine import MOTOR, MachineFit

LEVERS = (0.4, 0.35, 0.25, 0.3)  # m from each joint to the hand
ARM, STIFFNESS, ARM_LOSS = 1.5, 600.0, 0.08  # kg and N/m at the hand; s of damping over stiffness
STRAPS, STRAP_LOSS = (1500.0, 5000.0), 0.007  # N/m, slack and taut; s
CABLE, CABLE_DAMPING = 600.0, 0.05  # N·m/rad; of critical
DELAY = 0.3  # of the lag; the rest is a time constant
S = 1j * np.geomspace(2, 600, 1500)  # rad/s


def gain_margin(fit: MachineFit, law: Callable[[int, Any], Any], tone: float) -> float:
    """How many times the gain could be raised before the first joint rang.

    `law(joint, s)` is the feedback's k(s). The wearer is `tone` times as stiff as usual. Friction
    is left out: it only steadies.
    """
    lag = np.exp(-DELAY * fit.lag * S) / (1 + (1 - DELAY) * fit.lag * S)
    cable = CABLE + 2 * CABLE_DAMPING * sqrt(CABLE * MOTOR) * S
    margin = inf
    for (joint, lever), stiffness in product(enumerate(LEVERS), STRAPS):
        # Each is a torque for each radian.
        arm = ARM * S**2 + tone * STIFFNESS * (1 + ARM_LOSS * S)
        wearer = lever**2 / (1 / arm + 1 / (stiffness * (1 + STRAP_LOSS * S)))
        link = max(fit.inertia[joint] - MOTOR, 0.01) * S**2 + wearer
        motor = MOTOR * S**2 + fit.damping[joint] * S
        loop = law(joint, S) * lag * wearer / (link + motor * (1 + link / cable))
        crossing = (loop.imag[:-1] * loop.imag[1:] <= 0) & (loop.real[1:] < 0)
        if crossing.any():
            margin = min(margin, 1 / float(np.abs(loop[1:][crossing]).max()))
    return margin
