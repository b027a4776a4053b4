"""A trial against its reference: Mihelj's Figures 4 to 7."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QGridLayout, QWidget

from brachia.arrays import Array
from brachia.kinematics.clinical import ARM_JOINTS
from brachia.results.reference import FREE, WHOLE, PartError, ReferenceComparison
from brachia.ui.colours import BLUE, GREY, ORANGE, SERIES
from brachia.ui.widgets import choice, column, named, row
from brachia.ui.widgets.arm_plots import ANGLES, MOST_POINTS
from brachia.ui.widgets.plots import Plot, pen, save_together
from brachia.ui.widgets.table import Table

TINTS = (GREY, BLUE, ORANGE)  # the reference, the bench's own, and Mihelj's
BRIEF = (*ANGLES, "Swivel")
MEASURES = {"rms": "RMS error", "mean": "Mean error"}
UNSEEN = "The trial does not show this."


class TimePlots(QWidget):
    """Two abreast, on one time axis."""

    saved_abreast = 2

    def __init__(self, titles: Sequence[str], least: Sequence[float]) -> None:
        """`least` is what each axis spans at the least, so that no noise looks like movement."""
        super().__init__()
        self.plots, self._least, grid = [Plot(title) for title in titles], least, QGridLayout(self)
        grid.setContentsMargins(0, 4, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(16)
        for at, plot in enumerate(self.plots):
            plot.across = "Time (s)"
            plot.bottom.setLabel(plot.across if at >= len(titles) - 2 else "")
            grid.addWidget(plot, *divmod(at, 2))
            grid.setRowStretch(at // 2, 6 if at >= len(titles) - 2 else 5)
            grid.setColumnStretch(at % 2, 1)

    def _draw(
        self, title: str, found: ReferenceComparison, rows: Array,
        panels: Sequence[Mapping[str, Array]],
    ) -> None:  # fmt: skip
        """Each panel has its lines by name. Only `rows` of them are drawn."""
        first, last = np.flatnonzero(rows)[[0, -1]]
        part = slice(first, last + 1, (last - first) // MOST_POINTS + 1)
        time, gaps = found.time[part], np.where(rows[part], 0.0, np.nan)
        for plot, least, lines in zip(self.plots, self._least, panels, strict=True):
            values = np.array([each[part] + gaps for each in lines.values()])
            tints = TINTS if "Reference" in lines else SERIES
            for line, each in zip(curves := plot.lines(list(lines), tints), values, strict=True):
                line.setData(time, each)
            if tints is TINTS and len(curves) == len(TINTS):  # its noise would hide the others
                curves[-1].setPen(pen(TINTS[-1], width=1))
                curves[-1].setZValue(-1)
            plot.name_only(np.isfinite(values).any(axis=1))
            plot.simulated, seen = found.simulated, values[np.isfinite(values)]
            plot.set_note("" if len(seen) else UNSEEN)
            if len(seen):
                middle, half = (seen.max() + seen.min()) / 2, 0.55 * max(np.ptp(seen), least)
                span = middle - half, middle + half
                plot.area.setRange(xRange=(time[0], time[-1]), yRange=span, padding=0)
        save_together(title, self.plots, self.saved_abreast)


class AnglePlots(TimePlots):
    def __init__(self) -> None:
        names = [*(joint.name.capitalize() for joint in ARM_JOINTS), "Swivel"]
        super().__init__([f"{name} (°)" for name in names], [20] * len(names))

    def draw(self, title: str, found: ReferenceComparison, rows: Array) -> None:
        tracks = {"Reference": found.reference} | found.methods
        panels = [
            {name: np.degrees(track.angles[:, at]) for name, track in tracks.items()}
            for at in range(len(self.plots))
        ]
        self._draw(title, found, rows, panels)


class PlacePlots(TimePlots):
    """What the method is given, and the elbow that it makes of that. All are from the shoulder."""

    saved_abreast = 1

    def __init__(self) -> None:
        elbow = [f"Elbow, {way} (mm)" for way in ("to the right", "forward", "up")]
        super().__init__(["Wrist (mm)", "Hand, ZYZ angles (°)", *elbow], [50, 20, 50, 50, 50])

    def draw(self, title: str, found: ReferenceComparison, rows: Array) -> None:
        tracks, own = {"Reference": found.reference} | found.methods, found.own
        panels = [
            dict(zip(("Right", "Forward", "Up"), 1000 * own.wrist.T, strict=True)),
            dict(zip(("First z", "y", "Second z"), np.degrees(found.hand.T), strict=True)),
            *({name: 1000 * each.elbow[:, at] for name, each in tracks.items()} for at in range(3)),
        ]
        self._draw(title, found, rows, panels)


class ErrorPlots(QWidget):
    """A plot for each method, on one scale, over the table of the same figures."""

    def __init__(self) -> None:
        super().__init__()
        self.plots = [Plot(""), Plot("")]
        self.measure = named(choice(MEASURES, self._redraw), "Measure")
        headings = ["Speed", "Method", *(f"{name} (°)" for name in BRIEF), "Time", "Peak speed"]
        self.table = named(Table(headings, self._cells), "Errors")
        self._title, self._simulated = "", False
        for plot in self.plots:
            plot.bottom.setTicks([list(enumerate(BRIEF))])
            plot.across = "Angle"
            plot.put_legend_below()
        plots = row(*((plot, 1) for plot in self.plots), spacing=16)
        self.setLayout(column(row(self.measure, None), (plots, 1), (self.table, 1), spacing=4))

    def draw(self, title: str, errors: Sequence[PartError], simulated: bool) -> None:
        self._title, self._simulated = title, simulated
        self.table.fill(errors)
        self._redraw()

    def _degrees(self, error: PartError) -> Array:
        return np.degrees(getattr(error, self.measure.value))

    def _cells(self, error: PartError) -> list[str]:
        sizes = (
            f"{n:.1f}".replace("-", "−") if np.isfinite(n) else "–" for n in self._degrees(error)
        )
        others = f"{error.seconds:.1f} s", f"{1000 * error.peak_speed:.0f} mm/s"
        return [error.part, error.method, *sizes, *others]

    def _redraw(self) -> None:
        self.table.fill(errors := self.table.items)
        errors = [each for each in errors if each.part != WHOLE] or errors
        methods = list(dict.fromkeys(each.method for each in errors))
        values = np.nan_to_num([self._degrees(each) for each in errors])
        span = 1.15 * values.min(initial=0), 1.15 * values.max(initial=1)
        for at, plot in enumerate(self.plots):
            plot.setVisible(at < len(methods))
            if at < len(methods):
                plot.title.setText(f"{MEASURES[self.measure.value]}, {methods[at]} (°)")
                self._scatter(plot, [each for each in errors if each.method == methods[at]])
                plot.area.setRange(xRange=(-0.5, len(BRIEF) - 0.5), yRange=span, padding=0)
        save_together(self._title, self.plots)

    def _scatter(self, plot: Plot, errors: Sequence[PartError]) -> None:
        """Speeds rise from left to right, and the marks grow with them, as in the paper."""
        plot.area.clear()
        plot.simulated, keys = self._simulated, []
        for at, (error, tint) in enumerate(zip(errors, SERIES, strict=False)):
            places = np.arange(len(BRIEF)) + 0.7 * ((at + 0.5) / len(errors) - 0.5)
            sign, symbol, size = ("●", "o", 8) if error.part == FREE else ("▲", "t1", 8 + 1.5 * at)
            seen = np.isfinite(values := self._degrees(error))
            look = {"symbol": symbol, "size": size, "brush": tint, "pen": None}
            plot.area.addItem(
                pg.ScatterPlotItem(places[seen], values[seen], name=error.part, **look)
            )
            keys.append((sign, tint, error.part))
        plot.legend(keys)
