"""Esc stops the robot, whichever window has the keyboard."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from brachia.station.station import Station


class EscapeStops(QObject):
    """Sees Esc before any window, dialog or menu does, and then lets them have it too."""

    def __init__(self, station: Station, parent: QObject) -> None:
        super().__init__(parent)
        app = QApplication.instance()
        assert app is not None
        self._station, self._app = station, app
        app.installEventFilter(self)

    def remove(self) -> None:
        self._app.removeEventFilter(self)

    @contextmanager
    def lifted(self) -> Iterator[None]:
        """Only for work that runs no event loop, so that a key waits until it has ended.

        Making widgets sends thousands of events, and to look at each takes half as long again.
        """
        self.remove()
        try:
            yield
        finally:
            self._app.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.key() == Qt.Key.Key_Escape
            and event.type() != QEvent.Type.KeyRelease
        ):
            self._station.stop("Esc was pressed.")
        return False
