"""Plots that follow the theme, and tell their lines apart by dash as well as by colour."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import compress
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QGuiApplication, QPen
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from brachia.ui.colours import SERIES
from brachia.ui.theme import THEME_EVENTS, colour, is_dark
from brachia.ui.widgets import column, label, row

DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)
SIDES = ("left", "bottom")
SAMPLES = ("━━", "╍╍", "┅┅", "━·")


def pen(tint: str, dash: int = 0, width: float = 2) -> QPen:
    """pyqtgraph counts a width in the screen's own pixels, whatever its scale."""
    scale = QGuiApplication.primaryScreen().devicePixelRatio()
    return pg.mkPen(tint, width=width * scale, style=DASHES[dash % len(DASHES)])


class Plot(QWidget):
    """`title` holds the vertical axis's unit, and `across` names the horizontal axis."""

    def __init__(self, title: str, across: str = "") -> None:
        super().__init__()
        self.title, self._legend = label(title, "heading"), QLabel()
        self._legend.setAlignment(Qt.AlignmentFlag.AlignRight)
        self._legend.setMinimumWidth(1)
        self._keys: list[tuple[str, str, str]] = []
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setMinimumHeight(70)
        # pyqtgraph asks for 600 by 480 pixels, which would crowd out whatever stands beside it.
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # Not a PlotItem, which takes three times as long to make, for menus that we never show.
        self.area = pg.ViewBox(enableMouse=False, enableMenu=False)
        self.left, self.bottom = (pg.AxisItem(side, linkView=self.area) for side in SIDES)
        for axis in (self.left, self.bottom):
            axis.enableAutoSIPrefix(False)
        self.left.setWidth(38)
        self.bottom.setLabel(across)
        for item, place in ((self.left, (0, 0)), (self.area, (0, 1)), (self.bottom, (1, 1))):
            self.canvas.addItem(item, *place)
        self.canvas.ci.setSpacing(0)
        self.canvas.ci.setContentsMargins(0, 7, 0, 0)  # room for the top tick's label
        self._note = label(kind="hint", wrap=True)
        self._note.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._note.hide()
        self.setLayout(
            column(row(self.title, (self._legend, 1)), (self.canvas, 1), (self._note, 1), spacing=2)
        )
        self._restyle()

    def put_legend_below(self) -> None:
        if layout := self.layout():
            layout.addWidget(self._legend)

    def set_note(self, text: str) -> None:
        """Shown in place of the axes, while there is nothing to plot."""
        self._note.setText(text)
        self._note.setVisible(bool(text))
        self.canvas.setVisible(not text)

    def lines(self, names: Sequence[str], tints: Sequence[str] = SERIES) -> list[Any]:
        """Empty curves, in place of whatever was plotted."""
        self.area.clear()
        curves = [
            pg.PlotCurveItem(pen=pen(tints[at], at), connect="finite") for at in range(len(names))
        ]
        for curve in curves:
            self.area.addItem(curve)
        self._keys = [
            (SAMPLES[at % len(SAMPLES)], tints[at], name) for at, name in enumerate(names)
        ]
        self.legend(self._keys)
        return curves

    def name_only(self, drawn: Iterable[object]) -> None:
        """Leave the other lines out of the legend."""
        self.legend(list(compress(self._keys, drawn)))

    def legend(self, entries: Sequence[tuple[str, str, str]]) -> None:
        """Each is a sign, its colour and its meaning."""
        keys = (
            f'<b style="color:{tint}">{sign}</b> {escape(name)}' for sign, tint, name in entries
        )
        self._legend.setText(f"<small>{' &nbsp; '.join(keys)}</small>")

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in THEME_EVENTS and self._dark != is_dark():
            self._restyle()

    def _restyle(self) -> None:
        self._dark = is_dark()
        self.canvas.setBackground(colour("surface"))
        for axis in (self.left, self.bottom):
            axis.setPen(colour("edge"))
            axis.setTextPen(colour("muted"))
