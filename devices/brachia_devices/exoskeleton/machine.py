"""The physics of one exoskeleton with its wearer strapped in. No I/O."""

from collections import deque
from collections.abc import Mapping

import mujoco
import numpy as np

from brachia.arrays import Array
from brachia.control import STEP, Wearer
from brachia_devices.exoskeleton.build import Build
from brachia_devices.wearer.fit import misalignment, true_sites
from brachia_devices.wearer.person import AIMS, Person

STRAPS = 18  # actuators, which follow the person's own


class Machine:
    """Its links are set to the true arm. The arrays are live, and as for a right arm."""

    def __init__(self, wearer: Wearer, build: Build, sites: Mapping[str, float]) -> None:
        """`sites` are where the sensors are said to be."""
        mjcf, values = build.mjcf()
        offset = misalignment(wearer)
        values |= dict(zip(sites, true_sites(wearer, list(sites.values())), strict=True))
        values["misalignment"] = " ".join(map(str, offset))
        self.person = Person(wearer, mjcf, values, girdle=True)
        model, data = self.person.model, self.person.data
        self.angles: Array = data.qpos[-14:-7]  # of the links, where the encoders are
        self.wrenches: Array = data.actuator_force[AIMS : AIMS + STRAPS]  # on the wearer
        self.motor_torques: Array = data.actuator_force[AIMS + STRAPS :]
        self._demand = data.ctrl[AIMS + STRAPS :]
        self._on_the_way = deque([np.zeros(7)] * round(build.delay / STEP))
        data.qpos[-14:] = np.tile(self.person.intent.rest, 2)
        data.qpos[:3] = offset  # the straps pull the girdle into line with the machine
        mujoco.mj_forward(model, data)

    def step(self, torques: Array) -> None:
        """With the command that has just arrived."""
        self._on_the_way.append(torques.copy())
        self._demand[:] = self._on_the_way.popleft()
        self.person.step()
