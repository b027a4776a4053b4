"""The widget on which a game's scene is painted."""

from typing import Any

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from brachia.exercises.games.field import WIDE, Place
from brachia.exercises.games.game import GameState
from brachia.geometry import Vector
from brachia.kinematics.body import Side
from brachia.sessions.screens import FREE
from brachia.signals.play import Play
from brachia.ui.panels.game.painted.palette import INK, faded
from brachia.ui.panels.game.painted.scene import UNIT, PaintedScene
from brachia.ui.panels.game.painted.scenes import PAINTED

BAND = (1 - FREE[1]) / 2  # of the height, at the top and at the bottom, that is left to the words


class PaintedCanvas(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._kind: type | None = None
        self._shown: tuple[PaintedScene[Any], Play, Side, Place | None] | None = None
        self._true_scale: float | None = None

    def draw(self, play: Play, side: Side, palm: Vector | None, pixel: float | None = None) -> None:
        """With `pixel`, its size in metres, the field is at true scale. Else it is made to fit."""
        state: GameState = play.scene
        kind = type(state.own)
        scene = self._shown[0] if self._shown and kind is self._kind else PAINTED[kind]()
        self._kind, self._shown = kind, (scene, play, side, palm and state.field.place(palm))
        self._true_scale = pixel and state.field.unit / pixel / UNIT
        self.update()

    def place(self, pixel: QPointF) -> Place:
        """On the field."""
        unit = UNIT * self._scale
        return (pixel.x() - self.width() / 2) / unit, (self.height() / 2 - pixel.y()) / unit

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self._shown is None:
                painter.fillRect(self.rect(), faded(INK, 1))
                return
            scene, *state = self._shown
            scene.render(painter, self.size(), self._scale, *state)  # type: ignore[arg-type]
            band = round(BAND * min(self.height(), 0.7 * self.width()))
            for top in (0, self.height() - band):
                painter.fillRect(0, top, self.width(), band, faded(INK, 0.78))

    @property
    def _scale(self) -> float:
        fitting = min(FREE[0] * self.width() / WIDE, FREE[1] * self.height()) / (2 * UNIT)
        return self._true_scale or fitting
