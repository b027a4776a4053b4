"""How four real systems lay a body out in a stream, each with its own axes and its own gaps."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import ClassVar

import numpy as np

from brachia.arrays import Array

Points = Mapping[str, Array]  # as in body.py
Description = dict[str, str]  # of one channel
SIDES = ("right", "left")


class Publisher(ABC):
    type: ClassVar[str]
    declared_rate: ClassVar[float]
    rate: ClassVar[float]  # Hz that it really sends
    delay = 0.0  # s; the most by which an evenly taken frame is sent, and so stamped, late
    noise: ClassVar[float]  # m, RMS on each axis
    axes: ClassVar[tuple[tuple[float, ...], ...]]  # rows: the lab's x, y and z, in the body's axes
    seat: ClassVar[tuple[float, ...]]  # m; the body's origin, in the lab
    own_clock = False  # whether its stamps count from its own start
    hides = True  # whether a point can be out of sight

    def __init__(self, body: Points) -> None:
        self.sources = self._sources(body)  # the body's point that each of its own stands for

    def place(self, body: Points) -> Array:
        """(points, 3), in the lab."""
        points = np.array([body[source] for source in self.sources.values()])
        return points @ np.transpose(self.axes) + self.seat

    @abstractmethod
    def channels(self) -> Iterator[Description]: ...

    @abstractmethod
    def encode(self, now: float, points: Array, hidden: Array) -> Array:
        """One sample."""

    @abstractmethod
    def _sources(self, body: Points) -> dict[str, str]: ...


class _PlugInGait(Publisher):
    """Markers on the skin, and one rigid body that is no part of the person."""

    type, noise = "Mocap", 0.0005
    TABLE = (0.4, 0.7, 0.9)
    TURN: ClassVar[dict[str, str]]  # the rigid body's other channels, and their types

    def channels(self) -> Iterator[Description]:
        for name in (*self.sources, "Table"):
            owner = {"object" if name == "Table" else "marker": name, "unit": "meters"}
            for axis in "XYZ":
                yield {"label": f"{name}_{axis}", "type": f"Position{axis}", **owner}
        for ending, kind in self.TURN.items():
            yield {"label": f"Table_{ending}", "object": "Table", "type": kind}

    def _sources(self, body: Points) -> dict[str, str]:
        names = {"CLAV": "chest", "STRN": "sternum", "C7": "back", "T10": "thoracic"}
        for side in SIDES:
            own = {"SHO": "acromion", "ELB": "epicondyle", "FIN": "hand"}
            own |= {"FHD": "temple", "BHD": "occiput", "ASI": "iliac", "PSI": "sacral"}
            own |= {"WRA": "radial", "WRB": "ulnar"} if "right radial" in body else {"WJC": "wrist"}
            names |= {side[0].upper() + name: f"{side} {part}" for name, part in own.items()}
        return names


class Qualisys(_PlugInGait):
    declared_rate, rate = 0.0, 100.0
    axes, seat = ((0, -1, 0), (1, 0, 0), (0, 0, 1)), (1.2, -0.4, 1.05)
    TURN: ClassVar = {part: f"Orientation{part}" for part in "PRH"}

    def encode(self, now: float, points: Array, hidden: Array) -> Array:
        return np.r_[np.where(hidden[:, None], np.nan, points).ravel(), self.TABLE, 0, 0, 90]


class OptiTrack(_PlugInGait):
    declared_rate = rate = 120.0
    axes, seat = ((-0.8, 0.6, 0), (0, 0, 1), (0.6, 0.8, 0)), (0.3, 1.05, -0.8)
    TURN: ClassVar = {part: f"Orientation{part}" for part in "ABCD"} | {"Conf": "Confidence"}

    def encode(self, now: float, points: Array, hidden: Array) -> Array:
        error = 0.0004  # what it calls confidence
        return np.r_[np.where(hidden[:, None], 0, points).ravel(), self.TABLE, 0, 0, 0, 1, error]


class Kinect(Publisher):
    type, declared_rate, rate, delay, noise, own_clock = "MoCap", 15.0, 30.0, 0.021, 0.003, True
    axes, seat = ((1, 0, 0), (0, 0, 1), (0, -1, 0)), (0.1, 0.3, 2.2)
    GUESS = 0.15  # m by which it misplaces a joint that it cannot see

    def channels(self) -> Iterator[Description]:
        yield {"label": "Timestamp"}
        for name in self.sources:
            for ending in ("X", "Y", "Z", "Conf"):
                yield {"label": f"{name}_{ending}"}

    def encode(self, now: float, points: Array, hidden: Array) -> Array:
        joints = np.c_[points + self.GUESS * hidden[:, None], np.where(hidden, 0.5, 1.0)]
        return np.r_[1.6e12 + round(1000 * now), joints.ravel()]

    def _sources(self, body: Points) -> dict[str, str]:
        names = {"SpineBase": "pelvis", "SpineMid": "spine", "Neck": "neck", "Head": "head"}
        for parts in (("Shoulder", "Elbow", "Wrist", "Hand"), ("Hip", "Knee", "Ankle", "Foot")):
            names |= {p + s.title(): f"{s} {p.lower()}" for s in SIDES[::-1] for p in parts}
        names["SpineShoulder"] = "upper spine"
        return names | {
            p + s.title(): f"{s} hand" for s in SIDES[::-1] for p in ("HandTip", "Thumb")
        }


class Xsens(Publisher):
    """Each segment's origin and turn. Brachia reads no turns, so every one is the same here."""

    type, declared_rate, rate, noise, hides = "MoCap", 0.0, 60.0, 0.001, False
    axes, seat = ((0, 1, 0), (-1, 0, 0), (0, 0, 1)), (0.0, 0.0, 1.05)

    def channels(self) -> Iterator[Description]:
        return iter([{}] * (7 * len(self.sources)))

    def encode(self, now: float, points: Array, hidden: Array) -> Array:
        return np.c_[points, np.tile([180 / np.pi, 0, 0, 0], (len(points), 1))].ravel()

    def _sources(self, body: Points) -> dict[str, str]:
        spine = ["pelvis", "pelvis", "spine", "spine", "mid chest", "upper spine", "neck"]
        arms = [f"{s} {part}" for s in SIDES for part in ("collar", "shoulder", "elbow", "wrist")]
        legs = [f"{s} {part}" for s in SIDES for part in ("hip", "knee", "ankle", "foot")]
        return {str(number): part for number, part in enumerate([*spine, *arms, *legs], 1)}


PUBLISHERS: dict[str, type[Publisher]] = {
    "qualisys": Qualisys,
    "optitrack": OptiTrack,
    "kinect": Kinect,
    "xsens": Xsens,
}
