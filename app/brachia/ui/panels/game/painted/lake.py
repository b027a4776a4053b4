"""A mountain lake in low light. Each level has its own hour and its own mountains."""

from random import Random

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from brachia.ui.panels.game.painted.nature import pine, polygon
from brachia.ui.panels.game.painted.palette import CREAM, INK, NO_PEN, downward, faded, outward, pen

SHORE = 52.0
# The sky from its top to the horizon, then the mountains from far to near.
HOURS = (
    (("#101a3c", "#2c2d62", "#70436f", "#cf7660"), ("#584273", "#372f5c", "#1f2145")),
    (("#06142b", "#0e2f52", "#1c5a78", "#4f9a9c"), ("#2a5a78", "#1a4060", "#102a46")),
    (("#14203a", "#2a4563", "#5f6f80", "#c49468"), ("#505f7a", "#344662", "#1e2e48")),
    (("#170f30", "#3a1d52", "#7a2f5e", "#c4565a"), ("#63305f", "#40224f", "#251638")),
)


def draw_lake(painter: QPainter, view: QRectF, level: int) -> None:
    _draw_land(painter, view, level)
    water = QRectF(view.left(), SHORE, view.width(), view.bottom() - SHORE)
    painter.save()
    painter.setClipRect(water)
    painter.translate(0, 1.7 * SHORE)
    painter.scale(1, -0.7)
    _draw_land(painter, view.adjusted(0, -view.height(), 0, 0), level)
    painter.restore()
    painter.fillRect(water, downward(SHORE, SHORE + 70, faded("#16294d", 0.4), faded(INK, 0.85)))
    random = Random(level)
    for _ in range(110):
        x, near = random.uniform(view.left(), view.right()), random.random() ** 1.6
        y = SHORE + 1 + 75 * near
        painter.setPen(pen(faded(CREAM, random.uniform(0.04, 0.13)), 0.35 + 0.5 * near))
        painter.drawLine(QPointF(x, y), QPointF(x + random.uniform(6, 14 + 30 * near), y))


def _draw_land(painter: QPainter, view: QRectF, level: int) -> None:
    (sky, ranges), random = HOURS[(level - 1) % len(HOURS)], Random(level)
    painter.fillRect(view, downward(-125, 22, *sky))
    painter.setPen(NO_PEN)
    glow = QPointF(random.uniform(-60, 60), 12)
    painter.fillRect(view, outward(glow, 130, faded("#ffc98a", 0.34), faded(sky[-1], 0)))
    for tint, (base, roughness) in zip(ranges, ((6, 62), (24, 40), (40, 22)), strict=True):
        mist = QColor(tint).lighter(135)
        ridge = _ridge(view, base, roughness, random)
        painter.fillPath(ridge, downward(base - 22, SHORE, tint, tint, mist))
    for _ in range(round(view.width() / 4)):
        x = random.choice((-0.5, 0.5)) * view.width() * random.uniform(0.1, 1) ** 0.4
        height = random.uniform(0.55, 1) * (5 + 46 * min(abs(x) / 240, 1.1) ** 4)
        pine(painter, x, SHORE, height, random.choice(("#0e1428", "#131a33")))


def _ridge(view: QRectF, base: float, roughness: float, random: Random) -> QPainterPath:
    """By displacing midpoints. It is higher at the sides, which leaves the sky open."""
    heights = [base - roughness * share for share in (0.6, 0.45, -0.1, 0.5, 0.4)]
    for _ in range(6):
        roughness *= 0.52
        for index in range(len(heights) - 1, 0, -1):
            middle = (heights[index - 1] + heights[index]) / 2
            heights.insert(index, middle + roughness * random.uniform(-0.7, 0.7))
    step = view.width() / (len(heights) - 1)
    crest = [(view.left() + step * index, y) for index, y in enumerate(heights)]
    return polygon(*crest, (view.right(), SHORE), (view.left(), SHORE))
