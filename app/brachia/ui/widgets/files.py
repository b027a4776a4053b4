"""Ask for files. While the robot has power no dialog opens, and the window says why."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from brachia.ui.presenter import Presenter


def ask_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    if _refused(parent):
        return None
    name, _ = QFileDialog.getOpenFileName(parent, title, "", f"{kinds};;All files (*)")
    return Path(name) if name else None


def ask_open_many(parent: QWidget, title: str, kinds: str) -> list[Path]:
    if _refused(parent):
        return []
    names, _ = QFileDialog.getOpenFileNames(parent, title, "", f"{kinds};;All files (*)")
    return [Path(name) for name in names]


def ask_save(parent: QWidget, title: str, proposed: str, kinds: str) -> Path | None:
    """`kinds` is as "PNG (*.png);;SVG (*.svg)". A name with no suffix gets the chosen kind's."""
    if _refused(parent):
        return None
    dialog = QFileDialog(parent, title, "", kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(_suffix(kind)))
    dialog.setDefaultSuffix(_suffix(kinds))
    dialog.selectFile("".join(c if c.isalnum() or c in " -_" else "_" for c in proposed))
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen


def ask_folder(parent: QWidget, title: str) -> Path | None:
    if _refused(parent):
        return None
    name = QFileDialog.getExistingDirectory(parent, title)
    return Path(name) if name else None


def presenter_of(widget: QWidget) -> Presenter | None:
    """That of the main window which it belongs to."""
    while parent := widget.parentWidget():
        widget = parent
    return widget.findChild(Presenter)


def _refused(widget: QWidget) -> bool:
    presenter = presenter_of(widget)
    return presenter is not None and not presenter.attempt(presenter.check_file_dialog)


def _suffix(kinds: str) -> str:
    return kinds.partition("*.")[2].partition(")")[0].partition(" ")[0]
