"""The landscapes behind the misted window. Each fills 360 by 200 scene units about the origin."""

from random import Random

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from brachia.ui.panels.game.painted.nature import (
    cloud,
    cypress,
    fill,
    glow,
    oval,
    pine,
    polygon,
    skyline,
)
from brachia.ui.panels.game.painted.palette import downward, faded, pen, rounded

GLASS = QRectF(-180, -100, 360, 200)


def draw_view(painter: QPainter, number: int) -> None:
    """The subjects take turns, and their hills are never the same twice."""
    painter.save()
    painter.setClipRect(GLASS)
    (_lake, _coast, _fields)[number % 3](painter, 10 * number)
    painter.restore()


def _lake(painter: QPainter, seed: int) -> None:
    painter.fillRect(GLASS, downward(-100, 20, "#27407f", "#b8608c", "#ffb25e"))
    _sun(painter, 28, -42, 15)
    cloud(painter, 122, -74, 13, faded("#ffd0b0", 0.7))
    cloud(painter, -96, -70, 16, faded("#ffd0b0", 0.55))
    ranges = (-22, 15, "#8d5f96", "#e08f86"), (-4, 12, "#553f7d", "#96608a")
    for index, (level, height, top, foot) in enumerate(ranges):
        fill(painter, skyline(GLASS, level, height, seed + index, 5), downward(-40, 25, top, foot))
    fill(painter, skyline(GLASS, 18, 4, seed + 2, 4), "#2c2f5c")
    painter.fillRect(QRectF(-180, 26, 360, 74), downward(26, 100, "#f0a070", "#7a5590", "#1f3468"))
    _ripples(painter, 28, 28, "#ffe9b8", seed)
    _boat(painter, -24, 62, 0.9)
    for side in (-1, 1):
        shore = (200, 58), (200, 58), (140, 70), (84, 104), (84, 104), (200, 104), (200, 104)
        fill(painter, rounded(*((side * x, y) for x, y in shore)), "#12243a")
        for x, y, height in ((170, 72, 100), (146, 80, 74), (126, 90, 50)):
            pine(painter, side * x, y, height + 8 * side, "#12243a")


def _coast(painter: QPainter, seed: int) -> None:
    painter.fillRect(GLASS, downward(-100, 15, "#1668c0", "#59aee6", "#d8f0f4"))
    _sun(painter, -128, -62, 13)
    for x, y, size in ((-50, -66, 15), (40, -40, 10), (160, -78, 12)):
        cloud(painter, x, y, size, faded("#ffffff", 0.9))
    fill(painter, skyline(GLASS, 12, 6, seed, 3), "#6f9fc0")
    painter.fillRect(QRectF(-180, 14, 360, 86), downward(14, 100, "#1f8fc0", "#0c5a96", "#083868"))
    _ripples(painter, -128, 16, "#d8f4ff", seed)
    cliff = (44, 104), (44, 104), (70, 60), (78, 22), (130, 14), (190, 20), (190, 20), (190, 104)
    fill(painter, rounded(*cliff, (190, 104)), downward(20, 100, "#b08a62", "#4f3c34"))
    fill(
        painter, rounded((70, 40), (80, 18), (130, 10), (200, 16), (200, 44), (130, 30)), "#4f9a48"
    )
    for band in range(5):
        top, foot, wide = -52 + 15 * band, -37 + 15 * band, 7 + band
        tower = (122 - wide, top), (122 + wide, top), (123 + wide, foot), (121 - wide, foot)
        fill(painter, polygon(*tower), "#d8382e" if band % 2 else "#fffaf0")
    painter.fillRect(QRectF(116, -64, 12, 11), QColor("#ffe27a"))
    painter.fillRect(QRectF(112, -54, 20, 3), QColor("#24303c"))
    fill(painter, polygon((112, -63), (122, -73), (132, -63)), "#d8382e")
    _boat(painter, -10, 66, 1.15)
    _boat(painter, -104, 40, 0.55)


def _fields(painter: QPainter, seed: int) -> None:
    random = Random(seed)
    painter.fillRect(GLASS, downward(-100, 0, "#2a78b8", "#8cc4dc", "#ffe6ae"))
    _sun(painter, 118, -52, 14)
    cloud(painter, -120, -68, 16, faded("#ffffff", 0.85))
    cloud(painter, 10, -78, 10, faded("#ffffff", 0.75))
    fill(painter, skyline(GLASS, -20, 9, seed, 3), "#7c9cb4")
    fill(painter, skyline(GLASS, -2, 8, seed + 1), downward(-10, 40, "#8cb454", "#4f8440"))
    fill(painter, skyline(GLASS, 22, 4, seed + 2), downward(15, 70, "#f0c850", "#c8902c"))
    painter.fillRect(QRectF(-26, 8, 48, 24), QColor("#fbeccc"))
    fill(painter, polygon((-31, 9), (-20, -5), (16, -5), (27, 9)), "#b8482c")
    for x, height in ((-19, 8), (-5, 18), (9, 8)):
        painter.fillRect(QRectF(x, 14, 7, height), QColor("#3c5058"))
    for x, height in ((-42, 50), (36, 44), (-140, 56), (-122, 42), (104, 38), (120, 52), (138, 40)):
        cypress(painter, x, 34, height, "#1d4a30")
    fill(painter, skyline(GLASS, 54, 6, seed + 3), downward(45, 100, "#4f8c38", "#1d4a28"))
    for y in sorted(random.uniform(64, 102) for _ in range(150)):
        along, size = random.uniform(-180, 180), (y - 46) / 15
        oval(painter, along, y, size, 0.8 * size, random.choice(("#e8322a", "#ff5a3c")))
        oval(painter, along, y, size / 4, size / 4, "#30141a")


def _sun(painter: QPainter, x: float, y: float, radius: float) -> None:
    glow(painter, QPointF(x, y), 5 * radius, "#fff0b8", 0.85)
    oval(painter, x, y, radius, radius, "#fff8dc")


def _ripples(painter: QPainter, sun: float, horizon: float, tint: str, seed: int) -> None:
    random = Random(seed)
    for index in range(130):
        y = random.uniform(horizon, 100)
        near, lit = (y - horizon) / 70, index % 3 == 0
        x = random.gauss(sun, 5 + 10 * near) if lit else random.uniform(-180, 180)
        painter.setPen(pen(faded(tint, 0.7 if lit else 0.2), 0.5 + 0.7 * near))
        painter.drawLine(QPointF(x - 3 - 6 * near, y), QPointF(x + 3 + 6 * near, y))


def _boat(painter: QPainter, x: float, y: float, size: float) -> None:
    painter.save()
    painter.translate(x, y)
    painter.scale(size, size)
    oval(painter, 0, 7, 24, 2.5, faded("#0b1622", 0.3))
    fill(painter, rounded((-23, -1), (-23, -1), (24, -1), (24, -1), (16, 7), (-18, 7)), "#7a2c24")
    fill(painter, polygon((-1, -48), (-1, -4), (-21, -4)), "#fffaf0")
    fill(
        painter,
        rounded((1, -44), (1, -44), (16, -24), (20, -4), (20, -4), (1, -4), (1, -4)),
        "#ffe0b0",
    )
    painter.restore()
