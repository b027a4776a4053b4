"""A dialog that leaves the main window, and so its Stop, in reach."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget
from shiboken6 import isValid

from brachia.errors import BrachiaError
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import Part, button, column, label, row
from brachia.ui.widgets.unsaved import TypingGuard

Result = TypeVar("Result")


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
        self.buttons = row(None, self.dismiss, self.confirm)
        self.guard = TypingGuard(self, self._warn_of_typing)

    def show_with(self, *parts: Part, width: int = 440) -> None:
        self.lay_out(*parts, width=width)
        self.show_to_fit()

    def lay_out(self, *parts: Part, width: int = 440) -> None:
        self.setLayout(layout := column(*parts, self.problem, self.buttons, spacing=10))
        layout.setContentsMargins(16, 16, 16, 16)
        self.setMinimumWidth(width)

    def show_to_fit(self) -> None:
        # Left to itself, Qt squeezes a window into two thirds of a small screen.
        self.resize(self.sizeHint().expandedTo(self.minimumSize()))
        self.show()

    def _warn_of_typing(self) -> None:
        self.problem.setText(
            f"⚠ What you typed is not saved. To drop it, press {self.dismiss.text()}."
        )

    def _try(self) -> None:
        self.confirm.setFocus()  # so that a number still being typed counts
        try:
            self._act()
        except BrachiaError as error:
            self.problem.setText(f"⚠ {error}")
        else:
            self.accept()


class StoringDialog(Dialog):
    """`prepare` checks what was typed, and gives the job that stores it. `done` gets its result.

    The job runs off the window's thread, and the dialog stays open until it has worked.
    """

    def __init__(
        self,
        parent: QWidget,
        presenter: Presenter,
        title: str,
        verb: str,
        prepare: Callable[[], Callable[[], Result]],
        done: Callable[[Result], object],
    ) -> None:
        def stored(result: Result) -> None:
            done(result)
            if isValid(self):
                QDialog.accept(self)

        def failed(why: str) -> None:
            if isValid(self):
                self.problem.setText(f"⚠ {why}")
                self.confirm.setEnabled(True)
            else:
                presenter.complain(why)

        super().__init__(
            parent, title, verb, lambda: presenter.submit(parent, prepare(), stored, failed)
        )

    def accept(self) -> None:
        """Starting the job is not yet the end."""
        self.problem.clear()
        self.confirm.setEnabled(False)
