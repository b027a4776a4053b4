"""Leaves, hills and trees, of which several scenes are made."""

from math import cos, degrees, sin, tau
from random import Random

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QBrush, QColor, QGradient, QPainter, QPainterPath

from brachia.ui.panels.game.painted.palette import NO_PEN, Tint, faded, outward, pen, rounded
from brachia.ui.panels.game.painted.stamps import stamp

LEAF = rounded((0, 0), (0, 0), (0.3, -0.36), (1, 0), (1, 0), (0.4, 0.3))


def fill(painter: QPainter, shape: QPainterPath, brush: Tint | QGradient) -> None:
    painter.fillPath(shape, QBrush(QColor(brush)) if isinstance(brush, str) else QBrush(brush))


def oval(painter: QPainter, x: float, y: float, wide: float, high: float, tint: Tint) -> None:
    """`wide` and `high` are its radii."""
    painter.setPen(NO_PEN)
    painter.setBrush(QColor(tint))
    painter.drawEllipse(QPointF(x, y), wide, high)


def glow(painter: QPainter, centre: QPointF, radius: float, tint: str, opacity: float) -> None:
    stamp(painter, centre, radius, _draw_glow, radius, tint, opacity)


def foliage(
    painter: QPainter, centre: QPointF, radius: float, tints: tuple[str, ...], count: int,
    seed: int,
) -> None:  # fmt: skip
    """A clump of leaves. Use few seeds: each is painted only once."""
    stamp(painter, centre, radius + 15, _draw_foliage, radius, tints, count, seed)


def leaf(painter: QPainter, root: QPointF, turn: float, length: float, tint: Tint) -> None:
    """`turn` is in degrees, clockwise from the right."""
    painter.save()
    painter.translate(root)
    painter.rotate(turn)
    painter.scale(length, length)
    fill(painter, LEAF, tint)
    painter.setPen(pen(QColor(tint).darker(125), 0.03))
    painter.drawLine(QPointF(0, 0), QPointF(0.75, -0.02))
    painter.restore()


def skyline(view: QRectF, level: float, height: float, seed: int, rough: int = 2) -> QPainterPath:
    """Land from a wavy edge to the bottom of the view. Each step of `rough` adds finer waves."""
    random, path = Random(seed), QPainterPath(view.bottomLeft())
    waves = [(0.014 * 2.1**n, random.uniform(0, 6.3), 0.5**n) for n in range(rough)]
    for x in range(int(view.left()) - 2, int(view.right()) + 4, 2):
        rise = sum(size * sin(rate * x + phase) for rate, phase, size in waves)
        path.lineTo(x, level - height * rise)
    path.lineTo(view.bottomRight())
    return path


def cloud(painter: QPainter, x: float, y: float, size: float, tint: Tint) -> None:
    shape = QPainterPath()
    shape.addRoundedRect(QRectF(x - 2 * size, y, 4 * size, 0.6 * size), 0.3 * size, 0.3 * size)
    for along, radius in ((-1.0, 0.45), (-0.2, 0.75), (0.8, 0.52)):
        puff = QPainterPath()
        middle = QPointF(x + along * size, y + (0.5 - radius) * size)
        puff.addEllipse(middle, 1.2 * radius * size, radius * size)
        shape = shape.united(puff)
    fill(painter, shape, tint)


def cypress(painter: QPainter, x: float, y: float, height: float, tint: Tint) -> None:
    top, wide = (x, y - height), height / 6
    sides = (x + wide, y - height / 3), (x + wide / 2, y), (x - wide / 2, y)
    fill(painter, rounded(top, top, *sides, (x - wide, y - height / 3)), tint)


def pine(painter: QPainter, x: float, y: float, height: float, tint: Tint) -> None:
    for tier in range(4):
        top, wide = y - height * (1 - 0.18 * tier), height * (0.11 + 0.05 * tier)
        foot = top + height * (0.28 + 0.06 * tier)
        fill(painter, polygon((x, top), (x + wide, foot), (x - wide, foot)), tint)


def polygon(*corners: tuple[float, float]) -> QPainterPath:
    return rounded(*(corner for corner in corners for _ in range(2)))


def _draw_glow(painter: QPainter, radius: float, tint: str, opacity: float) -> None:
    painter.setPen(NO_PEN)
    shades = faded(tint, opacity), faded(tint, opacity / 3), faded(tint, 0)
    painter.setBrush(outward(QPointF(), radius, *shades))
    painter.drawEllipse(QPointF(), radius, radius)


def _draw_foliage(
    painter: QPainter, radius: float, tints: tuple[str, ...], count: int, seed: int
) -> None:
    random = Random(seed)
    for _ in range(count):
        turn, away = random.uniform(0, tau), radius * random.random() ** 0.5
        root, length = away * QPointF(cos(turn), 0.75 * sin(turn)), random.uniform(9, 14)
        leaf(painter, root, degrees(turn) + random.gauss(0, 40), length, random.choice(tints))
