"""The patient's own window: only the game, on another monitor if there is one."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QScreen
from PySide6.QtWidgets import QSizePolicy, QWidget

from brachia.ui.panels.game.board import Board
from brachia.ui.panels.game.hold_button import HoldButton
from brachia.ui.panels.game.pointer_input import PointerInput
from brachia.ui.panels.game.view import GameView
from brachia.ui.presenter import Presenter
from brachia.ui.screens import is_spare, patients_screen
from brachia.ui.widgets import button, column, holder, label, row, stop_button

UNPLUGGED = "The patient's monitor is gone, so their window is closed. Open it again in Game."


class PatientWindow(QWidget):
    """On the therapist's monitor it covers their Stop, so there it shows its own."""

    def __init__(self, presenter: Presenter, board: Board, panel: QWidget) -> None:
        super().__init__(panel, Qt.WindowType.Window)
        self.setWindowTitle("Brachia: game")
        self._presenter, self._panel, self.view = presenter, panel, GameView(presenter, board)
        self._monitor: QScreen | None = None  # its own, which the therapist does not use
        PointerInput(presenter.workstation, self.view)
        self.stop = stop_button(presenter.workstation.stop)
        self.reason = label(kind="error", wrap=True)  # the therapist's banner is covered too
        self.reason.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        bar = row(
            button("Close", self.close),
            (self.reason, 1),
            HoldButton(presenter),
            self.stop,
            spacing=24,
        )
        bar.setContentsMargins(12, 4, 12, 4)
        self._controls = holder(bar)
        self.setLayout(column(self._controls, (self.view, 1), spacing=0))
        self._simulated = label("SIMULATED", "simulated")
        self._simulated.setStyleSheet("color: #2b2100; font-size: 10pt")
        self.view.notes.insertWidget(0, self._simulated, 0, Qt.AlignmentFlag.AlignBottom)
        presenter.polled.connect(self._refresh)
        app = QGuiApplication.instance()
        assert isinstance(app, QGuiApplication)
        app.screenRemoved.connect(self._lose)

    @property
    def covers_therapist(self) -> bool:
        return self.isVisible() and self.isFullScreen() and not self._is_spare(self.screen())

    def rehearse(self) -> None:
        """Lay it out and paint it unseen, so that opening it is quick."""
        if self.isHidden():
            self.resize(patients_screen(self._panel).size())
            self.grab()

    def open(self) -> None:
        """Also moves it, if a monitor has come since."""
        screen = patients_screen(self._panel)
        self._monitor = screen if self._is_spare(screen) else None
        self.hide()
        self.setWindowState(Qt.WindowState.WindowNoState)
        self.setScreen(screen)
        self.setGeometry(screen.geometry())
        self.showFullScreen()
        self._refresh()
        self.view.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A pointer's targets are fitted to the whole screen."""
        if event.key() == Qt.Key.Key_F11 and not self._presenter.workstation.pointer:
            self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

    def _is_spare(self, screen: QScreen) -> bool:
        return is_spare(screen, self._panel)

    def _refresh(self) -> None:
        """Either window can be moved to the other's monitor at any time."""
        if self.isVisible():
            self._controls.setVisible(not self._is_spare(self.screen()))
            self.reason.setText(self._presenter.workstation.stop_reason)
            workstation = self._presenter.workstation
            self._simulated.setVisible(bool(workstation.connected) and workstation.simulated)

    def _lose(self, screen: QScreen) -> None:
        """Left to itself, Qt would lay the game over the therapist's window."""
        if screen is self._monitor and self.isVisible():
            self.close()
            self._presenter.complain(UNPLUGGED)
