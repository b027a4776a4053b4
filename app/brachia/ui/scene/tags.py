"""A scene's words, laid over its view so that none covers another."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtWidgets import QLabel, QWidget

from brachia.ui.scene.camera import Camera
from brachia.ui.scene.shapes import Tag
from brachia.ui.widgets import label

MARGIN = 8  # pixels


class Tags:
    """A tag with a `topic` is only a number in the scene, and a key in the corner explains it."""

    def __init__(self, view: QWidget) -> None:
        self._view = view
        self._labels: list[QLabel] = []

    def show(self, tags: Sequence[Tag], camera: Camera) -> None:
        width, height = self._view.width(), self._view.height()
        keyed = list(dict.fromkeys(tag.text for tag in tags if tag.topic))
        taken: list[QRect] = []
        if keyed:
            lines = [next(tag.topic for tag in tags if tag.topic)]
            lines += [f"{number}  {text}" for number, text in enumerate(keyed, 1)]
            key = self._label(0, "\n".join(lines))
            key.move(width - key.width() - MARGIN, MARGIN)
            taken.append(key.geometry())
        for tag in tags:
            text = str(keyed.index(tag.text) + 1) if tag.topic else tag.text
            shown = self._label(len(taken), text)
            (x, y), _ = camera.project(tag.point, width, height)
            place = shown.rect()
            place.moveCenter(QPoint(round(x), round(y)))
            while below := [each.bottom() for each in taken if each.intersects(place)]:
                place.moveTop(max(below) + 2)
            shown.move(place.topLeft())
            taken.append(place)
        for spare in self._labels[len(taken) :]:
            spare.hide()

    def _label(self, index: int, text: str) -> QLabel:
        if index == len(self._labels):
            self._labels.append(label(kind="tag"))
            self._labels[-1].setParent(self._view)
            self._labels[-1].setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        shown = self._labels[index]
        shown.setText(text)
        shown.adjustSize()
        shown.show()
        return shown
