"""A simulated exoskeleton straight under `SteppedTrial`, with its physics as the witness."""

from itertools import product

import mujoco
import numpy as np
from scipy.signal import butter, sosfiltfilt

from brachia.control import STEP, Driver, Role, Sample, Wearer
from brachia.exercises.timed import following
from brachia.lockstep import SteppedTrial
from brachia.sessions.recorded_wearer import stand_in
from brachia_devices.exoskeleton.build import LEAST, MOST, SEGMENTS, Build
from brachia_devices.exoskeleton.machine import Machine

SITES = {"upper_arm_site": 0.16, "forearm_site": 0.14, "hand_site": 0.07}
MOVING_FIRST = np.array([3, 4, 5, 0, 1, 2])  # of a twist of MuJoCo's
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
        sign = 1.0 if self.wearer.side == "right" else -1.0
        self._mirror = np.tile([sign, 1, 1, 1, sign, sign], 3)
        self.change, self.closed = lambda samples: samples, False
        self._palm, self._flip = self.person.data.site("palm").xpos, self._mirror[:3]
        self.palm, self.velocity = self.true_palm(), np.zeros(3)

    def true_palm(self):
        return self._palm * self._flip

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


def exchanged(trial, driver, seconds):
    """The machine's own joules at its sensors, and the RMS of the cuffs' forces above 4 Hz."""
    model, data, rows, twists = driver.person.model, driver.person.data, [], np.empty((3, 6))
    sites, joules = [model.site(f"{name}_sensor").id for name in SEGMENTS], 0.0
    for cycle in range(round(seconds / STEP)):
        trial.step()
        rows.append(wrenches := driver.machine.wrenches.reshape(3, 6).copy())
        if cycle % 5 == 0:
            for site, twist in zip(sites, twists, strict=True):  # turning first
                mujoco.mj_objectVelocity(model, data, mujoco.mjtObj.mjOBJ_SITE, site, twist, 1)
            joules += 5 * STEP * np.abs((wrenches * twists[:, MOVING_FIRST]).sum(axis=1)).sum()
    quick = sosfiltfilt(butter(2, 4, "high", fs=1 / STEP, output="sos"), rows, axis=0)
    return joules, float(np.sqrt((quick[:, :, :3] ** 2).sum(axis=(1, 2)).mean()))


def worn(recording, build, controller, condition="healthy", seed=0, pace=1.0, **arguments):
    """`exchanged` while a wearer repeats a recording, the driver, and why the trial stopped."""
    subject, task = stand_in("worn", recording), following("worn", recording, pace)
    wearer = Wearer(subject.side, subject.segments, subject.mass, condition, seed)
    driver = MachineDriver(build, wearer)
    driver.person.act(task.cue)
    for _ in range(2000):
        driver.machine.step(driver.torques)
    with driver.trial(controller, **arguments) as trial:
        driver.person.act(task._action)
        driver.loop = trial._loop
        return *exchanged(trial, driver, task._seconds), driver, trial.stop_reason
