"""The force sensor under a robot's handle, less its zero and the handle's weight."""

from collections import deque
from collections.abc import Sequence
from math import hypot
from operator import add, sub

import numpy as np

from brachia.control.plugins.roles import Handle
from brachia.control.poses import Floats, Rotation, scaled
from brachia.control.rigs.handle.load import GRAVITY, on_hand, own_load
from brachia.errors import DeviceError

ZEROED_OVER = 0.3  # s
STEADY = 1.0  # N, RMS; more than this and somebody is handling it
DRIFT = (3.0, 0.3)  # N and N·m from the first zero; more than this is a hand, and no drift


class HandleSensor:
    def __init__(self, handle: Handle, period: float) -> None:
        self._handle = handle
        self.zeroed = False
        self.zero = self._first = [0.0] * 6
        self.wrench: Floats = self.zero  # on the hand, about the grip, in the sensor's axes
        self._recent: deque[Floats] = deque(maxlen=max(round(ZEROED_OVER / period), 2))

    @property
    def full(self) -> bool:
        """Whether there are readings enough for a zero."""
        return len(self._recent) == self._recent.maxlen

    @property
    def steady(self) -> bool:
        return self.full and np.var(self._recent, axis=0)[:3].sum() < STEADY**2

    def take(self, readings: Sequence[Floats], rotation: Rotation) -> tuple[float, float]:
        """The largest force and torque of the batch, so that a late cycle misses no jolt."""
        self._recent.extend(readings)
        unloaded = list(map(add, self.zero, self._weight(rotation)))
        force = torque = 0.0
        for reading in readings:
            self.wrench = wrench = on_hand(self._handle, map(sub, reading, unloaded))
            force, torque = max(force, hypot(*wrench[:3])), max(torque, hypot(*wrench[3:]))
        return force, torque

    def take_zero(self, rotation: Rotation) -> None:
        """With the handle at rest. The zero then holds however the handle is turned.

        A sensor's own offset can be anything, so the first zero has to be taken on trust.
        """
        zero = np.mean(self._recent, axis=0) - self._weight(rotation)
        if not self.zeroed:
            self._first = zero.tolist()
        force, torque = np.linalg.norm((zero - self._first).reshape(2, 3), axis=1)
        if force > DRIFT[0] or torque > DRIFT[1]:
            raise DeviceError(
                f"The sensor was not zeroed, as it is under load ({force:.0f} N, {torque:.1f} "
                "N·m). Let go of the handle. If nothing touches it, connect again and zero."
            )
        self.zero, self.zeroed = zero.tolist(), True

    def _weight(self, rotation: Rotation) -> Floats:
        return own_load(self._handle, scaled(GRAVITY, rotation[6:]))
