"""Arcs of the elbow circle on which every joint stays within its limits."""

from math import pi, tau
from typing import NamedTuple

from brachia.arrays import Array
from brachia.geometry import wrap
from brachia.kinematics.clinical import seven_joint_movement

# By the code of a broken limit: 2 × joint, plus 1 for the high one.
MOVEMENTS = [seven_joint_movement(joint, high) for joint in range(7) for high in (False, True)]


class SwivelArc(NamedTuple):
    """From `low` up to `high`, which passes π where the arc wraps around."""

    low: float
    high: float
    low_limit: str | None = None  # the movement that runs out at that end; None on a full circle
    high_limit: str | None = None

    def offset(self, swivel: float) -> float:
        """`swivel`, give or take whole turns, as near to the arc's middle as can be."""
        middle = (self.low + self.high) / 2
        return middle + wrap(swivel - middle)

    def distance(self, swivel: float) -> float:
        """How far `swivel` is outside the arc; zero inside."""
        swivel = self.offset(swivel)
        return max(self.low - swivel, swivel - self.high, 0.0)


def join_pieces(cuts: Array, broken: Array) -> list[SwivelArc]:
    """Join neighbouring valid pieces of the circle, as `swivel_pieces` gives them."""
    edges, codes = cuts.tolist(), broken.tolist()
    count = len(codes)
    if max(codes) < 0:
        return [SwivelArc(-pi, pi)]
    arcs = []
    for start in range(count):
        if codes[start] < 0 <= codes[start - 1]:
            end = start
            while codes[end % count] < 0:
                end += 1
            high = edges[end] if end <= count else edges[end - count] + tau
            names = MOVEMENTS[codes[start - 1]], MOVEMENTS[codes[end % count]]
            arcs.append(SwivelArc(edges[start], high, *names))
    return arcs


def split_at_half_turn(arcs: list[SwivelArc]) -> list[tuple[float, float]]:
    intervals = [(arc.low, min(arc.high, pi)) for arc in arcs]
    return sorted(intervals + [(-pi, arc.high - tau) for arc in arcs if arc.high > pi])
