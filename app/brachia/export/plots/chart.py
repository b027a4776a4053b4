"""What a figure shows, as plain numbers and words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from brachia.arrays import Array

Kind = Literal["line", "point", "bar", "interval", "band", "level", "text"]
Ticks = Sequence[tuple[float, str]]
Span = tuple[float, float]
INK = "#22262b"
UNIT = re.compile(r"\s*\(([^()]+)\)(?!.*\()")


@dataclass(frozen=True)
class Look:
    """In matplotlib's terms. `size` is relative to a usual line or marker, or is a bar's width."""

    kind: Kind
    colour: str = INK
    dash: str = "-"
    marker: str = ""
    size: float = 1.0
    opacity: float = 1.0
    hollow: bool = False
    hatch: str = ""


@dataclass(frozen=True, eq=False)
class Series:
    """Arrays are (n,), in the axes' units, and NaN is a gap.

    An interval or a band runs from `low` to `high`, and a bar from `low`, or zero, to `y`. A level
    crosses the whole panel, so it has no `x`. With `sideways`, all of these lie on their side: `x`
    goes up the panel and the rest across it. A text shows its `name`.
    """

    look: Look
    name: str = ""
    x: Array = field(default_factory=lambda: np.empty(0))
    y: Array = field(default_factory=lambda: np.empty(0))
    low: Array = field(default_factory=lambda: np.empty(0))
    high: Array = field(default_factory=lambda: np.empty(0))
    sideways: bool = False

    @property
    def empty(self) -> bool:
        return not any(np.isfinite(each).any() for each in (self.y, self.low, self.high))


@dataclass(frozen=True)
class Axis:
    """`label` ends in its unit, as "Time (s)". A `span` that falls reverses the axis.

    `categories` says what the places stand for, where they are no quantity.
    """

    label: str = ""
    span: Span | None = None
    ticks: Ticks = ()
    step: float | None = None  # between ticks
    categories: Ticks = ()


@dataclass(frozen=True)
class Panel:
    """With no label of its own, the vertical axis is named by `title`."""

    title: str
    series: Sequence[Series]
    across: Axis = Axis()
    up: Axis = Axis()
    keys: Sequence[tuple[str, Look]] = ()  # the legend
    to_scale: bool = False  # a unit is as long across as up


@dataclass(frozen=True)
class Chart:
    """Panels fill rows of `columns`."""

    panels: Sequence[Panel]
    simulated: bool
    title: str = ""
    columns: int = 1


def split_unit(label: str) -> tuple[str, str]:
    """ "Speed (mm/s)" gives "Speed" and "mm/s"."""
    found = UNIT.search(label)
    return (UNIT.sub("", label), found[1]) if found else (label, "")
