"""Energy in each condition, side by side."""

from collections.abc import Sequence
from math import isfinite
from statistics import fmean

import numpy as np
import pyqtgraph as pg

from brachia.analysis import Summary, summarise
from brachia.ui.colours import GREY, SERIES
from brachia.ui.widgets.plots import Plot, pen

SYMBOLS = (("o", "●"), ("s", "■"), ("t1", "▲"), ("d", "◆"), ("t", "▼"), ("star", "★"))
CAP = 0.08  # the width of an interval's ends, as a share of a group's
SPREAD = 0.68  # of the distance between two groups' ticks, shared by a group's conditions


class EnergyPlot(Plot):
    """Each group is a name, and joules for each condition. NaN is left out."""

    def draw_trials(
        self, labels: Sequence[str], groups: Sequence[tuple[str, Sequence[Sequence[float]]]],
        intervals: bool = False,
    ) -> None:  # fmt: skip
        """A point for each value, on a bar for their mean, and with `intervals` its 95 % one."""
        tops = [value for _, each in groups for values in each for value in values]
        self._begin([name for name, _ in groups], dict(enumerate(labels)))
        width = 0.9 * SPREAD / len(labels)
        for at, (_, conditions) in enumerate(groups):
            for condition, x in enumerate(_across(at, len(labels))):
                if joules := list(filter(isfinite, conditions[condition])):
                    tint = _look(condition)[0]
                    style = {"width": width, "brush": pg.mkBrush(f"{tint}55"), "pen": tint}
                    self.area.addItem(pg.BarGraphItem(x=[x], height=[fmean(joules)], **style))
                    self._points(x, joules, condition, 8)
                    if intervals:
                        tops.append(self._interval(x + width / 3, summarise(joules), condition))
        self._from_zero(tops)

    def draw_pairs(
        self, labels: Sequence[str], condition: int, groups: Sequence[tuple[str, float, float]]
    ) -> None:
        """A line joins each pair: of the first condition, and of this one. The group's is last."""
        means = [summarise([group[at] for group in groups]) for at in (1, 2)]
        tops = [value for _, *pair in groups for value in pair]
        if several := len(groups) > 1:
            groups = [*groups, ("Mean", means[0].mean, means[1].mean)]
        self._begin([name for name, *_ in groups], {n: labels[n] for n in (0, condition)})
        for at, (_, *pair) in enumerate(groups):
            across = _across(at, 2)
            if isfinite(sum(pair)):
                self.area.addItem(pg.PlotCurveItem(across, pair, pen=pen(GREY), antialias=True))
            for each, x, joules in zip((0, condition), across, pair, strict=True):
                if isfinite(joules):
                    self._points(x, [joules], each, 10)
        if several:
            tops += map(self._interval, _across(len(groups) - 1, 2), means, (0, condition))
        self._from_zero(tops)

    def _interval(self, x: float, mean: Summary, condition: int) -> float:
        """Gives its upper end, which is NaN for a single value."""
        if isfinite(mean.high):
            across, middle, height = np.array([[x], [mean.mean], [mean.high - mean.low]])
            ends = {"x": across, "y": middle, "height": height}
            self.area.addItem(pg.ErrorBarItem(**ends, beam=CAP, pen=pen(_look(condition)[0])))
        return mean.high

    def _begin(self, names: list[str], labels: dict[int, str]) -> None:
        self.legend([(_look(n)[2], _look(n)[0], label) for n, label in labels.items()])
        self.area.clear()
        self.bottom.setTicks([list(enumerate(names))])
        self.area.setXRange(-0.5, max(len(names), 3) - 0.5)

    def _points(self, x: float, joules: list[float], condition: int, size: int) -> None:
        tint, symbol, _ = _look(condition)
        style = {"symbol": symbol, "brush": tint, "pen": None, "size": size}
        self.area.addItem(pg.ScatterPlotItem([x] * len(joules), joules, **style))

    def _from_zero(self, joules: list[float]) -> None:
        self.area.setYRange(0, 1.1 * max(filter(isfinite, joules), default=0) or 1, padding=0)


def _look(condition: int) -> tuple[str, str, str]:
    """Its colour, its symbol, and that symbol as a character."""
    return SERIES[condition % len(SERIES)], *SYMBOLS[condition % len(SYMBOLS)]


def _across(tick: int, count: int) -> list[float]:
    return [tick + SPREAD * ((place + 0.5) / count - 0.5) for place in range(count)]
