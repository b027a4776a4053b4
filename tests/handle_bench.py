"""The robot-handle bench on the virtual clock, and what its physics really does."""

from contextlib import contextmanager
from unittest.mock import patch

import numpy as np

from brachia.game.reaching import Reaching
from brachia.game.targets import TargetSet
from tests.benches import handle_bench, ready_station


@contextmanager
def handle_station(server="velocity", sensor="jr3", **options):
    """The station, zeroed and with the shoulder found, and the simulated robot."""
    with (
        patch("brachia_devices.staubli.simulator.FIRST_STATE", 0.25),  # only to be quick
        ready_station(choice=handle_bench(server, sensor), **options) as station,
    ):
        yield station, station.bench.stage.simulators["staubli"]


def short_reach(robot, line=(0.05, 0.03, 0.055), radius=0.025, **options):
    """Out and back from where the hand rests."""
    centre = robot.person.palm.round(2)
    targets = TargetSet("Short", centre, centre + np.array([line]), radius)
    return Reaching(targets, **{"countdown": 0.0} | options)


def run(station, seconds):
    """The trials that finish meanwhile."""
    return [t for _ in range(round(seconds / 0.02)) for t, _ in station.poll().finished]


def speed(robot):
    return float(np.linalg.norm(robot.twist[:3]))
