"""Plots of the arm over time."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from brachia.arrays import Array
from brachia.kinematics.overhead import steady_angles
from brachia.results.arm_picture import WRIST, Curves
from brachia.sessions.workstation import Workstation
from brachia.ui.colours import GREY
from brachia.ui.widgets import column, row
from brachia.ui.widgets.plots import Plot, save_together

SENSORS = ("Upper arm", "Forearm", "Hand")
ANGLES = ("Flexion", "Abduction", "Rotation", "Elbow", "Pronation", "Wrist flex.", "Deviation")
MOST_POINTS = 1500
LIVE = (-10, 0)  # s
TIME = "Time (s)"
BRIEF_TICKS = [(-10, "−10 s"), (-5, "−5 s"), (0, "now")]  # where there is no room for a title
# Each plot's title, its lines, the least that its axis spans, and its values.
KINDS: dict[str, tuple[str, Sequence[str], float, Callable[[Curves], Array | None]]] = {
    "angles": ("Arm (°)", ANGLES[:4], 40, lambda curves: _angles(curves, slice(4))),
    "wrist": (
        "Wrist (°)",
        ("Pronation", "Flexion", "Deviation"),
        20,
        lambda curves: _angles(curves, slice(4, 7)),
    ),
    "swivel": (
        "Swivel (°)",
        ("Measured", "Predicted"),
        30,
        lambda curves: np.degrees(np.column_stack([curves.swivel, curves.predicted])),
    ),
    "forces": ("Force (N)", SENSORS, 6, lambda curves: curves.forces),
    "power": ("Power in (W)", SENSORS, 2, lambda curves: curves.power),
    "help": ("Help given", ("Pull (N)", "Swivel (N·m)"), 4, lambda curves: curves.help),
}


class ArmPlots(QWidget):
    """Stacked on one time axis, or small and side by side."""

    def __init__(self, *kinds: str, side_by_side: bool = False) -> None:
        super().__init__()
        self.plots = {kind: Plot(KINDS[kind][0]) for kind in kinds}
        self._side_by_side = side_by_side
        self.lines = {kind: plot.lines(KINDS[kind][1]) for kind, plot in self.plots.items()}
        self._cursors: list[Any] = []
        self._ticks = 0
        for plot in self.plots.values():
            plot.across = TIME
            if side_by_side:
                plot.bottom.setTicks([BRIEF_TICKS])
                plot.bottom.setStyle(hideOverlappingLabels=False)
                plot.canvas.ci.setContentsMargins(0, 7, 12, 0)  # the last label is on the edge
                plot.put_legend_below()
            self._cursors.append(pg.InfiniteLine(pen=GREY))
            plot.area.addItem(self._cursors[-1], ignoreBounds=True)
        parts = [(plot, 1) for plot in self.plots.values()]
        self.setLayout(row(*parts) if side_by_side else column(*parts, spacing=4))
        self.clear()

    def clear(self) -> None:
        for kind, plot in self.plots.items():
            for line in self.lines[kind]:
                line.setData([], [])
            plot.area.setRange(xRange=LIVE, yRange=(0, KINDS[kind][2]), padding=0.03)
            plot.show()
        self.point_at(None)
        self._name_time()

    def follow(self, workstation: Workstation) -> None:
        """Call it on every tick. Plots cost much, so every other tick redraws one of them."""
        self._ticks += 1
        turn, rest = divmod(self._ticks, 2)
        if not rest and self.isVisible() and workstation.snapshot.arm and len(workstation.history):
            curves = Curves.from_trace(
                workstation.history[::-3][::-1], workstation.calibration.seven_joint_arm()
            )
            if WRIST in workstation.snapshot.arm.assumed:
                curves = curves.without_hand()
            self._mark("The last ten seconds", workstation.simulated)
            self._draw(list(self.plots)[turn % len(self.plots)], curves, live=True)

    def draw(self, curves: Curves, title: str, simulated: bool) -> None:
        self._mark(title, simulated)
        curves = curves[:: len(curves.time) // MOST_POINTS + 1]
        for kind in self.plots:
            self._draw(kind, curves, live=False)
        self._name_time()

    def point_at(self, seconds: float | None) -> None:
        for cursor in self._cursors:
            cursor.setVisible(seconds is not None)
            cursor.setValue(seconds or 0)

    def _mark(self, title: str, simulated: bool) -> None:
        """For saving."""
        save_together(title, self.plots.values())
        for plot in self.plots.values():
            plot.simulated = simulated

    def _name_time(self) -> None:
        """Under the lowest plot that has something to show."""
        if not self._side_by_side:
            shown = [plot for plot in self.plots.values() if not plot.isHidden()]
            for plot in shown:
                plot.bottom.setLabel(TIME if plot is shown[-1] else "")

    def _draw(self, kind: str, curves: Curves, live: bool) -> None:
        """Live, the present is at zero."""
        plot, (_, _, least, take) = self.plots[kind], KINDS[kind]
        values = take(curves)
        plot.setVisible(values is not None)
        if values is None:
            return
        time = curves.time - curves.time[-1] if live else curves.time
        for line, series in zip(self.lines[kind], values.T, strict=True):
            line.setData(time, series)
        plot.name_only(np.isfinite(each).any() for each in values.T)
        seen = values[np.isfinite(values)]
        ends = np.array([seen.min(), seen.max()]) if len(seen) else np.zeros(2)
        # Whole steps, so that the axis does not tremble.
        low, high = least / 2 * np.floor(2 * ends / least + (0, 1))
        span = LIVE if live else (0, time[-1])
        plot.area.setRange(xRange=span, yRange=(low, max(high, low + least)), padding=0.03)


def _angles(curves: Curves, joints: slice) -> Array | None:
    """None for the wrist of an arm whose hand is not seen."""
    angles = np.degrees(steady_angles(curves.posture))
    unseen = np.isnan(angles[:, joints]).all() and not np.isnan(angles).all()
    return None if unseen else angles[:, joints]
