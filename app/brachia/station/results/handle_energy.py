"""The power between a robot's handle and the hand, from a recording's raw samples."""

import numpy as np

from brachia.analysis.energy import CUTOFF, sensor_power
from brachia.analysis.filters import resample, smooth
from brachia.arrays import Array
from brachia.control import Handle, Role
from brachia.control.rigs.handle.load import on_hand, own_load
from brachia.errors import StorageError
from brachia.estimation import ClockAligner
from brachia.records import Recording
from brachia.records.recording import Stream

FEWEST = 4  # samples


def handle_power(recording: Recording) -> tuple[Array, Array, Array]:
    """The robot's time, the host's, and watts into the wearer: only the hand has a sensor."""
    robot, sensor = recording.streams[Role.HAND_POSE], recording.streams[Role.HAND_WRENCH]
    if min(len(robot), len(sensor)) < FEWEST:
        raise StorageError("The trial ended before any movement was recorded. Choose another.")
    rig, time, host_time = recording.setup["rig"], robot.device_time, _host_time(robot)
    handle = Handle(**rig["handle"])
    grip, rotation = robot.values[:, :3], robot.values[:, 3:].reshape(-1, 3, 3)
    centre = smooth(time, grip + (handle.centre - handle.lever) * rotation[..., 2], CUTOFF)
    acceleration = np.gradient(np.gradient(centre, time, axis=0), time, axis=0)
    sensed, first = np.unique(_host_time(sensor), return_index=True)
    # Filtered first, since the robot's rate may be far below the sensor's.
    reading = (
        resample(host_time, sensed, smooth(sensed, sensor.values[first], CUTOFF)) - rig["zero"]
    )
    wrench = on_hand(handle, reading - own_load(handle, rotation, acceleration))
    poses = np.concatenate([rotation, grip[..., None]], axis=-1)
    watts = np.zeros((len(time), 3))
    watts[:, 2:] = sensor_power(time, poses[:, None], wrench[:, None])
    return time, host_time, watts


def _host_time(stream: Stream) -> Array:
    """When each sample was taken, without the jitter of its arrival."""
    clock, times = (
        ClockAligner(),
        zip(stream.device_time.tolist(), stream.time.tolist(), strict=True),
    )
    return np.array([clock.update(*each) for each in times])
