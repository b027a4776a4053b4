"""The seated patient's precautions, wherever their arm is about to be moved."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from brachia.ui.presenter import Presenter


class Precautions(QLabel):
    """They are never cut short, and take no room while there are none."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._workstation = presenter.workstation
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setProperty("kind", "bad")
        presenter.subject_changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        subject = self._workstation.subject
        lines = subject.precautions.splitlines() if subject else []
        words = " · ".join(filter(None, map(str.strip, lines)))
        self.setText(words and f"⚠ Precautions: {words}")
        if self.parentWidget() or not words:  # or it would show as a window of its own
            self.setVisible(bool(words))
