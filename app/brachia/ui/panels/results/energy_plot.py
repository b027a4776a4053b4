"""Energy in each condition, side by side."""

from collections.abc import Sequence
from math import isfinite
from statistics import fmean

import pyqtgraph as pg

from brachia.ui.colours import GREY, SERIES
from brachia.ui.widgets.plots import Plot, pen

SYMBOLS = (("o", "●"), ("s", "■"), ("t1", "▲"), ("d", "◆"), ("t", "▼"), ("star", "★"))
SPREAD = 0.68  # of the distance between two groups' ticks, shared by a group's conditions


class EnergyPlot(Plot):
    """Each group is a name, and joules for each condition. NaN is left out."""

    def draw_trials(
        self, labels: Sequence[str], groups: Sequence[tuple[str, Sequence[Sequence[float]]]]
    ) -> None:
        """A point for each trial, on a bar for their mean."""
        self._begin([name for name, _ in groups], dict(enumerate(labels)))
        width = 0.9 * SPREAD / len(labels)
        for at, (_, conditions) in enumerate(groups):
            for condition, x in enumerate(_across(at, len(labels))):
                if joules := list(filter(isfinite, conditions[condition])):
                    tint = _look(condition)[0]
                    style = {"width": width, "brush": pg.mkBrush(f"{tint}55"), "pen": tint}
                    self.area.addItem(pg.BarGraphItem(x=[x], height=[fmean(joules)], **style))
                    self._points(x, joules, condition, 8)
        self._from_zero([value for _, each in groups for values in each for value in values])

    def draw_pairs(
        self, labels: Sequence[str], condition: int, groups: Sequence[tuple[str, float, float]]
    ) -> None:
        """A line joins each pair: of the first condition, and of this one."""
        self._begin([name for name, *_ in groups], {n: labels[n] for n in (0, condition)})
        for at, (_, *pair) in enumerate(groups):
            across = _across(at, 2)
            if isfinite(sum(pair)):
                self.area.addItem(pg.PlotCurveItem(across, pair, pen=pen(GREY), antialias=True))
            for each, x, joules in zip((0, condition), across, pair, strict=True):
                if isfinite(joules):
                    self._points(x, [joules], each, 10)
        self._from_zero([value for _, *pair in groups for value in pair])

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
