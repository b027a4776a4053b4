"""A dialog that leaves the main window, and so its Stop, in reach."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from brachia.errors import BrachiaError
from brachia.ui.widgets import Part, button, column, label, row


class Dialog(QDialog):
    """It closes once `act` has worked. Until then it shows why not, and keeps what was typed."""

    def __init__(self, parent: QWidget, title: str, verb: str, act: Callable[[], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._act, self.problem = act, label(kind="error", wrap=True)
        self.dismiss = button("Cancel", self.reject)
        self.confirm = button(verb, self._try, "primary")
        self.confirm.setDefault(True)

    def show_with(self, *parts: Part, width: int = 440) -> None:
        buttons = row(None, self.dismiss, self.confirm)
        self.setLayout(layout := column(*parts, self.problem, buttons, spacing=10))
        layout.setContentsMargins(16, 16, 16, 16)
        self.setMinimumWidth(width)
        # Left to itself, Qt squeezes a window into two thirds of a small screen.
        self.resize(self.sizeHint().expandedTo(self.minimumSize()))
        self.show()

    def _try(self) -> None:
        self.confirm.setFocus()  # so that a number still being typed counts
        try:
            self._act()
        except BrachiaError as error:
            self.problem.setText(f"⚠ {error}")
        else:
            self.accept()
