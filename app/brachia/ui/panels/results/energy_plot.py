"""Energy without support and with it, side by side."""

from collections.abc import Sequence
from math import isfinite
from statistics import fmean

import pyqtgraph as pg

from brachia.ui.colours import BLUE, GREY, ORANGE
from brachia.ui.widgets.plots import Plot, pen

CONDITIONS = (("Without support", BLUE, "o", "●"), ("With support", ORANGE, "s", "■"))
SHIFTS = (-0.17, 0.17)  # of each condition from its group's tick


class EnergyPlot(Plot):
    """Each group is a name, the joules without support, and those with. NaN is left out."""

    def __init__(self, title: str = "") -> None:
        super().__init__(title)
        self.legend([(sign, tint, name) for name, tint, _, sign in CONDITIONS])

    def draw_trials(self, groups: Sequence[tuple[str, Sequence[float], Sequence[float]]]) -> None:
        """A point for each trial, on a bar for their mean."""
        self._begin([name for name, *_ in groups])
        for at, (_, *both) in enumerate(groups):
            for condition, values in enumerate(both):
                if joules := list(filter(isfinite, values)):
                    x, tint = at + SHIFTS[condition], CONDITIONS[condition][1]
                    style = {"width": 0.3, "brush": pg.mkBrush(f"{tint}55"), "pen": tint}
                    self.area.addItem(pg.BarGraphItem(x=[x], height=[fmean(joules)], **style))
                    self._points(x, joules, condition, 8)
        self._from_zero([value for _, *both in groups for values in both for value in values])

    def draw_pairs(self, groups: Sequence[tuple[str, float, float]]) -> None:
        """A line joins each pair."""
        self._begin([name for name, *_ in groups])
        for at, (_, *pair) in enumerate(groups):
            across = [at + shift for shift in SHIFTS]
            if isfinite(sum(pair)):
                self.area.addItem(pg.PlotCurveItem(across, pair, pen=pen(GREY), antialias=True))
            for condition, joules in enumerate(pair):
                if isfinite(joules):
                    self._points(across[condition], [joules], condition, 10)
        self._from_zero([value for _, *pair in groups for value in pair])

    def _begin(self, names: list[str]) -> None:
        self.area.clear()
        self.bottom.setTicks([list(enumerate(names))])
        self.area.setXRange(-0.5, max(len(names), 3) - 0.5)

    def _points(self, x: float, joules: list[float], condition: int, size: int) -> None:
        _, tint, symbol, _ = CONDITIONS[condition]
        style = {"symbol": symbol, "brush": tint, "pen": None, "size": size}
        self.area.addItem(pg.ScatterPlotItem([x] * len(joules), joules, **style))

    def _from_zero(self, joules: list[float]) -> None:
        self.area.setYRange(0, 1.1 * max(filter(isfinite, joules), default=0) or 1, padding=0)
