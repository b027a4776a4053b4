"""Drawings that are painted once for each size of screen, and then only copied."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from math import ceil, hypot

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QPainter


def stamp(
    painter: QPainter, centre: QPointF, radius: float, draw: Callable[..., None], *given: Hashable
) -> None:
    """`draw(painter, *given)` keeps within `radius` of its origin. It is not turned or mirrored."""
    turn, ratio = painter.worldTransform(), painter.device().devicePixelRatioF()
    image = _painted(draw, given, radius, round(hypot(turn.m11(), turn.m12()), 3), ratio)
    half = image.width() / ratio / 2
    painter.save()
    painter.resetTransform()
    painter.drawImage(turn.map(centre) - QPointF(half, half), image)
    painter.restore()


@lru_cache(maxsize=64)
def _painted(
    draw: Callable[..., None], given: tuple[Hashable, ...], radius: float, scale: float,
    ratio: float,
) -> QImage:  # fmt: skip
    side = 2 * ceil(radius * scale * ratio)
    image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(side / 2, side / 2)
        painter.scale(scale * ratio, scale * ratio)
        draw(painter, *given)
    image.setDevicePixelRatio(ratio)
    return image
