"""A simulated exoskeleton straight under `SteppedTrial`, with its physics as the witness."""

from itertools import product

import numpy as np

from brachia.control import STEP, Driver, Role, Sample, Wearer
from brachia.lockstep import SteppedTrial
from brachia_devices.exoskeleton.build import LEAST, MOST, Build
from brachia_devices.exoskeleton.machine import Machine

SITES = {"upper_arm_site": 0.16, "forearm_site": 0.14, "hand_site": 0.07}
ENCODER_STEP = 2 * np.pi / 2**16
# Every way of being light or heavy, smooth or rough, quick or slow, and slack or taut.
CORNERS = [
    Build(a.mass, b.friction, c.lag, c.delay, a.motor, d.cable, d.strap)
    for a, b, c, d in product((LEAST, MOST), repeat=4)
]


class MachineDriver(Driver):
    """`change` turns each cycle's samples into those that arrive."""

    sites = tuple(SITES.values())

    def __init__(self, build=None, wearer=None):
        self.wearer = wearer or Wearer()
        self.machine = Machine(self.wearer, build or Build.numbered(0), SITES)
        self.person, self.torques, self.command = self.machine.person, np.zeros(7), None
        self._mirror = np.tile([1] * 6 if self.wearer.side == "right" else [-1, 1, 1, 1, -1, -1], 3)
        self.change, self.closed = lambda samples: samples, False
        self.palm, self.velocity = self.true_palm(), np.zeros(3)

    def true_palm(self):
        return self.person.data.site("palm").xpos * (1 if self.wearer.side == "right" else -1, 1, 1)

    def read(self, now):
        self.machine.step(self.torques)
        before, self.palm = self.palm, self.true_palm()
        self.velocity = (self.palm - before) / STEP
        angles = ENCODER_STEP * np.rint(self.machine.angles / ENCODER_STEP)
        count, wrenches = round(now / STEP), (self._mirror * self.machine.wrenches).tolist()
        joints = Sample(Role.JOINTS, count, now, tuple(angles.tolist()))
        return self.change([joints, Sample(Role.CUFFS, count, now, tuple(wrenches))])

    def write(self, now, command):
        self.command, self.torques = command, np.array(command.torques if command else [0.0] * 7)

    def close(self):
        self.closed = True

    def trial(self, controller="guided", **arguments):
        return SteppedTrial(self, self.wearer.segments, self.wearer.side, controller, **arguments)


def watch(trial, driver, seconds):
    """For each cycle: the palm, its speed, and the size of the helping force."""
    rows = []
    for _ in range(round(seconds / STEP)):
        trial.step()
        force = driver.command.force if driver.command else (0, 0, 0)
        rows.append((*driver.palm.tolist(), *driver.velocity.tolist(), *force))
    palms, velocities, forces = np.split(np.array(rows), 3, axis=1)
    return palms, np.linalg.norm(velocities, axis=1), np.linalg.norm(forces, axis=1)
