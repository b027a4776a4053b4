"""Find a screen's true size in one step, by matching a picture to a bank card."""

from collections.abc import Callable
from math import hypot

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QScreen
from PySide6.QtWidgets import QSlider, QWidget

from brachia.sessions.screens import CARD, DIAGONALS, INCH, diagonal_from_card, save_diagonal
from brachia.ui.colours import BLUE
from brachia.ui.presenter import Presenter
from brachia.ui.screens import patients_screen, pixels, screen_name, true_pixel
from brachia.ui.widgets import hint, label, named
from brachia.ui.widgets.dialog import Dialog

TITLE = "Calibrate the screen"
HOW = (
    "Hold a bank card against the picture, corner to corner at the top left. Drag the picture's "
    "right edge, or the slider, until both are as wide. Any card of that size will do."
)
LAPTOP = 14 * INCH  # to begin with, where a screen claims no likely size
ROOM = (0.8, 0.55)  # of the screen, that the picture may take


class CardPicture(QWidget):
    """As many pixels wide as the slider says."""

    def __init__(self, slider: QSlider) -> None:
        super().__init__()
        self._slider = slider
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        slider.valueChanged.connect(lambda: self.update())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._slider.setValue(round(event.position().x()))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            per_mm = self._slider.value() / (1000 * CARD[0])
            painter.scale(per_mm, per_mm)
            painter.setBrush(QColor(BLUE))
            painter.drawRoundedRect(QRectF(0, 0, 1000 * CARD[0], 1000 * CARD[1]), 3.2, 3.2)
            painter.setBrush(QColor("#ffd23f"))
            painter.drawRoundedRect(QRectF(9, 18, 12, 10), 1.5, 1.5)


class ScreenDialog(Dialog):
    """It opens on the patient's screen, and measures whichever it is on when it is confirmed."""

    def __init__(self, parent: QWidget, presenter: Presenter, done: Callable[[], object]) -> None:
        super().__init__(parent, TITLE, "It matches", self._save)
        self._store, self._done = presenter.store, done
        self.slider = named(QSlider(Qt.Orientation.Horizontal), "Width of the card")
        self.picture, self._size = named(CardPicture(self.slider), "A bank card"), hint()
        self.slider.valueChanged.connect(self._tell_size)
        self.setScreen(screen := patients_screen(parent))
        self._fit(screen)
        self.show_with(label(HOW, wrap=True), self.picture, self.slider, self._size)
        self.move(screen.availableGeometry().center() - self.rect().center())
        self.windowHandle().screenChanged.connect(self._fit)
        self.slider.setFocus()

    def _fit(self, screen: QScreen) -> None:
        width, height = size = pixels(screen)
        claimed = hypot(screen.physicalSize().width(), screen.physicalSize().height()) / 1000
        likely = claimed if DIAGONALS[0] <= claimed <= DIAGONALS[1] else LAPTOP
        pixel = true_pixel(self._store, screen) or likely / hypot(*size)
        least, most = (round(CARD[0] * hypot(*size) / each) for each in reversed(DIAGONALS))
        most = min(most, round(ROOM[0] * width))
        self.picture.setFixedSize(most, round(min(most * CARD[1] / CARD[0], ROOM[1] * height)))
        self.slider.setRange(least, most)
        self.slider.setValue(round(CARD[0] / pixel))
        self._tell_size()

    def _tell_size(self) -> None:
        size, card = pixels(self.screen()), self.slider.value()
        width, height = (1000 * CARD[0] / card * each for each in size)
        self._size.setText(
            f"That makes this screen {width:.0f} × {height:.0f} mm, or "
            f"{diagonal_from_card(card, size) / INCH:.1f} inches. It is remembered."
        )

    def _save(self) -> None:
        diagonal = diagonal_from_card(self.slider.value(), pixels(self.screen()))
        save_diagonal(self._store, screen_name(self.screen()), diagonal)
        self._done()
