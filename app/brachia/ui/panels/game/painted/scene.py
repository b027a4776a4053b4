"""The base of the games' scenes.

They paint in scene units, about the view's middle and with y down. The field is 360 by 200 of
them, and `at` turns a place on it into a point. The view is larger, by a margin that varies.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from math import hypot
from typing import Generic, TypeVar

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPixmap

from brachia.exercises.games.field import Place
from brachia.exercises.games.game import START_RADIUS, GameState
from brachia.kinematics.body import Side
from brachia.signals.play import Phase, Play
from brachia.ui.panels.game.painted.hand import draw_arm
from brachia.ui.panels.game.painted.palette import CREAM, GOLD, INK, NO_BRUSH, faded, pen

UNIT = 100.0  # scene units from the field's middle to its top
Own = TypeVar("Own")


def at(place: Place) -> QPointF:
    return QPointF(UNIT * place[0], -UNIT * place[1])


@dataclass(frozen=True)
class Frame(Generic[Own]):
    own: Own  # what the game's `shown` gave
    play: Play
    time: float  # s of play, as the game counts them
    level: int  # from 1, as the set began; it chooses the scenery
    side: Side
    hand: QPointF | None  # None while it is not seen
    view: QRectF


class PaintedScene(ABC, Generic[Own]):
    """`backdrop` is painted once and kept. `paint` comes on every frame, and has about 5 ms."""

    def __init__(self) -> None:
        self._kept: tuple[Hashable, QPixmap] | None = None

    @abstractmethod
    def backdrop(self, painter: QPainter, frame: Frame[Own]) -> None:
        """Fill the whole of `frame.view`."""

    @abstractmethod
    def paint(self, painter: QPainter, frame: Frame[Own]) -> None: ...

    def scenery(self, frame: Frame[Own]) -> Hashable:
        """The backdrop is painted again when this changes."""
        return frame.level

    def paint_hand(self, painter: QPainter, frame: Frame[Own], hand: QPointF) -> None:
        draw_arm(painter, hand, frame.side, frame.view)

    def render(
        self, painter: QPainter, size: QSize, scale: float, play: Play, side: Side,
        hand: Place | None,
    ) -> None:  # fmt: skip
        """`scale` is in pixels to the scene unit."""
        state: GameState = play.scene
        width, height = size.width() / scale, size.height() / scale
        view = QRectF(-width / 2, -height / 2, width, height)
        level = state.standing.level if state.standing else 1
        frame = Frame(state.own, play, state.time, level, side, hand and _in(view, hand), view)
        ratio = painter.device().devicePixelRatioF()
        key = size.toTuple(), scale, ratio, side, self.scenery(frame)
        if self._kept is None or self._kept[0] != key:
            self._kept = key, QPixmap(size * ratio)
            self._kept[1].setDevicePixelRatio(ratio)
            self._kept[1].fill(Qt.GlobalColor.black)
            with QPainter(self._kept[1]) as kept:
                self.backdrop(_in_scene_units(kept, size, scale), frame)
        painter.drawPixmap(0, 0, self._kept[1])
        painter.save()
        self.paint(_in_scene_units(painter, size, scale), frame)
        if state.start and play.phase is Phase.HOME:
            draw_ring(painter, at(state.start), UNIT * START_RADIUS)
        if frame.hand is not None:
            self.paint_hand(painter, frame, frame.hand)
        painter.restore()


def draw_ring(painter: QPainter, centre: QPointF, radius: float, filled: float = 0.0) -> None:
    """The mark of a goal, in every game. It shows on light and on dark, and fills clockwise."""
    painter.setBrush(NO_BRUSH)
    for tint, width in ((faded(INK, 0.75), 6.0), (faded(CREAM, 1), 3.0)):
        painter.setPen(pen(tint, width))
        painter.drawEllipse(centre, radius, radius)
    if filled > 0:
        painter.setPen(pen(GOLD, 5))
        box = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
        painter.drawArc(box, 90 * 16, -round(360 * 16 * min(filled, 1)))


def draw_way(painter: QPainter, hand: QPointF | None, goal: QPointF, radius: float) -> None:
    """Dots from the hand to the goal's edge, for an eye that neglects one side."""
    if hand is None:
        return
    way = hand - goal
    length = hypot(way.x(), way.y())
    painter.setPen(pen(faded(INK, 0.75), 1))
    painter.setBrush(faded(CREAM, 1))
    for along in range(round(radius) + 11, round(length) - 12, 12):
        painter.drawEllipse(goal + way * (along / length), 2.4, 2.4)


def _in(view: QRectF, hand: Place) -> QPointF:
    """A hand that is far off the field stays in sight, at the edge that it left by."""
    point, wide, high = at(hand), view.right(), view.bottom()
    return QPointF(min(max(point.x(), -wide), wide), min(max(point.y(), -high), high))


def _in_scene_units(painter: QPainter, size: QSize, scale: float) -> QPainter:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(size.width() / 2, size.height() / 2)
    painter.scale(scale, scale)
    return painter
