"""A fruit tree in the evening, whose branches fan out from the basket to each fruit."""

from collections.abc import Hashable
from math import cos, sin, tau
from random import Random

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from brachia.exercises.games.orchard import BASKET, BASKET_RADIUS, Tree
from brachia.signals.play import Phase
from brachia.ui.panels.game.painted.hand import draw_arm
from brachia.ui.panels.game.painted.nature import cypress, fill, foliage, glow, leaf, oval, skyline
from brachia.ui.panels.game.painted.palette import (
    CREAM,
    INK,
    downward,
    faded,
    outward,
    pen,
    rounded,
)
from brachia.ui.panels.game.painted.scene import UNIT, Frame, PaintedScene, at, draw_ring, draw_way
from brachia.ui.panels.game.painted.stamps import stamp

APPLE = rounded(
    (0, -0.68), (0, -0.68), (0.5, -1.05), (1.15, -0.5), (0.95, 0.6), (0.4, 1.05), (0, 0.88),
    (-0.4, 1.05), (-0.95, 0.6), (-1.15, -0.5), (-0.5, -1.05),
)  # fmt: skip
PEAR = rounded(
    (-0.35, -1.1), (0.35, -1.1), (0.45, -0.35), (1.05, 0.25), (0.7, 1.1), (-0.7, 1.1),
    (-1.05, 0.25), (-0.45, -0.35),
)  # fmt: skip
ROUND = rounded(*((1.03 * cos(tau * n / 10), 1.03 * sin(tau * n / 10)) for n in range(10)))
# By level: the shape, and its light, middle and shade.
FRUITS = (
    (APPLE, ("#ffb08a", "#f2452f", "#a81a1c")),
    (PEAR, ("#fff7b0", "#ecd23f", "#a8901c")),
    (ROUND, ("#ffdc9a", "#ff9a1f", "#c85a0c")),
    (APPLE, ("#f6ffc0", "#b9e04a", "#6c9a22")),
)
SKIES = (
    ("#16304f", "#3c6485", "#e9b27c"),
    ("#1c2a52", "#62608f", "#eea58a"),
    ("#123a4f", "#3a7c8c", "#e6d09a"),
)
GREENS = ("#12301f", "#183d27", "#1f4d2f", "#2a6038", "#3a7543")
BARK, WICKER = "#4a3426", "#c8924e"
FORK = QPointF(0, 34)
# In the basket, from its rim's middle.
HEAP = ((-16, 0), (16, 0), (0, 1), (-8, -6), (9, -6), (-22, -3), (22, -3), (0, -11), (-14, -11))


class OrchardScene(PaintedScene[Tree]):
    def scenery(self, frame: Frame[Tree]) -> Hashable:
        return frame.level, frame.own.fruit

    def backdrop(self, painter: QPainter, frame: Frame[Tree]) -> None:
        view, random = frame.view, Random(4)
        painter.fillRect(view, downward(-110, 50, *SKIES[(frame.level - 1) % len(SKIES)]))
        glow(painter, QPointF(-180, 30), 70, "#ffe2a8", 0.7)
        fill(painter, skyline(view, 42, 8, 3), "#5d7a80")
        for x, height in ((-206, 34), (-194, 26), (168, 28), (181, 38), (194, 30)):
            cypress(painter, x, 62, height, "#2c4d46")
        fill(painter, skyline(view, 58, 4, 8), downward(50, 130, "#3d6647", "#1a3524"))
        oval(painter, 0, 90, 120, 10, faded(INK, 0.25))
        fruit = [at(place) for place in frame.own.fruit]
        boughs = [FORK + (each - FORK) * share for each in fruit for share in (0.62, 0.85, 1.08)]
        boughs = [QPointF(each.x(), min(each.y(), 12) - 8) for each in boughs]
        for bough in boughs:
            oval(painter, bough.x(), bough.y(), 27, 21, GREENS[0])
        for index, bough in enumerate(boughs):
            foliage(painter, bough, 32, GREENS[:3], 70, index % 2)
        trunk = (-17, 88), (-17, 88), (-7, 76), (-8, 28), (8, 28), (7, 76), (17, 88), (17, 88)
        fill(painter, rounded(*trunk), BARK)
        for each in fruit:
            _draw_branch(painter, each - QPointF(0, 17))
        for index, bough in enumerate(boughs):
            foliage(painter, bough, 32, GREENS[2:], 9, index % 5)
        painter.setPen(pen(GREENS[3], 0.8))
        for _ in range(120):
            root = QPointF(random.uniform(view.left(), view.right()), random.uniform(72, 110))
            painter.drawLine(root, root + QPointF(random.gauss(0, 1.2), -random.uniform(2, 5)))

    def paint(self, painter: QPainter, frame: Frame[Tree]) -> None:
        tree, basket = frame.own, at(BASKET)
        for index, place in enumerate(tree.fruit):
            if index not in tree.gone and index != tree.wanted:
                _draw_fruit(painter, at(place), 11, frame.level)
        for x, y in HEAP[: tree.gathered]:
            _draw_fruit(painter, basket + QPointF(x, y - 7), 9, frame.level)
        stamp(painter, basket, 38, _draw_basket)
        if tree.wanted is not None:
            goal, radius = at(tree.fruit[tree.wanted]), UNIT * tree.radius
            glow(painter, goal, 2 * radius, CREAM, 0.65)
            _draw_fruit(painter, goal, 0.75 * radius, frame.level)
        elif frame.play.phase is Phase.BACK:
            goal, radius = basket, UNIT * BASKET_RADIUS
        else:
            return
        draw_way(painter, frame.hand, goal, radius)
        draw_ring(painter, goal, radius, tree.grip)

    def paint_hand(self, painter: QPainter, frame: Frame[Tree], hand: QPointF) -> None:
        tree = frame.own
        if tree.carrying:
            _draw_fruit(painter, hand - QPointF(0, 21), 15, frame.level)
        grip = 1.0 if tree.carrying else tree.grip * (tree.wanted is not None)
        draw_arm(painter, hand, frame.side, frame.view, 0.8 * grip)


def _draw_branch(painter: QPainter, tip: QPointF) -> None:
    path = QPainterPath(FORK + QPointF(0, 10))
    path.cubicTo(QPointF(0.1 * tip.x(), 10), QPointF(0.55 * tip.x(), tip.y() - 4), tip)
    for part in range(12):
        painter.setPen(pen(BARK, 8.5 - 0.58 * part))
        painter.drawLine(path.pointAtPercent(part / 12), path.pointAtPercent((part + 1) / 12))


def _draw_fruit(painter: QPainter, centre: QPointF, radius: float, level: int) -> None:
    stamp(painter, centre, 1.7 * radius, _paint_fruit, radius, (level - 1) % len(FRUITS))


def _paint_fruit(painter: QPainter, radius: float, kind: int) -> None:
    shape, tints = FRUITS[kind]
    painter.scale(radius, radius)
    painter.setPen(pen(faded(INK, 0.7), 0.07))
    painter.setBrush(outward(QPointF(-0.35, -0.35), 1.5, *tints))
    painter.drawPath(shape)
    painter.setPen(pen("#6b4a2e", 0.13))
    painter.drawLine(QPointF(0, -0.72), QPointF(0.08, -1.35))
    leaf(painter, QPointF(0.05, -1.08), -18, 0.9, "#6fb650")


def _draw_basket(painter: QPainter) -> None:
    painter.setPen(pen(faded(INK, 0.8), 1))
    painter.setBrush(downward(-6, 24, WICKER, "#8a5a2a"))
    painter.drawPath(rounded((-33, -4), (-33, -4), (33, -4), (33, -4), (27, 23), (-27, 23)))
    painter.setPen(pen("#e3b572", 2.6))
    for line, half in enumerate((27, 25, 21, 15)):
        for x in range(-half + 4 * (line % 2), half - 3, 9):
            painter.drawLine(QPointF(x, 2.5 + 5 * line), QPointF(x + 5, 2.5 + 5 * line))
    painter.setPen(pen(faded(INK, 0.8), 1))
    painter.setBrush(QColor("#e3b572"))
    painter.drawRoundedRect(QRectF(-36, -7, 72, 6), 3, 3)
