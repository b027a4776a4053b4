"""Put a recording's streams, whose devices have clocks and rates of their own, on the host's clock.

Unlike the control loop's `ClockAligner`, this sees what came after each sample, so it follows a
clock that steps or stalls from the very sample at which it does.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from brachia.analysis.energy import CUTOFF
from brachia.analysis.filters import resample, smooth
from brachia.arrays import Array
from brachia.motion.timing import camera_time
from brachia.plugins.roles import Role
from brachia.records.recording import Stream
from brachia.results.samples.pointer_path import pointer_palm

LONGEST_DELAY = 1.0  # s; packets that flow late for longer show a clock that has lost time
SMOOTHING = 0.5  # s over which small changes in a clock's offset are spread
JUMP = 0.004  # s; a larger change in the offset is a step, and stays one
WRONG_PACE = 0.25  # the share by which a usable clock may run slow or fast over a recording
LONGEST_HOLE = 0.25  # s without a sample; a longer one hides part of a movement
MANY = 0.2  # of a stream's stamps; with more of them wrong, the rest are of no use
BRIEF = 1.0  # s; a shorter stream says little of its clock
TICK = 1e-6  # s; the least time between two samples


@dataclass(frozen=True, eq=False)
class Timeline:
    """When a stream's samples were taken."""

    taken: Array  # by the host's clock, without the jitter of arrival; it always rises
    period: float  # s between samples, as a rule
    problem: str  # why these times cannot be trusted, to follow the device's name


def timeline(stream: Stream) -> Timeline:
    arrival = stream.time
    if len(stream) < 2:
        return Timeline(arrival, TICK, "")
    steps, period, mended = _steps(stream)
    own = np.r_[0.0, np.cumsum(steps)]
    ticks = TICK * np.arange(len(own))
    taken = np.maximum.accumulate(own + _offset(own, arrival) - ticks) + ticks
    seconds, hole = taken[-1] - taken[0], float(np.diff(taken).max())
    problem = ""
    if hole > max(LONGEST_HOLE, 3 * period):
        problem = f"took no sample for {hole:.1f} s"
    elif seconds > BRIEF and mended > 0.5:
        problem = "had a clock that stood still or leapt for most of the trial"
    elif seconds > BRIEF and abs(own[-1] / seconds - 1) > WRONG_PACE:
        problem = f"had a clock that ran at {100 * own[-1] / seconds:.0f} % of the computer's pace"
    return Timeline(taken, period, problem)


def even_time(line: Timeline) -> Array:
    """At the stream's own rate, with no holes: a speed is then never carried across one."""
    first, last = line.taken[[0, -1]]
    count = min(round((last - first) / line.period) + 1, 4 * len(line.taken))
    return np.linspace(first, last, max(count, 2))


def readings_at(time: Array, taken: Array, values: Array) -> Array:
    """Filtered first, since the wanted rate may be far below the sensor's."""
    return resample(time, taken, smooth(taken, values, CUTOFF))


def angles_on_time(arm: Stream, streams: Mapping[str, Stream]) -> Array:
    """The seven angles as they were at the `arm` stream's times. NaN where they were not seen.

    Each row holds those of the device's latest sample, whose age varies. Differentiated as they
    stand, they would ripple in speed, and one smooth reach would count as several.
    """
    if points := streams.get(Role.BODY_POINTS):
        turning = np.unwrap(arm.values[:, :7], axis=0)  # measured angles pass from π to −π
        angles = _on_time(arm, turning, _showing_arm(camera_stream(points)), late=False)
        return (angles + np.pi) % (2 * np.pi) - np.pi
    by_handle = Role.JOINTS not in streams
    source = streams.get(Role.HAND_POSE if by_handle else Role.JOINTS)
    # A handle's pose becomes angles in the cycle after its arrival.
    return _on_time(arm, arm.values[:, :7], source, late=by_handle)


def palm_on_time(arm: Stream, streams: Mapping[str, Stream]) -> Array:
    """Likewise the palm, for a bench that sees no joints."""
    if Role.POINTER in streams:
        return pointer_palm(streams[Role.POINTER], arm.time)
    palm = np.column_stack([arm[f"palm_{axis}"] for axis in "xyz"])
    return _on_time(arm, palm, streams.get(Role.HAND_POSE), late=False)


def camera_stream(points: Stream) -> Stream:
    """Body points by the camera's even clock, if their publisher stamped them as it sent them."""
    taken, _ = camera_time(points.device_time, points.values[:, 6:9])
    return Stream(points.time, points.sequence, taken, points.fields, points.values)


def _showing_arm(points: Stream) -> Stream:
    """Without the frames that lack shoulder, elbow or wrist, which moved no angle."""
    whole = np.isfinite(points.values[:, :9]).all(axis=1)
    clocks = (each[whole] for each in (points.time, points.sequence, points.device_time))
    time, sequence, device_time = clocks
    return Stream(time, sequence, device_time, points.fields, points.values[whole])


def _on_time(arm: Stream, values: Array, source: Stream | None, late: bool) -> Array:
    seen = np.asarray(np.isfinite(values).all(axis=1))
    if not source or not seen.any():
        return values
    time = arm.time[seen]
    latest = np.searchsorted(source.time, time, "left" if late else "right") - 1
    samples, rows = np.unique(latest, return_index=True)
    taken = np.r_[time[rows[samples < 0]], timeline(source).taken[samples[samples >= 0]]]
    taken, first = np.unique(taken, return_index=True)
    return np.where(seen[:, None], resample(arm.time, taken, values[seen][rows[first]]), np.nan)


def _steps(stream: Stream) -> tuple[Array, float, float]:
    """The seconds from each sample to the next, their usual value, and the share of time mended.

    Where the device's clock stands, steps back or leaps ahead, the samples are timed by counting.
    """
    steps, waits = np.diff(stream.device_time), np.diff(stream.time)
    counts = np.maximum(np.diff(stream.sequence.astype(float)), 1)
    by_host = max(float(waits.mean()), TICK)
    period = float(np.median(steps))
    if not by_host / 100 < period < 100 * by_host:
        period = by_host
    # Lost samples make a long step too, but the count or the wait then bears it out.
    longest = np.maximum(3 * period * counts / np.median(counts), waits + 2 * period)
    wrong = ~((steps > period / 100) & (steps <= longest))
    mended = float(waits[wrong].sum() / max(waits.sum(), TICK))
    if wrong.mean() > MANY:  # as from a driver that gives a whole batch one stamp
        return np.full(len(steps), by_host), by_host, mended
    return np.where(wrong, period, steps), period, mended


def _offset(own: Array, arrival: Array) -> Array:
    """The host's time less the device's, at each sample.

    Delay only adds, and passes, so it makes narrow peaks in arrival − own. An opening takes those
    off, and keeps every step and slope.
    """
    from scipy.ndimage import maximum_filter1d, minimum_filter1d, uniform_filter1d

    # Of the samples that came together, the last was the quickest.
    last = np.flatnonzero(np.diff(arrival, append=np.inf) > 0)
    rate = len(last) / max(arrival[-1] - arrival[0], BRIEF)
    width, half = 2 * round(LONGEST_DELAY * rate / 2) + 1, round(SMOOTHING * rate / 2)
    offset = np.pad(arrival[last] - own[last], width, "edge")
    offset = maximum_filter1d(minimum_filter1d(offset, width), width)[width:-width]
    changes = np.diff(offset, prepend=offset[0])
    jumps = np.cumsum(np.where(np.abs(changes) > JUMP, changes, 0.0))
    gradual = np.pad(offset - jumps, half, "reflect", reflect_type="odd")
    gradual = uniform_filter1d(gradual, 2 * half + 1)[half : half + len(last)]
    return np.repeat(jumps + gradual, np.diff(last, prepend=-1))
