"""Measured against predicted swivel: Kim and Rosen's Figs. 8, 11 and 12."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from brachia.calibration.calibration import PREDICTORS
from brachia.estimation.validation import HeldOut
from brachia.estimation.wrist_offset import WristOffset
from brachia.ui.colours import GREY, MEASURED, PREDICTED, SERIES
from brachia.ui.widgets import column, row
from brachia.ui.widgets.plots import Plot, pen, save_together

TITLES = dict(PREDICTORS.items(), constant="A constant")
WRIST = ("Pronation", "Flexion", "Deviation")
MOST_POINTS = 500


class SwivelPlots(QWidget):
    """Over time, and one against the other. With `wrist`, also the angles that turn the hand."""

    def __init__(self, empty: str, wrist: bool = False) -> None:
        super().__init__()
        self._empty, self.course = empty, Plot("Swivel (°)", "Time (s)")
        self.agreement = Plot("Predicted swivel (°)", "Measured swivel (°)")
        self.angles = Plot("Wrist angles (°)", "Time (s)") if wrist else None
        self.agreement.put_legend_below()
        over_time = [(plot, 1) for plot in (self.angles, self.course) if plot]
        self.setLayout(row((column(*over_time), 5), (self.agreement, 3), spacing=12))

    def draw(self, held: HeldOut | None, predictor: str, simulated: bool) -> None:
        if held is None or predictor not in held.errors:
            self.course.set_note("This predictor has no figure here." if held else self._empty)
            self._show_others(False)
            return
        self.course.set_note("")
        self._show_others(True)
        plots = [plot for plot in (self.angles, self.course, self.agreement) if plot]
        save_together(f"{TITLES[predictor]}, on unseen movement", plots)
        for plot in plots:
            plot.simulated = simulated
        measured, predicted = np.degrees(held.measured), np.degrees(held.predicted[predictor])
        joins = np.flatnonzero(np.diff(held.part)) + 1  # no line leads from one part to the next
        lines = self.course.lines(["Measured", TITLES[predictor]], [MEASURED, PREDICTED])
        series = [measured, predicted]
        if self.angles:
            lines += self.angles.lines(WRIST)
            series += list(np.degrees(held.wrist_angles.T))
        for line, values in zip(lines, series, strict=True):
            line.setData(
                np.insert(held.time, joins, held.time[joins]), np.insert(values, joins, np.nan)
            )
        both = np.isfinite(measured + predicted)
        every = slice(None, None, 1 + int(both.sum()) // MOST_POINTS)
        across, up = measured[both][every], predicted[both][every]
        ends = [min(across.min(), up.min()), max(across.max(), up.max())]
        self.agreement.lines(["Equal"], [GREY])[0].setData(ends, ends)
        points = pg.ScatterPlotItem(across, up, size=4, pen=None, brush=PREDICTED)
        self.agreement.area.addItem(points)
        error = f"Mean error {np.degrees(held.errors[predictor]):.1f}°"
        self.agreement.legend([("━━", GREY, "Equal"), ("●", PREDICTED, error)])

    def _show_others(self, shown: bool) -> None:
        for plot in filter(None, (self.angles, self.agreement)):
            plot.setVisible(shown)


class WeightPlot(Plot):
    """A point for each hand position, and a bar for the fit to them all."""

    def __init__(self) -> None:
        super().__init__("Weights w")
        self.across = "Wrist joint"
        self.put_legend_below()
        self.bottom.setTicks([list(enumerate(WRIST))])
        self.area.setRange(xRange=(-0.5, 2.5), yRange=(0, 1), padding=0.03)

    def draw(self, whole: WristOffset | None, by_position: list[WristOffset]) -> None:
        self.area.clear()
        self.set_note("" if whole else "The weights appear here after the door-knob exercise.")
        if whole is None:
            return
        branches = ("raising", "Palm down", "o", "●"), ("lowering", "Palm up", "s", "■")
        for at, (branch, name, symbol, _) in enumerate(branches):
            across, tint = np.arange(3) + 0.36 * (at - 0.5), SERIES[at]
            style = {"width": 0.32, "brush": pg.mkBrush(f"{tint}55"), "pen": pen(tint, width=1)}
            bars = pg.BarGraphItem(x=across, height=getattr(whole, branch), name=name, **style)
            weights = np.ravel([getattr(each, branch) for each in by_position])
            look = {"symbol": symbol, "brush": tint, "pen": None, "size": 6, "name": name}
            self.area.addItem(bars)
            self.area.addItem(
                pg.ScatterPlotItem(np.tile(across, len(by_position)), weights, **look)
            )
        self.legend([(sign, SERIES[at], name) for at, (_, name, _, sign) in enumerate(branches)])
