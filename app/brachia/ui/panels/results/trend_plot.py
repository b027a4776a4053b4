"""One measure over time: every repeat, and each day's mean with its interval."""

import numpy as np
import pyqtgraph as pg

from brachia.results.series import Series
from brachia.results.trends import day_ticks, plot_title, points
from brachia.ui.colours import BLUE, GREY
from brachia.ui.widgets.plots import Plot, pen


class TrendPlot(Plot):
    def __init__(self) -> None:
        super().__init__("")
        self.legend([("•", GREY, "Repeat"), ("●", BLUE, "Mean"), ("┃", BLUE, "95 % interval")])
        self.put_legend_below()

    def draw(self, series: Series) -> None:
        days, area = series.days, self.area
        self.title.setText(plot_title(series) + " · SIMULATED" * series.simulated)
        self.simulated = series.simulated
        at, mean, low, high, repeat_days, repeats = points(series)
        margin, known = max(0.07 * np.ptp(at), 0.5), np.isfinite(low)
        self.across, self.categories = (
            "Date",
            [(x, day.date.isoformat()) for x, day in zip(at, days, strict=True)],
        )
        area.clear()
        # Repeats stand beside their day's interval, which would hide them.
        beside = repeat_days + margin / 5
        area.addItem(pg.ScatterPlotItem(beside, repeats, size=5, pen=None, brush=f"{GREY}bb"))
        if known.any():
            ends = {"top": (high - mean)[known], "bottom": (mean - low)[known]}
            area.addItem(
                pg.ErrorBarItem(x=at[known], y=mean[known], beam=margin / 5, pen=pen(BLUE), **ends)
            )
        area.addItem(pg.PlotCurveItem(at, mean, pen=pen(BLUE, width=1.2), antialias=True))
        area.addItem(pg.ScatterPlotItem(at, mean, size=10, pen=None, brush=BLUE))
        self.bottom.setTicks([day_ticks((day.date for day in days), 8)])
        area.setXRange(at[0] - margin, at[-1] + margin, padding=0)
        drawn = np.concatenate([repeats, low[known], high[known]])
        least = 2 * 10.0**-series.measure.decimals  # so that rounding dust never fills the plot
        area.setYRange(drawn.min() - least, drawn.max() + least)
