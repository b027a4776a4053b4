"""Someone who holds an exoskeleton's frame in a pose, while the arm lies in its cuffs."""

import mujoco
import numpy as np

from brachia.arrays import Array
from brachia_devices.wearer.intent import smooth_step

STIFFNESS = np.array([80.0] * 4 + [6.0] * 3)  # N·m/rad at each joint
LAG, MOVING = 0.12, 1.5  # s: damping over stiffness, and from one pose to the next


class Therapist:
    """With any other machine there is nothing for them to hold."""

    def __init__(self, model: mujoco.MjModel, data: mujoco.MjData, angles: Array) -> None:
        named = (mujoco.mj_name2id(model, mujoco.mjtObj.mjOBJ_JOINT, f"q{n}") for n in range(1, 8))
        self._joints = [joint for joint in named if joint >= 0]
        self._model, self._data, self._since = model, data, data.time
        self._places, self._dofs = model.jnt_qposadr[self._joints], model.jnt_dofadr[self._joints]
        self._start, self._end = data.qpos[self._places], angles[: len(self._joints)]
        self._stiffness, self._damping = STIFFNESS[: len(self._joints)], model.dof_damping.copy()
        model.jnt_stiffness[self._joints] = self._stiffness
        model.dof_damping[self._dofs] += LAG * self._stiffness
        self.step()

    def step(self) -> None:
        done = smooth_step((self._data.time - self._since) / MOVING)
        self._model.qpos_spring[self._places] = self._start + done * (self._end - self._start)

    def let_go(self) -> None:
        self._model.jnt_stiffness[self._joints] = 0.0
        self._model.dof_damping[:] = self._damping
