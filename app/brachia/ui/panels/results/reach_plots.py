"""Hand paths above speed profiles, the first visit beside the latest."""

import pyqtgraph as pg
from PySide6.QtWidgets import QGridLayout, QWidget

from brachia.results.reach_pictures import DayOfReaches, ReachPictures
from brachia.ui.colours import BLUE, GREY, VERMILION
from brachia.ui.widgets import column, hint, key, label, row
from brachia.ui.widgets.plots import Plot, pen, save_together

KEYS = [("━━", BLUE, "Reach"), ("╍╍", VERMILION, "Missed"), ("○", GREY, "Target")]
NO_REACHES = "Play a game, or import a recording, to see the hand’s paths."
ONE_DAY = "The latest visit will stand here, once this exercise is done on another day."


class ReachPlots(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.paths = [Plot("") for _ in range(2)]
        self.speeds = [Plot("Speed (mm/s)", "Time from onset (s)") for _ in range(2)]
        self._title, self._about, grid = label(kind="heading"), hint(), QGridLayout()
        for down, plots in enumerate((self.paths, self.speeds)):
            for across, plot in enumerate(plots):
                plot.hide_legend()
                grid.addWidget(plot, down, across)
                grid.setColumnStretch(across, 1)
            grid.setRowStretch(down, 1)
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(8)
        for plot in self.paths:
            plot.area.setAspectLocked(True)
        save_together("Hand paths and speed", [*self.paths, *self.speeds], 2)
        keys = row(*(key(*each) for each in KEYS))
        self.setLayout(column(self._title, self._about, (grid, 1), keys, spacing=3))

    def draw(self, pictures: ReachPictures | None) -> None:
        days, topic = (pictures.days, pictures.topic) if pictures else ((), None)
        self._title.setText(f"The hand’s paths, {pictures.view[0]}" if pictures else "Reaching")
        self._about.setText(
            "SIMULATED · " * topic.simulated + topic.series[0].context if topic else ""
        )
        for at, plots in enumerate(zip(self.paths, self.speeds, strict=True)):
            day = days[at] if at < len(days) else None
            note = day.problem if day else ONE_DAY if days else NO_REACHES * (at == 0)
            plots[0].title.setText(day.title if day else "")
            for plot in plots:
                plot.area.clear()
            plots[0].set_note(note or " " * (day is None))
            plots[1].setVisible(bool(day and day.reaches))
            if pictures and day and day.reaches:
                _draw_day(pictures, day, *plots)


def _draw_day(pictures: ReachPictures, day: DayOfReaches, paths: Plot, speeds: Plot) -> None:
    for plot, curves in ((paths, pictures.paths), (speeds, pictures.speeds)):
        plot.simulated = pictures.topic.simulated
        plot.legend(KEYS)
        for missed, (_, tint, _) in enumerate(KEYS[:2]):
            style = {"pen": pen(tint, missed, 1.2), "connect": "finite", "antialias": True}
            plot.area.addItem(pg.PlotCurveItem(*curves(day, bool(missed)).T, **style))
    rings = pg.ScatterPlotItem(*pictures.targets(day).T, size=13, pen=pen(GREY, 0, 1.5), brush=None)
    paths.area.addItem(rings)
    _, across, up = pictures.view
    paths.bottom.setLabel(across)
    paths.left.setLabel(up)
    paths.left.setWidth(50)
    low, high = pictures.extent
    paths.area.setRange(xRange=(low[0], high[0]), yRange=(low[1], high[1]), padding=0)
    speeds.area.setRange(xRange=(-0.1, pictures.longest), yRange=(0, pictures.fastest), padding=0)
