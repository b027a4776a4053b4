"""Drinks with known phases, and ways to make a recording slower, rougher or worse seen."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline

from brachia.motion import Landmarks

UPPER, FORE = 0.30, 0.26
HOME, CUP = np.array([0.0, 0.26, -0.28]), np.array([-0.1, 0.42, -0.27])
MOUTH = np.array([-0.1, 0.19, 0.05])


def least_jerk(share):
    u = np.clip(share, 0, 1)
    return u**3 * (10 - 15 * u + 6 * u * u)


def made_drink(
    seconds=1.0, pieces=1, grasp=0.2, sip=1.2, lift=1.0, lean=0.0, home=HOME, cup=CUP, rest=1.0
):
    """The arm, and the six true bounds. Each of the four moves is `pieces` steps, one a unit."""
    mouth = np.r_[MOUTH[:2], cup[2] + lift * (MOUTH[2] - cup[2])]
    starts = rest + np.cumsum([0, seconds + grasp, seconds + sip, seconds + grasp])
    time = np.arange(0, starts[-1] + seconds + rest, 0.01)
    steps = np.arange(pieces) / pieces
    done = [
        least_jerk(((time[:, None] - start) / seconds - steps) * pieces).mean(axis=1)[:, None]
        for start in starts
    ]
    ways = (b - a for a, b in pairwise([home, cup, mouth, cup, home]))
    wrist = home + sum(share * way for share, way in zip(done, ways, strict=True))
    shoulder = (done[0] - done[3]) * [0, lean, 0]
    line = wrist - shoulder
    span = np.linalg.norm(line, axis=1, keepdims=True)
    along = (UPPER**2 - FORE**2 + span**2) / (2 * span)
    down = np.array([0.4, 0, -1]) - (line @ [0.4, 0, -1])[:, None] * line / span**2
    down /= np.linalg.norm(down, axis=1, keepdims=True)
    elbow = shoulder + along * line / span + np.sqrt(UPPER**2 - along**2) * down
    arm = Landmarks(time, shoulder, elbow, wrist, shoulder + np.array([-0.18, 0.06, 0]))
    return arm, np.array([*starts[:2], starts[1] + seconds, starts[2], *(starts[2:] + seconds)])


def bounds(drink):
    return np.array([start for start, _ in drink.phases.values()] + [drink.phases["return"][1]])


def each_point(arm, change, **others):
    return replace(arm, **{name: change(at) for name, at in arm.points.items()}, **others)


def retimed(arm, time, source):
    """At each `time`, the arm as it was at `source`."""
    return each_point(arm, lambda at: CubicSpline(arm.time, at)(source), time=time)


def laboured(arm, random, slower=2.0, jerk=0.8, pause=(0.0, 0.0)):
    """Slower, in surges about 1.5 times a second, and with a `pause` of (when, seconds).

    Also gives the function from an old time to its new one.
    """
    time = np.arange(0, 3 * slower * arm.seconds, 0.01)
    knots = np.arange(0, time[-1] + 1, 0.5)
    turn = np.cumsum(np.interp(time, knots, random.uniform(1.0, 2.0, len(knots)))) * 0.01
    source = arm.time[0] + np.cumsum(1 + jerk * np.sin(2 * np.pi * turn)) * 0.01 / slower
    source = source[source <= arm.time[-1]]
    at = np.searchsorted(source, pause[0])
    source = np.insert(source, at, np.full(round(100 * pause[1]), source[at]))
    time = 0.01 * np.arange(len(source))
    return retimed(arm, time, source), lambda old: np.interp(old, source, time)


def lowered(arm, share):
    """The wrist and the elbow rise by only this share."""
    low = {name: getattr(arm, name).copy() for name in ("wrist", "elbow")}
    for at in low.values():
        at[:, 2] = at[0, 2] + share * (at[:, 2] - at[0, 2])
    return replace(arm, **low)


def trembling(arm, size=0.004, hertz=5.0):
    beat = 2 * np.pi * hertz * arm.time[:, None] * [1, 1.07, 0.95] + [0, 1, 2]
    return replace(arm, wrist=arm.wrist + size * np.sin(beat))


def filmed(arm, random, rate=30.0, noise=0.002, gaps=3):
    """By a noisy camera, with gaps of 0.2 s in each point and as many spikes of 0.1 m."""
    time = np.arange(arm.time[0], arm.time[-1], 1 / rate)

    def seen(at):
        at = at + random.normal(0, noise, at.shape)
        at[random.integers(3, len(at) - 3, gaps), 2] += 0.1
        for start in random.integers(1, len(at) - round(rate / 2), gaps):
            at[start : start + round(0.2 * rate)] = np.nan
        return at

    return each_point(retimed(arm, time, time), seen)


def between(arm, start, end):
    return arm[(arm.time >= start) & (arm.time <= end)]


def joined(*arms):
    points = {name: np.vstack([getattr(arm, name) for arm in arms]) for name in arms[0].points}
    return replace(arms[0], time=0.01 * np.arange(len(points["wrist"])), **points)


def variants(arm, known, random):
    """By name: a harder recording of the same drink, and where its `known` bounds then are."""
    slow, when = laboured(arm, random, 3.0, 0.0)
    yield "three times slower", slow, when(known)
    jerky, when = laboured(arm, random, 2.0, 0.95)
    yield "slow and jerky", jerky, when(known)
    held, later = laboured(arm, random, 1.0, 0.0, (known[1] - 0.02, 3.0))
    yield "a grasp of 3 s", held, later(known)
    yield "half the lift", lowered(arm, 0.5), known
    yield "tremor of 4 mm", trembling(arm), known
    yield "30 Hz, 2 mm noise, gaps, spikes", filmed(arm, random), known
    start, end = known[0] + 0.4 * (known[1] - known[0]), known[5] - 0.3 * (known[5] - known[4])
    yield "already moving", between(arm, start, np.inf), known.clip(start)
    yield "cut-off end", between(arm, 0, end), known.clip(0, end)
    start = when(start)
    worst = filmed(between(lowered(jerky, 0.6), start, np.inf), random)
    yield "jerky, low, moving and filmed", worst, when(known).clip(start)
