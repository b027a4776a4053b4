"""The simulated person's body, in MuJoCo, with whatever machine is strapped to it."""

from collections.abc import Mapping
from math import radians
from string import Template

import mujoco
import numpy as np

from brachia.arrays import Array
from brachia.control import STEP, Wearer
from brachia.game.cues import Cue
from brachia_devices.wearer.aims import BEHIND, turn
from brachia_devices.wearer.intent import Intent
from brachia_resources import read_text

THINK_EVERY = 5  # steps
STIFFNESS, ELBOW_STIFFNESS, STRONGEST = 600.0, 200.0, 60.0  # N/m and N, of a healthy arm
LAG = 0.08  # s: damping over stiffness


class Person:
    """The physics is always a right arm's. `machine` is MJCF, with `$name` for each length."""

    def __init__(self, wearer: Wearer, machine: str = "", sizes: Mapping[str, float] = {}) -> None:
        self.intent = Intent(wearer)
        condition, strength = self.intent.condition, self.intent.condition.strength
        values = {
            **vars(wearer.segments),
            **sizes,
            "step": STEP,
            "behind": BEHIND,
            "upper_arm_mass": 0.028 * wearer.mass,  # Winter's shares
            "forearm_mass": 0.016 * wearer.mass,
            "hand_mass": 0.006 * wearer.mass,
            "palm_stiffness": strength * STIFFNESS,
            "palm_damping": strength * STIFFNESS * LAG,
            "elbow_stiffness": strength * ELBOW_STIFFNESS,
            "elbow_damping": strength * ELBOW_STIFFNESS * LAG,
            "force": strength * STRONGEST,
            "braced": str(condition.braced).lower(),
            "elbow_low": radians(condition.passive[3][0]),
            "elbow_high": radians(condition.passive[3][1]),
        }
        values["machine"] = Template(machine).substitute(values)
        self.model = mujoco.MjModel.from_xml_string(
            Template(read_text("person.xml")).substitute(values)
        )
        self.data = mujoco.MjData(self.model)
        self._flip = np.array([1.0 if wearer.side == "right" else -1.0, 1, 1])
        self._segment_flip = np.outer(self._flip, [*self._flip, 1])
        self._palm, self._control = self.data.site("palm").xpos, self.data.ctrl
        self._steps = 0

        first, second, third, *others = self.intent.rest
        shoulder = turn(0, first) @ turn(1, second) @ turn(2, third)
        mujoco.mju_mat2Quat(self.data.qpos[:4], shoulder.ravel())
        self.data.qpos[4:8] = others
        self.data.joint("elbow").qfrc_applied[:] = condition.flexor
        mujoco.mj_kinematics(self.model, self.data)
        self._aim, self._change = self.intent.aim(0.0, self._palm), np.zeros(10)

    def act(self, cue: Cue) -> None:
        self.intent.act(cue)

    def step(self) -> None:
        if self._steps % THINK_EVERY == 0:
            aim = self.intent.aim(self._steps * STEP, self._palm)
            self._change = (aim - self._aim) / THINK_EVERY
            # Aiming ahead by the lag makes the damping act on the error in speed, not on speed.
            self._control[:10] = self._aim + self._change * (LAG / STEP)
            self._aim = aim
        self._control[:10] += self._change
        self._steps += 1
        mujoco.mj_step(self.model, self.data)

    def segment(self, name: str) -> Array:
        body, frame = self.data.body(name), np.empty((3, 4))
        frame[:, :3], frame[:, 3] = body.xmat.reshape(3, 3), body.xpos
        return frame * self._segment_flip
