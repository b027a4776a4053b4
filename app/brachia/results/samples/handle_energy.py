"""The power between a robot's handle and the hand, from a recording's raw samples."""

from collections.abc import Mapping

import numpy as np

from brachia.analysis.energy import CUTOFF, sensor_power
from brachia.analysis.filters import resample, smooth
from brachia.arrays import Array
from brachia.benches.handle.load import on_hand, own_load
from brachia.geometry import GRAVITY
from brachia.plugins.driver import Handle
from brachia.plugins.roles import Role
from brachia.records import Recording
from brachia.results.samples.timeline import JUMP, Timeline, even_time, readings_at

SETTLING = 1 / CUTOFF  # s on either side of a hole, over which the filter spreads it
FINEST = 0.004  # s between the poses from which speeds are taken


def handle_power(recording: Recording, lines: Mapping[Role, Timeline]) -> tuple[Array, Array]:
    """The host's time, and watts into the wearer: only the hand has a sensor."""
    time, poses, wrench = handle_wrench(recording, lines)
    watts = np.zeros((len(time), 3))
    watts[:, 2:] = sensor_power(time, poses[:, None], wrench[:, None])
    return time, watts


def handle_wrench(
    recording: Recording, lines: Mapping[Role, Timeline]
) -> tuple[Array, Array, Array]:
    """The host's time, the grip's 3×4 poses, and its wrench on the hand in its own axes."""
    robot, sensor = lines[Role.HAND_POSE], lines[Role.HAND_WRENCH]
    bench, time = recording.setup["rig"], even_time(robot)
    handle = Handle(**bench["handle"])
    pose = resample(time, robot.taken, recording.streams[Role.HAND_POSE].values)
    if (finer := round(robot.period / FINEST)) > 1:
        from scipy.interpolate import CubicSpline

        # Differences over so long a step would miss the ripple of a robot that halts at each point.
        fine = np.linspace(time[0], time[-1], finer * (len(time) - 1) + 1)
        time, pose = fine, CubicSpline(time, pose)(fine)
    grip, rotation = pose[:, :3], pose[:, 3:].reshape(-1, 3, 3)
    centre = smooth(time, grip + (handle.centre - handle.lever) * rotation[..., 2], CUTOFF)
    acceleration = np.gradient(np.gradient(centre, time, axis=0), time, axis=0)
    acceleration[_near_holes(time, robot)] = 0.0  # a robot whose clock stalls does not brake
    reading = readings_at(time, sensor.taken, recording.streams[Role.HAND_WRENCH].values)
    felt = np.einsum("nij,ni->jn", rotation, acceleration + np.array([0, 0, GRAVITY]))
    wrench = np.column_stack(on_hand(handle, (reading - bench["zero"]).T - own_load(handle, felt)))
    return time, np.concatenate([rotation, grip[..., None]], axis=-1), wrench


def _near_holes(time: Array, line: Timeline) -> Array:
    holes = np.flatnonzero(np.diff(line.taken) > 1.5 * line.period + JUMP)
    begun = np.searchsorted(line.taken[holes] - SETTLING, time)
    return np.asarray(begun > np.searchsorted(line.taken[holes + 1] + SETTLING, time))
