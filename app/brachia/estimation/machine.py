"""Find an exoskeleton's friction, inertia and lag from small movements of its four big joints.

Each joint obeys  lagged command − felt = Σ inertia·q̈ + damping·q̇ + friction·sign q̇ + offset.
The cuffs measure `felt`, so a relaxed wearer drops out.
"""

from dataclasses import dataclass
from math import exp, log, radians, sin, tau

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.geometry import Floats

JOINTS = ("Shoulder flexion", "Shoulder abduction", "Shoulder rotation", "Elbow")
EACH = 6.0  # s for one joint
DURATION = EACH * len(JOINTS)
SLOWEST, QUICKEST = 0.9, 3.5  # Hz of the sweep
SWING, FASTEST = radians(4), 0.6  # to either side, and rad/s: the sweep aims at the lesser
BOUND = radians(15)  # from the start, at which it gives up
STRONGEST, GROWTH = 5.0, 2.5  # N·m and N·m/s
CENTRING = 4.0  # N·m/rad
FADE = 0.3  # s

PERIOD, WINDOW = 0.004, 11  # s between readings, and how many are smoothed together
SLIDING = 0.06  # rad/s; a slower joint may be stuck, and its friction is then unknown
FEWEST = 60  # readings of a joint that slides one way
CABLES = np.geomspace(200, 3200, 9)  # N·m/rad
MOTOR = 0.05  # kg·m² of a joint's inertia that is taken to be its motor's
LAGS = np.arange(0.0, 0.081, 0.001)
WORST_FIT = 0.2  # of the net torque, RMS, that may be left unexplained
MOST_DAMPING = 1.5  # N·m·s/rad; more is the wearer's, which a faulty cuff has not taken out
AGAIN = "Check the straps and the cuffs' zero and signs, keep the arm at ease, and tune again."


@dataclass(frozen=True)
class MachineFit:
    """For each of JOINTS, in the pose of the tuning."""

    inertia: tuple[float, ...]  # kg·m², with the motor's
    friction: tuple[float, ...]  # N·m
    damping: tuple[float, ...]  # N·m·s/rad
    unexplained: tuple[float, ...]  # share of the net torque, RMS
    lag: float  # s from a command to its torque: delay and time constant together


def strayed(angles: Floats, start: Floats) -> bool:
    return any(abs(angles[joint] - start[joint]) > BOUND for joint in range(len(JOINTS)))


class Sweep:
    """A sine of rising frequency on each joint in turn, as strong as its swing needs."""

    def __init__(self, start: Floats) -> None:
        self.start, self._time, self._joint = start, 0.0, -1

    def torques(self, step: float, angles: Floats) -> list[float]:
        self._time += step
        turn, time = divmod(self._time, EACH)
        torques = [0.0] * 7
        if (joint := int(turn)) >= len(JOINTS):
            return torques
        if joint != self._joint:
            self._joint, self._size, self._phase = joint, 0.0, 0.0
            self._swing, self._angle = 0.0, angles[joint]
        pace = tau * SLOWEST * exp(log(QUICKEST / SLOWEST) * time / EACH)
        self._phase += pace * step
        travel, self._angle = abs(angles[joint] - self._angle), angles[joint]
        self._swing += (travel * tau / 4 - self._swing * pace * step) / 2  # a sine's amplitude
        short = max(1 - self._swing / min(SWING, FASTEST / pace), -2.0)
        self._size = min(max(self._size + GROWTH * short * step, 0.0), STRONGEST)
        for each in range(len(JOINTS)):
            torques[each] = CENTRING * (self.start[each] - angles[each])
        torques[joint] += self._size * min((EACH - time) / FADE, 1.0) * sin(self._phase)
        return torques


def fit_machine(readings: Array) -> MachineFit:
    """Rows of: seconds, 1 while driven, and four each of angles, commands and felt torques.

    Raises InputError if the readings do not show one plausible machine.
    """
    time = np.arange(readings[0, 0], readings[-1, 0], PERIOD)
    even = np.column_stack([np.interp(time, readings[:, 0], each) for each in readings.T[1:]])
    signals, driven = _smooth(even[:, 1:]), _throughout(even[:, 0] > 0.999, 6 * WINDOW)
    fits = []
    for joint, name in enumerate(JOINTS):
        own = time // EACH == joint
        fits.append(_fit_joint(joint, signals[own], driven[own]))
        if np.isinf(fits[-1][:, 3]).all():
            raise InputError(
                f"{name} hardly moved. Start from the middle of its range, with nothing holding "
                "it, and check the limit “Joint torque”."
            )
    # The drives are alike, so they share one lag. Each has the cable that fits it best.
    table = np.array(  # joint, quantity, lag
        [np.take_along_axis(fit, fit[:, 3:].argmin(axis=0)[None], axis=0)[0] for fit in fits]
    )
    best = int((table[:, 3] ** 2).sum(axis=0).argmin())
    for name, (inertia, friction, damping, left) in zip(JOINTS, table[..., best], strict=True):
        if left > WORST_FIT:
            raise InputError(
                f"The fit is poor: it leaves {left:.0%} of the torque unexplained "
                f"({name.lower()}). {AGAIN}"
            )
        if inertia < 0.01 or friction < -0.1 or not -0.3 < damping < MOST_DAMPING:
            raise InputError(f"No machine moves as this one seemed to ({name.lower()}). {AGAIN}")
    if best == len(LAGS) - 1:
        raise InputError(
            f"The motors lag by {1000 * LAGS[-1]:.0f} ms or more, which is too much for force "
            "feedback. Check the drives and the network."
        )
    inertia, friction, damping, left = map(tuple, table[..., best].T.clip(0).round(3).tolist())
    return MachineFit(inertia, friction, damping, left, round(float(LAGS[best]), 3))


def _fit_joint(joint: int, signals: Array, driven: Array) -> Array:
    """Inertia, friction, damping and the share unexplained: (CABLES, 4, LAGS).

    Friction acts on the motor, which is ahead of the encoder by its cable's stretch.
    """
    angles, commands, felt = np.split(signals, 3, axis=1)
    time, accelerations = PERIOD * np.arange(len(angles)), _rate(_rate(angles))
    lagged = np.transpose([np.interp(time - lag, time, commands[:, joint]) for lag in LAGS])
    fits = np.full((len(CABLES), 4, len(LAGS)), np.inf)
    for fit, cable in zip(fits, CABLES, strict=True):
        inertia = 0.0
        for _ in range(3):
            stretch = (felt[:, joint] + inertia * accelerations[:, joint]) / cable
            rate = _rate(angles[:, joint] + stretch)
            ways = [driven & _throughout(way * rate > SLIDING, WINDOW) for way in (1, -1)]
            if min(each.sum() for each in ways) < FEWEST:
                fit[:] = np.inf
                break
            used, ahead = ways[0] | ways[1], _rate(_rate(stretch))
            terms = np.c_[np.sign(rate), rate, accelerations, ahead, np.ones_like(rate)][used]
            net = lagged[used] - felt[used, joint, None]
            values = np.linalg.lstsq(terms, net)[0]
            left = (net - terms @ values).std(axis=0) / np.maximum(net.std(axis=0), 1e-9)
            fit[:] = values[2 + joint], values[0], values[1], left
            inertia = max(fit[0, left.argmin()] - MOTOR, 0.0)
    return fits


def _rate(values: Array) -> Array:
    return np.asarray(np.gradient(values, PERIOD, axis=0))


def _smooth(columns: Array) -> Array:
    window = np.hanning(WINDOW + 2)[1:-1]
    return np.apply_along_axis(np.convolve, 0, columns, window / window.sum(), "same")


def _throughout(holds: Array, count: int) -> Array:
    """Where it holds for all the `count` readings around."""
    return np.asarray(np.convolve(holds, np.ones(count), "same") > count - 0.5)
