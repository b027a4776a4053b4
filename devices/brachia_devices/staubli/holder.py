"""The simulated person, holding a handle that goes wherever the robot takes it."""

from math import asin, atan2

import mujoco
import numpy as np

from brachia.arrays import Array
from brachia.control import Wearer
from brachia.game.cues import Cue, Relax, Rest
from brachia_devices.wearer.aims import unit
from brachia_devices.wearer.intent import Intent
from brachia_devices.wearer.person import Person
from brachia_resources import read_text

SETTLE = 1500  # steps in which the arm comes to rest before it takes hold
EASY, HARDEST = 10.0, 20.0  # N of resistance: the movement slows from the first to the second
ADAPTING, SLOWEST = 0.08, 0.01  # s, and the least share of the usual pace


class PacedIntent(Intent):
    """The same plans, by a clock that slows when the handle resists the movement."""

    def __init__(self, wearer: Wearer) -> None:
        super().__init__(wearer)
        self.force: Array = np.zeros(3)  # of the handle on the hand, as for a right arm
        self._pace, self._clock, self._time = 1.0, 0.0, 0.0
        self._heading: Array = np.zeros(3)

    def aim(self, now: float, palm: Array) -> Array:
        step, self._time, before = now - self._time, now, self._aim[:3]
        pace = (HARDEST + float(self.force @ self._heading)) / (HARDEST - EASY)
        self._pace += step / ADAPTING * (max(SLOWEST, min(1.0, pace)) - self._pace)
        self._clock += self._pace * step
        aim = super().aim(self._clock, palm)
        self._heading = unit(aim[:3] - before)
        return aim


class Holder(Person):
    """Nobody goes on pushing a handle that will not give: they go along with it instead.

    Vectors are in the body frame, on the person's own side.
    """

    def __init__(self, wearer: Wearer) -> None:
        super().__init__(wearer, read_text("handle.xml"))
        self.intent = self._paced = PacedIntent(wearer)
        self._cue: Cue = Rest()
        self._free = True
        self._turn_flip = self._flip[0] * self._flip  # a turn mirrors the other way from a point
        self._frame_flip = np.outer(self._flip, self._flip)
        self._grip_axes = self.data.site("grip").xmat.reshape(3, 3)
        for _ in range(SETTLE):
            self.step()
        mujoco.mj_kinematics(self.model, self.data)
        self.carry(self.palm, self.segment("hand")[:, :3], np.zeros(6))
        self.data.eq_active[:] = 1

    @property
    def palm(self) -> Array:
        return self._palm * self._flip

    @property
    def angles(self) -> tuple[float, ...]:
        """The seven joints. The shoulder's are x, y and z in turn."""
        upper = self.data.body("upper_arm").xmat.tolist()
        shoulder = atan2(-upper[5], upper[8]), asin(upper[2]), atan2(-upper[1], upper[0])
        return (*shoulder, *self.data.qpos[4:8].tolist())

    def act(self, cue: Cue) -> None:
        self._cue = cue
        if self._free:
            super().act(cue)

    def feel(self, free: bool) -> None:
        """`free` is whether the handle gives way to the hand."""
        if free != self._free:
            super().act(self._cue if free else Relax())
        self._free = free

    def carry(self, grip: Array, hand: Array, twist: Array) -> None:
        """Put the handle there, turned as the hand that holds it would be."""
        position, velocity, hand = self.data.qpos, self.data.qvel, hand * self._frame_flip
        position[8:11] = grip * self._flip
        mujoco.mju_mat2Quat(position[11:15], hand.ravel())
        velocity[7:10] = twist[:3] * self._flip
        velocity[10:13] = (twist[3:] * self._turn_flip) @ hand

    def wrench(self) -> tuple[Array, Array]:
        """The handle's force and torque on the hand, about the grip."""
        force, torque = self.data.sensordata.reshape(2, 3) @ self._grip_axes.T
        self._paced.force = force
        return force * self._flip, torque * self._turn_flip
