"""A strip under the bar, for a stop's reason and for messages. It moves nothing."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QLabel, QWidget

from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, label, row, set_kind

NEWS_SHOWN = 8000  # ms
LINES, MARGIN = 2, 2  # that the strip has room for, and pixels above and below them


class Banner(QWidget):
    """News expires, a problem waits to be replaced or dismissed, and a stop waits for Reset.

    Its room is always kept. A text too long for that hangs over the top of the panel.
    """

    def __init__(self, presenter: Presenter, page: QWidget) -> None:
        """`page` is the widget whose layout this goes into."""
        super().__init__()
        self._workstation = presenter.workstation
        self.reason, self.text = _words(), _words()
        self._stopped = _frame("stopped", self.reason)
        self._message = _frame("news", self.text, button("Dismiss", self.dismiss, "small"))
        for each in (self._stopped, self._message):
            each.setParent(page)
        self.setFixedHeight(LINES * self.fontMetrics().lineSpacing() + 2 * MARGIN + 1)
        self._expiry = QTimer(self, singleShot=True, interval=NEWS_SHOWN)
        self._expiry.timeout.connect(self.dismiss)
        presenter.told.connect(self._say)
        presenter.polled.connect(self._follow_stop)
        self._place()

    def dismiss(self) -> None:
        self._say("", False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place()

    def _say(self, message: str, problem: bool) -> None:
        if message == self._workstation.stop_reason:  # as when the control process has died
            message = ""
        self.text.setText(f"⚠  {message}" if message and problem else message)
        set_kind(self._message, "problem" if problem else "news")
        self._expiry.stop()
        if not problem:
            self._expiry.start()
        self._place()

    def _follow_stop(self) -> None:
        reason = self._workstation.stop_reason
        words = reason and f"■ Stopped. {reason} Press Reset when it is safe to go on."
        if words != self.reason.text():
            self.reason.setText(words)
            self._place()

    def _place(self) -> None:
        self._stopped.setVisible(bool(self.reason.text()))
        self._message.setVisible(bool(self.text.text()))
        shown = [each for each in (self._stopped, self._message) if not each.isHidden()]
        for place, each in enumerate(shown):
            width = self.width() // len(shown)
            height = max(self.height(), each.heightForWidth(width))
            each.setGeometry(self.x() + place * width, self.y(), width, height)
            each.raise_()


def _words() -> QLabel:
    made = label(wrap=True)
    made.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    made.setMinimumWidth(1)
    return made


def _frame(kind: str, words: QLabel, *more: QWidget) -> QFrame:
    made = QFrame()
    made.setProperty("kind", kind)
    made.setLayout(layout := row((words, 1), *more))
    layout.setContentsMargins(16, MARGIN, 12, MARGIN)
    return made
