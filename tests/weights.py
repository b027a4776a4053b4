"""Weight support on a simulated exoskeleton, and the wearer's true weight as the physics has it."""

from typing import NamedTuple

import mujoco
import numpy as np

from brachia.signals.cues import Hang
from tests.machines import MachineDriver

QUICK = {"weight_ramp": 1.0}  # the harshest ramp that the limits allow


class Seen(NamedTuple):
    palms: np.ndarray
    speeds: np.ndarray
    shares: np.ndarray


class Supported(MachineDriver):
    """`SteppedTrial` shows a simulated person nothing, so this tells them of their support."""

    def begin(self, percent, *others, mass=None, limits=QUICK, **arguments):
        """`mass` is what the robot is told; by default, the body that would have this arm."""
        mass = mass or self.person.weight.newtons.sum() / 9.81 / 0.05
        options = {"weight_support": percent, "mass": mass}
        names = ["weight support", *others]
        self.running = self.trial(names, options=options, limits=limits, **arguments)
        self.loop = self.running._loop
        return self.running

    def run(self, seconds):
        rows = []
        for _ in range(round(seconds / 0.01)):
            guard = self.loop.supervisor.carrying
            self.person.lean(guard.level if guard else 0.0)
            for _ in range(10):
                self.running.step()
            rows.append((*self.palm, np.linalg.norm(self.velocity), guard.share if guard else 0.0))
        rows = np.array(rows)
        return Seen(rows[:, :3], rows[:, 3], rows[:, 4])

    def placed(self, degrees, seconds=1.8):
        """A therapist brings the slack arm there, and lets go."""
        self.person.act(Hang(np.radians([*degrees, 0, 0, 0])))
        self.run(seconds)
        self.person.act(Hang())


def true_torques(machine):
    """At the machine's joints, to carry the wearer's arm: by MuJoCo's Jacobians."""
    person, torques = machine.person, np.zeros(7)
    links, jacobian = ("link3", "link5", "link7"), np.zeros((3, person.model.nv))
    for link, newtons, place in zip(
        links, person.weight.newtons, person.weight.places(), strict=True
    ):
        mujoco.mj_jac(person.model, person.data, jacobian, None, place, person.model.body(link).id)
        torques += newtons * jacobian[2, -14:-7]
    return torques
