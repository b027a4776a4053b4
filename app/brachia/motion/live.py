"""A stream's frames in the body frame, each checked as it comes, from the past alone."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import hypot

import numpy as np

from brachia.arrays import Array
from brachia.motion.axes import Points, body_axes, direction, hand_axes
from brachia.motion.frames import (
    ARM,
    BRIEF,
    SHOULDERS,
    STRETCH,
    Link,
    leeway,
    misplaced,
    screened,
    usual_lengths,
)
from brachia.motion.mapping import HAND_ROLES, MarkerMapping
from brachia.motion.markers import METRES, Markers
from brachia.motion.people import of_person

SETTLES = 0.5  # s after which a point that jumped and stayed is believed
FORGETS = 1.0  # s unseen, after which the subject is taken to face as at first
LEARNS = 0.002  # m of noise allowed for after each jump, so that a noisy camera is soon learnt
GAP = np.full(3, np.nan)


class LiveArm:
    """What `MarkerMapping.apply` does for a file, one frame at a time.

    Args:
        mapping: From `propose_mapping(sample)`, or a remembered one.
        sample: A second or two of the stream, of a still or moving person. It fixes the body's
            axes and lengths, and is refused with `InputError` if it shows no possible arm.
    """

    def __init__(self, mapping: MarkerMapping, sample: Markers) -> None:
        _, self.notes = mapping.examine(sample)
        points = screened(sample.time, mapping.locate(sample))
        self.axes = body_axes(points, mapping.up, mapping.facing, mapping.side, mapping.mirrored)
        own = of_person(sample, mapping.person, mapping.names)
        self._columns = {
            role: [sample.column(own.names[own.column(name)]) for name in names]
            for role, names in mapping.markers.items()
            if names
        }
        # A marker that is always at zero is the origin. Any other is hidden when it is there.
        self._origin = (sample.positions == 0).all(axis=(0, 2))
        self._origin &= np.isin(np.arange(len(sample.names)), self._columns["shoulder"]) | (
            self._origin.sum() == 1
        )
        scale = METRES[mapping.units or sample.units] / METRES[sample.units]
        self._to_body = scale * self.axes.T
        turned = {role: point @ self.axes.T for role, point in points.items()}
        self._check = FrameCheck.like(turned, sample.rate)

    def frame(self, time: float, positions: Array) -> dict[str, Array]:
        """Each of the mapping's roles as (3,), in metres and the body frame, or NaN in a gap.

        Args:
            time: In seconds, on any clock that does not run backwards.
            positions: (markers, 3), in the order and scale of the sample's. NaN and 0, 0, 0 are
                hidden.
        """
        hidden = ~np.isfinite(positions).all(axis=1) | (~positions.any(axis=1) & ~self._origin)
        body = np.where(hidden[:, None], np.nan, positions) @ self._to_body
        points = {role: body[columns].mean(axis=0) for role, columns in self._columns.items()}
        return self._check.screen(time, points)


def hand_rotation(points: Points) -> Array | None:
    """(3, 3) from a frame of `LiveArm`, if it shows the hand and both styloids."""
    if not points.keys() >= HAND_ROLES:
        return None
    rotation = hand_axes(points)
    return rotation if np.isfinite(rotation).all() else None


@dataclass
class _Track:
    """One point's last believed sighting."""

    time: float
    place: Array
    velocity: Array = field(default_factory=lambda: np.zeros(3))
    noise: float = 0.0  # m; its usual departure from its course
    doubted: tuple[float, Array] | None = None  # its last sighting since it jumped

    def follows(self, time: float, place: Array, period: float) -> bool:
        elapsed = time - self.time
        if (place == self.place).all() and self.velocity.any() and elapsed < BRIEF:
            self.doubted = None
            return True  # a held frame, which says nothing new
        seconds, step = max(elapsed, period), place - self.place
        velocity, off = step / seconds, min(_size(step), _size(step - self.velocity * seconds))
        believed = off <= leeway(seconds, _size(self.velocity), self.noise)
        if self.doubted is not None:
            # Waiting does not make a jump good. The point must come back, or carry on as fast.
            since, onward = max(time - self.doubted[0], period), place - self.doubted[1]
            if _size(step - onward * seconds / since) < _size(step) / 2:
                believed, velocity = True, onward / since
            elif _size(onward) < off / 2:
                believed = False
        if not believed and elapsed < SETTLES:
            self.noise += LEARNS * (self.doubted is None)
            self.doubted = time, place
            return False
        if elapsed < BRIEF:
            self.noise += 0.05 * (off - self.noise)
        self.velocity = velocity if believed else np.zeros(3)
        self.time, self.place, self.doubted = time, place, None
        return True


class FrameCheck:
    """Turns swapped sides, jumps and impossible lengths into gaps. Any fixed axes will do.

    Args:
        lengths: The usual metres between points, from `usual_lengths`.
        rate: Frames a second.
        across: (3,) from the other shoulder to this one, as the subject usually faces.
    """

    def __init__(self, lengths: Mapping[Link, float], rate: float, across: Array | None) -> None:
        self._lengths, self._period = lengths, 1 / rate
        self._usual = self._across = across
        self._faced = -np.inf
        self._tracks: dict[str, _Track] = {}

    @classmethod
    def like(cls, sample: Points, rate: float) -> "FrameCheck":
        """For a body like that in `sample`, whose points are (frames, 3) in metres."""
        return cls(usual_lengths(sample), rate, direction(sample, "other_shoulder", "shoulder"))

    def screen(self, time: float, points: Points) -> dict[str, Array]:
        """The frame's points, (3,) each, with NaN for any that cannot be right."""
        kept = dict(points)
        if self._swapped(time, kept):
            kept |= {role: GAP for role in (*ARM, "other_shoulder") if role in kept}
        kept |= {role: GAP for role, wrong in misplaced(kept, self._lengths).items() if wrong}
        for role, place in kept.items():
            if np.isfinite(place).all():
                track = self._tracks.get(role) or _Track(time, place)
                self._tracks[role] = track
                if not track.follows(time, place, self._period):
                    kept[role] = GAP
        return kept

    def _swapped(self, time: float, points: Points) -> bool:
        if self._across is None or self._usual is None:
            return False
        across = points["shoulder"] - points["other_shoulder"]
        if not abs(_size(across) - self._lengths[SHOULDERS]) <= STRETCH[SHOULDERS]:
            return False
        if across @ (self._across if time - self._faced < FORGETS else self._usual) < 0:
            return True
        self._across, self._faced = across, time
        return False


def _size(vector: Array) -> float:
    return hypot(*vector)
