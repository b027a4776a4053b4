"""The robot-handle bench on the virtual clock, and what its physics really does."""

from contextlib import contextmanager
from unittest.mock import patch

import numpy as np

from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import TargetSet
from tests.workstations import handle_bench, ready_workstation


@contextmanager
def handle_workstation(server="velocity", sensor="jr3", **options):
    """The workstation, zeroed and with the shoulder found, and the simulated robot."""
    with (
        patch("brachia_devices.staubli.simulator.FIRST_STATE", 0.25),  # only to be quick
        ready_workstation(choice=handle_bench(server, sensor), **options) as workstation,
    ):
        yield workstation, workstation.runtime.stage.simulators["staubli"]


def short_reach(robot, line=(0.05, 0.03, 0.055), radius=0.025, **options):
    """Out and back from where the hand rests."""
    centre = robot.person.palm.round(2)
    targets = TargetSet("Short", centre, centre + np.array([line]), radius)
    return Reaching(targets, **{"countdown": 0.0} | options)


def run(workstation, seconds):
    """The trials that finish meanwhile."""
    return [t for _ in range(round(seconds / 0.02)) for t, _ in workstation.poll().finished]


def speed(robot):
    return float(np.linalg.norm(robot.twist[:3]))
