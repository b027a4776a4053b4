"""The power between a robot's handle and the hand, from a recording's raw samples."""

import numpy as np

from brachia.analysis.energy import CUTOFF, sensor_power
from brachia.analysis.filters import smooth
from brachia.arrays import Array
from brachia.control import Handle, Role
from brachia.control.rigs.handle.load import GRAVITY, on_hand, own_load
from brachia.errors import StorageError
from brachia.records import Recording
from brachia.station.replay import NO_MOVEMENT
from brachia.station.timing import readings_at, taken_at

FEWEST = 4  # samples


def handle_power(recording: Recording) -> tuple[Array, Array, Array]:
    """The robot's time, the host's, and watts into the wearer: only the hand has a sensor."""
    robot, sensor = recording.streams[Role.HAND_POSE], recording.streams[Role.HAND_WRENCH]
    if min(len(robot), len(sensor)) < FEWEST:
        raise StorageError(NO_MOVEMENT)
    rig, time, host_time = recording.setup["rig"], robot.device_time, taken_at(robot)
    handle = Handle(**rig["handle"])
    grip, rotation = robot.values[:, :3], robot.values[:, 3:].reshape(-1, 3, 3)
    centre = smooth(time, grip + (handle.centre - handle.lever) * rotation[..., 2], CUTOFF)
    acceleration = np.gradient(np.gradient(centre, time, axis=0), time, axis=0)
    reading = readings_at(host_time, sensor) - rig["zero"]
    felt = np.einsum("nij,ni->jn", rotation, acceleration + np.array([0, 0, GRAVITY]))
    wrench = np.column_stack(on_hand(handle, reading.T - own_load(handle, felt)))
    poses = np.concatenate([rotation, grip[..., None]], axis=-1)
    watts = np.zeros((len(time), 3))
    watts[:, 2:] = sensor_power(time, poses[:, None], wrench[:, None])
    return time, host_time, watts
