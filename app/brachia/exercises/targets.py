"""Where the balls are, relative to the shoulder."""

import tomllib
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.kinematics.body import Side, mirror
from brachia_resources import read_text

TOUR = "Calibration tour"
BALLS_PER_LINE = 3
RADIUS = 0.03  # m; the palm touches a ball when it is this near to the centre
FULL_SIZE, MOST_GAIN = 0.2, 5.0  # m of line that fill the scene, and the most magnification


@dataclass(frozen=True, eq=False)
class TargetSet:
    """Straight lines of balls that fan out from a centre ball."""

    name: str
    centre: Array
    ends: Array  # (lines, 3): the farthest ball of each
    radius: float = RADIUS
    beyond_reach: frozenset[int] = frozenset()  # the balls outside the active workspace
    per_line: int = BALLS_PER_LINE

    @property
    def balls(self) -> Array:
        """The centre first, then each line outward."""
        shares = np.arange(1, self.per_line + 1)[:, None] / self.per_line
        lines = self.centre + shares * (self.ends - self.centre)[:, None]
        return np.vstack([self.centre, *lines])

    def line(self, index: int) -> range:
        """Which balls make up one line, outward."""
        return range(1 + index * self.per_line, 1 + (index + 1) * self.per_line)

    @property
    def level(self) -> bool:
        """Whether the set lies flat, as on a table, rather than upright."""
        _, deep, tall = np.ptp(self.balls, axis=0)
        return bool(deep > tall)

    @property
    def lengths(self) -> Array:
        return np.asarray(np.linalg.norm(self.ends - self.centre, axis=1))

    @property
    def longest(self) -> float:
        return float(self.lengths.max())

    @property
    def gain(self) -> float:
        """How much to magnify the scene, so that a small range of movement fills it."""
        return float(np.clip(FULL_SIZE / self.longest, 1.0, MOST_GAIN))

    def describe(self) -> dict[str, Any]:
        """Plain values, to keep with a recording."""
        places = {"centre": self.centre.tolist(), "ends": self.ends.tolist()}
        return vars(self) | places | {"beyond_reach": sorted(self.beyond_reach)}


@cache
def _catalogue() -> dict[str, Any]:
    return tomllib.loads(read_text("target-sets.toml"))


def kim_sets() -> list[str]:
    return list(_catalogue()["kim"])


def target_set(name: str, reach: float, side: Side) -> TargetSet:
    """A named set, for an arm that is `reach` metres from shoulder to palm, and unimpaired.

    `place_targets` fits a set to a calibration.
    """
    sets = _catalogue()["kim"] | _catalogue()["other"]
    if name not in sets:
        raise InputError(f"There is no target set {name!r}. Choose from: {', '.join(sets)}.")
    scale = reach * mirror(side)
    centre = scale * _catalogue()["centre"]
    return TargetSet(name, centre, centre + scale * sets[name])


def calibration_tour(reach: float, side: Side) -> TargetSet:
    """Lines that span the region of all the other sets."""
    return replace(target_set(TOUR, reach, side), radius=1.5 * RADIUS)
