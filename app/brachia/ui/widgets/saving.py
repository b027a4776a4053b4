"""Save a figure or a table: ask where, and write it off the window's thread."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from brachia.errors import InputError
from brachia.ui.presenter import Presenter
from brachia.ui.widgets.files import ask_save
from brachia.ui.widgets.worker import Worker

FIGURES = "SVG drawing (*.svg);;PDF document (*.pdf);;PNG picture (*.png)"
TABLES = "CSV table (*.csv)"
Write = Callable[[Path], list[str] | None]  # it may give remarks for the user


class Saver(QWidget):
    """A window has one, which is never shown. It outlives any plot that it is saving."""

    def __init__(self, window: QWidget, presenter: Presenter) -> None:
        super().__init__(window)
        self.hide()
        self.worker = Worker(presenter.complain)
        self.worker.setParent(self)


def save_file(presenter: Presenter, title: str, proposed: str, kinds: str, write: Write) -> None:
    """`write` gets the chosen path on another thread, so it must not use Qt."""
    window = presenter.parent()
    assert isinstance(window, QWidget)
    saver = window.findChild(Saver, options=Qt.FindChildOption.FindDirectChildrenOnly)
    worker = (saver or Saver(window, presenter)).worker
    if worker.busy:
        raise InputError("The last file is still being saved. Try again in a moment.")
    if path := ask_save(window, title, proposed, kinds):
        presenter.tell(f"Saving {path.name}…")
        done = partial(_tell, presenter, path)
        worker.run("Saving", partial(write, path), done, cancellable=False)


def _tell(presenter: Presenter, path: Path, remarks: list[str] | None) -> None:
    (presenter.complain if remarks else presenter.tell)(
        " ".join([f"Saved {path}.", *(remarks or ())])
    )
