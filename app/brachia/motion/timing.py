"""A camera's own clock, from a file that repeats its frames or stamps them on arrival."""

import numpy as np

from brachia.arrays import Array, runs
from brachia.motion.axes import Points

LONGEST_HOLD = 0.15  # s; an arm that repeats for longer is at rest
MOVING = 0.002  # m in one step; rounding alone gives less
JITTER = 0.08  # of the usual step, by which the steps may differ and still be even
LATEST = 2.0  # frames by which an arrival may differ from its place on an even clock


def camera_frames(time: Array, arm: Points) -> tuple[Array, list[str]]:
    """The frames that are measurements and not repeats of one, and what to tell the user."""
    fresh = np.ones(len(time), bool)
    place = np.nan_to_num(np.hstack(list(arm.values())))
    steps = np.abs(np.diff(place, axis=0)).max(axis=1)
    # Each hold, as the frames that repeat. At either end of the file its length is unknown.
    holds = runs((steps == 0) & place[1:].any(axis=1)) + 1
    inner = holds[(holds[:, 0] > 1) & (holds[:, 1] < len(time))]
    brief = time[inner[:, 1]] - time[inner[:, 0] - 1] <= LONGEST_HOLD
    moving = np.minimum(steps[inner[:, 0] - 2], steps[inner[:, 1] - 1]) > MOVING
    if len(held := inner[brief & moving]) < 3:
        return fresh, []
    every = round(float(np.mean(held[:, 1] - held[:, 0]))) + 1
    throughout = 2 * len(held) > (steps > MOVING).sum()
    for start, stop in holds if throughout else held:
        fresh[start:stop] = False
        if throughout and stop - start > every:  # at rest, the camera still took its frames
            fresh[start + every - 1 : stop : every] = True
    rate = (fresh.sum() - 1) / np.ptp(time[fresh])
    return fresh, [
        f"{(~fresh).sum()} frames only repeat the one before, as when a slower camera is held "
        f"between its frames. They are left out, which leaves {rate:.3g} Hz."
    ]


def camera_time(time: Array, wrist: Array) -> tuple[Array, list[str]]:
    """Even times, if the movement is smoother on them than on the file's uneven stamps."""
    steps = np.diff(time)
    if len(steps) < 8 or not (usual := float(np.median(steps))) > 0:
        return time, []
    counts = np.maximum(np.rint(steps / usual), 1)
    if np.percentile(np.abs(steps - counts * usual), 75) < JITTER * usual:
        return time, []
    clocks = []
    # No frame was dropped, or the long steps show where some were.
    for frames in (1 + 0 * counts, counts, np.where(steps > 1.75 * usual, counts, 1)):
        number = np.r_[0, np.cumsum(frames)]
        period, start = np.polyfit(number, time, 1)
        if np.abs(start + period * number - time).max() < LATEST * period:
            clocks.append(time[0] + period * number)
    even = min(clocks, key=lambda clock: _roughness(clock, wrist), default=time)
    if _roughness(even, wrist) < 0.8 * _roughness(time, wrist):
        return even, [
            "The time stamps are uneven but the movement is not, so the frames were stamped on "
            f"arrival. They are spaced evenly, at {1 / np.diff(even).min():.3g} Hz."
        ]
    return time, [
        "The time stamps are uneven. If they are times of arrival and not the camera's, speed "
        "and smoothness will look worse than they were."
    ]


def _roughness(time: Array, point: Array) -> float:
    """The summed change of velocity."""
    velocity = np.diff(point, axis=0) / np.maximum(np.diff(time), 1e-6)[:, None]
    return float(np.nansum(np.linalg.norm(np.diff(velocity, axis=0), axis=1)))
