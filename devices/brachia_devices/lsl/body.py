"""A whole seated body for the cameras to see, around a simulated arm or a recorded one.

Points are named, in metres and the body's axes, from between the resting shoulders.
"""

from math import sin
from pathlib import Path

import numpy as np

from brachia.arrays import Array
from brachia.control import STEP, Wearer
from brachia.errors import InputError
from brachia.motion import propose_mapping, read_markers
from brachia_devices.wearer.aims import turn
from brachia_devices.wearer.person import Person

Points = dict[str, Array]

# For a half width of 1 between the shoulders' centres. Those of a pair are the right one's.
MIDLINE = {
    **{"chest": (0, 0.33, 0), "sternum": (0, 0.55, -1), "back": (0, -0.38, 0.33)},
    **{"thoracic": (0, -0.6, -1.2), "upper spine": (0, 0, 0.1), "mid chest": (0, 0, -0.7)},
    **{"spine": (0, 0, -1.3), "pelvis": (0, 0, -2.6), "neck": (0, 0, 0.5), "head": (0, 0.1, 1.2)},
}
PAIRED = {
    **{"collar": (0.15, 0.1, 0), "temple": (0.35, 0.5, 1.3), "occiput": (0.35, -0.4, 1.3)},
    **{"shoulder": (1, 0, 0), "elbow": (1.15, 0.1, -1.65), "wrist": (0.9, 1.3, -2.2)},
    **{"hand": (0.85, 1.7, -2.35), "radial": (0.75, 1.3, -2.2), "ulnar": (1.05, 1.3, -2.2)},
    **{"acromion": (1, 0, 0.17), "epicondyle": (1.3, 0.1, -1.65)},
}
SEATED = {
    **{"iliac": (0.65, 0.5, -2.4), "sacral": (0.25, -0.5, -2.4), "hip": (0.5, 0, -2.7)},
    **{"knee": (0.6, 2.3, -2.7), "ankle": (0.6, 2.3, -5), "foot": (0.6, 3, -5.3)},
}
ACROMION, EPICONDYLE, STYLOID = 0.03, 0.03, 0.028  # m from each joint's centre to its marker
# Made-up habits. The trunk leans, in radians for each arm's length past EASY_REACH, and the
# shoulder rises, in metres for each metre that the elbow does. Both grow with weakness.
EASY_REACH, LEAN, HIKE = 0.55, 0.2, 0.04
SWAY, BREATH = 0.004, 1.6  # rad, and rad/s


def seated(half_width: float) -> Points:
    flips = {"right": np.ones(3), "left": np.array([-1.0, 1, 1])}
    points = {name: half_width * np.array(at, float) for name, at in MIDLINE.items()}
    for side, flip in flips.items():
        points |= {f"{side} {n}": half_width * flip * at for n, at in (PAIRED | SEATED).items()}
    return points


def reflected(body: Points) -> Points:
    """Each arm does what the other did."""
    others = {"right": "left", "left": "right"}
    parts = {name: name.partition(" ") for name in body}
    return {
        others.get(side, side) + space + part: body[name] * (-1, 1, 1)
        for name, (side, space, part) in parts.items()
    }


def _moves(name: str) -> bool:
    return name.rpartition(" ")[2] not in SEATED


class SimulatedBody:
    """The simulated person's arm, on a trunk that leans into a long reach."""

    def __init__(self, wearer: Wearer, compensation: float = 1.0) -> None:
        self.person, self._side = Person(wearer), wearer.side
        self._rest = seated(wearer.segments.clavicle)
        self._upper = [name for name in self._rest if _moves(name)]
        self._from_pelvis = np.array([self._rest[n] - self._rest["pelvis"] for n in self._upper])
        self._limb, self._outward = self.person.intent.limb, 1 if wearer.side == "right" else -1
        self._habit = compensation * (1 + 3 * (1 - self.person.intent.condition.strength))
        self._steps = 0

    def at(self, now: float) -> Points:
        while self._steps < round(now / STEP):
            self.person.step()
            self._steps += 1
        upper, fore, hand = map(self.person.segment, ("upper_arm", "forearm", "hand"))
        elbow, wrist = fore[:, 3], hand[:, 3]
        palm = wrist - self._limb.palm * hand[:, 2]
        lean = self._habit * LEAN * max(palm[1] / self._limb.span(0) - EASY_REACH, 0)
        tilted = self._from_pelvis @ turn(0, SWAY * sin(BREATH * now) - lean).T
        body = self._rest | dict(zip(self._upper, tilted + self._rest["pelvis"], strict=True))
        hike = self._habit * HIKE * (elbow[2] + self._limb.upper_arm)
        shoulder = body[f"{self._side} shoulder"] + (0, 0, hike)
        arm = {
            **{"shoulder": np.zeros(3), "elbow": elbow, "wrist": wrist, "hand": palm},
            "acromion": np.array([0, 0, ACROMION]),
            "epicondyle": elbow + self._outward * EPICONDYLE * upper[:, 0],
            "radial": wrist + STYLOID * hand[:, 1],
            "ulnar": wrist - STYLOID * hand[:, 1],
        }
        return body | {f"{self._side} {name}": shoulder + at for name, at in arm.items()}


class RecordedBody:
    """A recording, to and fro for ever, mirrored if it is of the other arm. Its gaps stay.

    What it lacks of the body is made up, and moves with its chest.
    """

    def __init__(self, wearer: Wearer, path: Path) -> None:
        markers = read_markers(path)
        arm = propose_mapping(markers).mapping.apply(markers)
        if not arm.complete.any():
            raise InputError(f"{path.name} never shows a whole arm. Choose another recording.")
        rest = seated(wearer.segments.clavicle)
        self._rest = {n: at for n, at in rest.items() if not n.endswith(("radial", "ulnar"))}
        flip = np.array([1 if arm.side == wearer.side else -1, 1, 1])
        first, own = arm.complete.argmax(), f"{wearer.side} "
        shift = rest[own + "shoulder"] - flip * arm.shoulder[first]
        tracks = {name: flip * points + shift for name, points in arm.points.items()}
        tracks.setdefault("hand", np.full_like(arm.wrist, np.nan))
        tracks |= {"acromion": tracks["shoulder"], "epicondyle": tracks["elbow"]}
        chest = tracks.get("chest", tracks["shoulder"])
        parts = ("shoulder", "elbow", "wrist", "hand", "acromion", "epicondyle")
        self._names = [own + part for part in parts]
        seen = np.isfinite(chest).all(axis=1).argmax()
        self._tracks = np.stack([chest - chest[seen], *(tracks[part] for part in parts)], axis=1)
        self._time = arm.time - arm.time[0]

    def at(self, now: float) -> Points:
        length = self._time[-1]
        time = length - abs(now % (2 * length) - length)
        frame, share = divmod(float(np.interp(time, self._time, range(len(self._time)))), 1)
        points = self._tracks[int(frame)]
        if share > 1e-6:
            points = points + share * (self._tracks[int(frame) + 1] - points)
        body = {name: at + points[0] if _moves(name) else at for name, at in self._rest.items()}
        return body | dict(zip(self._names, points[1:], strict=True))
