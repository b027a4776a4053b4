"""The body as a motion-capture bench saw it during a trial, trunk and all."""

import numpy as np

from brachia.arrays import Array
from brachia.errors import StorageError
from brachia.kinematics.body import Side
from brachia.motion import Landmarks
from brachia.motion.axes import hand_axes
from brachia.motion.landmarks import NAMES, REQUIRED
from brachia.motion.stream_arm import POINTS
from brachia.plugins.roles import Role
from brachia.records import Recording
from brachia.results.samples.timeline import camera_stream, timeline


def is_captured(recording: Recording) -> bool:
    return Role.BODY_POINTS in recording.streams


def is_mirrored(recording: Recording) -> bool:
    """Whether it is mirror therapy, in which the other arm did the moving."""
    return bool(recording.setup.get("coaching", {}).get("mirror"))


def captured_landmarks(recording: Recording, side: Side, time: Array | None = None) -> Landmarks:
    """In the body's axes as the trial began, about the lab's origin. Every gap stays one.

    They are at the camera's own frames, or else at `time`, in seconds into the recording.
    Mirror therapy is given as it was drawn.
    """
    stream = recording.streams[Role.BODY_POINTS]
    if len(stream) < 2:
        raise StorageError("The trial ended before the body was seen. Choose another.")
    taken, values = timeline(camera_stream(stream)).taken, stream.values
    if time is not None:
        after = np.searchsorted(taken, time).clip(1, len(taken) - 1)
        share = ((time - taken[after - 1]) / (taken[after] - taken[after - 1])).clip(0, 1)
        values = values[after - 1] + share[:, None] * (values[after] - values[after - 1])
    if is_mirrored(recording):
        values = values * np.tile([-1, 1, 1], len(POINTS))
    points = dict(zip(POINTS, values.reshape(len(values), -1, 3).swapaxes(0, 1), strict=True))
    rotation = hand_axes(points)
    rotation[np.isnan(rotation).any(axis=(1, 2))] = np.nan
    return Landmarks(
        taken if time is None else time,
        side=side,
        hand_rotation=rotation if np.isfinite(rotation).any() else None,
        simulated=bool(recording.setup.get("simulated")),
        **{n: points[n] for n in NAMES if n in REQUIRED or np.isfinite(points[n]).any()},
    )
