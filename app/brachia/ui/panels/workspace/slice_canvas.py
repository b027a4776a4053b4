"""Paint one slice with its axes, or a sheet of them."""

from math import ceil, floor

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen, QPixmap, QPolygonF
from PySide6.QtWidgets import QWidget

from brachia.arrays import Array
from brachia.results.workspace_answer import Cut
from brachia.ui.panels.workspace.styles import axis_titles, fill, number, place
from brachia.ui.theme import colour, is_dark

Align = Qt.AlignmentFlag
LEFT, BELOW = 54, 36  # pixels for the axes
BETWEEN_CUTS = 5  # ms
MOST_PALMS = 3000  # more would only darken the same pixels


class SliceCanvas(QWidget):
    """One cut fills it. Several are laid out in rows, each with its place and its first area."""

    picked = Signal(object)  # a Cut

    def __init__(self, columns: int = 1) -> None:
        super().__init__()
        self.cuts: list[Cut] = []
        self._columns = columns
        self._picture, self._painted = QPixmap(), 0  # and how many of the cuts it shows
        self._look: object = None  # the size, scale and theme that it was begun for
        self._pace = QTimer(self, singleShot=True, interval=BETWEEN_CUTS)
        self._pace.timeout.connect(self.update)
        self.setMinimumSize(240, 220)

    def draw(self, cuts: list[Cut]) -> None:
        self.cuts, self._look = cuts, None
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for cut, frame in zip(self.cuts, self._frames(), strict=True):
            if frame.contains(event.position()):
                self.picked.emit(cut)

    def paintEvent(self, event: QPaintEvent) -> None:
        """One more cut each time: a whole sheet at once would hold up Stop."""
        if not self.cuts:
            return
        if (look := (self.size(), self.devicePixelRatioF(), is_dark())) != self._look:
            self._look, self._painted = look, 0
            self._picture = QPixmap(self.size() * self.devicePixelRatioF())
            self._picture.setDevicePixelRatio(self.devicePixelRatioF())
            self._picture.fill(colour("surface"))
        if self._painted < len(self.cuts):
            self._paint(self._painted)
            self._painted += 1
        if self._painted < len(self.cuts):
            self._pace.start()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)

    def _paint(self, index: int) -> None:
        cut, frames, font = self.cuts[index], self._frames(), self.font()
        with QPainter(self._picture) as painter:
            font.setPointSizeF(8)
            painter.setFont(font)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            first, lowest = index % self._columns == 0, index + self._columns >= len(frames)
            _paint_axes(painter, cut, frames[index], first, lowest)
            _paint_cut(painter, cut, frames[index])
            if self._columns > 1:
                _paint_heading(painter, cut, frames[index])
            if index == 0:
                corner = frames[min(self._columns, len(frames)) - 1]
                _paint_titles(painter, cut, corner.united(frames[0]).united(frames[-1]))

    def _frames(self) -> list[QRectF]:
        rows = max(1, ceil(len(self.cuts) / self._columns))
        above, beside = (22, 10) if self._columns > 1 else (2, 2)
        width, height = (self.width() - LEFT) / self._columns, (self.height() - BELOW) / rows
        side = min(width - beside, height - above)
        left = LEFT + (width - beside - side) * self._columns / 2
        top = above + (height - above - side) * rows / 2
        places = (divmod(index, self._columns) for index in range(len(self.cuts)))
        return [
            QRectF(left + across * (side + beside), top + down * (side + above), side, side)
            for down, across in places
        ]


def _pixels(points: Array, cut: Cut, frame: QRectF) -> QPolygonF:
    shares = (points - cut.extent[0]) / np.ptp(cut.extent, axis=0)
    pixels = shares * (frame.width(), -frame.height()) + (frame.left(), frame.bottom())
    return QPolygonF([QPointF(x, y) for x, y in pixels.tolist()])


def _paint_cut(painter: QPainter, cut: Cut, frame: QRectF) -> None:
    painter.setClipRect(frame)
    for zone, outlines in (*cut.outlines.items(), ("body", cut.body)):
        path = QPainterPath()
        for outline in outlines:
            path.addPolygon(_pixels(outline, cut, frame))
        fill(painter, path, zone)
    palms = _pixels(cut.palms[:: 1 + len(cut.palms) // MOST_PALMS], cut, frame)
    size = 3.5 if frame.width() > 250 else 2
    for tint, width in (("surface", size + 2), ("text", size)):
        painter.setPen(QPen(colour(tint), width, c=Qt.PenCapStyle.RoundCap))
        painter.drawPoints(palms)
    painter.setClipping(False)


def _paint_axes(painter: QPainter, cut: Cut, frame: QRectF, left: bool, below: bool) -> None:
    step = 0.2 if frame.width() > 330 else 0.5
    for axis, (low, high) in enumerate(cut.extent.T):
        for tick in step * np.arange(ceil(low / step), floor(high / step) + 1):
            along = frame.width() * (tick - low) / (high - low)
            x, y = frame.left() + along, frame.bottom() - along
            painter.setPen(colour("border"))
            if axis == 0:
                painter.drawLine(QLineF(x, frame.top(), x, frame.bottom()))
            else:
                painter.drawLine(QLineF(frame.left(), y, frame.right(), y))
            painter.setPen(colour("muted"))
            text = number(1e3 * tick).replace(",", "")
            if axis == 0 and below:
                painter.drawText(QRectF(x - 25, frame.bottom(), 50, 18), Align.AlignCenter, text)
            elif axis == 1 and left:
                box = QRectF(frame.left() - 44, y - 9, 40, 18)
                painter.drawText(box, Align.AlignRight | Align.AlignVCenter, text)
    painter.setPen(colour("edge"))
    painter.drawRect(frame)


def _paint_heading(painter: QPainter, cut: Cut, frame: QRectF) -> None:
    painter.setPen(colour("text"))
    box = QRectF(frame.left(), frame.top() - 15, frame.width(), 15)
    painter.drawText(box, Align.AlignLeft, place(cut.plane, cut.position))
    painter.setPen(colour("muted"))
    area = f"{number(1e4 * next(iter(cut.areas.values())))} cm²"
    painter.drawText(frame.adjusted(0, 0, -3, -1), Align.AlignRight | Align.AlignBottom, area)


def _paint_titles(painter: QPainter, cut: Cut, whole: QRectF) -> None:
    across, up = axis_titles(cut.plane)
    painter.setPen(colour("muted"))
    below = QRectF(whole.left(), whole.bottom() + 18, whole.width(), 18)
    painter.drawText(below, Align.AlignCenter, across)
    painter.translate(whole.left() - LEFT, whole.bottom())
    painter.rotate(-90)
    painter.drawText(QRectF(0, 0, whole.height(), 16), Align.AlignCenter, up)
