"""Colours and brushes that all games share.

Scenery is dark or muted. Only the goal, the hand and the words are bright, and the goal always has
a shape of its own, so that nothing rests on telling colours apart.
"""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QGradient, QLinearGradient, QPainterPath, QPen, QRadialGradient

INK, CREAM, GOLD, GREEN = "#0b1622", "#fff8e7", "#ffd23f", "#2fd6a0"
SKIN, SKIN_SHADE, SLEEVE, CUFF = "#e9b48c", "#c98a62", "#3f8fd0", "#dcecf8"
NO_PEN, NO_BRUSH = Qt.PenStyle.NoPen, Qt.BrushStyle.NoBrush

Tint = str | QColor
Pair = tuple[float, float]


def faded(tint: Tint, opacity: float) -> QColor:
    colour = QColor(tint)
    colour.setAlphaF(min(max(opacity, 0.0), 1.0))
    return colour


def pen(tint: Tint, width: float) -> QPen:
    made = QPen(QColor(tint), width)
    made.setCapStyle(Qt.PenCapStyle.RoundCap)
    made.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    return made


def downward(top: float, bottom: float, *tints: Tint) -> QGradient:
    return _spread(QLinearGradient(0, top, 0, bottom), tints)


def outward(centre: QPointF, radius: float, *tints: Tint) -> QGradient:
    return _spread(QRadialGradient(centre, radius), tints)


def rounded(*corners: Pair) -> QPainterPath:
    """A smooth closed shape inside these corners. One that is given twice stays sharp."""
    points = [QPointF(*corner) for corner in corners]
    path = QPainterPath((points[-1] + points[0]) / 2)
    for corner, following in zip(points, [*points[1:], points[0]], strict=True):
        path.quadTo(corner, (corner + following) / 2)
    return path


def eased(share: float) -> float:
    share = min(max(share, 0.0), 1.0)
    return share * share * (3 - 2 * share)


def _spread(gradient: QGradient, tints: tuple[Tint, ...]) -> QGradient:
    for index, tint in enumerate(tints):
        gradient.setColorAt(index / (len(tints) - 1), QColor(tint))
    return gradient
