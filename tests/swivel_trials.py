"""Swivel support on the simulated exoskeleton, with the physics' own energy as the witness."""

from functools import cache

import mujoco
import numpy as np

from brachia.calibration import Calibration
from brachia.control import STEP, Wearer
from brachia.estimation import fit_swivel
from brachia.kinematics.body import mirror
from brachia.results.samples.replay import posed_landmarks
from brachia.signals.cues import Reach
from brachia_devices.exoskeleton.build import SEGMENTS
from tests.machines import MachineDriver

TOUR = [
    (-0.15, 0.4, -0.2),
    (0.15, 0.42, 0.05),
    (-0.15, 0.38, 0.05),
    (0.15, 0.4, -0.2),
    (0, 0.45, -0.05),
]
TARGETS = [(-0.15, 0.42, -0.12), (0.12, 0.42, -0.12), (0, 0.4, 0.05), (0, 0.42, -0.2)]
EVERY = 5  # cycles between two looks


def reaches(wearer, targets, seconds=1.6):
    return [(Reach(np.array(target) * mirror(wearer.side)), seconds) for target in targets]


def play(driver, controller, model, cues):
    """Exchanged joules, and the machine's angles and the support's moment at each look."""
    physics, velocity, joules, rows = driver.person, np.zeros(6), 0.0, []
    sites = [physics.model.site(f"{segment}_sensor").id for segment in SEGMENTS]
    with driver.trial(controller, options={"swivel_model": model}) as trial:
        for cue, seconds in cues:
            if cue:
                physics.act(cue)
            for _ in range(round(seconds / STEP / EVERY)):
                for _ in range(EVERY):
                    trial.step()
                for site, wrench in zip(sites, driver.machine.wrenches.reshape(3, 6), strict=True):
                    kind = mujoco.mjtObj.mjOBJ_SITE
                    mujoco.mj_objectVelocity(physics.model, physics.data, kind, site, velocity, 1)
                    joules += abs(wrench[:3] @ velocity[3:] + wrench[3:] @ velocity[:3])
                rows.append(
                    (*driver.machine.angles, driver.command.moment if driver.command else 0)
                )
        assert not trial.stop_reason, trial.stop_reason
    rows = np.array(rows)
    return joules * STEP * EVERY, rows[:, :7], rows[:, 7]


def landmarks(wearer, angles):
    time = np.arange(len(angles)) * STEP * EVERY
    return posed_landmarks(time, angles, Calibration(wearer.side, wearer.segments))


@cache
def calibrated(wearer=Wearer(), method="personal"):  # noqa: B008
    """As in the clinic: from a tour in the machine, with no help."""
    return fit_swivel(_toured(wearer), method)


@cache
def _toured(wearer):
    _, angles, _ = play(MachineDriver(None, wearer), "transparent", None, reaches(wearer, TOUR))
    return landmarks(wearer, angles)
